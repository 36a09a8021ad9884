#include "ui/actions.h"

#include "site/stations.h"
#include "ui/filter.h"
#include "ui/flows/assistant.h"
#include "ui/flows/browse.h"
#include "ui/flows/classroom.h"
#include "ui/flows/files.h"
#include "ui/flows/order.h"
#include "ui/flows/project_jobs.h"
#include "ui/flows/project_menu.h"
#include "ui/flows/report.h"
#include "ui/flows/request.h"
#include "ui/flows/review.h"
#include "ui/flows/search.h"
#include "ui/flows/station.h"
#include "ui/flows/transfer.h"
#include "ui/flows/undo.h"
#include "ui/menu.h"
#include "ui/screen_table.h"
#include "ui/state/marks.h"
#include "ui/terminal/mouse.h"

typedef struct {
    void (*run)(Console *console);
    void (*run_as)(Console *console, Command command); /* in its place, for several commands */
    bool (*offers)(const Console *console, Command command); /* NULL: the screen knows */
    bool needs_demo;
} Handler;

static bool is_in_zone(const Console *console)
{
    return console->device != NULL && console->device->node.zone != 0;
}

static bool is_filtered(const Console *console)
{
    const Input *filter = SCREENS[console->screen]->filter;
    return filter != NULL && filter->text[0] != '\0';
}

/* Conditions on the console alone, in the form that a Handler takes. */
#define CONDITION(name, test)                                                                      \
    static bool name(const Console *console, Command command)                                      \
    {                                                                                              \
        (void)console;                                                                             \
        (void)command;                                                                             \
        return test;                                                                               \
    }

CONDITION(always, true)
CONDITION(is_zone, is_in_zone(console))
CONDITION(has_table, console_has_model(console))
CONDITION(has_registers, browse_is_possible(console->device))
CONDITION(has_project, console->site->options.port.project != NULL && console->device != NULL)
CONDITION(has_real_port, *console->setup->sim == NULL)
CONDITION(has_others, console->site->device_count > 1)
CONDITION(has_station, console->device != NULL && station_of(console->device) != NULL)
CONDITION(has_doubtful_table,
          console->device != NULL && console->device->node.identity.fit != FIT_EXACT)
CONDITION(may_write, console_has_model(console) && !console->site->options.port.read_only)
CONDITION(may_take_control,
          device_awaits_control(console->device) && !console->site->options.port.read_only)
CONDITION(fits_scan, site_scan_progress(console->site).active == (command == COMMAND_STOP_SCAN))
CONDITION(takes_order,
          order_is_offered(console, command) &&
              (console->screen != SCREEN_DEVICES || !is_in_zone(console) || marks_count() > 0))
CONDITION(can_go_back, console->screen != SCREEN_DEVICES || is_filtered(console))

static void step_device(Console *console, Command command)
{
    const Site *site = console->site;
    const size_t forward = command == COMMAND_NEXT_DEVICE ? 1 : site->device_count - 1;
    for (size_t i = 0; i < site->device_count; i++) {
        if (site->devices[i] == console->device) {
            console_select(console, site->devices[(i + forward) % site->device_count]);
            return;
        }
    }
}

static void go_back(Console *console)
{
    if (is_filtered(console))
        *SCREENS[console->screen]->filter = (Input){""};
    else if (console->screen == SCREEN_HELP)
        console->screen = console->before_help;
    else if (console->site->port_count == 0)
        console->screen = SCREEN_PORTS;
    else
        console->screen = is_in_zone(console) && keys_apply(COMMAND_ZONES, console->screen)
                              ? SCREEN_ZONES
                              : SCREEN_DEVICES;
}

static void switch_help(Console *console)
{
    const ScreenId before = console->screen;
    console->screen = before == SCREEN_HELP ? console->before_help : SCREEN_HELP;
    console->before_help = before;
}

static void discard_answered(Console *console, bool yes)
{
    console->quit = console->discards = yes;
}

static void quit(Console *console)
{
    if (files_unsaved(console) != NULL)
        dialog_confirm(_("Quit without saving?"),
                       _("An opened backup has edits that are not saved; b saves them."),
                       _("y Quit|n No"), discard_answered);
    else
        console->quit = true;
}

static void switch_volatile(Console *console)
{
    console->is_volatile = !console->is_volatile;
    console_say(console, STYLE_PLAIN, "%s",
                console->is_volatile ? _("Writes now go to RAM only, and are lost at a power cut.")
                                     : _("Writes are now stored, and survive a power cut."));
}

static void show_zones(Console *console)
{
    console->screen = SCREEN_ZONES;
}

static void show_matrix(Console *console)
{
    console->screen = SCREEN_MATRIX;
}

static void open_menu(Console *console)
{
    menu_open(console, actions_offer, actions_take_key);
}

#define HANDLER(name, binding, ...) [COMMAND_##name] = __VA_ARGS__,
static const Handler HANDLERS[COMMAND_COUNT] = {EACH_ACTION(HANDLER)};

static bool can_draw(const Console *console)
{
    return !SCREENS[console->screen]->needs_model || console_has_model(console);
}

bool actions_offer(const Console *console, Command command)
{
    const Screen *screen = SCREENS[console->screen];
    const Handler *handler = &HANDLERS[command];
    if (!keys_apply(command, console->screen))
        return false;
    if (handler->needs_demo)
        return *console->setup->sim != NULL;
    if (handler->offers != NULL)
        return handler->offers(console, command);
    return can_draw(console) && (screen->offers == NULL || screen->offers(console, command));
}

static void obey(Console *console, Command command)
{
    const Handler *handler = &HANDLERS[command];
    if ((command == COMMAND_BACK && (task_stop(console) || project_jobs_stop(console))) ||
        (can_draw(console) && SCREENS[console->screen]->obey(console, command)))
        return;
    if (handler->needs_demo && *console->setup->sim == NULL)
        console_say(console, STYLE_WARNING,
                    "That key is for the simulated plant of thermcon --demo.");
    else if (handler->run != NULL)
        handler->run(console);
    else if (handler->run_as != NULL)
        handler->run_as(console, command);
}

void actions_take_key(Console *console, Key key)
{
    if (dialog_current() != NULL) {
        dialog_current()->take_key(console, dialog_current(), key);
        return;
    }
    if (console->task == NULL)
        console->message[0] = '\0';
    /* From the first key that concerns a device on, no device that is found takes the selection
     * away. */
    const Command command = keys_command(key, console->screen);
    console->device_was_chosen =
        console->device != NULL && (console->device_was_chosen || command != COMMAND_SCAN);
    for (ScreenId screen = SCREEN_DEVICES; screen < SCREEN_COUNT; screen++)
        if (SCREENS[screen]->digit != '\0' && key == SCREENS[screen]->digit &&
            console->site->port_count > 0)
            console->screen = screen;
    if (command != COMMAND_NONE)
        obey(console, command);
}

void actions_take_click(Console *console)
{
    const List *list = SCREENS[console->screen]->list;
    const Hit hit = dialog_current() == NULL ? mouse_find() : (Hit){PRESS_NOTHING, SIZE_MAX};
    const bool goes_down = hit.row > list->cursor;
    if (hit.key != PRESS_NOTHING)
        actions_take_key(console, hit.key);
    for (size_t before = SIZE_MAX; hit.row != SIZE_MAX && list->cursor != before &&
                                   (goes_down ? list->cursor < hit.row : list->cursor > hit.row);) {
        before = list->cursor;
        actions_take_key(console, goes_down ? PRESS_DOWN : PRESS_UP);
    }
}
