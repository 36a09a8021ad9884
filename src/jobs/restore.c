#include "jobs/restore.h"

#include <stdlib.h>
#include <unistd.h>

#include "base/text.h"
#include "jobs/backup.h"
#include "jobs/restore_choice.h"

/* A write can make other settings available, or move them; each round deals with what the last
 * left. */
enum { ROUND_LIMIT = 4 };

/* The same source again is the same request, whatever is left to write. */
static uint64_t request_of(const Restore *restore)
{
    const Values *values = &restore->source->values;
    uint64_t request = job_fingerprint(0, "restore");
    for (size_t i = 0; i < values->model->count; i++)
        if (snapshot_has(restore->source, i))
            request =
                job_fingerprint(request, decimal_text(reading_value(&values->readings[i])).text);
    return request;
}

static size_t count_planned(const Restore *restore)
{
    return changes_count(&restore->changes, OUTCOME_PLANNED);
}

static Status plan_round(Restore *restore, WriteJob *job, Error *error)
{
    snapshot_free(&restore->now);
    restore->changes.settled = restore->changes.count;
    Status status =
        snapshot_take(restore->device, job->purpose, job->progress, &restore->now, error);
    if (status == STATUS_OK)
        status = restore_choose(restore, job, error);
    if (status == STATUS_OK)
        status = write_check(restore->device, &restore->changes, job, error);
    if (status == STATUS_OK)
        restore_note_left_out(restore);
    return status;
}

Status restore_plan(Restore *restore, WriteJob *job, Error *error)
{
    Device *device = restore->device;
    Status status = write_admit(device, job, error);
    if (status == STATUS_OK && restore->source->values.model == NULL)
        return FAIL(error, STATUS_INVALID, "%s has no table",
                    device_name_text(restore->source->name).text);
    if (status == STATUS_OK)
        status =
            snapshot_check_layout(restore->source->values.model, device->node.values.model, error);
    if (status == STATUS_OK && device->node.driver->write == NULL)
        return FAIL(error, STATUS_UNSUPPORTED,
                    "%s's protocol is read-only; diff shows what to set on the device itself",
                    device->node.driver->vendor);
    if (status != STATUS_OK)
        return status;
    job->request = request_of(restore);
    job->batch = (JournalId){""};
    status = plan_round(restore, job, error);
    restore->batch = job->batch;
    return status;
}

static Status save_in(Restore *restore, const char *start, Error *error)
{
    const NameText stamp = backup_stamp(device_id(restore->device).text);
    Path path;
    text_format(path.text, sizeof path.text, "%s%s.ini", start, stamp.text);
    for (int number = 2; access(path.text, F_OK) == 0; number++)
        text_format(path.text, sizeof path.text, "%s%s-%d.ini", start, stamp.text, number);
    Status status = file_make_parents(start, error);
    waiter_unlock(&restore->device->port->waiter);
    if (status == STATUS_OK)
        status = backup_save(path.text, &restore->now, 1, error);
    waiter_lock(&restore->device->port->waiter);
    if (status == STATUS_OK)
        restore->saved = path;
    return status;
}

static Status save_present_state(Restore *restore, Error *error)
{
    if (restore->saved.text[0] != '\0' || count_planned(restore) == 0 ||
        save_in(restore, file_in_state("backups/").text, error) == STATUS_OK ||
        save_in(restore, "before-", error) == STATUS_OK)
        return STATUS_OK;
    return FAIL(error, STATUS_INVALID,
                "its present state cannot be saved first, so nothing was written: %s", error->text);
}

static Status write_rounds(Restore *restore, WriteJob *job, Error *error)
{
    for (int round = 1;; round++) {
        const bool writes = count_planned(restore) > 0 || restore->is_prepared;
        /* Even with nothing to write, this finishes a batch that was cut off. */
        Status status = write_changes(restore->device, &restore->changes, job, error);
        if (status == STATUS_OK && writes)
            status = plan_round(restore, job, error);
        if (status != STATUS_OK || count_planned(restore) == 0)
            return status;
        if (round == ROUND_LIMIT)
            return FAIL(error, STATUS_MISMATCH, "%s does not keep its value",
                        restore->changes.items[restore->changes.settled].key);
        status = job_check_stop(job, restore->device->port, error);
        if (status != STATUS_OK)
            return status;
    }
}

/* Each device is undone by itself, unless its batch is given. */
static Status apply_one(Restore *restore, bool only_prepares, JournalId *batch, WriteJob *job,
                        Error *error)
{
    Port *port = restore->device->port;
    Status status = job_check_stop(job, port, error);
    if (status == STATUS_OK)
        status = job_begin(job, port, error);
    if (status != STATUS_OK)
        return status;
    job->request = request_of(restore);
    job->batch = *batch;
    status = save_present_state(restore, error);
    if (status == STATUS_OK)
        status = only_prepares ? write_before_switch(restore->device, &restore->changes, job, error)
                               : write_rounds(restore, job, error);
    *(only_prepares ? &restore->is_prepared : &restore->is_done) = status == STATUS_OK;
    *batch = job->batch;
    job_end(job, port);
    return status;
}

/* The first zone of its controller, where all switch their setpoints together; or NULL. */
static Restore *leader_of(Restore *restores, size_t count, const Restore *restore)
{
    Restore *first = NULL;
    size_t zones = 0;
    bool switches = false;
    for (Restore *other = restores; other < restores + count; other++) {
        if (!device_is_sibling(other->device, restore->device))
            continue;
        first = zones++ == 0 ? other : first;
        switches = switches || other->is_prepared ||
                   write_switches_all_zones(other->device, &other->changes);
    }
    return switches && zones > 1 ? first : NULL;
}

Status restore_apply(Restore *restores, size_t count, size_t *at, WriteJob *job, Error *error)
{
    Status status = STATUS_OK;
    for (size_t turn = 0; status == STATUS_OK && turn < 2 * count; turn++) {
        const bool only_prepares = turn < count;
        *at = only_prepares ? turn : turn - count;
        Restore *restore = &restores[*at];
        Restore *leader = leader_of(restores, count, restore);
        if (only_prepares ? leader != NULL && !restore->is_prepared : !restore->is_done)
            status = apply_one(restore, only_prepares,
                               leader != NULL ? &leader->batch : &restore->batch, job, error);
    }
    size_t written = 0;
    for (Restore *restore = restores; restore < restores + count; restore++) {
        written += changes_count(&restore->changes, OUTCOME_WRITTEN);
        for (size_t i = 0; status != STATUS_CONSENT && i < restore->changes.count; i++)
            if (restore->changes.items[i].outcome == OUTCOME_PLANNED)
                restore->changes.items[i].outcome = OUTCOME_NOT_WRITTEN;
    }
    /* "A wrong value" promises that nothing was written. */
    return written > 0 && (status == STATUS_INVALID || status == STATUS_UNSUPPORTED)
               ? STATUS_MISMATCH
               : status;
}

Error restore_spell_omission(const Restore *restore, const Omission *omission)
{
    Error text;
    error_format(&text, "(%s) is not set to %s%s: %s", omission->label, omission->wanted.text,
                 omission->may_follow && count_planned(restore) > 0 ? _(" at first") : "",
                 omission->reason);
    return text;
}

void restore_summarise(const Restore *restore, Status status, char *out, size_t size)
{
    const size_t count = changes_count(&restore->changes, OUTCOME_COUNT);
    if (count == 0 && status == STATUS_OK)
        text_copy(out, size, _("nothing to write."));
    else
        text_format(out, size, _("%zu of %zu written and read back."),
                    changes_count(&restore->changes, OUTCOME_WRITTEN), count);
    if (restore->omission_count > 0)
        text_append(out, size, _(" %zu left out."), restore->omission_count);
    if (status != STATUS_OK && status != STATUS_CONSENT)
        text_append(out, size, _(" The same restore again completes it."));
    if (restore->saved.text[0] != '\0')
        text_append(out, size, _(" Its state before is in %s"), restore->saved.text);
}

void restore_free(Restore *restore)
{
    snapshot_free(&restore->now);
    arena_free(&restore->arena);
    changes_free(&restore->changes);
    free(restore->omissions);
}
