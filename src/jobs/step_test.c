#include "jobs/step_test.h"

#include <math.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "site/live.h"

enum { SAMPLE_LIMIT = 1 << 15 };
static const double BASELINE = 120;
static const double LONGEST = 12 * 3600;

static bool is_in_control(const Live *live)
{
    return (live->mode == MODE_ON || live->mode == MODE_UNKNOWN) && live->segment < 0 &&
           live->phase == PHASE_RESET;
}

Status step_test_check(const Device *device, uint8_t channel, Error *error)
{
    Live live;
    live_of(device, &live);
    const Channel *own = &live.channels[channel - 1];
    const size_t setpoint = values_setpoint(&device->node.values, channel);
    if (device->is_offline || site_is_stale(device) || !own->pv.has_value || !own->out.has_value)
        return FAIL(error, STATUS_INVALID, "a step needs a live actual value and output");
    if (device->alarm_count > 0)
        return FAIL(error, STATUS_INVALID, "no step is made during an alarm: %s",
                    device->alarms[0].text);
    if (!is_in_control(&live))
        return FAIL(error, STATUS_INVALID,
                    "a step needs control on, with no program and no self-tuning");
    if (setpoint == NO_PARAM || device->node.values.readings[setpoint].state != READING_OK)
        return FAIL(error, STATUS_INVALID, "its setpoint is not known yet");
    return STATUS_OK;
}

/* Why the step makes no sense any more, or NULL. */
static const char *interference(const StepTest *test)
{
    const Reading *held = &test->device->node.values.readings[test->step.param];
    Live live;
    live_of(test->device, &live);
    if (!is_in_control(&live))
        return _("it has left plain control");
    return held->state == READING_OK && !reading_equal(held, &test->step.value)
               ? _("someone has changed the setpoint")
               : NULL;
}

static Status return_setpoint(StepTest *test, Error *error)
{
    Device *device = test->device;
    const Values *values = &device->node.values;
    if (values->model != test->model)
        return FAIL(error, STATUS_INVALID, "it is another device now");
    Status status =
        node_read(&device->node, PURPOSE_WRITE, &test->step.param, 1, READ_AFRESH, error);
    const Reading *held = &values->readings[test->step.param];
    if (status == STATUS_OK && !reading_equal(held, &test->step.value) &&
        !reading_equal(held, &test->original.reading))
        return FAIL(error, STATUS_INVALID, "someone has set it to %s meanwhile",
                    value_with_unit(values, test->step.param, held).text);
    Change change = {.key = test->key,
                     .text = test->original.exact.text,
                     .agreed_unit = test->original.unit.text};
    return status == STATUS_OK ? write_change(device, &change, &test->writes, error) : status;
}

/* A failure of the line is tried again after each good poll. */
static void put_back(StepTest *test)
{
    Error error;
    /* Inside another job, such as a restore that lets the polls through, it waits for that to end.
     */
    if (test->phase != STEP_RETURNING || test->is_busy || test->device->port->writer != NULL)
        return;
    test->is_busy = true;
    const Status status = return_setpoint(test, &error);
    test->is_busy = false;
    test->trouble = (Error){""};
    if (status != STATUS_OK)
        error_format(&test->trouble, "%s: the setpoint is NOT back at %s %s: %s",
                     device_caption(test->device).text, test->original.text.text,
                     test->original.unit.text, error.text);
    test->phase = status == STATUS_OK || status == STATUS_INVALID ? STEP_OVER : STEP_RETURNING;
    if (test->phase == STEP_OVER)
        test->device->port->on_poll = NULL;
}

static void stop(StepTest *test, bool is_complete, const char *cause)
{
    if (test->phase != STEP_RUNNING)
        return;
    test->phase = STEP_RETURNING;
    test->is_complete = is_complete;
    error_format(&test->cause, "%s", cause);
}

/* For three times as long as it took to get there, since the output's last creep tells the gain. */
static bool has_settled(const StepTest *test, double now)
{
    const Series *series = &test->series;
    const size_t step = series_find(series, test->start);
    const double target = decimal_to_double(reading_value(&test->step.value));
    const double size = fabs(target - decimal_to_double(reading_value(&test->original.reading)));
    const size_t first = series_find(series, now - (now - test->start) * 0.75);
    for (size_t i = first; i < series->count; i++)
        if (fabs(series->items[i].values[CURVE_PV] - target) > 0.05 * size)
            return false;
    return now - test->start > 60 && series->count - step > 60;
}

static void record(StepTest *test)
{
    Series *series = &test->series;
    const Moment moment = site_moment(test->device, test->channel);
    if (series->count == SAMPLE_LIMIT) {
        for (size_t i = 0; i < SAMPLE_LIMIT / 2; i++)
            series->items[i] = series->items[2 * i];
        series->count /= 2;
    }
    if (series->count == 0 || moment.time > series->items[series->count - 1].time)
        series_add(series, moment);
    if (has_settled(test, moment.time) || moment.time - test->start > LONGEST)
        stop(test, true, _("it has settled"));
}

static void watch(void *context, Device *device)
{
    StepTest *test = context;
    /* One that was lost, and found again at another speed, is a new entry of the list. */
    if (test->device->presence == PRESENCE_GONE) {
        stop(test, false, _("the device was lost"));
        if (strcmp(device_id(device).text, device_id(test->device).text) == 0 && test->job.done)
            test->job.device = test->device = device;
    }
    if (device != test->device)
        return;
    if (device->alarm_count > 0) {
        char cause[ERROR_TEXT_SIZE];
        text_format(cause, sizeof cause, _("an alarm has come: %s"), device->alarms[0].text);
        stop(test, false, cause);
    }
    if (test->phase == STEP_RUNNING && device->node.values.model == test->model &&
        interference(test) != NULL)
        stop(test, false, interference(test));
    if (clock_has_slept(test->asleep))
        stop(test, false, _("the computer has slept, so the record has a gap"));
    if (test->phase == STEP_RUNNING && device->failures == 0)
        record(test);
    if (device->failures == 0)
        put_back(test);
}

static void run_return(Job *job)
{
    StepTest *test = (StepTest *)(void *)((char *)job - offsetof(StepTest, job));
    put_back(test);
}

/* Only since the setpoint last changed, so that no earlier step is taken for this one. */
static void recall_rest(StepTest *test)
{
    const History *history = test->device->histories[test->channel - 1];
    Series recent = {0};
    if (history != NULL)
        history_recall(history, test->start - BASELINE, test->start - 1, &recent);
    size_t first = GREATER(recent.count, 1) - 1;
    while (first > 0 &&
           recent.items[first - 1].values[CURVE_SP] == recent.items[first].values[CURVE_SP])
        first--;
    for (; first < recent.count; first++)
        series_add(&test->series, recent.items[first]);
    free(recent.items);
}

Status step_test_start(StepTest *test, WriteJob *writes, Error *error)
{
    Device *device = test->device;
    const Values *values = &device->node.values;
    Status status = step_test_check(device, test->channel, error);
    if (status != STATUS_OK)
        return status;
    const Stated wanted = change_state(values, test->step.param, &test->step.value);
    test->key = values->model->params[test->step.param].key;
    Change change = {.key = test->key, .text = wanted.exact.text, .agreed_unit = wanted.unit.text};
    /* In RAM where the device can, so that even a power cut ends the step. */
    writes->is_volatile = node_has_volatile_writes(&device->node);
    writes->is_action = true;
    writes->progress = (Progress){0};
    const Site *site = device->port->site;
    const double before = site_time(site);
    status = write_change(device, &change, writes, error);
    if (change.outcome == OUTCOME_NOT_WRITTEN || change.outcome == OUTCOME_PLANNED ||
        status == STATUS_CONSENT)
        return status;
    if (change.outcome == OUTCOME_UNCHANGED)
        return FAIL(error, STATUS_INVALID, "that is its setpoint already");
    test->phase = STEP_RUNNING;
    test->start = before;
    test->asleep = clock_asleep();
    test->original = change.before;
    test->model = values->model;
    test->writes = *writes;
    test->writes.purpose = PURPOSE_WRITE;
    /* Nobody is asked on the way back, and a device that is found again has no answers yet. */
    test->writes.consents |= CONSENT_NO_JOURNAL | CONSENT_TABLE | CONSENT_DOUBT;
    test->job = (Job){run_return, device, .done = true};
    recall_rest(test);
    device->port->on_poll = watch;
    device->port->poll_context = test;
    if (status != STATUS_OK)
        stop(test, false, _("the step could not be written"));
    return status;
}

void step_test_end(StepTest *test, bool is_complete, const char *cause)
{
    stop(test, is_complete, cause);
    if (test->phase == STEP_RETURNING && test->job.done)
        site_submit(&test->job);
}
