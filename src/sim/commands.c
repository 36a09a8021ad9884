#include "sim/commands.h"

#include <string.h>

#include "base/text.h"
#include "table/segments.h"

static const Put *last_put(const Procedure *procedure)
{
    return &procedure->puts[procedure->put_count - 1];
}

static bool count_of(const SimDevice *device, const Put *put, int64_t *count)
{
    const size_t param = model_find_target(device->values.model, put);
    Reading reading;
    Error error;
    if (put->is_address && integer_parse(put->value, INT16_MIN, UINT16_MAX, count))
        return true;
    if (param == NO_PARAM ||
        value_parse(&device->values, param, put->value, &reading, &error) != STATUS_OK)
        return false;
    *count = reading.count;
    return true;
}

static bool is_put(const SimDevice *device, const Put *put, Written written)
{
    const Model *model = device->values.model;
    const size_t index = put->target != NULL ? model_find_target(model, put) : NO_PARAM;
    const Param *param = index != NO_PARAM ? &model->params[index] : NULL;
    int64_t count = 0;
    if (put->target == NULL ||
        written.area != (param != NULL ? param->row->place : put->place).area ||
        written.address != (param != NULL ? param->position : put->place.address))
        return false;
    const int64_t value = param != NULL && param->part_of != NO_PARAM
                              ? value_part_of(param->row, written.value)
                              : written.value;
    return strcmp(put->value, PUT_ARGUMENT) == 0 ||
           (count_of(device, put, &count) && (uint16_t)count == value);
}

/* Without back=, any other value at its address is. */
static bool is_way_back(const SimDevice *device, const Procedure *step, Written written)
{
    Put anything = *last_put(step);
    anything.value = PUT_ARGUMENT;
    return step->back.target != NULL
               ? is_put(device, &step->back, written)
               : is_put(device, &anything, written) && !is_put(device, last_put(step), written);
}

static bool is_part_of(const SimDevice *device, const Procedure *procedure, Written written)
{
    for (size_t i = 0; procedure != NULL && i < procedure->put_count; i++)
        if (is_put(device, &procedure->puts[i], written))
            return true;
    return false;
}

bool commands_know(const SimDevice *device, Written written)
{
    const DeviceType *type = device->values.model->type;
    const Procedure *procedures[PROCEDURE_LIMIT];
    const size_t count = device_type_procedures(type, procedures);
    bool knows = false;
    for (size_t i = 0; i < count; i++)
        knows = knows || is_part_of(device, procedures[i], written);
    for (WriteStep step = STEP_UNLOCK; step < STEP_COUNT; step++)
        knows =
            knows || (type->steps[step] != NULL && is_way_back(device, type->steps[step], written));
    return knows;
}

static bool all_hold(const SimDevice *device, const Conditions *conditions)
{
    for (const Condition *each = conditions->items; each < conditions->items + conditions->count;
         each++)
        if (!codes_have(each->codes, sim_count(device, sim_key(device, each->key))))
            return false;
    return true;
}

static bool can_show(const SimDevice *device, const Procedure *procedure)
{
    return procedure->shows.count > 0 ||
           model_find_target(device->values.model, last_put(procedure)) != NO_PARAM;
}

static bool is_on(const SimDevice *device, const Procedure *procedure)
{
    int64_t count = 0;
    if (procedure == NULL || procedure->shows.count > 0)
        return procedure != NULL && all_hold(device, &procedure->shows);
    return can_show(device, procedure) && count_of(device, last_put(procedure), &count) &&
           count == sim_count(device, model_find_target(device->values.model, last_put(procedure)));
}

/* The first of its choices that is none of the codes. */
static void leave_codes(SimDevice *device, size_t param, Codes codes)
{
    const Labels *choices = &device->values.model->params[param].row->choices;
    int64_t other = codes_have(codes, 0);
    for (size_t i = choices->count; i-- > 0;)
        other = codes_have(codes, choices->items[i].code) ? other : choices->items[i].code;
    if (codes_have(codes, sim_count(device, param)))
        sim_put_count(device, param, other);
}

void commands_end(SimDevice *device, const Procedure *procedure)
{
    Span own = {0, 0};
    if (procedure == NULL)
        return;
    for (size_t i = 0; i < procedure->shows.count; i++)
        leave_codes(device, sim_key(device, procedure->shows.items[i].key),
                    procedure->shows.items[i].codes);
    const size_t target = model_find_target(device->values.model, last_put(procedure));
    if (target != NO_PARAM && count_of(device, last_put(procedure), &own.lowest)) {
        own.highest = own.lowest;
        leave_codes(device, target, (Codes){&own, .count = 1});
    }
}

static bool is_in_step(const SimDevice *device, WriteStep step)
{
    const Procedure *procedure = device->values.model->type->steps[step];
    return procedure == NULL ||
           (can_show(device, procedure) ? is_on(device, procedure) : device->hidden_steps[step]);
}

bool commands_allow(const SimDevice *device, Written written, const Param *row)
{
    const Model *model = device->values.model;
    const Procedure *unlock = model->type->steps[STEP_UNLOCK];
    if (unlock != NULL && !device->habits.unlocks_at_panel &&
        (is_part_of(device, unlock, written) || is_way_back(device, unlock, written)))
        return true;
    return is_in_step(device, STEP_UNLOCK) &&
           values_closed_gate(&device->values, model->guards) == NULL &&
           (row == NULL || !row->row->needs_setup || is_in_step(device, STEP_SETUP));
}

static void show(SimDevice *device, const Procedure *procedure)
{
    for (size_t i = 0; i < procedure->shows.count; i++) {
        const Condition *state = &procedure->shows.items[i];
        const size_t param = sim_key(device, state->key);
        if (!codes_have(state->codes, sim_count(device, param)))
            sim_put_count(device, param, state->codes.spans[0].lowest);
    }
}

static void obey_step(SimDevice *device, WriteStep step, Written written)
{
    const Procedure *procedure = device->values.model->type->steps[step];
    if (is_put(device, last_put(procedure), written)) {
        show(device, procedure);
        device->hidden_steps[step] = true;
    } else if (is_way_back(device, procedure, written)) {
        commands_end(device, procedure);
        device->hidden_steps[step] = false;
        if (procedure->pause > 0) {
            commands_cut_power(device);
            device->slow.deaf_until = clock_now() + procedure->pause * 9 / 10;
        }
    }
}

static void note_start(SimDevice *device, const Procedure *start, Written written)
{
    const Table *program = device->values.model->program;
    for (size_t i = 0; start != NULL && program != NULL && i < start->put_count; i++)
        if (strcmp(start->puts[i].value, PUT_ARGUMENT) == 0 &&
            is_put(device, &start->puts[i], written))
            device->start_segment =
                segments_have_programs(program)
                    ? segments_at(program, written.value, program->segments.first)
                    : written.value;
}

void commands_obey(SimDevice *device, Written written)
{
    const DeviceType *type = device->values.model->type;
    if (type->store != NULL && is_put(device, last_put(type->store), written)) {
        device->stores++;
        device->unsaved_count = 0;
    }
    if (device->faults[FAULT_IGNORES_WRITES])
        return;
    for (WriteStep step = STEP_UNLOCK; step < STEP_COUNT; step++)
        if (type->steps[step] != NULL)
            obey_step(device, step, written);
    note_start(device, type->actions[ACTION_START][0], written);
    for (Action action = ACTION_ON; action < ACTION_COUNT; action++)
        for (size_t loop = 0; loop < device_type_action_count(type, action); loop++)
            if (is_put(device, last_put(type->actions[action][loop]), written))
                show(device, type->actions[action][loop]);
}

void commands_note_write(SimDevice *device, size_t param)
{
    const Model *model = device->values.model;
    const bool awaits_store =
        model->type->store_is_optional && all_hold(device, &model->type->store->only_if);
    if ((awaits_store || !is_in_step(device, STEP_REMOTE)) &&
        model->params[param].backup != BACKUP_NO && device->unsaved_count < UNSAVED_LIMIT)
        device->unsaved[device->unsaved_count++] =
            (Assignment){param, device->values.readings[param]};
}

void commands_cut_power(SimDevice *device)
{
    while (device->unsaved_count > 0) {
        const Assignment *before = &device->unsaved[--device->unsaved_count];
        sim_put_reading(device, before->param, &before->value);
    }
}

void commands_step(SimDevice *device)
{
    const Procedure *autotune = device->values.model->type->actions[ACTION_AUTOTUNE][0];
    const Habits *habits = &device->habits;
    if (habits->follower != habits->leader)
        sim_put(device, habits->follower, sim_get(device, habits->leader, 0));
    if (autotune != NULL && device->loop_count > 0 &&
        sim_tune_self(device, is_on(device, autotune)))
        commands_end(device, autotune);
}
