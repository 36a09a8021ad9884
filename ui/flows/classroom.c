#include "ui/flows/classroom.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "sim/scenario.h"
#include "site/live.h"
#include "ui/flows/assistant.h"
#include "ui/state/trend_view.h"
#include "ui/widgets/dialogs.h"

static const double SPEEDS[] = {1, 2, 5, 10, 20, 50, 100};
static const char *const LESSONS[][2] = {
    {N_("1  P-only control leaves an offset"), "p-only"},
    {N_("2  Too much integral action swings"), "integral"},
    {N_("3  On/off against PID"), "on-off"},
    {N_("4  A ramp-and-soak program"), "ramp-soak"},
    {N_("5  Alarms, and a sensor break"), "alarms"},
    {N_("6  A badly set-up oven, and its review"), "review"},
    {N_("The plain demo"), DEMO_SCENARIO},
};

typedef enum {
    UPSET_DOOR,
    UPSET_SENSOR,
    UPSET_HEATER,
    UPSET_SILENCE,
    UPSET_BUS,
    UPSET_COUNT
} Upset;

static const char *const UPSETS[UPSET_COUNT][2] = {
    {N_("Open the oven door"), N_("Close the oven door")},
    {N_("Break the sensor"), N_("Mend the sensor")},
    {N_("Break the heater"), N_("Mend the heater")},
    {N_("Pull the device's bus cable"), N_("Plug the bus cable in again")},
    {N_("Disturb the bus"), N_("Calm the bus")},
};

static bool lesson_waits; /* its time stands still until its text is closed */

static struct {
    const Loop *loop;
    History *history;
    Moment latest;
} shares;

static double plant_time(void *context)
{
    Sim *sim = context;
    pthread_mutex_lock(&sim->lock);
    const double time = sim->time;
    pthread_mutex_unlock(&sim->lock);
    return time;
}

void classroom_show_lesson(Console *console)
{
    const Lesson *lesson = &(*console->setup->sim)->lesson;
    if (lesson->title[0] != '\0')
        dialog_inform(lesson->title, lesson->text);
    else
        console_say(console, STYLE_PLAIN, "No lesson is open; E offers six.");
}

/* The scan would only take the bus from the lesson's few devices. */
static void scan_own_devices(Site *site, const Sim *sim)
{
    ScanOptions *options = &site->options.scan;
    *options = (ScanOptions){.line = options->line};
    for (size_t i = 0; i < sim->device_count; i++) {
        Error error;
        options->addresses[sim->devices[i]->address] = true;
        scan_parse_families(sim->devices[i]->family->driver->family, options, &error);
    }
    site_start_scan(site, SCAN_AS_GIVEN);
}

void classroom_begin(Console *console)
{
    Sim *sim = *console->setup->sim;
    if (sim == NULL)
        return;
    console->site->clock = plant_time;
    console->site->clock_context = sim;
    if (sim->lesson.title[0] == '\0')
        return;
    scan_own_devices(console->site, sim);
    console->screen = SCREEN_TREND;
    classroom_show_lesson(console);
    pthread_mutex_lock(&sim->lock);
    sim->is_paused = lesson_waits = true;
    pthread_mutex_unlock(&sim->lock);
}

static void lesson_picked(Console *console, size_t lesson)
{
    Site *site = console->site;
    Sim *sim = *console->setup->sim;
    Error error;
    if (scenario_exchange(sim, site->catalogue, LESSONS[lesson][1], &error) != STATUS_OK) {
        dialog_notice(_("Failed"), error.text);
        return;
    }
    for (size_t i = site->device_count; i-- > 0;)
        if (site->devices[i]->port->is_demo)
            site_retire_device(site->devices[i]);
    site->history_total = 0;
    classroom_forget();
    trend_free();
    console->device_was_chosen = false;
    console->screen = SCREEN_DEVICES;
    scan_own_devices(site, sim);
    classroom_begin(console);
}

void classroom_offer_lessons(Console *console)
{
    const char *names[COUNT_OF(LESSONS)];
    for (size_t i = 0; i < COUNT_OF(LESSONS); i++)
        names[i] = LESSONS[i][0];
    if (console->task != NULL || assistant_is_stepping())
        console_say(console, STYLE_WARNING, "Let the work under way end first.");
    else
        dialog_menu(_("Lessons"), names, COUNT_OF(names), lesson_picked);
}

/* The one behind the selected device, with the loop on the Trend screen; or NULL. */
static SimDevice *simulated(Console *console, Sim *sim, Loop **loop)
{
    uint8_t channel = 1;
    trend_subject(console, &channel);
    for (size_t i = 0; console->device != NULL && i < sim->device_count; i++) {
        SimDevice *device = sim->devices[i];
        const Node *node = &console->device->node;
        if (device->family->driver != node->driver || device->address != node->peer.address ||
            device->zone != node->zone || device->loop_count == 0)
            continue;
        *loop = &device->loops[channel >= 1 && channel <= device->loop_count ? channel - 1 : 0];
        return device;
    }
    return NULL;
}

static bool *switch_of(Console *console, Sim *sim, Upset upset)
{
    Loop *loop = NULL;
    SimDevice *device = simulated(console, sim, &loop);
    if (upset == UPSET_BUS || device == NULL)
        return upset == UPSET_BUS ? &sim->faults.is_disturbed : NULL;
    return upset == UPSET_DOOR     ? &loop->plant.door_is_open
           : upset == UPSET_SENSOR ? &loop->sensor_broken
           : upset == UPSET_HEATER ? &loop->heater_broken
                                   : &device->faults[FAULT_SILENT];
}

static void upset_chosen(Console *console, const char *choice)
{
    Sim *sim = *console->setup->sim;
    pthread_mutex_lock(&sim->lock);
    for (Upset upset = UPSET_DOOR; upset < UPSET_COUNT; upset++) {
        bool *which = switch_of(console, sim, upset);
        if (which != NULL &&
            (strcmp(choice, _(UPSETS[upset][0])) == 0 || strcmp(choice, _(UPSETS[upset][1])) == 0))
            *which = strcmp(choice, _(UPSETS[upset][0])) == 0;
    }
    pthread_mutex_unlock(&sim->lock);
    console_say(console, STYLE_PLAIN, "%s: done. D takes it back.", choice);
}

void classroom_offer_upsets(Console *console)
{
    Sim *sim = *console->setup->sim;
    const char *names[UPSET_COUNT];
    size_t count = 0;
    pthread_mutex_lock(&sim->lock);
    for (Upset upset = UPSET_DOOR; upset < UPSET_COUNT; upset++) {
        const bool *which = switch_of(console, sim, upset);
        if (which != NULL)
            names[count++] = _(UPSETS[upset][*which]);
    }
    pthread_mutex_unlock(&sim->lock);
    dialog_choose(console->device != NULL ? device_id(console->device).text : _("The bus"), names,
                  count, 0, upset_chosen);
}

void classroom_change_time(Console *console, Command command)
{
    Sim *sim = *console->setup->sim;
    pthread_mutex_lock(&sim->lock);
    size_t place = 0;
    while (place + 1 < COUNT_OF(SPEEDS) && SPEEDS[place] < sim->speed)
        place++;
    sim->is_paused = command == COMMAND_PAUSE && !sim->is_paused;
    if (command != COMMAND_PAUSE)
        sim->speed =
            SPEEDS[command == COMMAND_FASTER
                       ? LESSER(place + (SPEEDS[place] <= sim->speed), COUNT_OF(SPEEDS) - 1)
                       : GREATER(place, 1) - 1];
    pthread_mutex_unlock(&sim->lock);
}

/* No real controller tells them, so they come straight from the simulated one. */
static void record_shares(Console *console, Sim *sim)
{
    Loop *loop = NULL;
    if (simulated(console, sim, &loop) == NULL || loop != shares.loop)
        classroom_forget();
    if (loop == NULL || loop->out == NO_PARAM || trend_shows_log())
        return;
    Live live;
    live_of(console->device, &live);
    const Pid *pid = &loop->pid;
    const bool acts = (live.mode == MODE_ON || live.mode == MODE_UNKNOWN) && !loop->sensor_broken &&
                      !isnan(pid->proportional);
    shares.loop = loop;
    shares.history = shares.history != NULL ? shares.history : history_new();
    shares.latest =
        acts ? (Moment){sim->time,
                        {(float)pid->proportional, (float)pid->integral, (float)pid->derivative},
                        0}
             : (Moment){sim->time, {NAN, NAN, NAN}, 0};
    history_add(shares.history, shares.latest, INFINITY);
}

const History *classroom_shares(Moment *latest)
{
    *latest = shares.latest;
    return shares.history;
}

void classroom_forget(void)
{
    free(shares.history);
    shares.history = NULL;
    shares.loop = NULL;
}

void classroom_attend(Console *console)
{
    Sim *sim = *console->setup->sim;
    if (sim == NULL)
        return;
    pthread_mutex_lock(&sim->lock);
    if (lesson_waits && dialog_current() == NULL)
        sim->is_paused = lesson_waits = false;
    console->site->clock_speed = sim->speed;
    if (sim->saying != NULL)
        console_say(console, STYLE_HEADING, "%s", sim->saying);
    sim->saying = NULL;
    record_shares(console, sim);
    pthread_mutex_unlock(&sim->lock);
}

void classroom_describe(const Console *console, char *out, size_t size)
{
    Sim *sim = *console->setup->sim;
    pthread_mutex_lock(&sim->lock);
    if (sim->is_paused || sim->speed == 0)
        text_append(out, size, _("  PAUSED"));
    else if (sim->speed != 1)
        text_append(out, size, _("  time x%g"), sim->speed);
    pthread_mutex_unlock(&sim->lock);
}
