/* The Registers screen: any area of a Modbus device by address, or what matches its display. */
#include "base/text.h"
#include "site/device_table.h"
#include "ui/flows/browse.h"
#include "ui/flows/new_row.h"
#include "ui/screens/parts/register_rows.h"
#include "ui/screens/screen.h"

/* A display that says 0 matches every empty register. */
enum { MATCH_LIMIT = 500, STATE_ROWS = 2 };

static List shown;
static const Browser *shown_browser;

/* While `since` is not 0, the matches stand in place of the addresses. */
static struct {
    Decimal says;
    Micros since;
    bool is_collecting;
    bool is_chosen; /* the user has moved, so the cursor stays on its match */
    RegisterMatches matches;
    List addresses; /* to go back to */
} hunt;

static void end_hunt(void)
{
    if (hunt.since != 0)
        shown = hunt.addresses;
    hunt.since = 0;
    register_matches_free(&hunt.matches);
}

/* NULL where the selected device has no registers. */
static Browser *browser_of(const Console *console)
{
    if (!browse_is_possible(console->device))
        return NULL;
    Browser *browser = site_browser(console->site, console->device);
    if (browser != shown_browser) {
        end_hunt();
        shown = (List){0};
        shown_browser = browser;
    }
    return browser;
}

/* Only what is read from now on can match what the display says now. */
static void begin_hunt(Browser *browser, Decimal says)
{
    const SearchState searched = browser->areas[browser->area].search.state;
    end_hunt();
    hunt.addresses = shown;
    shown = (List){0};
    hunt.says = says;
    hunt.since = clock_now();
    hunt.is_collecting = true;
    hunt.is_chosen = false;
    browser_read_all_again(browser);
    if (searched == SEARCH_STOPPED)
        browser_start_search(browser);
}

static void collect_matches(const Browser *browser)
{
    RegisterMatches *matches = &hunt.matches;
    const RegisterMap *map = &browser->areas[browser->area].map;
    const RegisterMatch chosen =
        shown.cursor < matches->count ? matches->items[shown.cursor] : (RegisterMatch){0};
    if (hunt.is_collecting)
        register_matches_add(matches, map, ALL_ADDRESSES, hunt.says, hunt.since);
    hunt.is_collecting =
        hunt.is_collecting && browser_is_busy(browser) && matches->count < MATCH_LIMIT;
    register_matches_sort(matches, map);
    for (size_t i = 0; hunt.is_chosen && i < matches->count; i++)
        if (register_match_equal(&matches->items[i], &chosen))
            shown.cursor = i;
}

static void draw_matches(Browser *browser, Area body)
{
    collect_matches(browser);
    const Area headings = area_take_top(&body, 1);
    const size_t end = list_fit(&shown, hunt.matches.count, body.height);
    AddressRange ranges[SHOWN_RANGE_LIMIT] = {0};
    size_t count = 0;
    register_rows_draw_match_headings(area_columns(headings, 1, 0));
    for (size_t row = shown.first; row < end; row++) {
        const RegisterMatch *match = &hunt.matches.items[row];
        Style style = STYLE_PLAIN;
        const Area place = list_row(&shown, body, row, &style);
        register_rows_draw_match(browser, match, place, style);
        if (count < SHOWN_RANGE_LIMIT)
            ranges[count++] = (AddressRange){match->address, match->address + match->length - 1};
    }
    browser_show(browser, ranges, count);
    if (hunt.matches.count == 0 && !hunt.is_collecting)
        draw_wrapped(area_columns(body, 1, body.width - 2), STYLE_PLAIN,
                     _("Nothing matches. a tries the other area, and = takes another value; one "
                       "that stands still is the easiest to find."));
}

static void draw_addresses(Browser *browser, Area body)
{
    register_rows_draw_headings(browser->area, area_columns(area_take_top(&body, 1), 1, 0));
    const size_t end = list_fit(&shown, REGISTER_COUNT, body.height);
    for (size_t row = shown.first; row < end; row++) {
        Style style = STYLE_PLAIN;
        const Area place = list_row(&shown, body, row, &style);
        register_rows_draw(browser, (uint32_t)row, place, style);
    }
    /* The last row's floats need one more. */
    browser_show(browser, &(AddressRange){(uint32_t)shown.first, (uint32_t)LESSER(end, UINT16_MAX)},
                 1);
}

static void draw_title(const Browser *browser, Area row)
{
    int left = draw_text(row, STYLE_STRONG, device_caption(browser->device).text) + 2;
    for (RegisterArea area = AREA_HOLDING; area < AREA_COUNT; area++)
        left +=
            area == browser->area
                ? draw_format(area_columns(row, left, 0), STYLE_SELECTED, "[%s]", AREA_NAMES[area])
                : draw_format(area_columns(row, left, 0), STYLE_PLAIN, " %s ", AREA_NAMES[area]);
    draw_text(area_columns(row, left + 2, 0), STYLE_PLAIN, device_title(browser->device).text);
}

static void draw_findings(const Browser *browser, Area row)
{
    char runs[200] = "";
    if (hunt.since != 0) {
        const int used =
            draw_format(row, STYLE_PLAIN, _("The display says %s. Matches: %zu, likeliest first"),
                        decimal_text(hunt.says).text, hunt.matches.count);
        if (hunt.matches.count >= MATCH_LIMIT)
            draw_text(area_columns(row, used, 0), STYLE_WARNING, _("; there may be more"));
        return;
    }
    const int left = draw_text(row, STYLE_PLAIN, _("Readable so far: "));
    register_map_spell_runs(&browser->areas[browser->area].map, CELL_READ, ALL_ADDRESSES, runs,
                            LESSER(sizeof runs, (size_t)(row.width - left)));
    draw_text(area_columns(row, left, 0), STYLE_PLAIN, runs[0] != '\0' ? runs : "-");
}

static void draw_state(const Browser *browser, Area area)
{
    const Device *device = browser->device;
    const BrowsedArea *own = &browser->areas[browser->area];
    const NameText likely = device_likely_tables(device);
    Error text;
    Style style = STYLE_WARNING;
    if (port_is_gone(device->port))
        text = device->port->trouble;
    else if (own->trouble.text[0] != '\0')
        text = own->trouble;
    else if (own->map.answered.count == 0 && own->map.ignores_holes &&
             !browser_is_searching(browser))
        text = own->map.objection;
    else
        style = STYLE_FAINT;
    if (style == STYLE_WARNING) {
        draw_wrapped(area, style, text.text);
        return;
    }
    if (hunt.matches.count > 0)
        draw_text(area_take_top(&area, 1), style,
                  _("The right one follows the display as that changes. Enter makes it a row."));
    if (own->search.started != 0 && (hunt.matches.count == 0 || browser_is_searching(browser)))
        register_search_spell(&own->search, &own->map, &text);
    else if (hunt.since != 0)
        return;
    else if (device->node.values.model == NULL && likely.text[0] != '\0')
        error_format(&text, "It looks like %s; t chooses that table.", likely.text);
    else
        error_format(&text, "= finds the value that the device's display shows, and f its ranges. "
                            "* marks a change. Nothing is written here.");
    draw_wrapped(area, style, text.text);
}

static void draw(Console *console, Area body)
{
    Browser *browser = console->browser = browser_of(console);
    if (browser == NULL) {
        draw_text(area_columns(body, 1, 0), STYLE_PLAIN, _("This device has no registers."));
        return;
    }
    const int width = body.width - 2;
    draw_title(browser, area_columns(area_take_top(&body, 1), 1, width));
    const Area findings = area_columns(area_take_top(&body, 1), 1, width);
    const Area state = area_columns(area_take_bottom(&body, STATE_ROWS), 1, width);
    if (hunt.since != 0)
        draw_matches(browser, body);
    else
        draw_addresses(browser, body);
    draw_findings(browser, findings);
    draw_state(browser, state);
}

static void go_to(uint32_t address)
{
    end_hunt();
    shown.cursor = shown.first = address;
}

static void address_typed(Console *console, const char *text)
{
    Browser *browser = browser_of(console);
    AddressRange range;
    Error error;
    if (address_range_parse(text, &range, &error) != STATUS_OK) {
        console_say(console, STYLE_WARNING, "%s", error.text);
    } else if (browser != NULL) {
        go_to(range.first);
        browser->areas[browser->area].wants_holes_again = true;
    }
}

static void value_typed(Console *console, const char *text)
{
    Browser *browser = browser_of(console);
    Decimal says;
    Error error;
    if (register_match_parse(text, &says, &error) != STATUS_OK)
        console_say(console, STYLE_WARNING, "%s", error.text);
    else if (browser != NULL)
        begin_hunt(browser, says);
}

static void step_range(Console *console, const RegisterMap *map, bool forward)
{
    size_t target = SIZE_MAX;
    for (AddressRange rest = ALL_ADDRESSES, run; register_map_next_run(map, CELL_READ, rest, &run);
         rest.first = run.last + 1)
        if (forward ? run.first > shown.cursor && target == SIZE_MAX : run.first < shown.cursor)
            target = run.first;
    if (target != SIZE_MAX)
        go_to((uint32_t)target);
    else
        console_say(console, STYLE_PLAIN, "No further range is known; f looks for them.");
}

/* Bits show no value, so a hunt goes between the two areas of registers. */
static void switch_area(Browser *browser)
{
    browser_stop(browser);
    browser->area = (browser->area + 1) % (hunt.since != 0 ? AREA_COIL : AREA_COUNT);
    if (hunt.since != 0)
        begin_hunt(browser, hunt.says);
}

static bool offers(const Console *console, Command command)
{
    const Browser *browser = console->browser;
    switch (command) {
    case COMMAND_ADD_ROW:
        return hunt.matches.count > 0;
    case COMMAND_DISPLAY_SAYS:
        return browser != NULL && !place_is_bit(browser->area);
    case COMMAND_FIND_RANGES:
    case COMMAND_STOP_FINDING:
        return browser != NULL &&
               browser_is_searching(browser) == (command == COMMAND_STOP_FINDING);
    case COMMAND_NEXT_RANGE:
    case COMMAND_PREVIOUS_RANGE:
        return hunt.since == 0;
    default:
        return true;
    }
}

static bool obey(Console *console, Command command)
{
    Browser *browser = browser_of(console);
    if (browser == NULL)
        return false;
    const RegisterMap *map = &browser->areas[browser->area].map;
    if (list_move(&shown, command)) {
        hunt.is_chosen = true;
    } else if (command == COMMAND_AREA) {
        switch_area(browser);
    } else if (command == COMMAND_GO_TO) {
        dialog_prompt(_("Go to which address? Such as 100 or 0x1000"), "", address_typed);
    } else if (command == COMMAND_DISPLAY_SAYS && offers(console, command)) {
        dialog_prompt(_("What does the device's display say? Such as 183.4"), "", value_typed);
    } else if ((command == COMMAND_FIND_RANGES && browser_is_searching(browser)) ||
               (command == COMMAND_BACK && browser_is_busy(browser))) {
        browser_stop(browser);
    } else if (command == COMMAND_FIND_RANGES) {
        browser_start_search(browser);
        hunt.is_collecting = true;
    } else if (command == COMMAND_BACK && hunt.since != 0) {
        end_hunt();
    } else if ((command == COMMAND_NEXT_RANGE || command == COMMAND_PREVIOUS_RANGE) &&
               hunt.since == 0) {
        step_range(console, map, command == COMMAND_NEXT_RANGE);
    } else if (command == COMMAND_ADD_ROW && shown.cursor < hunt.matches.count) {
        hunt.is_chosen = true;
        new_row_offer(console, &hunt.matches.items[shown.cursor], map->proven_read);
    } else {
        return false;
    }
    return true;
}

const Screen REGISTERS_SCREEN = {.name = N_("Registers"),
                                 .list = &shown,
                                 .draw = draw,
                                 .obey = obey,
                                 .offers = offers,
                                 .release = end_hunt};
