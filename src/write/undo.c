#include "write/undo.h"

#include <stdlib.h>
#include <string.h>

#include "base/index.h"
#include "write/goal.h"
#include "write/record.h"

enum { JOURNAL_REACH = 16 << 20 };

static const JournalEntry *find_last(const Journal *journal, PortName *port, const char *device,
                                     size_t skipped)
{
    Index passed = {0};
    const JournalEntry *last = NULL;
    for (size_t i = journal->count; i-- > 0 && last == NULL;) {
        const JournalEntry *entry = &journal->entries[i];
        if (strcmp(entry->kind, JOURNAL_UNDONE) == 0)
            index_put(&passed, entry->undoes, &passed);
        if (!trail_may_have_changed(entry) || entry->undoes[0] != '\0' ||
            index_get(&passed, entry->batch) != NULL ||
            (device != NULL && strcmp(entry->device, device) != 0) ||
            !port_name_matches(port, entry))
            continue;
        index_put(&passed, entry->batch, &passed);
        last = skipped-- == 0 ? entry : NULL;
    }
    index_clear(&passed);
    return last;
}

static void add_part(Undo *undo, const char *name)
{
    for (size_t i = 0; i < undo->count; i++)
        if (strcmp(undo->parts[i].name, name) == 0)
            return;
    undo->parts = memory_extend(undo->parts, undo->count, sizeof(UndoPart));
    undo->parts[undo->count++] =
        (UndoPart){name, .trail = trail_of(&undo->journal, undo->last->batch, name)};
}

Status undo_find(PortName *port, const char *device, size_t skipped, Undo *undo, Error *error)
{
    *undo = (Undo){0};
    const Status status = journal_read(port->journal.text, JOURNAL_REACH, &undo->journal, error);
    undo->last = find_last(&undo->journal, port, device, skipped);
    for (size_t i = 0; undo->last != NULL && i < undo->journal.count; i++) {
        const JournalEntry *entry = &undo->journal.entries[i];
        if (strcmp(entry->batch, undo->last->batch) == 0 && trail_may_have_changed(entry))
            add_part(undo, entry->device);
    }
    return status;
}

void undo_free(Undo *undo)
{
    for (size_t i = 0; i < undo->count; i++) {
        free(undo->parts[i].trail.items);
        changes_free(&undo->parts[i].changes);
    }
    free(undo->parts);
    journal_free(&undo->journal);
    *undo = (Undo){0};
}

static Status check_is_still_there(const Undo *undo, const UndoPart *part, const WriteJob *job,
                                   Error *error)
{
    Device *device = part->device;
    const Values *values = &device->node.values;
    Status status = write_admit(device, job, error);
    if (status == STATUS_OK && strcmp(undo->last->type, device->node.identity.type) != 0)
        return FAIL(error, STATUS_INVALID, "that write was to a %s, and this is a %s",
                    undo->last->type, device->node.identity.type);
    if (status == STATUS_OK)
        status = trail_read(&part->trail, device, job->purpose, error);
    for (const TrailItem *item = part->trail.items;
         status == STATUS_OK && item < part->trail.items + part->trail.count; item++) {
        if (trail_explains(&part->trail, item, values))
            continue;
        const size_t param = model_find(values->model, item->first->key);
        const JournalEntry *certain = trail_certain(&part->trail, item, values->model);
        const JournalEntry *left = certain != NULL ? certain : item->last;
        const char *text = left != NULL ? left->new : item->first->old;
        const char *unit = left != NULL ? left->unit : item->first->old_unit;
        return FAIL(error, STATUS_INVALID,
                    "%s holds %s, not the %s%s%s that the write of %s left. This is another "
                    "device, or it has been changed since, so nothing is undone",
                    item->first->key, value_with_unit(values, param, &values->readings[param]).text,
                    text, unit[0] != '\0' ? " " : "", unit,
                    clock_to_the_second(undo->last->time).text);
    }
    return status;
}

static Change change_back(const TrailItem *item)
{
    return (Change){item->first->key, item->first->old_exact, item->first->old_unit,
                    .is_optional = true, .is_incidental = item->last == NULL};
}

/* The choice of setpoint that one zone's part has is every zone's. */
static void list_changes(const Undo *undo, UndoPart *own)
{
    const Model *model = own->device->node.values.model;
    const size_t select = model_find_role(model, ROLE_SP_SELECT, 0);
    bool has_select = false;
    changes_free(&own->changes);
    for (const UndoPart *part = undo->parts; part < undo->parts + undo->count; part++) {
        for (const TrailItem *item = part->trail.items;
             item < part->trail.items + part->trail.count; item++) {
            const bool is_select =
                select != NO_PARAM && model_find(model, item->first->key) == select;
            if (is_select ? !has_select : part == own)
                changes_add(&own->changes, change_back(item))->is_incidental |= part != own;
            has_select = has_select || is_select;
        }
    }
}

/* Then the EEPROM does not hold the old value either. */
static bool is_stored_since(const Undo *undo, const UndoPart *part)
{
    const Journal *journal = &undo->journal;
    for (const JournalEntry *entry = undo->last; entry < journal->entries + journal->count; entry++)
        for (size_t i = 0; i < part->trail.count; i++)
            if (trail_may_have_changed(entry) && entry->storage[0] == '\0' &&
                strcmp(entry->device, part->name) == 0 &&
                strcmp(entry->port, undo->last->port) == 0 &&
                strcmp(entry->key, part->trail.items[i].first->key) == 0)
                return true;
    return false;
}

/* Older journals have no plan: then nothing was done for the values that depend on a row, and
 * nothing is. */
static void prepare_job(const Undo *undo, const UndoPart *part, WriteJob *job)
{
    job->is_volatile = strcmp(undo->last->storage, "volatile") == 0 && !is_stored_since(undo, part);
    job->undoes = undo->last->batch;
    job->leaves_dependents = !part->trail.has_plan;
}

Status undo_plan(Undo *undo, WriteJob *job, Error *error)
{
    const bool was_dry = job->dry_run;
    Status status = STATUS_OK;
    job->dry_run = true;
    undo->never_showed = true;
    for (UndoPart *part = undo->parts; status == STATUS_OK && part < undo->parts + undo->count;
         part++) {
        status = check_is_still_there(undo, part, job, error);
        if (status != STATUS_OK)
            break;
        undo->never_showed =
            undo->never_showed && trail_never_showed(&part->trail, &part->device->node.values);
        list_changes(undo, part);
        prepare_job(undo, part, job);
        status = write_changes(part->device, &part->changes, job, error);
    }
    job->dry_run = was_dry;
    return status;
}

static Status open_setpoints(const Undo *undo, UndoPart *part, WriteJob *job, Error *error)
{
    const Model *model = part->device->node.values.model;
    Changes *changes = &part->changes;
    FOR_EACH_CHANGE(change, changes)
    {
        if (!goal_counts_setpoints(model, change->param) || change->outcome != OUTCOME_PLANNED ||
            change->wanted.reading.count < change->before.reading.count ||
            changes_count(changes, OUTCOME_NOT_WRITTEN) == 0)
            continue;
        prepare_job(undo, part, job);
        const Status status = write_change(part->device, change, job, error);
        if (status == STATUS_OK)
            changes_settle(changes, change);
        else if (status == STATUS_CONSENT)
            change->outcome = OUTCOME_PLANNED;
        return status;
    }
    return STATUS_OK;
}

static Status write_parts(Undo *undo, WriteJob *job, Error *error)
{
    Status status = STATUS_OK;
    /* Time has passed since the plan was shown. */
    for (size_t i = 0; status == STATUS_OK && undo->prepared + undo->done == 0 && i < undo->count;
         i++)
        status = check_is_still_there(undo, &undo->parts[i], job, error);
    if (status == STATUS_OK && undo->count == 1)
        status = open_setpoints(undo, &undo->parts[0], job, error);
    while (status == STATUS_OK && undo->done < undo->count) {
        const bool prepares = undo->count > 1 && undo->prepared < undo->count;
        size_t *at = prepares ? &undo->prepared : &undo->done;
        UndoPart *part = &undo->parts[*at];
        prepare_job(undo, part, job);
        status = (prepares ? write_before_switch : write_changes)(part->device, &part->changes, job,
                                                                  error);
        *at += status == STATUS_OK;
        if (status == STATUS_OK && undo->done < undo->count)
            status = job_check_stop(job, part->device->port, error);
    }
    Operation done = {
        .kind = JOURNAL_UNDONE, .name = N_("Undid the write of"), .new = undo->last->time};
    if (status == STATUS_OK)
        record_operation(undo->parts[0].device, job, &done, OUTCOME_NAMES[OUTCOME_WRITTEN], error);
    return status == STATUS_INVALID && undo->prepared > 0 ? STATUS_MISMATCH : status;
}

Status undo_apply(Undo *undo, WriteJob *job, Error *error)
{
    Port *port = undo->parts[0].device->port;
    Status status = job_begin(job, port, error);
    if (status != STATUS_OK)
        return status;
    status = write_parts(undo, job, error);
    job_end(job, port);
    return status;
}
