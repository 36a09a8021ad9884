#include "ui/console.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/text.h"
#include "site/stations.h"
#include "ui/advice.h"
#include "ui/assistant.h"
#include "ui/classroom.h"
#include "ui/compare.h"
#include "ui/dialogs.h"
#include "ui/files.h"
#include "ui/journal.h"
#include "ui/mouse.h"
#include "ui/pace.h"
#include "ui/request.h"
#include "ui/sources.h"
#include "ui/station.h"
#include "ui/transfer.h"
#include "ui/trend.h"

static const Micros REDRAW_INTERVAL = 250 * MILLISECOND;
static const Micros BUSY_REDRAW_INTERVAL = 40 * MILLISECOND;

const Screen *const SCREENS[SCREEN_COUNT] = {
    [SCREEN_DEVICES] = &DEVICES_SCREEN,       [SCREEN_LIVE] = &LIVE_SCREEN,
    [SCREEN_PARAMETERS] = &PARAMETERS_SCREEN, [SCREEN_PROGRAM] = &PROGRAM_SCREEN,
    [SCREEN_ALARMS] = &ALARMS_SCREEN,         [SCREEN_BUS] = &BUS_SCREEN,
    [SCREEN_TREND] = &TREND_SCREEN,           [SCREEN_ADVICE] = &ADVICE_SCREEN,
    [SCREEN_ZONES] = &ZONES_SCREEN,           [SCREEN_JOURNAL] = &JOURNAL_SCREEN,
    [SCREEN_COMPARE] = &COMPARE_SCREEN,       [SCREEN_HELP] = &HELP_SCREEN,
    [SCREEN_PORTS] = &PORTS_SCREEN,
};

void console_say(Console *console, Style style, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(console->message, sizeof console->message, format, arguments);
    va_end(arguments);
    console->message_style = style;
}

void console_select(Console *console, Device *device)
{
    const Device *before = console->device;
    console->device = device;
    /* Among devices of one type the cursor stays, so that a value can be compared. */
    if (before != NULL && device != NULL && before->node.values.model == device->node.values.model)
        return;
    console->lists[SCREEN_LIVE] = console->lists[SCREEN_PARAMETERS] =
        console->lists[SCREEN_PROGRAM] = (List){0};
    console->filters[SCREEN_PARAMETERS] = (Input){""};
    console->program_column = 0;
}

void console_watch(Console *console, size_t param, bool visible)
{
    console->watched = memory_extend(console->watched, console->watched_count, sizeof(size_t));
    console->watched[console->watched_count++] = param;
    if (visible) {
        console->watched[console->watched_count - 1] = console->watched[console->visible_count];
        console->watched[console->visible_count++] = param;
    }
}

void console_set_dialog(Console *console, Dialog *dialog)
{
    free(console->dialog);
    console->dialog = dialog;
}

static bool has_model(const Console *console)
{
    return console->device != NULL && console->device->node.values.model != NULL;
}

static bool has_zones(const Console *console)
{
    return console->device != NULL && console->device->node.zone != 0;
}

bool console_offers(const Console *console, Command command)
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
        return device_awaits_control(console->device) && !console->site->options.bus.read_only;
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
        return has_model(console) && !console->site->options.bus.read_only;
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
            dialog_confirm(console, "Quit without saving?",
                           "An opened backup has edits that are not saved; b saves them.",
                           "y Quit|n No", discard_answered);
        else
            console->quit = true;
        break;
    case COMMAND_FIND:
        dialog_filter(console);
        break;
    case COMMAND_SCAN:
    case COMMAND_SCAN_ALL_LINES:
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
                    console->is_volatile ? "Writes now go to RAM only, and are lost at a power cut."
                                         : "Writes are now stored, and survive a power cut.");
        break;
    case COMMAND_ON:
    case COMMAND_OFF:
    case COMMAND_ACK:
    case COMMAND_TUNE:
        request_command(console, command);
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
        transfer_undo(console);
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

static void take_key(Console *console, Key key)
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

/* As the arrows would, for each screen has its own way of following them. It never edits or
 * confirms. */
static void take_click(Console *console)
{
    const List *list = &console->lists[console->screen];
    const Hit hit = console->dialog == NULL ? mouse_find() : (Hit){PRESS_NOTHING, SIZE_MAX};
    const bool goes_down = hit.row > list->cursor;
    if (hit.key != PRESS_NOTHING)
        take_key(console, hit.key);
    for (size_t before = SIZE_MAX; hit.row != SIZE_MAX && list->cursor != before &&
                                   (goes_down ? list->cursor < hit.row : list->cursor > hit.row);) {
        before = list->cursor;
        take_key(console, goes_down ? PRESS_DOWN : PRESS_UP);
    }
}

static void keep_selection(Console *console)
{
    const Site *site = console->site;
    const bool lost = console->device == NULL || console->device->presence == PRESENCE_GONE;
    if (lost || !console->device_was_chosen)
        console_select(console, site->device_count > 0 ? site->devices[0] : NULL);
}

/* Returns whether the window is large enough. */
static bool draw(Console *console)
{
    task_attend(console);
    files_attend(console);
    assistant_attend(console);
    classroom_attend(console);
    keep_selection(console);
    console->watched_count = console->visible_count = 0;
    console->edited_row = 0;
    const bool fits = frame_draw(console);
    const bool on_one_device = SCREENS[console->screen]->needs_model || console->watched_count > 0;
    site_watch(console->site, on_one_device ? console->device : NULL, console->watched,
               console->watched_count, console->visible_count);
    return fits;
}

static void run(Console *console)
{
    LinePace pace = pace_begin(console->setup->is_slow);
    const Dialog *shown_dialog = NULL;
    ScreenId shown_screen = SCREEN_COUNT;
    for (Key key = PRESS_NOTHING; !console->quit;) {
        site_lock(console->site);
        /* A key acts on what was last shown, so it comes before the drawing. */
        if (key == PRESS_CLICK)
            take_click(console);
        else if (key != PRESS_NOTHING)
            take_key(console, key);
        const bool fits = draw(console);
        const bool busy = console->task != NULL && console->dialog == NULL;
        /* A suspended console could not take its step back. */
        terminal_allow_suspension(!assistant_is_stepping(console) && !busy);
        const bool is_urgent = key != PRESS_NOTHING || console->dialog != shown_dialog ||
                               console->screen != shown_screen;
        shown_dialog = console->dialog;
        shown_screen = console->screen;
        site_unlock(console->site);
        if (console->quit)
            break;
        const Micros pause = pace_send(&pace, is_urgent);

        key = terminal_read_key(GREATER(pause, busy ? BUSY_REDRAW_INTERVAL : REDRAW_INTERVAL));
        if (key == PRESS_REDRAW) {
            draw_everything_anew();
            shown_screen = SCREEN_COUNT;
        }
        console->quit = key == PRESS_HANG_UP || console->setup->caught_signal() != 0;
        /* Nothing is typed or confirmed unseen. */
        if (key == PRESS_REDRAW || key == PRESS_UNKNOWN ||
            (!fits && (key != 'q' || console->dialog != NULL)))
            key = PRESS_NOTHING;
    }
}

bool console_is_log(const char *path)
{
    static const char *const endings[] = {".csv", ".tsv", ".log"};
    return strrchr(path, '.') != NULL &&
           text_find(strrchr(path, '.'), endings, COUNT_OF(endings)) >= 0;
}

Status console_check_terminal(Error *error)
{
    if (isatty(STDIN_FILENO) && isatty(STDOUT_FILENO))
        return STATUS_OK;
    return FAIL(error, STATUS_INVALID,
                "the console needs a terminal; for scripts, see thermcon --help");
}

Status console_run(const ConsoleSetup *setup, Error *last_word, Error *error)
{
    last_word->text[0] = '\0';
    Console console = {.setup = setup,
                       .site = setup->site,
                       .is_volatile = setup->is_volatile,
                       .screen = setup->site->port_count > 0 ? SCREEN_DEVICES : SCREEN_PORTS};
    Status status = setup->log != NULL ? trend_open_log(&console, setup->log, error) : STATUS_OK;
    if (status == STATUS_OK)
        status = terminal_open(error);
    if (status != STATUS_OK) {
        trend_free(&console);
        return status;
    }
    site_lock(console.site);
    classroom_begin(&console);
    site_unlock(console.site);
    run(&console);
    terminal_close();
    task_finish(&console, last_word);
    site_lock(console.site);
    assistant_finish(&console, last_word);
    files_finish(&console, !console.discards, last_word);
    site_unlock(console.site);
    console_set_dialog(&console, NULL);
    sources_free(&console);
    compare_free(&console);
    advice_free(&console);
    trend_free(&console);
    journal_view_free(&console);
    free(console.watched);
    free(console.ports);
    free(console.clipboard);
    return STATUS_OK;
}
