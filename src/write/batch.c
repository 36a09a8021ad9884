#include "write/batch.h"

#include <stdlib.h>

#include "write/meaning.h"
#include "write/route.h"
#include "write/send.h"
#include "write/storing.h"

typedef struct {
    Device *device;
    const Values *values;
    const Goal *goal;
    WriteJob *job;
    const char *request;
    Storing storing;
    Change **record; /* room for the changes of one write */
    size_t *params;  /* and for one read */
    bool has_plan_recorded;
    bool needs_end; /* until that is recorded, the journal may show it as cut off */
} Batch;

static const Param *param_of(const Batch *batch, const Change *change)
{
    return &batch->values->model->params[change->param];
}

static bool is_stored(const Batch *batch, const Change *change)
{
    return !batch->job->is_volatile && !param_of(batch, change)->row->never_stored;
}

static bool is_open(const Change *change)
{
    return !change->is_done && change->loss != LOSS_UNKNOWN;
}

static size_t count_remaining(const Batch *batch)
{
    size_t count = 0;
    FOR_EACH_CHANGE(change, batch->goal->changes)
    count += is_open(change) && change->outcome != OUTCOME_UNCHANGED;
    return count;
}

/* With the setpoints and their choice, where the order depends on those. */
static Status read_afresh(const Batch *batch, size_t count, Error *error)
{
    const Model *model = batch->values->model;
    size_t total = 0;
    bool guards = false;
    for (; total < count; total++) {
        batch->params[total] = batch->record[total]->param;
        guards = guards || (batch->goal->guards_setpoint &&
                            goal_bears_on_setpoint(model, batch->params[total]));
    }
    for (size_t i = 0; guards && i < model->count; i++)
        if (model->params[i].role == ROLE_SETPOINT || model->params[i].role == ROLE_SP_SELECT)
            batch->params[total++] = i;
    return node_read(&batch->device->node, PURPOSE_WRITE, batch->params, total, READ_AFRESH, error);
}

static Status send_record(Batch *batch, size_t count, Error *error)
{
    const bool store = is_stored(batch, batch->record[0]);
    const Standing standing = {batch->request, count_remaining(batch)};
    Status status = node_check_alone(&batch->device->node, PURPOSE_WRITE, error);
    if (status == STATUS_OK && store)
        status = storing_owe_commit(&batch->storing, error);
    if (status == STATUS_OK && !batch->has_plan_recorded)
        status = record_plan(batch->device, batch->job, batch->goal->changes, error);
    batch->needs_end = batch->needs_end || !batch->has_plan_recorded;
    batch->has_plan_recorded = true;
    if (status == STATUS_OK)
        status =
            record_changes(batch->device, batch->job, batch->record, count, standing, true, error);
    if (status != STATUS_OK)
        return status;
    batch->device->marks |= MARK_EDIT;
    batch->storing.has_sent = batch->job->has_sent = true;
    batch->needs_end = batch->needs_end || standing.remaining > 0;
    status = send_and_read_back(batch->device, batch->record, count, store, error);
    record_changes(batch->device, batch->job, batch->record, count, standing, false, error);
    return status;
}

static Status write_detour(Batch *batch, const RouteStep *step, Error *error)
{
    Change *change = step->change;
    Change detour = *change;
    Reading reading;
    detour.agreed_unit = NULL;
    batch->record[0] = &detour;
    Status status = goal_parse(batch->values, &detour, step->detour.text, &reading, error);
    if (status != STATUS_OK)
        return status;
    detour.wanted = change_state(batch->values, change->param, &reading);
    change->on_the_way = detour.wanted;
    change->outcome = OUTCOME_NOT_WRITTEN;
    status = send_record(batch, 1, error);
    change->after = detour.after;
    return status;
}

/* Keeps those of the record that the device does not hold yet. */
static Status check_record(const Batch *batch, size_t *count, Error *error)
{
    size_t different = 0;
    for (size_t i = 0; i < *count; i++) {
        Change *change = batch->record[i];
        const Reading *held = &batch->values->readings[change->param];
        Reading reading = change->wanted.reading;
        const bool is_settled = change->text == NULL && route_is_reached(batch->values, change);
        const Status status =
            is_settled ? STATUS_OK
                       : route_check(batch->goal, batch->values, change, &reading, error);
        if (status != STATUS_OK)
            return status;
        /* Unless this batch has moved it, what it was is what it is now. */
        if (!goal_moves_a_limit_of(batch->goal, change->param) &&
            !meaning_differs(&batch->goal->start, &batch->goal->end, change->param))
            change->before = change_state(batch->values, change->param, held);
        change->wanted = change_state(batch->values, change->param, &reading);
        if (route_is_reached(batch->values, change)) {
            change->after = change_state(batch->values, change->param, held);
            /* A detour in the old decimals may have been the new value's count already. */
            const bool has_moved =
                change->on_the_way.reading.state == READING_OK &&
                decimal_compare(reading_value(&change->before.reading), reading_value(held)) != 0;
            change->outcome = has_moved ? OUTCOME_WRITTEN : OUTCOME_UNCHANGED;
        } else {
            change->outcome = OUTCOME_NOT_WRITTEN;
            batch->record[different++] = change;
        }
        change->is_done = true;
    }
    *count = different;
    return STATUS_OK;
}

static bool is_moved_by(const Batch *batch, const Change *change, size_t source)
{
    const Param *own = param_of(batch, change);
    return model_takes_meaning(batch->values->model, change->param, source) ||
           ((change->is_stranded || own->gates.count > 0) && param_is_limited_by(own, source));
}

/*
 * After a new meaning or limit, the device shows what it has made of the values. A new sensor at
 * which it has moved the setpoint itself may have another unit, and then no number is written back.
 */
static Status observe(const Batch *batch, size_t source, const Values *before, Error *error)
{
    const Values *values = batch->values;
    size_t count = 0;
    FOR_EACH_CHANGE(change, batch->goal->changes)
    if (!change->is_done && is_moved_by(batch, change, source))
        batch->params[count++] = change->param;
    const Status status =
        node_read(&batch->device->node, PURPOSE_WRITE, batch->params, count, READ_AFRESH, error);
    const size_t setpoint = values_setpoint(values, 1);
    const bool has_converted =
        values->model->params[source].row->gives == GIVES_SENSOR && setpoint != NO_PARAM &&
        values->readings[setpoint].count != before->readings[setpoint].count &&
        !reading_equal(&values->readings[setpoint], &before->readings[setpoint]);
    FOR_EACH_CHANGE(change, batch->goal->changes)
    {
        if (status != STATUS_OK || change->is_done || change->text != NULL ||
            !is_moved_by(batch, change, source))
            continue;
        if (has_converted || values->readings[change->param].state != READING_OK)
            change->loss = LOSS_UNKNOWN;
        if (change->loss == LOSS_UNKNOWN) {
            change->wanted = change->after =
                change_state(values, change->param, &values->readings[change->param]);
            change->outcome = OUTCOME_LEFT;
        }
    }
    return status;
}

static size_t gather_record(const Batch *batch, Change *first)
{
    size_t count = 0;
    batch->record[count++] = first;
    FOR_EACH_CHANGE(change, batch->goal->changes)
    if (change != first && is_open(change) &&
        model_same_record(param_of(batch, first), param_of(batch, change)))
        batch->record[count++] = change;
    return count;
}

static Status write_step(Batch *batch, const RouteStep *step, Error *error)
{
    const Changes *changes = batch->goal->changes;
    const size_t param = step->change->param;
    size_t count = gather_record(batch, step->change);
    Needs needs = {{false}};
    needs_add(&needs, param_of(batch, step->change), batch->job);
    /* Control is not stopped for a value that is there already. */
    needs.has[STEP_SETUP] = needs.has[STEP_SETUP] &&
                            (step->is_detour || !route_is_reached(batch->values, step->change));
    Status status = storing_switch(&batch->storing, needs, error);
    /* A batch of one record has only just been read. */
    if (status == STATUS_OK &&
        (batch->storing.has_sent || count != changes->count - changes->settled))
        status = read_afresh(batch, count, error);
    if (status == STATUS_OK && step->is_detour)
        return write_detour(batch, step, error);
    if (status == STATUS_OK)
        status = check_record(batch, &count, error);
    if (status != STATUS_OK || count == 0)
        return status;
    if (!param_of(batch, step->change)->gives_meaning && !param_of(batch, step->change)->sets_limit)
        return send_record(batch, count, error);
    Values before = values_copy(batch->values);
    status = send_record(batch, count, error);
    if (status == STATUS_OK)
        status = observe(batch, param, &before, error);
    values_free(&before);
    return status;
}

static Status write_steps(Batch *batch, bool stops_at_shared, Error *error)
{
    const Changes *changes = batch->goal->changes;
    const size_t total = count_remaining(batch);
    /* A detour or two for each channel and each new meaning; more shows a device that does not keep
     * them. */
    for (size_t steps = 0; steps <= 2 * changes->count + (size_t)8 * CHANNEL_LIMIT; steps++) {
        RouteStep step;
        Status status = route_next(batch->goal, batch->values, stops_at_shared, &step, error);
        if (status != STATUS_OK || step.change == NULL)
            return status;
        if (steps > 0) {
            progress_step(batch->job->progress, total - LESSER(count_remaining(batch), total),
                          total);
            status = job_check_stop(batch->job, batch->device->port, error);
        }
        if (status == STATUS_OK)
            status = write_step(batch, &step, error);
        if (status != STATUS_OK)
            return status;
    }
    return FAIL(error, STATUS_MISMATCH, "the setpoint does not stay where it is put");
}

static Needs needs_of(const Goal *goal, const WriteJob *job)
{
    Needs needs = {{false}};
    FOR_EACH_CHANGE(change, goal->changes)
    if (change->outcome == OUTCOME_PLANNED)
        needs_add(&needs, &goal->end.model->params[change->param], job);
    return needs;
}

Status batch_ask(Device *device, const Goal *goal, WriteJob *job, Error *error)
{
    return storing_ask(device, job, needs_of(goal, job), error);
}

Status batch_carry_out(Device *device, const Goal *goal, WriteJob *job, const char *request,
                       bool stops_at_shared, Error *error)
{
    const size_t count = goal->changes->count;
    Batch batch = {.device = device,
                   .values = &device->node.values,
                   .goal = goal,
                   .job = job,
                   .request = request,
                   .storing = {.device = device, .job = job},
                   .has_plan_recorded = true};
    FOR_EACH_CHANGE(change, goal->changes)
    {
        batch.has_plan_recorded = batch.has_plan_recorded && !goal->rescales &&
                                  !change->is_implied &&
                                  !goal_moves_a_limit_of(goal, change->param);
    }
    Status status = storing_prepare(&batch.storing, needs_of(goal, job), error);
    if (status != STATUS_OK)
        return status;
    batch.record = memory_new(count, sizeof(Change *));
    batch.params = memory_new(count + batch.values->model->count, sizeof(size_t));
    batch.needs_end = goal->resumes;
    status = write_steps(&batch, stops_at_shared, error);
    if (status == STATUS_OK && batch.needs_end && !stops_at_shared)
        record_end(device, job);
    if (status != STATUS_OK && status != STATUS_CONSENT && batch.storing.has_sent && goal->rescales)
        error_format(
            error,
            "%s. Some values may NOT mean what they should until the same is done again, or undone",
            error->text);
    free(batch.record);
    free(batch.params);
    return storing_finish(&batch.storing, status, error);
}
