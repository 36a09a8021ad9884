#include "write/goal.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "table/keys.h"
#include "table/unit.h"
#include "write/meaning.h"

static Status find_param(const Device *device, Change *change, bool is_volatile, Error *error)
{
    const Node *node = &device->node;
    const Model *model = node->values.model;
    const Status status = key_find(&node->values, change->key, &change->param, error);
    if (status != STATUS_OK)
        return status;
    const Param *param = &model->params[change->param];
    change->label = param->full_name;
    change->is_shared = param->row->device_wide && node->zone != 0;
    if (node->driver->write == NULL)
        return FAIL(error, STATUS_UNSUPPORTED,
                    "%s's protocol is read-only; change %s on the device itself",
                    node->driver->vendor, change->key);
    if (!param->row->writable)
        return FAIL(error, STATUS_INVALID, "%s (%s) is read-only", change->key, param->label);
    if (param->is_stepped)
        return FAIL(error, STATUS_INVALID,
                    "%s (%s) is switched for each write and then put back; change it at the device",
                    change->key, param->label);
    if (!is_volatile || node_has_volatile_writes(node) || param->row->never_stored)
        return STATUS_OK;
    return model->type->store_is_optional || model->type->steps[STEP_REMOTE] != NULL
               ? FAIL(error, STATUS_UNSUPPORTED,
                      "one of its settings decides whether it stores a write; leave out --volatile")
               : FAIL(error, STATUS_UNSUPPORTED,
                      "it stores every write to %s; leave out --volatile", change->key);
}

static bool chooses_setpoint(const Model *model, size_t param)
{
    const size_t select = model_find_role(model, ROLE_SP_SELECT, 0);
    return select != NO_PARAM && (select == param || model->params[select].part_of == param);
}

bool goal_counts_setpoints(const Model *model, size_t param)
{
    const size_t select = model_find_role(model, ROLE_SP_SELECT, 0);
    return select != NO_PARAM && model->params[select].upper.param == param;
}

/* Beside a new choice, "setpoint" could mean the one before it or the one after. */
static Status check_setpoint_is_clear(const Model *model, const Changes *changes, Error *error)
{
    const Change *setpoint = NULL;
    const Change *choice = NULL;
    FOR_EACH_CHANGE(change, changes)
    {
        if (key_is_setpoint_in_use(model, change->key))
            setpoint = change;
        if (chooses_setpoint(model, change->param) || goal_counts_setpoints(model, change->param))
            choice = change;
    }
    if (setpoint == NULL || choice == NULL)
        return STATUS_OK;
    return FAIL(error, STATUS_INVALID,
                "%s may change which setpoint is in use; give that one's own key, such as %s",
                choice->key, model->params[setpoint->param].key);
}

Status goal_find_params(const Device *device, Changes *changes, bool is_volatile, Error *error)
{
    /* After a question, the same list comes again. */
    while (changes->count > changes->settled && changes->items[changes->count - 1].is_implied)
        changes->count--;
    FOR_EACH_CHANGE(change, changes)
    {
        *change =
            (Change){change->key,    change->text,        change->agreed_unit,
                     change->origin, change->is_optional, .is_incidental = change->is_incidental};
        const Status status = find_param(device, change, is_volatile, error);
        if (status != STATUS_OK)
            return status;
        const Param *params = device->node.values.model->params;
        for (const Change *earlier = changes->items + changes->settled; earlier < change; earlier++)
            if (earlier->param == change->param ||
                params[earlier->param].part_of == change->param ||
                params[change->param].part_of == earlier->param)
                return FAIL(error, STATUS_INVALID, "%s is given twice; give it once", change->key);
    }
    return check_setpoint_is_clear(device->node.values.model, changes, error);
}

static bool moves(const Goal *goal, size_t param)
{
    return param != NO_PARAM &&
           !reading_equal(&goal->start.readings[param], &goal->end.readings[param]);
}

bool goal_moves_a_limit_of(const Goal *goal, size_t param)
{
    const Param *own = &goal->end.model->params[param];
    return moves(goal, own->lower.param) || moves(goal, own->upper.param);
}

static bool is_setpoint(const Param *param)
{
    return param->role == ROLE_SETPOINT || (param->role == ROLE_SP && param->row->writable);
}

bool goal_bears_on_setpoint(const Model *model, size_t param)
{
    return model->params[param].gives_meaning || is_setpoint(&model->params[param]) ||
           chooses_setpoint(model, param);
}

static bool is_setting(const Param *param)
{
    return param->row->readable && param->row->writable;
}

static bool needs_guard(const Model *model, const Changes *changes)
{
    FOR_EACH_CHANGE(change, changes)
    if (model->params[change->param].gives_meaning || chooses_setpoint(model, change->param) ||
        goal_counts_setpoints(model, change->param))
        return true;
    return false;
}

size_t goal_needs(const Model *model, const Changes *changes, size_t *params)
{
    bool *needed = memory_new(model->count, sizeof *needed);
    FOR_EACH_CHANGE(change, changes)
    {
        const Param *own = &model->params[change->param];
        needed[change->param] = true;
        for (size_t i = 0; (own->gives_meaning || own->sets_limit) && i < model->count; i++) {
            const Param *other = &model->params[i];
            const bool follows = is_setting(other) && model_takes_meaning(model, i, change->param);
            const bool is_limited = is_setting(other) && !other->sets_limit &&
                                    param_is_limited_by(other, change->param);
            needed[i] =
                needed[i] || follows || is_limited || other->write_limits_if == change->param;
            if (follows && other->degrees_if != NO_PARAM)
                needed[other->degrees_if] = true;
        }
    }
    const bool guards = needs_guard(model, changes);
    size_t count = 0;
    for (size_t i = 0; i < model->count; i++)
        if (needed[i] ||
            (guards && (is_setpoint(&model->params[i]) || model->params[i].role == ROLE_SP_SELECT)))
            params[count++] = i;
    free(needed);
    return count;
}

static Status check_present(const Values *values, const Change *change, Error *error)
{
    const Param *param = &values->model->params[change->param];
    const ReadingState state = values->readings[change->param].state;
    if (state == READING_MISFIT)
        return FAIL(error, STATUS_MISMATCH,
                    "%s: the device's record is not as long as [%s] says, so it is not written; "
                    "choose another table",
                    change->key, param->table->source->name);
    if (values_lack(values, change->param))
        return FAIL(error, STATUS_INVALID, "%s is not available: %s", change->key,
                    values_spell_gate(values, values_closed_gate(values, param->gates)).text);
    if (!values_take_write(values, change->param))
        return FAIL(error, STATUS_INVALID,
                    "%s is not available as the device is built or configured now", change->key);
    if (change->agreed_unit != NULL &&
        strcmp(change->agreed_unit, value_unit(values, change->param).text) != 0)
        return FAIL(error, STATUS_INVALID,
                    "the unit of %s has changed on the device; enter it again", change->key);
    return STATUS_OK;
}

Status goal_parse(const Values *values, const Change *change, const char *text, Reading *reading,
                  Error *error)
{
    Status status = check_present(values, change, error);
    if (status == STATUS_OK &&
        value_parse(values, change->param, text, reading, error) != STATUS_OK)
        status = FAIL(error, STATUS_INVALID, "%s: %s", change->key, error->text);
    return status != STATUS_OK && change->origin != NULL
               ? FAIL(error, status, "%s: %s", change->origin, error->text)
               : status;
}

const char *goal_text(const Change *change)
{
    return change->text != NULL ? change->text : change->wanted.exact.text;
}

Change *goal_pending(const Changes *changes, size_t param)
{
    FOR_EACH_CHANGE(change, changes)
    if (change->param == param && !change->is_done)
        return change;
    return NULL;
}

static Status take(const Goal *goal, Change *change, Error *error)
{
    const Values *end = &goal->end;
    const Param *param = &end->model->params[change->param];
    Reading *place = &end->readings[change->param];
    const Reading held = *place;
    Decimal typed = {0, 0};
    /* Under a new meaning the device's step is not known, unless its table states it. */
    if (goal->start.readings[change->param].state == READING_OK &&
        meaning_differs(&goal->start, end, change->param)) {
        place->state = READING_OK;
        if (param->table->kind == TABLE_CODES && unit_parse_number(change->text, &typed))
            place->step = (Decimal){1, typed.places};
    }
    Reading wanted;
    const Status status = goal_parse(end, change, change->text, &wanted, error);
    *place = held;
    if (status != STATUS_OK)
        return status;
    if (param->row->readable)
        values_assume(end, change->param, &wanted);
    change->wanted = change_state(end, change->param, &wanted);
    return STATUS_OK;
}

static bool is_open(const Goal *goal, const Change *change, bool meanings)
{
    return !change->is_done && change->wanted.reading.state != READING_OK &&
           goal->end.model->params[change->param].gives_meaning == meanings;
}

static Status leave_out(Change *change, Status status, const Error *error)
{
    if (status != STATUS_INVALID || !change->is_optional)
        return status;
    text_copy(change->left_out, sizeof change->left_out, error->text);
    change->is_done = true;
    return STATUS_OK;
}

/* Each may be within its limits only once another has been taken. */
static Status take_all(const Goal *goal, bool meanings, Error *error)
{
    for (bool took_one = true; took_one;) {
        took_one = false;
        FOR_EACH_CHANGE(change, goal->changes)
        if (is_open(goal, change, meanings) && goal->end.model->params[change->param].sets_limit &&
            take(goal, change, error) == STATUS_OK)
            took_one = true;
    }
    FOR_EACH_CHANGE(change, goal->changes)
    {
        const Status status = is_open(goal, change, meanings)
                                  ? leave_out(change, take(goal, change, error), error)
                                  : STATUS_OK;
        if (status != STATUS_OK)
            return status;
    }
    return STATUS_OK;
}

static bool is_rescaled(const Goal *goal, size_t param)
{
    return is_setting(&goal->start.model->params[param]) &&
           goal->start.readings[param].state == READING_OK &&
           meaning_differs(&goal->start, &goal->end, param);
}

static Loss carry(const Goal *goal, size_t param, bool leaves_dependents, Reading *reading)
{
    const Loss loss = meaning_carry(&goal->start, &goal->end, param, reading);
    return leaves_dependents ? LOSS_UNKNOWN : loss;
}

/* So that the limits which others set are in the new unit when the texts are checked. */
static void carry_all(Goal *goal, bool leaves_dependents)
{
    const Model *model = goal->end.model;
    for (size_t i = 0; i < model->count; i++) {
        goal->changes_sensor =
            goal->changes_sensor || (model->params[i].row->gives == GIVES_SENSOR &&
                                     goal->start.readings[i].count != goal->end.readings[i].count);
        if (!is_rescaled(goal, i))
            continue;
        goal->rescales = true;
        if (model->params[i].gives_meaning && goal_pending(goal->changes, i) != NULL)
            continue;
        Reading *reading = &goal->end.readings[i];
        /* A limit that is itself to be replaced must not stand in the way. */
        if (carry(goal, i, leaves_dependents, reading) == LOSS_UNKNOWN ||
            goal_pending(goal->changes, i) != NULL)
            reading->state = READING_UNAVAILABLE;
    }
}

static void add_implied(const Goal *goal, size_t param, bool leaves_dependents)
{
    const Values *end = &goal->end;
    const Param *own = &end->model->params[param];
    Reading reading;
    Loss loss = carry(goal, param, leaves_dependents, &reading);
    end->readings[param] = reading;
    const Field field = value_field(end, param);
    /* Where the count stays, nothing is written, and so no limit matters. */
    if (loss != LOSS_UNKNOWN && reading.count != goal->start.readings[param].count &&
        !value_allows(end, param, &field, reading.count)) {
        reading.count = GREATER(LESSER(reading.count, field.highest), field.lowest);
        loss = LOSS_INEXACT;
    }
    end->readings[param] = reading;
    Change *change = changes_add(goal->changes, (Change){.key = own->key,
                                                         .is_incidental = true,
                                                         .is_implied = true,
                                                         .param = param,
                                                         .label = own->full_name,
                                                         .loss = loss});
    change->before = change_state(&goal->start, param, &goal->start.readings[param]);
    change->wanted = change_state(end, param, &reading);
    if (loss != LOSS_UNKNOWN)
        return;
    end->readings[param].state = READING_UNAVAILABLE;
    if (own->choices_from == NO_PARAM)
        change->wanted = (Stated){.text = {"?"}, .unit = change->wanted.unit};
}

/*
 * A device may pull such a value along, so the plan keeps it for undo. A choice of setpoint is
 * moved by us, so that the setpoint which comes into force is planned for.
 */
static void add_stranded(const Goal *goal, size_t param)
{
    const Values *end = &goal->end;
    const Param *own = &end->model->params[param];
    Reading *reading = &end->readings[param];
    const bool is_dropped =
        goal->start.readings[param].state == READING_OK && values_lack(end, param);
    if (!is_setting(own) || own->sets_limit ||
        (!is_dropped && (reading->state != READING_OK || !goal_moves_a_limit_of(goal, param))) ||
        goal_pending(goal->changes, param) != NULL)
        return;
    const Field field = value_field(end, param);
    if (!is_dropped && value_allows(end, param, &field, reading->count))
        return;
    const bool is_choice = own->role == ROLE_SP_SELECT && !is_dropped;
    if (is_choice)
        reading->count = GREATER(LESSER(reading->count, field.highest), field.lowest);
    changes_add(goal->changes,
                (Change){.key = own->key,
                         .is_incidental = true,
                         .is_implied = true,
                         .is_stranded = true,
                         .is_dropped = is_dropped,
                         .param = param,
                         .label = own->full_name,
                         .before = change_state(&goal->start, param, &goal->start.readings[param]),
                         .wanted = is_choice
                                       ? change_state(end, param, reading)
                                       : (Stated){.text = {"?"}, .unit = value_unit(end, param)},
                         .loss = is_choice ? LOSS_INEXACT : LOSS_UNKNOWN});
}

static Status check_end(const Goal *goal, Error *error)
{
    const Values *end = &goal->end;
    FOR_EACH_CHANGE(change, goal->changes)
    {
        Reading again;
        const Status status =
            change->is_done || change->text == NULL
                ? STATUS_OK
                : leave_out(change, goal_parse(end, change, change->text, &again, error), error);
        if (status != STATUS_OK)
            return status;
    }
    for (size_t i = 0; i < end->model->count; i++) {
        const Param *own = &end->model->params[i];
        if (own->write_limits_if == NO_PARAM || end->readings[i].state != READING_OK ||
            goal->start.readings[own->write_limits_if].count ==
                end->readings[own->write_limits_if].count)
            continue;
        const Field field = value_field(end, i);
        char range[ERROR_TEXT_SIZE / 2];
        value_describe_range(end, i, range, sizeof range);
        if (!value_allows(end, i, &field, end->readings[i].count))
            return FAIL(error, STATUS_INVALID,
                        "with %s=%s, %s takes %s, and it is %s; change that first",
                        end->model->params[own->write_limits_if].key,
                        value_text(end, own->write_limits_if).text, own->key, range,
                        value_text(end, i).text);
    }
    return STATUS_OK;
}

Status goal_make(Goal *goal, const Values *now, Changes *changes, bool leaves_dependents,
                 Error *error)
{
    const Model *model = now->model;
    *goal = (Goal){changes, values_copy(now), values_copy(now), values_copy(now),
                   .guards_setpoint = needs_guard(model, changes)};
    FOR_EACH_CHANGE(change, changes)
    change->before = change_state(now, change->param, &now->readings[change->param]);
    Status status = take_all(goal, true, error);
    if (status != STATUS_OK)
        return status;
    carry_all(goal, leaves_dependents);
    status = take_all(goal, false, error);
    /* Limits first, so that what they limit is kept within them. */
    for (int pass = 0; status == STATUS_OK && goal->rescales && pass < 2; pass++)
        for (size_t i = 0; i < model->count; i++)
            if (model->params[i].sets_limit == (pass == 0) && is_rescaled(goal, i) &&
                goal_pending(changes, i) == NULL)
                add_implied(goal, i, leaves_dependents);
    for (size_t i = 0; status == STATUS_OK && i < model->count; i++)
        add_stranded(goal, i);
    /* What the device makes of the setpoint is then the new value, and needs no detour. */
    const size_t setpoint = values_setpoint(&goal->end, 1);
    if (leaves_dependents && goal->rescales && setpoint != NO_PARAM &&
        goal->end.readings[setpoint].state != READING_OK)
        goal->guards_setpoint = false;
    return status == STATUS_OK ? check_end(goal, error) : status;
}

void goal_free(Goal *goal)
{
    values_free(&goal->start);
    values_free(&goal->origin);
    values_free(&goal->end);
}
