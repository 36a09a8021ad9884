#include "jobs/restore.h"

#include <stdlib.h>
#include <unistd.h>

#include "base/text.h"
#include "jobs/backup.h"

/* A write can make other settings available, or move them; each round deals with what the last
 * left. */
enum { ROUND_LIMIT = 4 };

static void omit(Restore *restore, size_t source_param, const char *reason, bool may_follow)
{
    const Values *values = &restore->source->values;
    const Param *param = &values->model->params[source_param];
    restore->omissions =
        memory_extend(restore->omissions, restore->omission_count, sizeof(Omission));
    restore->omissions[restore->omission_count++] = (Omission){
        param->key, param->full_name,
        value_with_unit(values, source_param, &values->readings[source_param]), reason, may_follow};
}

static void add_change(Restore *restore, size_t source_param)
{
    const Snapshot *source = restore->source;
    const Values *values = &source->values;
    restore->changes = memory_extend(restore->changes, restore->count, sizeof(Change));
    restore->changes[restore->count++] = (Change){
        .key = values->model->params[source_param].key,
        .text = arena_text(
            &restore->arena,
            value_spell_exactly(values, source_param, &values->readings[source_param]).text),
        .origin = source->path != NULL ? arena_format(&restore->arena, "%s:%u", source->path,
                                                      source->lines[source_param])
                                       : NULL,
    };
}

/* The device as it will read once it has the source's decimals and units. */
static Values with_new_meanings(const Restore *restore, bool *exponents_may_move)
{
    const Model *model = restore->source->values.model;
    const Values future = values_copy(&restore->now.values);
    for (size_t i = 0; i < model->count; i++) {
        const size_t own =
            snapshot_has(restore->source, i) ? model_find_like(future.model, model, i) : NO_PARAM;
        const Reading *wanted = &restore->source->values.readings[i];
        if (own == NO_PARAM || !model->params[i].gives_meaning ||
            !snapshot_has(&restore->now, own) || reading_equal(wanted, &future.readings[own]))
            continue;
        *exponents_may_move = *exponents_may_move || model->params[i].table->kind == TABLE_CODES;
        values_assume(&future, own, wanted);
    }
    return future;
}

static void consider(Restore *restore, const Values *future, bool exponents_may_move, size_t i)
{
    const Model *model = restore->source->values.model;
    const size_t own = model_find_like(future->model, model, i);
    const Reading *wanted = &restore->source->values.readings[i];
    const Reading *held = model->params[i].gives_meaning ? &restore->now.values.readings[own]
                                                         : &future->readings[own];
    int64_t count = 0;
    if (value_same(model, i, wanted, held))
        return;
    if (model->params[i].backup == BACKUP_SAVE)
        omit(restore, i, _("it could start or stop something; set it yourself"), false);
    else if (!snapshot_is_within_limits(restore->source, i))
        omit(restore, i, _("it is outside its limits"), false);
    else if (held->state == READING_UNREAD)
        omit(restore, i, _("the running program sets it"), false);
    else if (held->state != READING_OK)
        omit(restore, i, _("the device does not have it as it is built or configured"), true);
    else if (exponents_may_move &&
             !decimal_count(reading_value(wanted), value_field(future, own).step, &count))
        omit(restore, i, _("it is finer than the device's present unit"), true);
    else
        add_change(restore, i);
}

static Status plan_round(Restore *restore, const WriteJob *job, Error *error)
{
    const Model *model = restore->source->values.model;
    snapshot_free(&restore->now);
    const Status status =
        snapshot_take(restore->device, job->purpose, job->progress, &restore->now, error);
    if (status != STATUS_OK)
        return status;
    bool exponents_may_move = false;
    Values future = with_new_meanings(restore, &exponents_may_move);
    restore->settled = restore->count;
    restore->omission_count = 0;
    for (size_t i = 0; i < model->count; i++)
        if (snapshot_has(restore->source, i))
            consider(restore, &future, exponents_may_move, i);
    values_free(&future);
    return write_check(restore->device, restore->changes + restore->settled,
                       restore->count - restore->settled, job, error);
}

Status restore_plan(Restore *restore, const WriteJob *job, Error *error)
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
    return status == STATUS_OK ? plan_round(restore, job, error) : status;
}

static Status save_in(Restore *restore, const char *start, Error *error)
{
    const NameText stamp = backup_stamp(device_label(restore->device).text);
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
    if (restore->saved.text[0] != '\0' || restore->count == 0 ||
        save_in(restore, file_in_state("backups/").text, error) == STATUS_OK ||
        save_in(restore, "before-", error) == STATUS_OK)
        return STATUS_OK;
    return FAIL(error, STATUS_INVALID,
                "its present state cannot be saved first, so nothing was written: %s", error->text);
}

size_t restore_count_written(const Restore *restore)
{
    size_t written = 0;
    for (size_t i = 0; i < restore->count; i++)
        written += restore->changes[i].outcome == OUTCOME_WRITTEN;
    return written;
}

static Status write_rounds(Restore *restore, WriteJob *job, Error *error)
{
    for (int round = 1;; round++) {
        const size_t count = restore->count - restore->settled;
        /* Even with nothing to write, this finishes a batch that was cut off. */
        Status status =
            write_changes(restore->device, restore->changes + restore->settled, count, job, error);
        if (status == STATUS_OK && count > 0)
            status = plan_round(restore, job, error);
        if (status != STATUS_OK || restore->settled == restore->count)
            return status;
        if (round == ROUND_LIMIT)
            return FAIL(error, STATUS_MISMATCH, "%s does not keep its value",
                        restore->changes[restore->settled].key);
    }
}

Status restore_apply(Restore *restore, WriteJob *job, Error *error)
{
    Status status = save_present_state(restore, error);
    if (status != STATUS_OK)
        return status;
    const Purpose before = job->purpose;
    job->purpose = PURPOSE_WRITE;
    status = write_rounds(restore, job, error);
    job->purpose = before;
    for (size_t i = 0; status != STATUS_CONSENT && i < restore->count; i++)
        if (restore->changes[i].outcome == OUTCOME_PLANNED)
            restore->changes[i].outcome = OUTCOME_NOT_WRITTEN;
    return restore_count_written(restore) > 0 && status == STATUS_INVALID ? STATUS_MISMATCH
                                                                          : status;
}

Error restore_spell_omission(const Restore *restore, const Omission *omission)
{
    Error text;
    error_format(&text, "(%s) is not set to %s%s: %s", omission->label, omission->wanted.text,
                 omission->may_follow && restore->count > restore->settled ? _(" at first") : "",
                 omission->reason);
    return text;
}

void restore_summarise(const Restore *restore, Status status, char *out, size_t size)
{
    if (restore->count == 0 && status == STATUS_OK)
        text_copy(out, size, _("nothing to write."));
    else
        text_format(out, size, _("%zu of %zu written and read back."),
                    restore_count_written(restore), restore->count);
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
    free(restore->changes);
    free(restore->omissions);
}
