/* The Devices screen: every device found, one to a row. */
#include <stdlib.h>

#include "base/text.h"
#include "site/device_table.h"
#include "site/membership.h"
#include "site/other_lines.h"
#include "site/stations.h"
#include "ui/flows/browse.h"
#include "ui/screens/parts/device_row.h"
#include "ui/screens/parts/faceplate.h"
#include "ui/screens/parts/notes.h"
#include "ui/screens/screen.h"
#include "ui/state/marks.h"

enum {
    EMPTY_ROWS = 5, /* of what is said in place of a list */
    LEAST_FACEPLATE = 6
};

static List shown;
static Input typed_filter;

/* A controller has one row, whatever its zones. */
static bool is_first_of_controller(const Device *device)
{
    const Site *site = device->port->site;
    for (size_t i = 0; device->node.zone > 1 && site->devices[i] != device; i++)
        if (device_is_sibling(site->devices[i], device))
            return false;
    return true;
}

static void select_row(Console *console, Device *device)
{
    if (console->device == NULL || device == NULL || !device_is_sibling(console->device, device))
        console_select(console, device);
}

static bool is_shown(const Console *console, const Device *device)
{
    const char *filter = typed_filter.text;
    if (!is_first_of_controller(device))
        return false;
    return text_contains(device_controller(device).text, filter) ||
           text_contains(device_title(device).text, filter) ||
           text_contains_spelt(device_row_label(device).text, filter) ||
           (console->site->port_count > 1 && text_contains(device->port->name, filter));
}

/* The device at that place among those shown, or NULL. */
static Device *shown_at(const Console *console, size_t place)
{
    for (size_t i = 0; i < console->site->device_count; i++)
        if (is_shown(console, console->site->devices[i]) && place-- == 0)
            return console->site->devices[i];
    return NULL;
}

static bool opens_registers(const Device *device)
{
    return device->node.identity.table == NULL && browse_is_possible(device) &&
           !membership_is_missing(device);
}

static void draw_details(const Device *device, Area area)
{
    char text[2 * ERROR_TEXT_SIZE];
    device_describe(device, text, sizeof text);
    if (device->port->site->port_count > 1)
        text_append(text, sizeof text, _(" on %s"), device->port->name);
    draw_format(area_take_top(&area, 1), STYLE_FAINT, "%s  %s",
                caption_of(device_row_label(device), device_controller(device)).text, text);
    if (station_of(device) != NULL) {
        station_describe(station_of(device), text, sizeof text);
        area_take_top(&area, draw_wrapped(area, STYLE_FAINT, text));
    }
    text[0] = '\0';
    for (size_t i = 0; device->node.zone == 0 && i < device->alarm_count; i++)
        text_join(text, sizeof text, ", ", device->alarms[i].text);
    const bool troubled =
        device->presence == PRESENCE_SILENT ||
        (device->presence == PRESENCE_ANSWERING && device->node.values.model == NULL);
    if (troubled)
        text_copy(text, sizeof text, device->trouble.text);
    if (troubled && opens_registers(device))
        text_append(text, sizeof text, _(". Enter shows its registers."));
    if (text[0] != '\0')
        area_take_top(&area, draw_wrapped(area, troubled ? STYLE_WARNING : STYLE_ALARM, text));
    if (membership_other_type(device) != NULL)
        draw_format(area_take_top(&area, 1), STYLE_WARNING, _("The project has a %s here."),
                    membership_other_type(device));
    draw_wrapped(area, STYLE_PLAIN, membership_note(device));
}

static void draw_empty(const Console *console, Area area)
{
    const Site *site = console->site;
    const PortKind *kind = site->ports[0]->kind;
    const bool scans = site->ports[0]->scan.active;
    draw_wrapped(area_columns(area, 1, area.width - 2), STYLE_PLAIN,
                 site->device_count > 0 ? _("No device matches; Esc clears the filter.")
                                        : _(scans ? kind->while_scanning : kind->when_empty));
}

/* In the room that the list leaves, or half of a tall window. */
static Area take_faceplate(const Console *console, size_t rows, Area *body)
{
    const Device *device = console->device;
    const int room = GREATER(body->height - (int)rows, body->height >= 28 ? body->height / 2 : 0);
    const bool has_one = body->width > WIDE_DEVICE_ROW && room > LEAST_FACEPLATE &&
                         !console->is_slow && device != NULL && device->node.values.model != NULL &&
                         !device->is_offline && device->node.zone == 0;
    return area_take_bottom(body, has_one ? room : 0);
}

static void draw_faceplate(Console *console, Area area)
{
    Live live;
    live_of(console->device, &live);
    const Area rule = area_take_top(&area, 1);
    for (int column = 1; column < rule.width - 1; column++)
        draw_text(area_columns(rule, column, 1), STYLE_FAINT, "─");
    draw_format(area_columns(rule, 2, 0), STYLE_STRONG, " %s ",
                device_caption(console->device).text);
    faceplate_draw_head(console, &live, 1, NULL, &area);
    faceplate_draw_trend(console, 1, area);
}

/* In the room that the list leaves, once the scan has ended. */
static void draw_other_lines(const Site *site, Area spare)
{
    Error hint;
    if (site_scan_progress(site).active || !other_lines_hint(site->ports[0], &hint))
        return;
    error_format(&hint, "- %s; m looks there", hint.text);
    const int rows = draw_wrapped((Area){.width = spare.width - 2}, STYLE_FAINT, hint.text);
    if (rows < spare.height)
        draw_wrapped(area_columns(area_take_bottom(&spare, rows), 1, spare.width - 2), STYLE_FAINT,
                     hint.text);
}

static void draw(Console *console, Area body)
{
    const Site *site = console->site;
    List *list = &shown;
    if (console->shows_all)
        typed_filter = (Input){""};
    console->shows_all = false;
    const Area measure = {.width = body.width - 2};
    const Area notes =
        area_take_bottom(&body, LESSER(notes_draw_all(site, measure), body.height / 3));
    notes_draw_all(site, area_columns(notes, 1, measure.width));
    const Area details = area_columns(
        area_take_bottom(&body,
                         console->device != NULL && station_of(console->device) != NULL ? 6 : 3),
        1, measure.width);
    const Area top = area_take_top(&body, 1);
    if (typed_filter.text[0] != '\0')
        draw_format(top, STYLE_FAINT, _(" Only those with \"%s\""), typed_filter.text);
    const RowExtras extras = device_row_extras(site, body.width);
    device_row_draw_headings(extras, area_columns(area_take_top(&body, 1), 1, 0));

    size_t count = 0;
    list->cursor = 0;
    for (size_t i = 0; i < site->device_count; i++) {
        if (console->device != NULL && device_is_sibling(site->devices[i], console->device) &&
            is_shown(console, site->devices[i]))
            list->cursor = count;
        count += is_shown(console, site->devices[i]);
    }
    const Area faceplate = take_faceplate(console, count, &body);
    const size_t end = list_fit(list, count, body.height);
    list_draw_position(list, top);
    Area spare = body;
    area_take_top(&spare, count > 0 ? (int)(end - list->first) : EMPTY_ROWS);
    draw_other_lines(site, spare);
    for (size_t row = list->first; row < end; row++) {
        const Device *device = shown_at(console, row);
        Style style = STYLE_PLAIN;
        const Area place = list_row(list, body, row, &style);
        device_row_draw(device, extras, place, style);
    }
    if (count == 0) {
        draw_empty(console, body);
        return;
    }
    select_row(console, shown_at(console, list->cursor));
    draw_details(console->device, details);
    if (faceplate.height > 0 && console_has_model(console))
        draw_faceplate(console, faceplate);
}

static void mark(const Console *console, Command command)
{
    const Site *site = console->site;
    Devices chosen = command == COMMAND_MARK ? device_row_members(console->device) : (Devices){0};
    bool is_row_shown = false;
    /* A controller's zones follow its first. */
    for (size_t i = 0; command == COMMAND_MARK_ALL && i < site->device_count; i++) {
        if (is_first_of_controller(site->devices[i]))
            is_row_shown = is_shown(console, site->devices[i]);
        if (is_row_shown)
            devices_add(&chosen, site->devices[i]);
    }
    (command == COMMAND_MARK ? marks_switch : marks_switch_all)(chosen);
    free(chosen.items);
}

/* Marks say which zones an action or a restore is for. */
static bool needs_zone(Command command)
{
    const bool is_for_selected = command == COMMAND_TABLE || command == COMMAND_COMPARE;
    return BINDINGS[command].concern == CONCERNS_ONE_ZONE &&
           (is_for_selected || marks_count() == 0);
}

static bool obey(Console *console, Command command)
{
    List *list = &shown;
    if (list->count == 0)
        /* A device that the filter hides is not acted on. */
        return BINDINGS[command].concern != CONCERNS_ANY;
    if (list_move(list, command)) {
        select_row(console, shown_at(console, list->cursor));
    } else if (command == COMMAND_MARK || command == COMMAND_MARK_ALL) {
        mark(console, command);
    } else if (console->device->node.zone != 0 &&
               (command == COMMAND_OPEN || needs_zone(command))) {
        console->screen = SCREEN_ZONES;
        if (command != COMMAND_OPEN)
            console_say(console, STYLE_PLAIN, "Select a zone, then press that key again.");
    } else if (command == COMMAND_OPEN && opens_registers(console->device)) {
        browse_selected(console);
    } else if (command == COMMAND_OPEN) {
        console->screen = console->device->is_offline ? SCREEN_PARAMETERS : SCREEN_LIVE;
    } else {
        return false;
    }
    return true;
}

static bool offers(const Console *console, Command command)
{
    const bool needs_devices = command == COMMAND_OPEN || command == COMMAND_FIND ||
                               command == COMMAND_MARK || command == COMMAND_MARK_ALL;
    return !needs_devices || console->site->device_count > 0;
}

const Screen DEVICES_SCREEN = {.name = N_("Devices"),
                               .digit = '1',
                               .list = &shown,
                               .draw = draw,
                               .obey = obey,
                               .offers = offers,
                               .filter = &typed_filter};
