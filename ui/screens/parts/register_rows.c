#include "ui/screens/parts/register_rows.h"

#include "base/text.h"
#include "jobs/register_forms.h"

enum {
    ADDRESS_WIDTH = 5,
    HEX_ADDRESS = 6,
    MARK = 13,
    FIRST_FORM = 14,
    KEY = 68,
    MATCH_WIDTH = 13,
    MATCH_TEXT = 29,
};

static const int FORM_WIDTHS[FORM_COUNT] = {8, 7, 8, 13, 13, 5};
static const Micros MARK_LIFETIME = 5 * SECOND;

static Area form_column(Area row, RegisterForm form)
{
    int left = FIRST_FORM;
    for (RegisterForm before = FORM_UNSIGNED; before < form; before++)
        left += FORM_WIDTHS[before];
    return area_columns(row, left, FORM_WIDTHS[form]);
}

void register_rows_draw_headings(RegisterArea area, Area row)
{
    draw_text(row, STYLE_HEADING, _("Address"));
    for (RegisterForm form = FORM_UNSIGNED; form < register_form_count(area); form++)
        draw_right(form_column(row, form), STYLE_HEADING,
                   place_is_bit(area) ? _("Value") : _(FORM_HEADINGS[form]));
    draw_text(area_columns(row, KEY + 1, 0), STYLE_HEADING, _("Row"));
}

static bool has_changed(const RegisterCell *cell)
{
    return cell->changed != 0 && clock_now() - cell->changed < MARK_LIFETIME;
}

static Style unless_selected(Style style, Style other)
{
    return style == STYLE_SELECTED ? style : other;
}

static void draw_address(const Browser *browser, uint32_t address, Area row, Style style)
{
    draw_right(area_columns(row, 0, ADDRESS_WIDTH), style,
               decimal_text((Decimal){address, 0}).text);
    draw_format(area_columns(row, HEX_ADDRESS, 0), unless_selected(style, STYLE_FAINT), "0x%04X",
                address);
    draw_text(area_columns(row, KEY + 1, 0), style,
              register_key(&browser->device->node, browser->area, address));
}

static void draw_stale(Area place, Style style, const char *value)
{
    char text[sizeof(DecimalText) + 2];
    text_format(text, sizeof text, "(%s)", value);
    draw_right(place, unless_selected(style, STYLE_FAINT), text);
}

void register_rows_draw(const Browser *browser, uint32_t address, Area row, Style style)
{
    static const char *const gaps[] = {[CELL_UNASKED] = N_("not asked yet"),
                                       [CELL_READ] = N_("stale"),
                                       [CELL_REFUSED] = N_("refused"),
                                       [CELL_IGNORED] = N_("no reply")};
    const RegisterMap *map = &browser->areas[browser->area].map;
    const RegisterCell *cell = &map->cells[address];
    const Micros since = browser_fresh_since();
    draw_address(browser, address, row, style);
    if (!register_map_is_fresh(map, address, since)) {
        if (cell->has_word)
            draw_stale(form_column(row, FORM_UNSIGNED), style,
                       register_form(map, address, FORM_UNSIGNED, since).text);
        draw_text(area_columns(row, FIRST_FORM + FORM_WIDTHS[FORM_UNSIGNED] + 2, 0),
                  unless_selected(style, STYLE_FAINT), _(gaps[cell->state]));
        return;
    }
    if (has_changed(cell)) {
        style = unless_selected(style, STYLE_WARNING);
        draw_text(area_columns(row, MARK, 1), style, "*");
    }
    for (RegisterForm form = FORM_UNSIGNED; form < register_form_count(map->area); form++)
        draw_right(form_column(row, form), style, register_form(map, address, form, since).text);
}

void register_rows_draw_match_headings(Area row)
{
    draw_text(row, STYLE_HEADING, _("Address"));
    draw_right(area_columns(row, FIRST_FORM, MATCH_WIDTH), STYLE_HEADING, _("Now"));
    draw_text(area_columns(row, MATCH_TEXT, 0), STYLE_HEADING, _("Read as"));
    draw_text(area_columns(row, KEY + 1, 0), STYLE_HEADING, _("Row"));
}

void register_rows_draw_match(const Browser *browser, const RegisterMatch *match, Area row,
                              Style style)
{
    const RegisterMap *map = &browser->areas[match->area].map;
    const RegisterCell *cells = &map->cells[match->address];
    const Area place = area_columns(row, FIRST_FORM, MATCH_WIDTH);
    Decimal value;
    const DecimalText text =
        register_match_value(match, map, &value) ? decimal_text(value) : (DecimalText){"-"};
    draw_address(browser, match->address, row, style);
    draw_text(area_columns(row, MATCH_TEXT, KEY - MATCH_TEXT), style,
              register_match_text(match).text);
    if (!register_match_is_fresh(match, map, browser_fresh_since())) {
        draw_stale(place, style, text.text);
        return;
    }
    if (has_changed(&cells[0]) || has_changed(&cells[match->length - 1])) {
        style = unless_selected(style, STYLE_WARNING);
        draw_text(area_columns(row, MARK, 1), style, "*");
    }
    draw_right(place, style, text.text);
}
