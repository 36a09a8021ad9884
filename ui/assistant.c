#include "ui/assistant.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "jobs/step_test.h"
#include "ui/advice.h"
#include "ui/dialogs.h"
#include "ui/task.h"
#include "ui/trend_view.h"

enum { LAST_TRIES = 2 };
static const Micros FINISH_INTERVAL = 10 * MILLISECOND;
static const char *const IDLE_CHOICES[] = {N_("Make a setpoint step, and record it"),
                                           N_("Use a step in the curve on screen")};
static const char *const BUSY_CHOICES[] = {N_("Let it run"),
                                           N_("Put the setpoint back, and analyse"),
                                           N_("Put the setpoint back, and cancel")};

typedef struct Assistant {
    StepTest test;
    bool has_warned;
} Assistant;

typedef struct {
    Task task;
    StepTest *test;
} StepTask;

bool assistant_is_stepping(const Console *console)
{
    return console->assistant != NULL && console->assistant->test.phase != STEP_IDLE;
}

static void drop(Console *console)
{
    if (console->assistant != NULL)
        free(console->assistant->test.series.items);
    free(console->assistant);
    console->assistant = NULL;
}

static Status start_step(Task *task, Error *error)
{
    return step_test_start(((StepTask *)task)->test, &task->writes, error);
}

static void spell_start(const Task *task, char *out, size_t size)
{
    if (task->status == STATUS_OK)
        text_append(out, size,
                    _("has the new setpoint until it has settled; i ends the step earlier."));
}

static void setpoint_typed(Console *console, const char *text)
{
    static const Step stepping = {start_step, spell_start, NULL, N_("working"), false, false};
    uint8_t channel = 1;
    Device *device = trend_subject(console, &channel);
    Assignment step = {.param = NO_PARAM};
    Error error;
    if (device == NULL || !task_may_write(console))
        return;
    const Values *values = &device->node.values;
    Status status = step_test_check(device, channel, &error);
    step.param = values_setpoint(values, channel);
    if (status == STATUS_OK)
        status = value_parse(values, step.param, text, &step.value, &error);
    if (status != STATUS_OK) {
        dialog_notice(console, _("No step"), error.text);
        return;
    }
    drop(console);
    console->assistant = memory_new(1, sizeof(Assistant));
    console->assistant->test = (StepTest){device, channel, .step = step};
    StepTask *own = task_new(console, sizeof *own, NULL);
    own->test = &console->assistant->test;
    own->task.writes.is_volatile = device->node.driver->has_volatile_writes;
    task_confirm(
        console, &stepping, _("Make a step on %s?"),
        arena_format(&own->task.arena,
                     _("%s  %s → %s\nThe process will really go there, and may overshoot. "
                       "The setpoint is put back when it has "
                       "settled, on an alarm, when you cancel, and when the console ends."),
                     values->model->params[step.param].full_name,
                     value_text(values, step.param).text,
                     value_with_unit(values, step.param, &step.value).text));
}

static void ask_for_step(Console *console)
{
    uint8_t channel = 1;
    const Device *device = trend_subject(console, &channel);
    Error error;
    error_format(&error, "there is no live device here");
    if (device == NULL || step_test_check(device, channel, &error) != STATUS_OK) {
        dialog_notice(console, _("No step"), error.text);
    } else if (task_may_write(console)) {
        const Values *values = &device->node.values;
        const size_t param = values_setpoint(values, channel);
        char range[ERROR_TEXT_SIZE];
        value_describe_range(values, param, range, sizeof range);
        error_format(&error, "Step from %s to (%s)", value_text(values, param).text, range);
        dialog_prompt(console, error.text, "", setpoint_typed);
    }
}

static void analyse_screen(Console *console)
{
    Series series;
    uint8_t channel = 1;
    trend_recall(console, &series);
    Device *device = trend_subject(console, &channel);
    advice_show(console, &series, device, channel);
    free(series.items);
}

static void start_picked(Console *console, size_t place)
{
    if (place == 0)
        ask_for_step(console);
    else
        analyse_screen(console);
}

static void end_picked(Console *console, size_t place)
{
    if (place > 0 && assistant_is_stepping(console))
        step_test_end(&console->assistant->test, place == 1, _("you have cancelled it"));
}

void assistant_offer(Console *console)
{
    if (assistant_is_stepping(console))
        dialog_menu(console, _("The step is running"), BUSY_CHOICES, COUNT_OF(BUSY_CHOICES),
                    end_picked);
    else if (trend_shows_log(console))
        analyse_screen(console);
    else
        dialog_menu(console, _("PID assistant"), IDLE_CHOICES, COUNT_OF(IDLE_CHOICES),
                    start_picked);
}

int assistant_draw_state(const Console *console, Area row)
{
    if (!assistant_is_stepping(console))
        return 0;
    const StepTest *test = &console->assistant->test;
    return draw_format(row, STYLE_WARNING, _("Step on %s for %s, then back to %s   "),
                       device_label(test->device).text,
                       clock_span((Micros)((site_time(console->site) - test->start) * SECOND)).text,
                       test->original.text.text);
}

void assistant_attend(Console *console)
{
    if (!assistant_is_stepping(console) || console->dialog != NULL || console->task != NULL)
        return;
    Assistant *assistant = console->assistant;
    const StepTest *test = &assistant->test;
    if (test->phase == STEP_RETURNING && !assistant->has_warned &&
        (test->trouble.text[0] != '\0' || test->device->presence != PRESENCE_ANSWERING)) {
        assistant->has_warned = true;
        dialog_notice(console, _("The setpoint is not back yet"),
                      _("The step has ended, but the setpoint could not be put back. That is tried "
                        "again as long as the console runs."));
    }
    if (test->phase != STEP_OVER || !test->job.done)
        return;
    console_say(console, STYLE_PLAIN, "%s: the setpoint is back at %s %s.",
                device_label(test->device).text, test->original.text.text,
                test->original.unit.text);
    if (test->trouble.text[0] != '\0') {
        console_say(console, STYLE_ALARM, "%s", test->trouble.text);
        dialog_notice(console, _("Failed"), test->trouble.text);
    } else if (test->is_complete) {
        advice_show(console, &test->series, test->device, test->channel);
    } else {
        text_append(console->message, sizeof console->message,
                    _(" The step has ended, because %s."), test->cause.text);
        console->message_style = STYLE_WARNING;
    }
    drop(console);
}

void assistant_finish(Console *console, Error *last_word)
{
    StepTest *test = assistant_is_stepping(console) ? &console->assistant->test : NULL;
    for (int tried = 0; test != NULL && tried < LAST_TRIES; tried++) {
        step_test_end(test, false, _("the console has ended"));
        while (!test->job.done || test->is_busy) {
            site_unlock(console->site);
            clock_sleep(FINISH_INTERVAL);
            site_lock(console->site);
        }
    }
    if (test != NULL && test->trouble.text[0] != '\0')
        *last_word = test->trouble;
    else if (test != NULL)
        error_format(last_word, "%s: the step has ended, and the setpoint is back at %s",
                     device_label(test->device).text, test->original.text.text);
    if (test != NULL)
        test->device->port->on_poll = NULL;
    drop(console);
}
