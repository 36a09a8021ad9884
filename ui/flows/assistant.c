#include "ui/flows/assistant.h"

#include <math.h>
#include <stdlib.h>

#include "base/text.h"
#include "jobs/step_test.h"
#include "ui/flows/advice.h"
#include "ui/flows/second_step.h"
#include "ui/state/task.h"
#include "ui/state/trend_view.h"
#include "ui/widgets/dialogs.h"

enum { LAST_TRIES = 2 };
static const Micros FINISH_INTERVAL = 10 * MILLISECOND;
static const char *const IDLE_CHOICES[] = {N_("Make a setpoint step, and record it"),
                                           N_("Use a step in the curve on screen"),
                                           N_("Show the last proposals again")};
static const char *const BUSY_CHOICES[] = {N_("Let it run"),
                                           N_("Put the setpoint back, and analyse"),
                                           N_("Put the setpoint back, and cancel")};

typedef struct Assistant {
    StepTest test;
    bool has_warned;
    bool is_second;  /* it tries the values that were proposed */
    size_t followed; /* samples of it */
    bool swings;
} Assistant;

typedef struct {
    Task task;
    StepTest *test;
} StepTask;

static Assistant *stepping_now;

bool assistant_is_stepping(void)
{
    return stepping_now != NULL && stepping_now->test.phase != STEP_IDLE;
}

static void drop(void)
{
    if (stepping_now != NULL)
        free(stepping_now->test.series.items);
    free(stepping_now);
    stepping_now = NULL;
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

static bool is_second_step(const Console *console)
{
    return console->screen == SCREEN_ADVICE;
}

static Device *subject(Console *console, uint8_t *channel)
{
    if (!is_second_step(console))
        return trend_subject(console, channel);
    *channel = advice_last()->channel;
    return advice_is_applied(console) ? console->device : NULL;
}

static void setpoint_typed(Console *console, const char *text)
{
    static const Step stepping = {start_step, spell_start, NULL, N_("working"), false, false};
    uint8_t channel = 1;
    Device *device = subject(console, &channel);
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
        dialog_notice(_("No step"), error.text);
        return;
    }
    drop();
    stepping_now = memory_new(1, sizeof(Assistant));
    *stepping_now =
        (Assistant){{device, channel, .step = step}, .is_second = is_second_step(console)};
    if (is_second_step(console))
        advice_drop_second_step(advice_last());
    StepTask *own = task_new(console, sizeof *own, NULL);
    own->test = &stepping_now->test;
    own->task.writes.is_volatile = node_has_volatile_writes(&device->node);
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

/* For a second step, one as large as the first. */
static ValueText suggestion(const Console *console, const Values *values, size_t param)
{
    if (!is_second_step(console))
        return (ValueText){.text = ""};
    const Response *first = &advice_last()->analysis.response;
    Reading reading = values->readings[param];
    const double size =
        first->to - (first->is_of_setpoint && first->has_rest ? first->setpoint : first->from);
    reading.count += llround(size / decimal_to_double(reading.step));
    return value_text_of(values, param, &reading);
}

static void ask_for_step(Console *console)
{
    uint8_t channel = 1;
    const Device *device = subject(console, &channel);
    Error error;
    error_format(&error, "there is no live device here");
    if (device == NULL || step_test_check(device, channel, &error) != STATUS_OK) {
        dialog_notice(_("No step"), error.text);
    } else if (task_may_write(console)) {
        const Values *values = &device->node.values;
        const size_t param = values_setpoint(values, channel);
        char range[ERROR_TEXT_SIZE];
        value_describe_range(values, param, range, sizeof range);
        error_format(&error, "Step from %s to (%s)", value_text(values, param).text, range);
        dialog_prompt(error.text, suggestion(console, values, param).text, setpoint_typed);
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
    else if (place == 1)
        analyse_screen(console);
    else
        console->screen = SCREEN_ADVICE;
}

/* From rest, unless the user insists: otherwise it could not be held against the prediction. */
static void offer_second_step(Console *console)
{
    Consultation *own = advice_last();
    if (!advice_is_applied(console)) {
        console_say(console, STYLE_WARNING,
                    "Apply a proposal first; i then tries it with a second step.");
        return;
    }
    own->awaits_rest = !own->awaits_rest && second_step_repose(console) != REPOSE_AT_REST;
    if (!own->awaits_rest)
        ask_for_step(console);
}

static void end_picked(Console *console, size_t place)
{
    (void)console;
    if (place > 0 && assistant_is_stepping())
        step_test_end(&stepping_now->test, place == 1, _("you have cancelled it"));
}

void assistant_offer(Console *console)
{
    if (assistant_is_stepping())
        dialog_menu(_("The step is running"), BUSY_CHOICES, COUNT_OF(BUSY_CHOICES), end_picked);
    else if (is_second_step(console))
        offer_second_step(console);
    else if (trend_shows_log())
        analyse_screen(console);
    else
        dialog_menu(_("PID assistant"), IDLE_CHOICES,
                    COUNT_OF(IDLE_CHOICES) - (advice_last() == NULL), start_picked);
}

int assistant_draw_state(const Console *console, Area row)
{
    if (!assistant_is_stepping())
        return 0;
    const StepTest *test = &stepping_now->test;
    return draw_format(row, STYLE_WARNING, _("Step on %s for %s, then back to %s   "),
                       device_caption(test->device).text,
                       clock_span((Micros)((site_time(console->site) - test->start) * SECOND)).text,
                       test->original.text.text);
}

static void watch_new_values(Console *console)
{
    if (console->screen != SCREEN_ADVICE || !advice_is_applied(console))
        return;
    const Consultation *own = advice_last();
    const Repose repose = second_step_repose(console);
    if (repose == REPOSE_SWINGING && !own->has_warned)
        second_step_offer_return(console, _("The loop swings with the new values."));
    else if (repose == REPOSE_AT_REST && own->awaits_rest)
        offer_second_step(console);
}

/* A long record is looked at less often. */
static void follow_second_step(Assistant *assistant)
{
    StepTest *test = &assistant->test;
    if (test->series.count <= assistant->followed + assistant->followed / 200)
        return;
    assistant->followed = test->series.count;
    assistant->swings = second_step_follow(test);
    if (assistant->swings)
        step_test_end(test, true, "");
}

static void show_second_step(Console *console, const Assistant *assistant)
{
    const StepTest *test = &assistant->test;
    console_select(console, test->device);
    console->screen = SCREEN_ADVICE;
    advice_refresh(console);
    if (advice_is_applied(console) && (assistant->swings || test->device->alarm_count > 0))
        second_step_offer_return(console, assistant->swings
                                              ? _("The loop swings more than predicted.")
                                              : _("An alarm has come with the new values."));
}

void assistant_attend(Console *console)
{
    Assistant *assistant = assistant_is_stepping() ? stepping_now : NULL;
    if (assistant != NULL && assistant->is_second && !assistant->swings)
        follow_second_step(assistant);
    if (dialog_current() != NULL || console->task != NULL)
        return;
    if (assistant == NULL) {
        watch_new_values(console);
        return;
    }
    const StepTest *test = &assistant->test;
    if (test->phase == STEP_RETURNING && !assistant->has_warned &&
        (test->trouble.text[0] != '\0' || test->device->presence != PRESENCE_ANSWERING)) {
        assistant->has_warned = true;
        dialog_notice(_("The setpoint is not back yet"),
                      _("The step has ended, but the setpoint could not be put back. That is tried "
                        "again as long as the console runs."));
    }
    if (test->phase != STEP_OVER || !test->job.done)
        return;
    console_say(console, STYLE_PLAIN, "%s: the setpoint is back at %s %s.",
                device_caption(test->device).text, test->original.text.text,
                test->original.unit.text);
    if (test->trouble.text[0] != '\0') {
        console_say(console, STYLE_ALARM, "%s", test->trouble.text);
        dialog_notice(_("Failed"), test->trouble.text);
    } else if (!test->is_complete) {
        text_append(console->message, sizeof console->message,
                    _(" The step has ended, because %s."), test->cause.text);
        console->message_style = STYLE_WARNING;
    } else if (!assistant->is_second) {
        advice_show(console, &test->series, test->device, test->channel);
    }
    if (assistant->is_second && dialog_current() == NULL)
        show_second_step(console, assistant);
    drop();
}

Status assistant_finish(Console *console, Error *last_word, Error *error)
{
    StepTest *test = assistant_is_stepping() ? &stepping_now->test : NULL;
    for (int tried = 0; test != NULL && tried < LAST_TRIES; tried++) {
        step_test_end(test, false, _("the console has ended"));
        while (!test->job.done || test->is_busy) {
            site_unlock(console->site);
            clock_sleep(FINISH_INTERVAL);
            site_lock(console->site);
        }
    }
    const bool has_failed = test != NULL && test->trouble.text[0] != '\0';
    if (has_failed)
        *error = test->trouble;
    else if (test != NULL)
        error_format(last_word, "%s: the step has ended, and the setpoint is back at %s",
                     device_caption(test->device).text, test->original.text.text);
    if (test != NULL)
        test->device->port->on_poll = NULL;
    drop();
    return has_failed ? STATUS_MISMATCH : STATUS_OK;
}
