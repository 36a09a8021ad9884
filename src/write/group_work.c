#include "write/group_work.h"

#include "site/setpoint_choice.h"
#include "table/keys.h"

typedef struct {
    Changes changes;
    size_t agreed_setpoint; /* what the key setpoint stood for in the plan, or NO_PARAM */
} Edit;

/* Each time: another setpoint may have been chosen while the question stood. */
static Status check_choice(const Member *member, Error *error)
{
    const Edit *edit = member->own;
    const Values *values = &member->device->node.values;
    bool is_meant = false;
    for (size_t i = 0; values->model != NULL && i < edit->changes.count; i++)
        is_meant = is_meant || key_is_setpoint_in_use(values->model, edit->changes.items[i].key);
    const Status status = is_meant ? setpoint_choice_read(member->device, error) : STATUS_OK;
    if (status == STATUS_OK && edit->agreed_setpoint != NO_PARAM &&
        edit->agreed_setpoint != values_setpoint(values, 1))
        return FAIL(error, STATUS_MISMATCH,
                    "another setpoint has been chosen meanwhile; nothing was written to it");
    return status;
}

static size_t count_zones(const Group *group, const Device *device)
{
    size_t zones = 0;
    FOR_EACH_MEMBER(member, group)
    zones += device_is_sibling(member->device, device);
    return zones;
}

/* Written through one zone, it would act on the others before their own values are in place. */
static Status refuse_shared(const Member *member, Error *error)
{
    const Changes *changes = member->changes;
    for (size_t i = 0; i < changes->count; i++)
        if (changes->items[i].is_shared && count_zones(member->group, member->device) > 1)
            return FAIL(error, STATUS_INVALID,
                        "%s is one value for all zones; set it by itself, through one zone",
                        changes->items[i].key);
    return STATUS_OK;
}

/* The plan is made anew for the write, and must then mean what was shown. */
static void pin_plan(const Member *member)
{
    Edit *edit = member->own;
    const Model *model = member->device->node.values.model;
    for (Change *change = edit->changes.items; change < edit->changes.items + edit->changes.count;
         change++) {
        if (change->is_implied)
            continue;
        change->agreed_unit = arena_text(&member->group->arena, change->wanted.unit.text);
        if (key_is_setpoint_in_use(model, change->key))
            edit->agreed_setpoint = change->param;
    }
}

static Status check_values(Member *member, Error *error)
{
    Status status = check_choice(member, error);
    if (status == STATUS_OK)
        status = write_prepare(member->device, member->changes, &member->job, error);
    if (status == STATUS_OK)
        status = refuse_shared(member, error);
    if (status == STATUS_OK)
        pin_plan(member);
    return status;
}

static Status write_values(Member *member, Error *error)
{
    /* The plan is made anew, and a failure before that must not show the old one. */
    for (size_t i = 0; i < member->changes->count; i++)
        member->changes->items[i].outcome = OUTCOME_NOT_WRITTEN;
    const Status status = check_choice(member, error);
    return status == STATUS_OK ? write_changes(member->device, member->changes, &member->job, error)
                               : status;
}

static void release_values(Member *member)
{
    changes_free(member->changes);
}

static bool are_all_shared(const Device *device, const Changes *wishes)
{
    const Model *model = device->node.values.model;
    for (size_t i = 0; i < wishes->count; i++) {
        const size_t param = model != NULL ? model_find(model, wishes->items[i].key) : NO_PARAM;
        if (param == NO_PARAM || !model->params[param].row->device_wide)
            return false;
    }
    return true;
}

void group_add_values(Group *group, Device *device, const Changes *wishes)
{
    static const GroupWork editing = {
        .check = check_values, .write = write_values, .release = release_values};
    if (count_zones(group, device) > 0 && are_all_shared(device, wishes))
        return;
    Edit *edit = arena_new(&group->arena, 1, sizeof *edit);
    edit->agreed_setpoint = NO_PARAM;
    for (size_t i = 0; i < wishes->count; i++)
        changes_add(&edit->changes, wishes->items[i]);
    group->work = &editing;
    group_add(group, device, edit)->changes = &edit->changes;
}

static Status perform(Member *member, bool only_checks, Error *error)
{
    Order *order = member->own;
    order->only_checks = only_checks;
    return action_perform(member->device, order, &member->job, error);
}

static Status check_action(Member *member, Error *error)
{
    return perform(member, true, error);
}

static Status send_action(Member *member, Error *error)
{
    /* No poll may come between the parts of an action. */
    member->job.progress = (Progress){0};
    return perform(member, false, error);
}

void group_add_action(Group *group, Device *device, Action action, const char *argument)
{
    static const GroupWork acting = {.check = check_action, .write = send_action};
    /* One that fails to go off must not keep the others on. */
    static const GroupWork switching_off = {
        .check = check_action, .write = send_action, .outlasts_failures = true};
    Order *order = arena_new(&group->arena, 1, sizeof *order);
    *order = (Order){.action = action, .argument = argument};
    group->work = action == ACTION_OFF ? &switching_off : &acting;
    group_add(group, device, order)->order = order;
}
