#include "table/model_process.h"

static void limit_by_role(const Model *model, Role role, uint8_t channel, Operand *limit)
{
    const size_t index = model_find_role(model, role, channel);
    if (index != NO_PARAM)
        *limit = (Operand){.param = index};
}

/*
 * Protocol C is the same for every Tecon and names no unit. A loop measures what its high alarm
 * is set in, so it takes that row's unit, factor and limits.
 */
static void scale_like_alarm(const Model *model, Param *param)
{
    const bool measures = param->role == ROLE_PV || param->role == ROLE_READOUT;
    if ((param->table->kind != TABLE_PROCESS && param->table->kind != TABLE_MESSAGES) ||
        (!measures && param->role != ROLE_SP))
        return;
    size_t alarm = model_find_role(model, ROLE_ALARM_HIGH, param->channel);
    if (alarm == NO_PARAM)
        alarm = model_find_role(model, ROLE_ALARM_HIGH, 0);
    if (alarm != NO_PARAM) {
        param->unit = model->params[alarm].unit;
        param->factor = model->params[alarm].factor;
        param->lower = model->params[alarm].lower;
        param->upper = model->params[alarm].upper;
        if (param->row->writable && param->doubt == NULL)
            param->doubt = model->params[alarm].doubt;
    }
    if (model->type->unit != NULL)
        param->unit = model->type->unit;
    if (!measures) {
        limit_by_role(model, ROLE_SP_LOW, param->channel, &param->lower);
        limit_by_role(model, ROLE_SP_HIGH, param->channel, &param->upper);
    }
}

/* 0 stays: it is what a device reports while no segment runs. */
static void limit_segment(Arena *arena, const Model *model, Param *param)
{
    const Table *program = model->program;
    if (param->table->kind != TABLE_PROCESS || param->role != ROLE_SEGMENT)
        return;
    if (!model->type->has_programs) {
        Row *shown_only = arena_new(arena, 1, sizeof *shown_only);
        *shown_only = *param->row;
        shown_only->writable = false;
        param->row = shown_only;
    } else if (program != NULL) {
        param->upper = (Operand){.is_number = true,
                                 .number = {program->first_record + program->record_count - 1, 0},
                                 .param = NO_PARAM};
    }
}

/* NULL where the two factors agree, or one of them is not there. */
static const char *disagreement(Arena *arena, const Model *model, size_t one, size_t target,
                                const char *name)
{
    if (one == NO_PARAM || target == NO_PARAM)
        return NULL;
    const Operand *a = &model->params[one].factor;
    const Operand *b = &model->params[target].factor;
    if (!a->is_number || !b->is_number || decimal_compare(a->number, b->number) == 0)
        return NULL;
    return arena_format(
        arena, _("the manual gives steps of %s to %s, but of %s to the segments' setpoints"),
        decimal_text(a->number).text, name, decimal_text(b->number).text);
}

/*
 * A loop's limits, its segments' setpoints and their ramps are one quantity, and all sound types
 * give them one factor. Where they differ, nothing says which of them is right.
 */
static void note_doubts(Arena *arena, const Model *model)
{
    if (model->program == NULL)
        return;
    const size_t target = model_segment_role(model, model->program->first_record, ROLE_TARGET);
    const size_t ramp = model_segment_role(model, model->program->first_record, ROLE_RAMP);
    const char *of_loop = disagreement(arena, model, model_find_role(model, ROLE_ALARM_HIGH, 0),
                                       target, _("the alarm limits"));
    const char *of_ramp = disagreement(arena, model, ramp, target, _("the ramps"));
    const char *const by_role[ROLE_COUNT] = {
        [ROLE_SP] = of_loop,
        [ROLE_SP_LOW] = of_loop,
        [ROLE_SP_HIGH] = of_loop,
        [ROLE_ALARM_HIGH] = of_loop,
        [ROLE_ALARM_LOW] = of_loop,
        [ROLE_BAND_OVER] = of_loop,
        [ROLE_BAND_UNDER] = of_loop,
        [ROLE_TARGET] = of_loop,
        [ROLE_RAMP] = of_ramp != NULL ? of_ramp : of_loop,
    };
    for (Param *param = model->params; param < model->params + model->count; param++)
        if (param->doubt == NULL && param->row->writable)
            param->doubt = by_role[param->role];
}

void model_fit_process_data(Arena *arena, const Model *model)
{
    for (Param *param = model->params; param < model->params + model->count; param++) {
        scale_like_alarm(model, param);
        limit_segment(arena, model, param);
    }
    note_doubts(arena, model);
}
