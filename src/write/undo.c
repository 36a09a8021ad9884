#include "write/undo.h"

#include <string.h>

#include "base/text.h"
#include "write/goal.h"
#include "write/record.h"

static Status check_is_still_there(const UndoPart *part, const WriteJob *job, Error *error)
{
    Device *device = part->device;
    const Values *values = &device->node.values;
    Status status = write_admit(device, job, error);
    if (status == STATUS_OK && strcmp(part->last->type, device->node.identity.type) != 0)
        return FAIL(error, STATUS_INVALID, "that write was to a %s, and this is a %s",
                    part->last->type, device->node.identity.type);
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
                    clock_to_the_second(part->last->time).text);
    }
    return status;
}

static void add_change_back(UndoPart *own, const UndoPart *part, const TrailItem *item)
{
    const Model *model = own->device->node.values.model;
    const char *giver = trail_obscured_by(&part->trail, item, model);
    Change *change =
        changes_add(&own->changes, (Change){item->first->key, item->first->old_exact,
                                            item->first->old_unit, .is_optional = true,
                                            .is_incidental = item->last == NULL || part != own});
    if (giver == NULL)
        return;
    change->param = model_find(model, change->key);
    change->label = model->params[change->param].full_name;
    change->is_done = true;
    text_format(change->left_out, sizeof change->left_out,
                _("it was not available until %s had changed, so its old value is not known"),
                giver);
    changes_settle(&own->changes, change);
}

/* Whether the undo itself takes the row away again, as a segment's old type does. */
static bool goes_out_of_use(const UndoPart *part, const TrailItem *own)
{
    const Values *values = &part->device->node.values;
    const size_t param = model_find(values->model, own->first->key);
    const Gates gates = param != NO_PARAM ? values->model->params[param].gates : (Gates){0};
    for (size_t i = 0; i < gates.count; i++) {
        const Gate *gate = &gates.items[i];
        for (const TrailItem *item = part->trail.items;
             item < part->trail.items + part->trail.count; item++) {
            Reading old;
            Error unused;
            if (strcmp(item->first->key, values->model->params[gate->param].key) == 0 &&
                value_parse(values, gate->param, item->first->old_exact, &old, &unused) ==
                    STATUS_OK &&
                !codes_have(gate->codes, old.count))
                return true;
        }
    }
    return false;
}

/* The choice of setpoint that one zone's part has is every zone's. */
static void list_changes(UndoPart *own)
{
    const Undo *undo = own->undo;
    const Model *model = own->device->node.values.model;
    const size_t select = model_find_role(model, ROLE_SP_SELECT, 0);
    bool has_select = false;
    for (const UndoPart *part = undo->parts; part < undo->parts + undo->count; part++) {
        for (const TrailItem *item = part->trail.items;
             part->last == own->last && item < part->trail.items + part->trail.count; item++) {
            const bool is_select =
                select != NO_PARAM && model_find(model, item->first->key) == select;
            if (is_select ? !has_select : part == own && !goes_out_of_use(own, item))
                add_change_back(own, part, item);
            has_select = has_select || is_select;
        }
    }
}

/* Then the EEPROM does not hold the old value either. */
static bool is_stored_since(const UndoPart *part)
{
    const Journal *journal = &part->undo->journal;
    for (const JournalEntry *entry = part->last; entry < journal->entries + journal->count; entry++)
        for (size_t i = 0; i < part->trail.count; i++)
            if (trail_may_have_changed(entry) && entry->storage[0] == '\0' &&
                strcmp(entry->device, part->name) == 0 &&
                strcmp(entry->port, part->last->port) == 0 &&
                strcmp(entry->key, part->trail.items[i].first->key) == 0)
                return true;
    return false;
}

/* The parts of a batch lie together. */
static bool ends_batch(const UndoPart *part)
{
    return part + 1 == part->undo->parts + part->undo->count || part[1].last != part->last;
}

/* It stays in the journal as not undone, so that it is taken back should it come after all. */
static bool is_passed_over(const UndoPart *part)
{
    const bool begins_batch = part == part->undo->parts || part[-1].last != part->last;
    return part->never_showed && begins_batch && ends_batch(part);
}

static Status check_part(Member *member, Error *error)
{
    UndoPart *part = member->own;
    const Status status = check_is_still_there(part, &member->job, error);
    if (status != STATUS_OK)
        return status;
    part->never_showed = trail_never_showed(&part->trail, &part->device->node.values);
    changes_free(&part->changes);
    if (is_passed_over(part))
        return STATUS_OK;
    list_changes(part);
    const Status prepared = write_prepare(part->device, &part->changes, &member->job, error);
    changes_omit_dropped(&part->changes);
    return prepared;
}

/* Time has passed since the check, and other devices have been written. */
static Status check_before_first_write(const Member *member, Error *error)
{
    return member->is_begun ? STATUS_OK : check_is_still_there(member->own, &member->job, error);
}

static Status prepare_part(Member *member, Error *error)
{
    const Status status = check_before_first_write(member, error);
    return status == STATUS_OK
               ? write_before_switch(member->device, member->changes, &member->job, error)
               : status;
}

static Status open_setpoints(UndoPart *part, WriteJob *job, Error *error)
{
    const Model *model = part->device->node.values.model;
    Changes *changes = &part->changes;
    FOR_EACH_CHANGE(change, changes)
    {
        if (!goal_counts_setpoints(model, change->param) || change->outcome != OUTCOME_PLANNED ||
            change->wanted.reading.count < change->before.reading.count ||
            changes_count(changes, OUTCOME_NOT_WRITTEN) == 0)
            continue;
        const Status status = write_change(part->device, change, job, error);
        if (status == STATUS_OK)
            changes_settle(changes, change);
        else if (status == STATUS_CONSENT)
            change->outcome = OUTCOME_PLANNED;
        return status;
    }
    return STATUS_OK;
}

static Status write_part(Member *member, Error *error)
{
    UndoPart *part = member->own;
    WriteJob *job = &member->job;
    if (is_passed_over(part))
        return STATUS_OK;
    Status status = check_before_first_write(member, error);
    if (status == STATUS_OK && !member->is_prepared)
        status = open_setpoints(part, job, error);
    if (status == STATUS_OK)
        status = write_changes(part->device, &part->changes, job, error);
    changes_omit_dropped(&part->changes);
    Operation done = {
        .kind = JOURNAL_UNDONE, .name = N_("Undid the write of"), .new = part->last->time};
    if (status == STATUS_OK && ends_batch(part))
        record_operation(part->device, job, &done, OUTCOME_NAMES[OUTCOME_WRITTEN], error);
    return status;
}

void undo_add(Group *group, Undo *undo)
{
    static const GroupWork undoing = {
        .check = check_part, .prepare = prepare_part, .write = write_part};
    group->work = &undoing;
    for (UndoPart *part = undo->parts; part < undo->parts + undo->count; part++) {
        Member *member = group_add(group, part->device, part);
        WriteJob *job = &member->job;
        member->changes = &part->changes;
        /* The plan that is agreed to shows any loss. */
        job->consents |= CONSENT_LOSS;
        job->is_volatile = strcmp(part->last->storage, "volatile") == 0 && !is_stored_since(part);
        job->undoes = part->last->batch;
        /* Older journals have no plan: then nothing was done for the values that depend on a row,
         * and nothing is. */
        job->leaves_dependents = !part->trail.has_plan;
    }
}

bool undo_never_showed(const Undo *undo)
{
    for (size_t i = 0; i < undo->count; i++)
        if (!undo->parts[i].never_showed)
            return false;
    return true;
}
