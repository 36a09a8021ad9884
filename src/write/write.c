#include "write/write.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "write/batch.h"
#include "write/consent.h"
#include "write/meaning.h"
#include "write/past.h"
#include "write/puts.h"
#include "write/route.h"

Status write_check_mode(const Device *device, const WriteJob *job, Error *error)
{
    if (device->port->options.read_only && !job->dry_run)
        return FAIL(error, STATUS_INVALID,
                    "nothing is written in read-only mode; start without --read-only");
    return STATUS_OK;
}

static Status check_guards(Device *device, Purpose purpose, Error *error)
{
    const DeviceType *type = device->node.values.model->type;
    const Conditions *const all[] = {&type->fits, &type->guards};
    Error unmet = {""};
    Status status = STATUS_OK;
    for (size_t i = 0;
         !device->is_offline && status == STATUS_OK && unmet.text[0] == '\0' && i < COUNT_OF(all);
         i++)
        status = conditions_check(device, all[i], purpose, &unmet, error);
    if (status == STATUS_OK && unmet.text[0] != '\0')
        return FAIL(error, STATUS_REFUSED, "nothing is written: %s", unmet.text);
    return status;
}

Status write_admit(Device *device, const WriteJob *job, Error *error)
{
    Status status = write_check_mode(device, job, error);
    if (status == STATUS_OK && !job->dry_run)
        status = node_check_alone(&device->node, job->purpose, error);
    if (status == STATUS_OK)
        status = device_confirm(device, job->purpose, error);
    if (status == STATUS_OK)
        status = device_require_model(device, error);
    return status == STATUS_OK ? check_guards(device, job->purpose, error) : status;
}

static void mark_unsettled(const Device *device, const Goal *goal, WriteJob *job)
{
    Unsettled *marks = NULL;
    FOR_EACH_CHANGE(change, goal->changes)
    {
        if (change->text == NULL ||
            !reading_equal(&change->before.reading, &change->wanted.reading))
            continue;
        if (marks == NULL) {
            marks = memory_new(goal->end.model->count, sizeof *marks);
            past_mark_unsettled(device, job, marks);
        }
        change->unsettled = marks[change->param];
    }
    free(marks);
}

static Outcome planned_outcome(const Goal *goal, const Change *change)
{
    const Reading *before = &change->before.reading;
    const Reading *wanted = &change->wanted.reading;
    if (change->left_out[0] != '\0' || change->loss == LOSS_UNKNOWN)
        return change->loss == LOSS_UNKNOWN ? OUTCOME_LEFT : OUTCOME_NOT_WRITTEN;
    /* Under a new meaning, only what both keeps its count and its value needs no write. */
    const bool stays = reading_equal(before, wanted) &&
                       change->on_the_way.reading.state != READING_OK &&
                       (!meaning_differs(&goal->start, &goal->end, change->param) ||
                        (before->count == wanted->count &&
                         (change->text == NULL ||
                          strcmp(change->before.unit.text, change->wanted.unit.text) == 0)));
    return stays && change->unsettled == UNSETTLED_NOT ? OUTCOME_UNCHANGED : OUTCOME_PLANNED;
}

static Status plan(const Device *device, Changes *changes, WriteJob *job,
                   const Resumption *resumption, Goal *goal, Error *error)
{
    Status status = goal_make(goal, &device->node.values, changes, job->leaves_dependents, error);
    const Values *lowered = &resumption->lowered;
    goal->resumes = resumption->resumes;
    for (size_t i = 0; i < lowered->model->count; i++)
        if (lowered->readings[i].state == READING_OK)
            goal->origin.readings[i] = lowered->readings[i];
    if (status == STATUS_OK)
        status = route_rehearse(goal, error);
    if (status != STATUS_OK)
        return status;
    mark_unsettled(device, goal, job);
    FOR_EACH_CHANGE(change, changes)
    change->outcome = planned_outcome(goal, change);
    return STATUS_OK;
}

typedef struct {
    char text[20];
} RequestText;

static RequestText request_of(const Changes *changes, const WriteJob *job)
{
    uint64_t request = job->request;
    FOR_EACH_CHANGE(change, changes)
    if (job->request == 0)
        request += job_fingerprint(change->param + 1, change->text);
    RequestText out = {""};
    text_format(out.text, sizeof out.text, "%" PRIx64, request);
    return out;
}

static Status read_needs(Device *device, const Changes *changes, Purpose purpose, Error *error)
{
    const Model *model = device->node.values.model;
    size_t *params = memory_new(model->count, sizeof *params);
    const Status status = node_read(&device->node, purpose, params,
                                    goal_needs(model, changes, params), READ_AFRESH, error);
    free(params);
    return status;
}

typedef enum { ONLY_CHECK, UP_TO_QUESTIONS, UP_TO_SWITCH, WHOLE } Extent;

static Status run_batch(Device *device, Changes *changes, WriteJob *job, Extent extent,
                        Error *error)
{
    Status status = extent == ONLY_CHECK ? STATUS_OK : write_admit(device, job, error);
    if (status == STATUS_OK)
        status = goal_find_params(device, changes, job->is_volatile, error);
    if (status != STATUS_OK)
        return status;
    const RequestText request = request_of(changes, job);
    Resumption resumption = {.lowered = values_new(device->node.values.model)};
    Goal goal = {0};
    const JournalId own_batch = job->batch;
    status = past_resume(device, changes, job, request.text, &resumption, error);
    if (status == STATUS_OK && extent != ONLY_CHECK)
        status = read_needs(device, changes, job->purpose, error);
    if (status == STATUS_OK)
        status = plan(device, changes, job, &resumption, &goal, error);
    const bool asks = extent != ONLY_CHECK && !job->dry_run;
    const bool writes = asks && extent != UP_TO_QUESTIONS;
    if (status == STATUS_OK && asks && changes_count(changes, OUTCOME_PLANNED) > 0)
        status = consent_ask(device, &goal, job, error);
    if (status == STATUS_OK && (extent == WHOLE || job->dry_run))
        consent_warn(&goal, job);
    if (status == STATUS_OK && extent != ONLY_CHECK && !writes)
        status = batch_ask(device, &goal, job, error);
    if (status == STATUS_OK && writes)
        status = batch_carry_out(device, &goal, job, request.text, extent == UP_TO_SWITCH, error);
    /* With the batch of a cut-off job that it has not written to, a next try would not resume. */
    if (!writes || status == STATUS_CONSENT)
        job->batch = own_batch;
    FOR_EACH_CHANGE(change, changes)
    {
        /* A question is about the plan, which may then be shown. */
        if (writes && status != STATUS_CONSENT && !change->is_done &&
            (change->outcome == OUTCOME_PLANNED ||
             (change->outcome == OUTCOME_UNCHANGED && !change->is_incidental)))
            change->outcome = OUTCOME_NOT_WRITTEN;
        if (change->is_implied)
            change->text = change->agreed_unit = NULL;
    }
    goal_free(&goal);
    values_free(&resumption.lowered);
    arena_free(&resumption.texts);
    return status;
}

static Status run_job(Device *device, Changes *changes, WriteJob *job, Extent extent, Error *error)
{
    Status status = job_begin(job, device->port, error);
    if (status != STATUS_OK)
        return status;
    status = run_batch(device, changes, job, extent, error);
    job_end(job, device->port);
    return status;
}

Status write_changes(Device *device, Changes *changes, WriteJob *job, Error *error)
{
    return run_job(device, changes, job, WHOLE, error);
}

Status write_change(Device *device, Change *change, WriteJob *job, Error *error)
{
    Changes changes = {0};
    changes_add(&changes, *change);
    const Status status = write_changes(device, &changes, job, error);
    *change = changes.items[0];
    if (status == STATUS_CONSENT)
        change->outcome = OUTCOME_NOT_WRITTEN;
    changes_free(&changes);
    return status;
}

Status write_prepare(Device *device, Changes *changes, WriteJob *job, Error *error)
{
    return run_job(device, changes, job, UP_TO_QUESTIONS, error);
}

Status write_check(Device *device, Changes *changes, WriteJob *job, Error *error)
{
    return run_job(device, changes, job, ONLY_CHECK, error);
}

bool write_switches_all_zones(const Device *device, const Changes *changes)
{
    FOR_EACH_CHANGE(change, changes)
    if (change->is_shared && change->outcome == OUTCOME_PLANNED &&
        device->node.values.model->params[change->param].role == ROLE_SP_SELECT)
        return true;
    return false;
}

Status write_before_switch(Device *device, Changes *changes, WriteJob *job, Error *error)
{
    const Status status = run_job(device, changes, job, UP_TO_SWITCH, error);
    FOR_EACH_CHANGE(change, changes)
    {
        if (status == STATUS_OK && (change->is_done || change->loss == LOSS_UNKNOWN))
            changes_settle(changes, change);
    }
    return status;
}
