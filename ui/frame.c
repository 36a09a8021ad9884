#include "ui/frame.h"

#include <string.h>

#include "base/text.h"
#include "ui/actions.h"
#include "ui/flows/assistant.h"
#include "ui/flows/classroom.h"
#include "ui/flows/files.h"
#include "ui/screen_table.h"
#include "ui/state/marks.h"
#include "ui/terminal/mouse.h"

enum { LEAST_WIDTH = 80, LEAST_HEIGHT = 20, GAUGE_WIDTH = 6, MESSAGE_ROWS = 3, BAR_SIZE = 400 };

static void describe_ports(const Console *console, char *out, size_t size)
{
    const Site *site = console->site;
    if (site->options.port.project != NULL)
        text_format(out, size, "%s  ", project_title(site->options.port.project));
    if (*console->setup->sim != NULL)
        text_append(out, size, "%s", _("demo (simulated)"));
    else if (site->port_count == 1)
        text_append(out, size, "%s", link_short_name(site->ports[0]->name));
    else if (site->port_count > 1)
        text_append(out, size, _("%zu ports"), site->port_count);
    if (*console->setup->sim != NULL)
        classroom_describe(console, out, size);
    if (site->options.scan.line.baud != 0)
        text_append(out, size, "  %s", line_text(site->options.scan.line).text);
}

static void describe_state(const Console *console, char *out, size_t size)
{
    const Site *site = console->site;
    size_t alarms = 0;
    for (size_t i = 0; i < site->device_count; i++)
        alarms += site->devices[i]->alarm_count;
    for (size_t i = 0; i < site->port_count && out[0] == '\0'; i++)
        if (port_has_failed(site->ports[i]))
            text_copy(out, size, _("PORT GONE"));
    if (marks_count() > 0)
        text_append(out, size, _("%s*%zu marked"), out[0] != '\0' ? "  " : "", marks_count());
    if (assistant_is_stepping())
        text_join(out, size, "  ", _("STEP"));
    if (files_are_logging())
        text_join(out, size, "  ", _("LOG"));
    if (site->options.port.read_only)
        text_join(out, size, "  ", _("read-only"));
    else if (console->is_volatile)
        text_join(out, size, "  ", _("RAM only"));
    if (alarms > 0)
        text_append(out, size, "%s%zu %s", out[0] != '\0' ? "  " : "", alarms,
                    language_plural("alarm", "alarms", alarms));
}

static void draw_title(const Console *console, Area row)
{
    char ports[160] = "";
    char state[160] = "";
    describe_ports(console, ports, sizeof ports);
    describe_state(console, state, sizeof state);
    draw_fill(row, STYLE_BAR);
    row = area_columns(row, 1, row.width - 2);
    draw_right(row, STYLE_BAR, state);
    row.width -= state[0] != '\0' ? draw_width(state) + 2 : 0;
    const ScanProgress progress = site_scan_progress(console->site);
    if (progress.active) {
        char scan[96];
        text_format(scan, sizeof scan, _("scanning %zu/%zu, %s left"), progress.done,
                    progress.count, clock_span(progress.time_left).text);
        draw_right(row, STYLE_BAR, scan);
        row.width -= draw_width(scan) + 1;
        const Area gauge = area_columns(row, row.width - GAUGE_WIDTH - 2, GAUGE_WIDTH + 2);
        draw_format(gauge, STYLE_BAR, "[%*s]", GAUGE_WIDTH, "");
        draw_gauge(area_columns(gauge, 1, GAUGE_WIDTH), STYLE_BAR,
                   (double)progress.done / (double)progress.count);
        row.width -= gauge.width + 1;
    }
    draw_format(row, STYLE_BAR, "thermcon  %s", ports);
}

/* Neighbours may share the column between them, so the brackets come last. */
static void draw_tabs(const Console *console, Area row)
{
    int left = 0;
    Area chosen = {0};
    for (ScreenId id = SCREEN_DEVICES; id < SCREEN_COUNT && console->site->port_count > 0; id++) {
        const Screen *screen = SCREENS[id];
        const int width = draw_width(_(screen->name)) + (int)strlen("[1 ]");
        if (screen->digit == '\0')
            continue;
        left = LESSER(left, row.width - width);
        mouse_add_key(area_columns(row, left, width), screen->digit);
        if (id == console->screen)
            chosen = area_columns(row, left, width);
        draw_format(area_columns(row, left + 1, 0), STYLE_PLAIN, "%c %s", screen->digit,
                    _(screen->name));
        left += width;
    }
    if (chosen.width > 0)
        draw_format(chosen, STYLE_SELECTED, "[%c %s]", SCREENS[console->screen]->digit,
                    _(SCREENS[console->screen]->name));
}

/* Quit always has its place; the others take what room there is, in their order. */
static void list_commands(const Console *console, int width, char *out, size_t size)
{
    for (Command command = COMMAND_HELP; command < COMMAND_COUNT; command++) {
        const Binding *binding = &BINDINGS[command];
        char entry[40];
        if (binding->label == NULL || !actions_offer(console, command))
            continue;
        text_format(entry, sizeof entry, "%.*s %s", (int)strcspn(binding->key_names, " "),
                    binding->key_names, _(binding->label));
        const int needed = draw_width(entry) + 2;
        if (command == COMMAND_QUIT ||
            needed <= width - draw_width(_(BINDINGS[COMMAND_QUIT].label)) - (int)sizeof "q ") {
            text_join(out, size, "|", entry);
            width -= needed;
        }
    }
}

static void draw_key_bar(const Console *console, Area row)
{
    char entries[BAR_SIZE] = "";
    if (dialog_current() != NULL)
        text_copy(entries, sizeof entries, dialog_current()->keys);
    else
        list_commands(console, row.width, entries, sizeof entries);
    int left = 1;
    for (char *rest = entries; rest != NULL;) {
        char *label = text_split(&rest, '|');
        left += draw_text(area_columns(row, left, 0), STYLE_HEADING, text_split(&label, ' ')) + 1;
        left += draw_text(area_columns(row, left, 0), STYLE_PLAIN, label != NULL ? label : "") + 2;
    }
}

static void draw_message(const Console *console, Area *body)
{
    const Area measure = {.width = body->width - 2};
    const int needed = draw_wrapped(measure, STYLE_PLAIN, console->message);
    const Area rows = area_take_bottom(body, GREATER(LESSER(needed, MESSAGE_ROWS), 1));
    draw_wrapped(area_columns(rows, 1, measure.width), console->message_style, console->message);
}

/* True where the device has what its screens need. */
static bool draw_device_line(const Console *console, Area *body)
{
    const Device *device = console->device;
    const Area row = area_columns(area_take_top(body, 1), 1, 0);
    if (device == NULL) {
        draw_text(row, STYLE_PLAIN, _("No device has been found yet."));
        return false;
    }
    char summary[256];
    device_describe(device, summary, sizeof summary);
    int left = draw_text(row, STYLE_STRONG, device_caption(device).text) + 2;
    if (marks_count() > 0)
        left += draw_format(area_columns(row, left, 0), STYLE_WARNING,
                            marks_has(device) ? _("WRITES GO TO THE %zu MARKED")
                                              : _("NOT THIS ONE: WRITES GO TO THE %zu MARKED"),
                            marks_count()) +
                2;
    if (device_awaits_control(device))
        left +=
            draw_text(area_columns(row, left, 0), STYLE_WARNING, _("WATCHING: Remote is on")) + 2;
    if (device->is_offline)
        left += draw_text(area_columns(row, left, 0), STYLE_WARNING,
                          device->node.is_modified ? _("BACKUP, not saved") : _("BACKUP")) +
                2;
    if (device->node.values.model != NULL && device->polled != 0 && site_is_stale(device))
        left += draw_format(area_columns(row, left, 0), STYLE_WARNING, _("STALE: no reply for %s"),
                            clock_span(clock_now() - device->polled).text) +
                2;
    draw_text(area_columns(row, left, 0), STYLE_PLAIN, summary);
    if (device->node.values.model != NULL)
        return true;
    area_take_top(body, 1);
    draw_wrapped(area_columns(*body, 1, body->width - 2), STYLE_WARNING, device->trouble.text);
    return false;
}

bool frame_draw(Console *console)
{
    Area body = draw_begin();
    mouse_forget();
    site_end_comparing(console->site);
    if (body.width < LEAST_WIDTH || body.height < LEAST_HEIGHT) {
        char text[128];
        text_format(text, sizeof text, _("The window is too small: %dx%d. thermcon needs %dx%d."),
                    body.width, body.height, LEAST_WIDTH, LEAST_HEIGHT);
        draw_wrapped(body, STYLE_STRONG, text);
        return false;
    }
    draw_title(console, area_take_top(&body, 1));
    draw_tabs(console, area_take_top(&body, 1));
    const Area key_bar = area_take_bottom(&body, 1);
    const Area under_dialog = body;
    draw_message(console, &body);
    const Screen *screen = SCREENS[console->screen];
    if (!screen->needs_model || draw_device_line(console, &body))
        screen->draw(console, body);
    if (dialog_current() != NULL)
        dialog_current()->draw(console, dialog_current(), under_dialog);
    draw_key_bar(console, key_bar);
    return true;
}
