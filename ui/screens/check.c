/* The service visit: each device that is not as its project has it, with what differs. */
#include "base/text.h"
#include "site/membership.h"
#include "ui/screens/screen.h"
#include "ui/state/checked.h"

enum { INDENT = 2, KEY_WIDTH = 15, VALUE_WIDTH = 17 };

typedef struct {
    const Checked *device;        /* NULL beyond the last row */
    const Difference *difference; /* NULL in the device's own row */
} CheckRow;

static List shown;

static size_t rows_of(const Checked *checked)
{
    return (check_spell(checked).text[0] != '\0') + checked->comparison.count;
}

static CheckRow row_at(const Check *check, size_t row)
{
    for (const Checked *each = check->items; each < check->items + check->count; each++) {
        if (row < rows_of(each))
            return (CheckRow){each, row > 0 ? &each->comparison.items[row - 1] : NULL};
        row -= rows_of(each);
    }
    return (CheckRow){NULL, NULL};
}

static void draw_cells(Area row, Style style, const char *const *cells)
{
    const int value = GREATER(row.width / 5, VALUE_WIDTH);
    const int left = row.width - 2 * value;
    draw_text(area_columns(row, INDENT, KEY_WIDTH - 1), style, cells[0]);
    draw_text(area_columns(row, INDENT + KEY_WIDTH, left - INDENT - KEY_WIDTH - 1), style,
              cells[1]);
    draw_text(area_columns(row, left, value - 1), style, cells[2]);
    draw_text(area_columns(row, left + value, value), style, cells[3]);
}

static void spell(CheckRow row, char *out, size_t size)
{
    text_format(out, size, "%s: ",
                caption_of(row.device->label, device_name_text(row.device->seat.name)).text);
    if (row.difference != NULL)
        text_append(out, size, "%s %s → %s", row.difference->name,
                    compare_side(row.difference, 0).text, compare_side(row.difference, 1).text);
    else
        text_append(out, size, "%s; %s", _(VERDICT_NAMES[row.device->verdict]),
                    check_spell(row.device).text);
}

static void draw(Console *console, Area body)
{
    (void)console;
    const LastCheck *last = checked_last();
    const Check *check = &last->check;
    size_t count = 0;
    for (size_t i = 0; i < check->count; i++)
        count += rows_of(&check->items[i]);
    const Area top = area_columns(area_take_top(&body, 1), 1, 0);
    draw_format(top, check->verdicts[VERDICT_SAME] == check->count ? STYLE_GOOD : STYLE_STRONG,
                "%.5s  %s", last->time.text, check_summarise(check).text);
    draw_format(area_columns(area_take_top(&body, 1), 1, 0), STYLE_FAINT, _("The reference: %s"),
                last->reference.text);
    const Area details = area_columns(area_take_bottom(&body, 3), 1, body.width - 2);
    const Area headings = area_columns(area_take_top(&body, 1), 1, 0);
    if (check->verdicts[VERDICT_CHANGED] > 0)
        draw_cells(headings, STYLE_HEADING,
                   (const char *[]){_("Key"), _("Name"), _("Reference"), _("Now")});
    const size_t end = list_fit(&shown, count, body.height);
    list_draw_position(&shown, top);
    for (size_t place = shown.first; place < end; place++) {
        const CheckRow row = row_at(check, place);
        char text[2 * ERROR_TEXT_SIZE];
        spell(row, text, sizeof text);
        Style style = row.difference != NULL || row.device->verdict == VERDICT_SAME ? STYLE_PLAIN
                                                                                    : STYLE_WARNING;
        const Area area = list_row(&shown, body, place, &style);
        if (row.difference != NULL)
            draw_cells(area, style,
                       (const char *[]){row.difference->key, row.difference->name,
                                        compare_side(row.difference, 0).text,
                                        compare_side(row.difference, 1).text});
        else
            draw_text(area, style, text);
        if (place == shown.cursor)
            draw_wrapped(details, STYLE_FAINT, text);
    }
}

static void open_device(Console *console, const Checked *checked)
{
    const Site *site = console->site;
    for (size_t i = 0; i < site->device_count; i++) {
        const Seat seat = membership_seat(site->devices[i]);
        if (checked->seat.name.zone != 0 ? !seat_equal(&seat, &checked->seat)
                                         : !seat_shares_controller(&seat, &checked->seat))
            continue;
        console_select(console, site->devices[i]);
        console->shows_all = true;
        console->screen = checked->verdict == VERDICT_CHANGED ? SCREEN_PARAMETERS : SCREEN_DEVICES;
        return;
    }
}

static bool obey(Console *console, Command command)
{
    const CheckRow row = row_at(&checked_last()->check, shown.cursor);
    if (command != COMMAND_OPEN)
        return list_move(&shown, command);
    if (row.device != NULL)
        open_device(console, row.device);
    return true;
}

static void enter(void)
{
    shown = (List){0};
}

const Screen CHECK_SCREEN = {.name = "Check",
                             .list = &shown,
                             .draw = draw,
                             .obey = obey,
                             .enter = enter,
                             .release = checked_free};
