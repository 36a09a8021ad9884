#include "jobs/restore.h"

#include <stdlib.h>

#include "base/text.h"
#include "jobs/backup.h"
#include "jobs/project_states.h"
#include "jobs/restore_choice.h"
#include "site/membership.h"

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

static Status plan_first_round(Restore *restore, WriteJob *job, Error *error)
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
    return plan_round(restore, job, error);
}

static Status save_in(Restore *restore, const char *start, Error *error)
{
    const Path path = backup_free_name(start, seat_text(membership_seat(restore->device)).text);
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
    const Project *project = restore->device->port->options.project;
    const Path folder =
        project != NULL ? project_path(project, PROJECT_BACKUPS "/") : file_in_state("backups/");
    if (restore->saved.text[0] != '\0' || count_planned(restore) == 0 ||
        save_in(restore, folder.text, error) == STATUS_OK ||
        save_in(restore, "before-", error) == STATUS_OK)
        return STATUS_OK;
    return FAIL(error, STATUS_INVALID,
                "its present state cannot be saved first, so nothing was written: %s", error->text);
}

static Status write_rounds(Restore *restore, bool is_prepared, WriteJob *job, Error *error)
{
    for (int round = 1;; round++) {
        const bool writes = count_planned(restore) > 0 || is_prepared;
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

static Status check_member(Member *member, Error *error)
{
    Restore *restore = member->own;
    WriteJob *job = &member->job;
    const Status status = restore->is_planned ? STATUS_OK : plan_first_round(restore, job, error);
    restore->is_planned = status == STATUS_OK;
    return status == STATUS_OK && !job->dry_run && count_planned(restore) > 0
               ? write_prepare(restore->device, &restore->changes, job, error)
               : status;
}

static Status prepare_member(Member *member, Error *error)
{
    const Status status = save_present_state(member->own, error);
    return status == STATUS_OK
               ? write_before_switch(member->device, member->changes, &member->job, error)
               : status;
}

static Status write_member(Member *member, Error *error)
{
    const Status status = save_present_state(member->own, error);
    return status == STATUS_OK ? write_rounds(member->own, member->is_prepared, &member->job, error)
                               : status;
}

static void release_member(Member *member)
{
    Restore *restore = member->own;
    snapshot_free(&restore->now);
    arena_free(&restore->arena);
    changes_free(&restore->changes);
    free(restore->omissions);
}

void restore_add(Group *group, Device *device, const Snapshot *source, const char *included)
{
    static const GroupWork restoring = {.check = check_member,
                                        .prepare = prepare_member,
                                        .write = write_member,
                                        .release = release_member};
    Restore *restore = arena_new(&group->arena, 1, sizeof *restore);
    *restore = (Restore){.device = device, .source = source, .included = included};
    group->work = &restoring;
    Member *member = group_add(group, device, restore);
    member->changes = &restore->changes;
    member->source = &source->values;
    /* The plan that is agreed to shows any loss. */
    member->job.consents |= CONSENT_LOSS;
    member->job.spares_programs = true;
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
