/* The port picker, shown when the console starts without a port. */
#include <stdlib.h>
#include <string.h>

#include "jobs/recent_projects.h"
#include "link/ports.h"
#include "sim/scenario.h"
#include "site/port_kinds.h"
#include "ui/flows/classroom.h"
#include "ui/screens/screen.h"

enum { ROW_PROJECT, ROW_OTHER, ROW_DEMO, FURTHER_ROWS, DESCRIPTION = 18, PORT_LIMIT = 64 };
static const Micros LOOK_INTERVAL = SECOND;

typedef struct PortList {
    Micros listed;
    size_t count;
    PortInfo items[PORT_LIMIT];
    Arena arena;
    size_t project_count;
    RecentProject projects[RECENT_LIMIT];
} PortList;

static List shown;
static PortList known;

/* Again and again, so that an adapter shows as it is plugged in. */
static const PortList *ports_of(void)
{
    PortList *ports = &known;
    if (ports->listed == 0 || clock_now() - ports->listed > LOOK_INTERVAL) {
        PortInfo *found = NULL;
        const size_t count = ports_list("", &found);
        ports->count = LESSER(count, PORT_LIMIT);
        memcpy(ports->items, found, ports->count * sizeof *found);
        free(found);
        arena_free(&ports->arena);
        ports->project_count = recent_projects_list(&ports->arena, ports->projects);
        ports->listed = clock_now();
    }
    return ports;
}

/* The ports come first, then the recent projects, then the further rows. */
static const RecentProject *project_at(size_t row)
{
    return row >= known.count && row - known.count < known.project_count
               ? &known.projects[row - known.count]
               : NULL;
}

static size_t further_at(size_t row)
{
    return row - known.count - known.project_count;
}

static void draw_row(size_t row, Area place, Style style)
{
    static const char *const further[FURTHER_ROWS][2] = {
        [ROW_PROJECT] = {N_("Another project…"),
                         N_("a plant's folder; to make one, choose its port and press J")},
        [ROW_OTHER] = {N_("Another port…"),
                       N_("a path, tcp:HOST:PORT, rfc2217:HOST:PORT, profinet:INTERFACE")},
        [ROW_DEMO] = {N_("Demo"), N_("a simulated plant; nothing real is touched")},
    };
    const RecentProject *project = project_at(row);
    const Area name = area_columns(place, 0, DESCRIPTION - 1);
    const Area description = area_columns(place, DESCRIPTION, 0);
    if (row < known.count) {
        draw_text(name, style, known.items[row].device);
        draw_text(description, style, known.items[row].description);
    } else if (project != NULL) {
        draw_text(name, style, _("Project"));
        draw_format(description, style, "%s%s%s", project->title,
                    project->customer[0] != '\0' ? ", " : "", project->customer);
    } else {
        draw_text(name, style, _(further[further_at(row)][0]));
        draw_text(description, style, _(further[further_at(row)][1]));
    }
}

static void draw(Console *console, Area body)
{
    (void)console;
    const PortList *ports = ports_of();
    List *list = &shown;
    draw_text(area_take_top(&body, 2), STYLE_HEADING, _(" Which port is the bus on?"));
    const Area footer = area_columns(area_take_bottom(&body, 2), 1, body.width - 2);
    const size_t end =
        list_fit(list, ports->count + ports->project_count + FURTHER_ROWS, body.height);
    for (size_t row = list->first; row < end; row++) {
        Style style = STYLE_PLAIN;
        const Area place = list_row(list, body, row, &style);
        draw_row(row, place, style);
    }
    if (project_at(list->cursor) != NULL)
        draw_wrapped(footer, STYLE_FAINT, project_at(list->cursor)->folder);
    else if (ports->count == 0 || !ports->items[0].is_usb)
        draw_text(footer, STYLE_PLAIN,
                  _("No USB adapter is plugged in. One shows here as soon as it is."));
    else if (list->cursor < ports->count)
        draw_wrapped(footer, STYLE_FAINT, ports->items[list->cursor].path);
}

/* It is tried here, so that a fault in its file does not end the console. */
static void open_project(Console *console, const char *folder)
{
    Project *project = NULL;
    Error error;
    console->quit = project_open(folder, &project, &error) == STATUS_OK;
    if (console->quit)
        *console->setup->reopens = project->folder;
    else
        console_say(console, STYLE_ALARM, "%s", error.text);
    project_free(project);
}

static void open_port(Console *console, const char *name)
{
    Error error;
    if (site_add_port(console->site, port_kind_named(name), name, *console->setup->sim != NULL,
                      &error) == STATUS_OK)
        console->screen = SCREEN_DEVICES;
    else
        console_say(console, STYLE_ALARM, "%s", error.text);
}

static void open_demo(Console *console)
{
    Sim **sim = console->setup->sim;
    Error error;
    if (scenario_start(console->site->catalogue, DEMO_SCENARIO, sim, &error) == STATUS_OK)
        open_port(console, (*sim)->port);
    else
        console_say(console, STYLE_ALARM, "%s", error.text);
    if (console->site->port_count == 0) {
        sim_free(*sim);
        *sim = NULL;
    }
    classroom_begin(console);
}

static bool obey(Console *console, Command command)
{
    const PortList *ports = &known;
    List *list = &shown;
    if (command != COMMAND_OPEN)
        return list_move(list, command);
    if (list->cursor < ports->count)
        open_port(console, ports->items[list->cursor].path);
    else if (project_at(list->cursor) != NULL)
        open_project(console, project_at(list->cursor)->folder);
    else if (further_at(list->cursor) == ROW_PROJECT)
        dialog_prompt(_("The project's folder"), "", open_project);
    else if (further_at(list->cursor) == ROW_OTHER)
        dialog_prompt(_("Port"), "", open_port);
    else
        open_demo(console);
    return true;
}

static void release(void)
{
    arena_free(&known.arena);
}

const Screen PORTS_SCREEN = {
    .name = "Ports", .list = &shown, .draw = draw, .obey = obey, .release = release};
