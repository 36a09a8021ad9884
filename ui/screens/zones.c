/* The Zones screen: all zones of one controller as a grid, in columns. */
#include "base/text.h"
#include "ui/flows/editor.h"
#include "ui/screens/parts/samples.h"
#include "ui/screens/screen.h"
#include "ui/state/marks.h"
#include "ui/terminal/mouse.h"

enum { CELL = 20, ACTUAL = 4, SET = 10, OUTPUT = 16, MOST_ROWS = 16, DETAIL_ROWS = 2 };

typedef struct {
    Device *const *items; /* they lie together in the site's list */
    size_t count;
    size_t selected;
} Zones;

static List shown;

static Zones zones_of(const Console *console)
{
    const Site *site = console->site;
    Zones zones = {0};
    for (size_t i = 0; i < site->device_count; i++) {
        if (!device_is_sibling(site->devices[i], console->device))
            continue;
        zones.items = zones.count == 0 ? &site->devices[i] : zones.items;
        zones.selected = site->devices[i] == console->device ? zones.count : zones.selected;
        zones.count++;
    }
    return zones;
}

static void draw_zone(const Device *device, Area cell, bool is_selected)
{
    Live live;
    live_of(device, &live);
    const Channel *channel = &live.channels[0];
    const bool stale = site_is_stale(device);
    const bool alarms = device->alarm_count > 0 && !stale;
    const Style style = is_selected             ? STYLE_SELECTED
                        : alarms                ? STYLE_ALARM
                        : live.mode == MODE_OFF ? STYLE_FAINT
                                                : STYLE_PLAIN;
    if (is_selected)
        draw_fill(cell, style);
    draw_format(cell, style, "%s%2u%s%s", is_selected ? "▶" : " ", device->node.zone,
                marks_has(device) ? "*" : "", alarms ? "!" : "");
    if (!is_selected && cell.left > 0)
        draw_text(cell, STYLE_FAINT, draw_has_unicode() ? "│" : "|");
    if (stale) {
        sample_draw(&channel->pv, false, true, area_columns(cell, ACTUAL, CELL - ACTUAL), style);
        return;
    }
    if (device->is_offline)
        return;
    char output[16] = "";
    if (live.mode == MODE_OFF || live.mode == MODE_TUNING || live.mode == MODE_MANUAL)
        text_copy(output, sizeof output,
                  live.mode == MODE_OFF      ? _("off")
                  : live.mode == MODE_TUNING ? _("tun")
                                             : _("man"));
    else if (channel->out.has_value)
        text_format(output, sizeof output, "%.0f", decimal_to_double(channel->out.value));
    /* With both signs, the value moves into the gap after it. */
    draw_right(area_columns(cell, ACTUAL + (alarms && marks_has(device)), SET - ACTUAL), style,
               channel->is_fault       ? _("fault")
               : channel->pv.has_value ? channel->pv.text
                                       : "");
    draw_right(area_columns(cell, SET + 1, OUTPUT - SET - 1), style,
               channel->sp.has_value ? channel->sp.text : "-");
    draw_right(area_columns(cell, OUTPUT, CELL - OUTPUT), style, output);
}

static void draw_details(const Device *device, Area area)
{
    Live live;
    live_of(device, &live);
    const Values *values = &device->node.values;
    const size_t common = action_common_switch(values->model);
    char text[ERROR_TEXT_SIZE] = "";
    sample_spell_mode(&live, text, sizeof text);
    if (common != NO_PARAM && live_mode_of(values, common) == MODE_OFF)
        text_copy(text, sizeof text, _("ALL ZONES are switched off; A switches them on"));
    for (size_t i = 0; i < device->alarm_count; i++)
        text_join(text, sizeof text, i == 0 ? _("; ALARM ") : ", ", device->alarms[i].text);
    draw_wrapped(area, device->alarm_count > 0 ? STYLE_ALARM : STYLE_PLAIN,
                 device->presence == PRESENCE_SILENT ? device->trouble.text : text);
}

static void draw(Console *console, Area body)
{
    const Zones zones = zones_of(console);
    if (console->device->node.zone == 0) {
        draw_text(area_columns(area_row(body, 1), 1, 0), STYLE_PLAIN,
                  _("This device has no zones. 2 shows it live."));
        return;
    }
    const Area headings = area_take_top(&body, 1);
    draw_details(console->device,
                 area_columns(area_take_bottom(&body, DETAIL_ROWS), 1, body.width - 2));
    const size_t rows = (size_t)LESSER(body.height, MOST_ROWS);
    const size_t room = (size_t)(body.width / CELL);
    const size_t first = zones.selected / rows >= room ? zones.selected / rows - room + 1 : 0;
    shown = (List){zones.selected, 0, zones.count, rows + 1};
    for (size_t i = first * rows; i < zones.count && i / rows < first + room; i++) {
        const int left = (int)(i / rows - first) * CELL;
        if (i % rows == 0)
            draw_text(area_columns(headings, left, CELL), STYLE_HEADING, _("    Actual   Set   %"));
        const Area cell = area_columns(area_row(body, (int)(i % rows)), left, CELL);
        mouse_add_row(cell, i);
        draw_zone(zones.items[i], cell, i == zones.selected);
    }
}

static bool obey(Console *console, Command command)
{
    List *list = &shown;
    const Zones zones = zones_of(console);
    if (command == COMMAND_OPEN)
        console->screen = console->device->is_offline ? SCREEN_PARAMETERS : SCREEN_LIVE;
    else if (command == COMMAND_MARK)
        marks_switch((Devices){&console->device, 1});
    else if (command == COMMAND_MARK_ALL)
        marks_switch_all((Devices){(Device **)zones.items, zones.count});
    else if (list_move(list, command == COMMAND_LEFT    ? COMMAND_PAGE_UP
                             : command == COMMAND_RIGHT ? COMMAND_PAGE_DOWN
                                                        : command) &&
             list->cursor < zones.count)
        console_select(console, zones.items[list->cursor]);
    else
        return false;
    return true;
}

const Screen ZONES_SCREEN = {
    .name = "Zones", .needs_model = true, .list = &shown, .draw = draw, .obey = obey};
