/* The Devices screen: every device found, one to a row. */
#include <stdlib.h>

#include "base/text.h"
#include "site/device_table.h"
#include "site/membership.h"
#include "site/other_lines.h"
#include "site/stations.h"
#include "ui/flows/browse.h"
#include "ui/screens/parts/faceplate.h"
#include "ui/screens/parts/notes.h"
#include "ui/screens/parts/samples.h"
#include "ui/screens/screen.h"
#include "ui/state/marks.h"

enum {
    EMPTY_ROWS = 5, /* of what is said in place of a list */
    NAME = 0,
    TYPE = 11,
    ACTUAL = 23,
    SET = 36,
    OUTPUT = 44,
    GAUGE = 52,
    STATE = 57,
    PORT_WIDTH = 22,
    MARK_WIDTH = 2,
    WIDEST_LABEL = 24,
    WIDEST_SPARE = 20,
    WIDE = 112,
    DEVIATION_WIDTH = 9,
    SPARK_WIDTH = 16,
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

/* The device, or all zones of its controller. The caller frees them. */
static Devices row_devices(const Device *device)
{
    const Site *site = device->port->site;
    Devices all = {0};
    for (size_t i = 0; i < site->device_count; i++)
        if (device->node.zone == 0 ? site->devices[i] == device
                                   : device_is_sibling(site->devices[i], device))
            devices_add(&all, site->devices[i]);
    return all;
}

/* Of a controller that has none, those of its zones, as far as they go into one. */
static DeviceLabel row_label(const Device *device)
{
    DeviceLabel label = device->node.zone == 0 ? device->label : device_controller_label(device);
    if (device->node.zone == 0 || label.text[0] != '\0')
        return label;
    const Devices all = row_devices(device);
    for (size_t i = 0; i < all.count; i++)
        if (!text_contains(label.text, all.items[i]->label.text))
            text_join(label.text, sizeof label.text, ", ", all.items[i]->label.text);
    free(all.items);
    return label;
}

static bool is_shown(const Console *console, const Device *device)
{
    const char *filter = typed_filter.text;
    if (!is_first_of_controller(device))
        return false;
    return text_contains(device_controller(device).text, filter) ||
           text_contains(device_title(device).text, filter) ||
           text_contains_spelt(row_label(device).text, filter) ||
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

static Style spell_state(const Device *device, const Live *live, char *out, size_t size)
{
    const bool has_model = device->node.values.model != NULL;
    if (device->is_offline) {
        text_copy(out, size, device->node.is_modified ? _("offline, not saved") : _("offline"));
        return device->node.is_modified ? STYLE_WARNING : STYLE_FAINT;
    }
    if (membership_is_missing(device)) {
        text_copy(out, size, port_is_gone(device->port) ? _("MISSING: no port") : _("MISSING"));
        return STYLE_WARNING;
    }
    if (membership_other_type(device) != NULL && device->alarm_count == 0 &&
        !site_is_stale(device)) {
        text_copy(out, size, _("OTHER TYPE"));
        return STYLE_WARNING;
    }
    if (device->presence == PRESENCE_REMEMBERED ||
        (has_model && device->polled == 0 && device->failures == 0)) {
        text_copy(out, size,
                  device->presence == PRESENCE_REMEMBERED ? _("checking…") : _("reading…"));
        return STYLE_FAINT;
    }
    if (device->node.identity.table == NULL && device->node.identity.likely[0] != NULL) {
        text_format(out, size, _("maybe %s"), device_likely_tables(device).text);
        return STYLE_WARNING;
    }
    if (!has_model || live->misfit) {
        text_copy(out, size,
                  station_of(device) != NULL            ? _("not connected")
                  : device->node.identity.table == NULL ? _("unknown type")
                                                        : _("table problem"));
        return STYLE_WARNING;
    }
    if (site_is_stale(device)) {
        text_copy(out, size,
                  port_is_gone(device->port) ? _("STALE port gone")
                  : device->presence == PRESENCE_ANSWERING && device->failures == 0
                      ? _("STALE not polled")
                      : _("STALE no reply"));
        return STYLE_WARNING;
    }
    if (device->alarm_count == 0) {
        char mode[64];
        sample_spell_mode(live, mode, sizeof mode);
        text_format(out, size, "%s%s", membership_is_new(device) ? _("NEW, ") : "",
                    mode[0] != '\0' ? mode : _("ok"));
        return STYLE_PLAIN;
    }
    text_format(out, size, "ALARM %s", device->alarms[device->alarm_count - 1].text);
    return STYLE_ALARM;
}

static void draw_controller(const Device *first, Area row, Area state, Style style)
{
    const Site *site = first->port->site;
    size_t zones = 0;
    size_t alarmed = 0;
    size_t marked = 0;
    for (size_t i = 0; i < site->device_count; i++) {
        zones += device_is_sibling(site->devices[i], first);
        marked += device_is_sibling(site->devices[i], first) && marks_has(site->devices[i]);
        alarmed += device_is_sibling(site->devices[i], first) && site->devices[i]->alarm_count > 0;
    }
    char text[64];
    text_format(text, sizeof text, language_plural("%zu zone", "%zu zones", zones), zones);
    if (marked > 0 && marked < zones)
        text_format(text, sizeof text, _("*%zu of %zu"), marked, zones);
    draw_right(area_columns(row, ACTUAL, SET - ACTUAL), style, text);
    if (first->is_offline || site_is_stale(first))
        return;
    text_format(text, sizeof text,
                language_plural("ALARM in %zu zone", "ALARM in %zu zones", alarmed), alarmed);
    draw_fill(state, style);
    draw_text(state, style == STYLE_SELECTED || alarmed == 0 ? style : STYLE_ALARM,
              alarmed > 0 ? text : _("ok"));
}

/* What a wide window puts before the state. */
static int trend_columns(Area row)
{
    return row.width >= WIDE ? DEVIATION_WIDTH + SPARK_WIDTH + 2 : 0;
}

/* What a wide window adds to the type's column. */
static int spare_columns(Area row)
{
    return LESSER(GREATER(row.width - 79 - trend_columns(row), 0) / (row.width >= WIDE ? 1 : 2),
                  WIDEST_SPARE);
}

/* What a short actual value leaves to a long type. */
static int lent_columns(const Device *device, const Live *live)
{
    const bool is_single = device->node.zone == 0 && live->channel_count <= 2;
    const int used =
        draw_width(sample_text(&live->channels[0].pv).text) + 2 * site_is_stale(device);
    return is_single ? GREATER(SET - ACTUAL - 1 - used, 0) : 0;
}

/* The columns that not every list has, by their widths. */
typedef struct {
    int mark;
    int port;
    int label;
    bool has_label_for_type; /* where there is no room for both */
} Extras;

static Extras extras_of(const Site *site, int width)
{
    Extras extras = {.mark = marks_count() > 0 ? MARK_WIDTH : 0};
    for (size_t i = 0; i < site->device_count; i++)
        if (site->devices[i]->label.text[0] != '\0')
            extras.label = GREATER(extras.label, draw_width(site->devices[i]->label.text) + 2);
    if (extras.label > 0)
        extras.label = LESSER(GREATER(extras.label, draw_width(_("Label")) + 2), WIDEST_LABEL);
    extras.has_label_for_type = width < 80 + extras.label;
    extras.label = extras.has_label_for_type ? 0 : extras.label;
    extras.port = site->port_count > 1 && width >= 80 + extras.label + PORT_WIDTH ? PORT_WIDTH : 0;
    return extras;
}

/* Returns the rest of the row. */
static Area draw_extras(Extras extras, Area row, Style style, const char *const texts[3])
{
    const int widths[] = {extras.mark, extras.port, extras.label};
    for (size_t i = 0; i < COUNT_OF(widths); i++) {
        if (widths[i] > 0)
            draw_text(area_columns(row, 0, widths[i] - 1), style, texts[i]);
        row = area_columns(row, widths[i], 0);
    }
    return row;
}

static void draw_device(const Device *device, const char *title, Area row, Style style)
{
    Live live;
    live_of(device, &live);
    char state[96];
    const Style state_style = spell_state(device, &live, state, sizeof state);
    const bool stale = site_is_stale(device);
    /* A station's name is long, and needs the place of the type. */
    const bool is_station = device->node.driver->is_on_network;
    const int spare = spare_columns(row);
    draw_text(area_columns(row, NAME, is_station ? ACTUAL + 4 + spare : TYPE - 1), style,
              distinct_name(device->label, device_controller(device)).text);
    draw_text(is_station
                  ? area_columns(row, SET + 2 + spare, STATE - SET - 3)
                  : area_columns(row, TYPE, ACTUAL - TYPE + spare + lent_columns(device, &live)),
              style, title);
    const int wide = trend_columns(row);
    row = area_columns(row, spare, 0);
    draw_text(area_columns(row, STATE + wide, 0), style == STYLE_SELECTED ? style : state_style,
              state);
    if (device->node.zone != 0)
        draw_controller(device, row, area_columns(row, STATE + wide, 0), style);
    if (device->is_offline || device->node.zone != 0)
        return;
    const Channel *first = &live.channels[0];
    const Area actual = area_columns(row, ACTUAL, SET - ACTUAL);
    if (live.channel_count > 2) {
        text_format(state, sizeof state, first->sp.exists ? _("%zu loops") : _("%zu sensors"),
                    live.channel_count);
        draw_right(actual, style, state);
    } else if (live.channel_count > 0) {
        sample_draw(&first->pv, true, stale, actual, style);
        sample_draw(&first->sp, false, stale, area_columns(row, SET, OUTPUT - SET), style);
        sample_draw(&first->out, !stale, stale, area_columns(row, OUTPUT, GAUGE - OUTPUT), style);
        sample_draw_gauge(&first->out, stale, area_columns(row, GAUGE + 1, STATE - GAUGE - 2));
    }
    if (wide > 0 && live.channel_count > 0 && live.channel_count <= 2) {
        sample_draw_deviation(first, stale, area_columns(row, STATE - 1, DEVIATION_WIDTH), style);
        sample_draw_spark(device, 1, area_columns(row, STATE + DEVIATION_WIDTH, SPARK_WIDTH));
    }
}

static void draw_row(const Device *device, Extras extras, Area row, Style style)
{
    const Devices all = row_devices(device);
    const DeviceLabel label = row_label(device);
    bool is_marked = false;
    for (size_t i = 0; i < all.count; i++)
        is_marked = is_marked || marks_has(all.items[i]);
    free(all.items);
    row = draw_extras(
        extras, row, style,
        (const char *[]){is_marked ? "*" : "", link_short_name(device->port->name), label.text});
    const NameText type = device_title(device);
    draw_device(device, extras.has_label_for_type && label.text[0] != '\0' ? label.text : type.text,
                row, style);
}

static void draw_headings(Extras extras, Area row)
{
    row = draw_extras(extras, row, STYLE_HEADING, (const char *[]){"", _("Port"), _("Label")});
    draw_text(area_columns(row, NAME, 0), STYLE_HEADING, _("Device"));
    draw_text(area_columns(row, TYPE, 0), STYLE_HEADING,
              extras.has_label_for_type ? _("Label/type") : _("Type"));
    const int wide = trend_columns(row);
    row = area_columns(row, spare_columns(row), 0);
    draw_right(area_columns(row, ACTUAL, SET - ACTUAL), STYLE_HEADING, _("Actual"));
    draw_right(area_columns(row, SET, OUTPUT - SET), STYLE_HEADING, _("Set"));
    draw_right(area_columns(row, OUTPUT, GAUGE - OUTPUT), STYLE_HEADING, C_("7 columns", "Output"));
    if (wide > 0) {
        draw_right(area_columns(row, STATE - 1, DEVIATION_WIDTH), STYLE_HEADING,
                   C_("9 columns", "Deviation"));
        draw_text(area_columns(row, STATE + DEVIATION_WIDTH, 0), STYLE_HEADING, _("Trend"));
    }
    draw_text(area_columns(row, STATE + wide, 0), STYLE_HEADING, _("State"));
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
                caption_of(row_label(device), device_controller(device)).text, text);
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
    const bool has_one = body->width > WIDE && room > LEAST_FACEPLATE && !console->is_slow &&
                         device != NULL && device->node.values.model != NULL &&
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
    const Extras extras = extras_of(site, body.width);
    draw_headings(extras, area_columns(area_take_top(&body, 1), 1, 0));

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
        draw_row(device, extras, place, style);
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
    Devices chosen = command == COMMAND_MARK ? row_devices(console->device) : (Devices){0};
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
