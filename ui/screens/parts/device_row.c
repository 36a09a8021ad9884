#include "ui/screens/parts/device_row.h"

#include <stdlib.h>

#include "base/text.h"
#include "site/device_table.h"
#include "site/membership.h"
#include "site/stations.h"
#include "ui/screens/parts/samples.h"
#include "ui/state/marks.h"

enum {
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
    DEVIATION_WIDTH = 9,
    SPARK_WIDTH = 16
};

Devices device_row_members(const Device *device)
{
    const Site *site = device->port->site;
    Devices all = {0};
    for (size_t i = 0; i < site->device_count; i++)
        if (device->node.zone == 0 ? site->devices[i] == device
                                   : device_is_sibling(site->devices[i], device))
            devices_add(&all, site->devices[i]);
    return all;
}

DeviceLabel device_row_label(const Device *device)
{
    DeviceLabel label = device->node.zone == 0 ? device->label : device_controller_label(device);
    if (device->node.zone == 0 || label.text[0] != '\0')
        return label;
    const Devices all = device_row_members(device);
    for (size_t i = 0; i < all.count; i++)
        if (!text_contains(label.text, all.items[i]->label.text))
            text_join(label.text, sizeof label.text, ", ", all.items[i]->label.text);
    free(all.items);
    return label;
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
    return row.width >= WIDE_DEVICE_ROW ? DEVIATION_WIDTH + SPARK_WIDTH + 2 : 0;
}

/* What a wide window adds to the type's column. */
static int spare_columns(Area row)
{
    return LESSER(GREATER(row.width - 79 - trend_columns(row), 0) /
                      (row.width >= WIDE_DEVICE_ROW ? 1 : 2),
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

RowExtras device_row_extras(const Site *site, int width)
{
    RowExtras extras = {.mark = marks_count() > 0 ? MARK_WIDTH : 0};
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
static Area draw_extras(RowExtras extras, Area row, Style style, const char *const texts[3])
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

void device_row_draw(const Device *device, RowExtras extras, Area row, Style style)
{
    const Devices all = device_row_members(device);
    const DeviceLabel label = device_row_label(device);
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

void device_row_draw_headings(RowExtras extras, Area row)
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
