#include "ui/console.h"

#include <stdlib.h>
#include <unistd.h>

#include "ui/actions.h"
#include "ui/flows/advice.h"
#include "ui/flows/assistant.h"
#include "ui/flows/classroom.h"
#include "ui/flows/editor.h"
#include "ui/flows/files.h"
#include "ui/flows/project_jobs.h"
#include "ui/flows/review_warning.h"
#include "ui/flows/search.h"
#include "ui/flows/sources.h"
#include "ui/frame.h"
#include "ui/screen_table.h"
#include "ui/state/task.h"
#include "ui/state/trend_view.h"
#include "ui/terminal/pace.h"

static const Micros REDRAW_INTERVAL = 250 * MILLISECOND;
static const Micros START_REDRAW_INTERVAL = 10 * MILLISECOND;
static const Micros BUSY_REDRAW_INTERVAL = 40 * MILLISECOND;

static void keep_selection(Console *console)
{
    const Site *site = console->site;
    const bool lost = console->device == NULL || console->device->presence == PRESENCE_GONE;
    if (lost || !console->device_was_chosen)
        console_select(console, site->device_count > 0 ? site->devices[0] : NULL);
}

static void tell_screens(Console *console, ScreenId shown)
{
    for (ScreenId id = SCREEN_DEVICES; console->has_new_model && id < SCREEN_COUNT; id++)
        if (SCREENS[id]->forget_model != NULL)
            SCREENS[id]->forget_model();
    console->has_new_model = false;
    if (console->screen != shown && shown != SCREEN_HELP && SCREENS[console->screen]->enter != NULL)
        SCREENS[console->screen]->enter();
}

/* Returns whether the window is large enough. */
static bool draw(Console *console, ScreenId shown)
{
    task_attend(console);
    files_attend(console);
    assistant_attend(console);
    classroom_attend(console);
    search_attend(console);
    project_jobs_attend(console);
    keep_selection(console);
    tell_screens(console, shown);
    console->watched_count = console->visible_count = 0;
    console->browser = NULL;
    review_attend(console, editor_param(console));
    const bool fits = frame_draw(console);
    site_browse(console->site, console->browser);
    const bool on_one_device = SCREENS[console->screen]->needs_model || console->watched_count > 0;
    site_watch(console->site, on_one_device ? console->device : NULL, console->watched,
               console->watched_count, console->visible_count);
    return fits;
}

static void run(Console *console)
{
    LinePace pace = pace_begin(console->setup->is_slow);
    console->is_slow = pace.rate > 0;
    const Dialog *shown_dialog = NULL;
    ScreenId shown_screen = SCREEN_COUNT;
    bool is_redrawn = false;
    for (Key key = PRESS_NOTHING; !console->quit;) {
        site_lock(console->site);
        /* A key acts on what was last shown, so it comes before the drawing. */
        if (key == PRESS_CLICK)
            actions_take_click(console);
        else if (key != PRESS_NOTHING)
            actions_take_key(console, key);
        const bool fits = draw(console, shown_screen);
        const bool busy = console->task != NULL && dialog_current() == NULL;
        /* A suspended console could not take its step back. */
        terminal_allow_suspension(!assistant_is_stepping() && !busy);
        const bool is_urgent = key != PRESS_NOTHING || is_redrawn ||
                               dialog_current() != shown_dialog || console->screen != shown_screen;
        const Micros interval = site_awaits_values(console->site) ? START_REDRAW_INTERVAL
                                : busy                            ? BUSY_REDRAW_INTERVAL
                                                                  : REDRAW_INTERVAL;
        shown_dialog = dialog_current();
        shown_screen = console->screen;
        site_unlock(console->site);
        if (console->quit)
            break;
        const Micros pause = pace_send(&pace, is_urgent);

        key = terminal_read_key(GREATER(pause, interval));
        is_redrawn = key == PRESS_REDRAW;
        if (is_redrawn)
            draw_everything_anew();
        console->quit = key == PRESS_HANG_UP || console->setup->caught_signal() != 0;
        /* Nothing is typed or confirmed unseen. */
        if (key == PRESS_REDRAW || key == PRESS_UNKNOWN ||
            (!fits && (key != 'q' || dialog_current() != NULL)))
            key = PRESS_NOTHING;
    }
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
    Status status = setup->log != NULL
                        ? trend_open_log(&console, setup->log, setup->log_format, error)
                        : STATUS_OK;
    if (status == STATUS_OK)
        status = terminal_open(error);
    if (status != STATUS_OK) {
        trend_free();
        return status;
    }
    site_lock(console.site);
    classroom_begin(&console);
    site_unlock(console.site);
    run(&console);
    terminal_close();
    task_finish(&console, last_word);
    site_lock(console.site);
    status = assistant_finish(&console, last_word, error);
    files_finish(&console, !console.discards, last_word);
    site_unlock(console.site);
    dialog_close();
    sources_free();
    advice_free();
    classroom_forget();
    trend_free();
    for (ScreenId id = SCREEN_DEVICES; id < SCREEN_COUNT; id++)
        if (SCREENS[id]->release != NULL)
            SCREENS[id]->release();
    free(console.watched);
    return status;
}
