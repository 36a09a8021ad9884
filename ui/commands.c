#include "ui/commands.h"

#include "site/stations.h"
#include "ui/assistant.h"
#include "ui/classroom.h"
#include "ui/dialogs.h"
#include "ui/files.h"
#include "ui/mouse.h"
#include "ui/request.h"
#include "ui/search.h"
#include "ui/station.h"
#include "ui/transfer.h"
#include "ui/trend_view.h"
#include "ui/undo.h"

static bool has_model(const Console *console)
{
    return console->device != NULL && console->device->node.values.model != NULL;
}

static bool has_zones(const Console *console)
{
    return console->device != NULL && console->device->node.zone != 0;
}

bool commands_offer(const Console *console, Command command)
{
    const Screen *screen = SCREENS[console->screen];
    if (!keys_apply(command, console->screen))
        return false;
    switch (command) {
    case COMMAND_SCAN:
    case COMMAND_STOP_SCAN:
        return site_scan_progress(console->site).active == (command == COMMAND_STOP_SCAN);
    case COMMAND_ON:
    case COMMAND_OFF:
    case COMMAND_ACK:
    case COMMAND_TUNE:
        return request_offers(console, command) &&
               (console->screen != SCREEN_DEVICES || !has_zones(console));
    case COMMAND_TAKE_CONTROL:
        return device_awaits_control(console->device) && !console->site->options.port.read_only;
    case COMMAND_LESSONS:
    case COMMAND_UPSET:
        return *console->setup->sim != NULL;
    case COMMAND_STATION:
        return console->device != NULL && station_of(console->device) != NULL;
    case COMMAND_ZONES:
        return has_zones(console);
    case COMMAND_TABLE:
        return console->device != NULL && console->device->node.identity.fit != FIT_EXACT;
    case COMMAND_BACKUP:
    case COMMAND_COMPARE:
    case COMMAND_REPORT:
        return has_model(console);
    case COMMAND_UNDO:
    case COMMAND_RESTORE:
        return has_model(console) && !console->site->options.port.read_only;
    case COMMAND_NEXT_DEVICE:
        return console->site->device_count > 1;
    case COMMAND_HELP:
    case COMMAND_QUIT:
        return true;
    case COMMAND_BACK:
        return console->screen != SCREEN_DEVICES ||
               console->filters[SCREEN_DEVICES].text[0] != '\0';
    default:
        return (!screen->needs_model || has_model(console)) &&
               (screen->offers == NULL || screen->offers(console, command));
    }
}

static void step_device(Console *console, size_t forward)
{
    const Site *site = console->site;
    for (size_t i = 0; i < site->device_count; i++) {
        if (site->devices[i] == console->device) {
            console_select(console, site->devices[(i + forward) % site->device_count]);
            return;
        }
    }
}

static void go_back(Console *console)
{
    if (console->screen == SCREEN_TREND && trend_go_back(console))
        return;
    if (console->filters[console->screen].text[0] != '\0')
        console->filters[console->screen] = (Input){""};
    else if (console->screen == SCREEN_HELP)
        console->screen = console->before_help;
    else if (console->screen == SCREEN_ADVICE)
        console->screen = SCREEN_TREND;
    else if (console->site->port_count == 0)
        console->screen = SCREEN_PORTS;
    else
        console->screen = has_zones(console) && keys_apply(COMMAND_ZONES, console->screen)
                              ? SCREEN_ZONES
                              : SCREEN_DEVICES;
}

static void discard_answered(Console *console, bool yes)
{
    console->quit = console->discards = yes;
}

static void obey(Console *console, Command command)
{
    switch (command) {
    case COMMAND_HELP:
        if (console->screen == SCREEN_HELP) {
            go_back(console);
        } else {
            console->before_help = console->screen;
            console->lists[SCREEN_HELP] = (List){0};
            console->screen = SCREEN_HELP;
        }
        break;
    case COMMAND_BACK:
        if (!task_stop(console))
            go_back(console);
        break;
    case COMMAND_QUIT:
        if (files_unsaved(console) != NULL)
            dialog_confirm(console, _("Quit without saving?"),
                           _("An opened backup has edits that are not saved; b saves them."),
                           _("y Quit|n No"), discard_answered);
        else
            console->quit = true;
        break;
    case COMMAND_FIND:
        dialog_filter(console);
        break;
    case COMMAND_SCAN:
    case COMMAND_SCAN_ALL_LINES:
        console->sought.driver = NULL;
        if (command == COMMAND_SCAN && site_scan_progress(console->site).active) {
            site_stop_scan(console->site);
            console_say(console, STYLE_PLAIN, "The scan is stopped; s starts it again.");
        } else {
            site_start_scan(console->site, command == COMMAND_SCAN_ALL_LINES);
        }
        break;
    case COMMAND_NEXT_DEVICE:
    case COMMAND_PREVIOUS_DEVICE:
        step_device(console, command == COMMAND_NEXT_DEVICE ? 1 : console->site->device_count - 1);
        break;
    case COMMAND_VOLATILE:
        console->is_volatile = !console->is_volatile;
        console_say(console, STYLE_PLAIN, "%s",
                    console->is_volatile
                        ? _("Writes now go to RAM only, and are lost at a power cut.")
                        : _("Writes are now stored, and survive a power cut."));
        break;
    case COMMAND_ON:
    case COMMAND_OFF:
    case COMMAND_ACK:
    case COMMAND_TUNE:
        request_command(console, command);
        break;
    case COMMAND_SEARCH:
        search_offer(console);
        break;
    case COMMAND_TABLE:
        request_table(console);
        break;
    case COMMAND_BACKUP:
    case COMMAND_BACKUP_PORT:
        files_back_up(console, command == COMMAND_BACKUP_PORT);
        break;
    case COMMAND_ASSISTANT:
        assistant_offer(console);
        break;
    case COMMAND_ZONES:
        console->screen = SCREEN_ZONES;
        break;
    case COMMAND_TAKE_CONTROL:
        station_take_control(console);
        break;
    case COMMAND_ALL_ZONES:
        station_switch_all(console);
        break;
    case COMMAND_STATION:
        station_offer_actions(console);
        break;
    case COMMAND_COPY_ZONE:
        transfer_copy_zone(console);
        break;
    case COMMAND_UNDO:
        undo_offer(console);
        break;
    case COMMAND_COMPARE:
        transfer_compare(console);
        break;
    case COMMAND_RESTORE:
        transfer_restore(console);
        break;
    case COMMAND_REPORT:
        files_report(console);
        break;
    case COMMAND_LOG:
        files_switch_log(console);
        break;
    case COMMAND_OPEN_BACKUP:
        files_open(console);
        break;

    default:
        break;
    }
}

void commands_take_key(Console *console, Key key)
{
    if (console->dialog != NULL) {
        console->dialog->take_key(console, console->dialog, key);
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
    const Screen *screen = SCREENS[console->screen];
    if (command != COMMAND_NONE && !classroom_obey(console, command) &&
        ((screen->needs_model && !has_model(console)) || !screen->obey(console, command)))
        obey(console, command);
}

void commands_take_click(Console *console)
{
    const List *list = &console->lists[console->screen];
    const Hit hit = console->dialog == NULL ? mouse_find() : (Hit){PRESS_NOTHING, SIZE_MAX};
    const bool goes_down = hit.row > list->cursor;
    if (hit.key != PRESS_NOTHING)
        commands_take_key(console, hit.key);
    for (size_t before = SIZE_MAX; hit.row != SIZE_MAX && list->cursor != before &&
                                   (goes_down ? list->cursor < hit.row : list->cursor > hit.row);) {
        before = list->cursor;
        commands_take_key(console, goes_down ? PRESS_DOWN : PRESS_UP);
    }
}
