#include "jobs/review_aims.h"

#include <math.h>
#include <stdlib.h>

#include "site/program.h"

bool review_aim_is_clear(const Param *param)
{
    return param->unit[0] != '\0' ||
           (param->table->kind != TABLE_PROCESS && param->table->kind != TABLE_PROGRAM);
}

static void add_aim(const ReviewDraft *draft, Aims *aims, Aim aim)
{
    if (!review_aim_is_clear(&draft->model->params[aim.param])) {
        review_leave(draft, "%s", _("Setpoints without a unit were not compared with the limits."));
        return;
    }
    /* What is spare is often left at 0, which is above the limits of a chiller. */
    if (!review_number(draft, aim.param, &aim.value) || (aim.is_spare && aim.value.units == 0))
        return;
    aims->items = memory_extend(aims->items, aims->count, sizeof aim);
    aims->items[aims->count++] = aim;
}

/* Tecon's process data have a second setpoint even where the second sensor only measures. */
static bool has_loop(const Model *model, size_t setpoint, uint8_t channel)
{
    const Param *param = &model->params[setpoint];
    return channel == 1 || param->table->kind != TABLE_PROCESS || model->type->addresses > 1 ||
           model_find_role(model, ROLE_BAND, channel) != NO_PARAM;
}

static void add_setpoints(const ReviewDraft *draft, uint8_t channel, Aims *aims)
{
    const Values *values = draft->values;
    const Model *model = draft->model;
    const size_t select = model_find_role(model, ROLE_SP_SELECT, 0);
    size_t in_use = values_setpoint(values, channel);
    /* The choice of an SSC is a state, which no backup holds. */
    if (in_use == NO_PARAM && select != NO_PARAM && !values_lack(values, select) &&
        values->readings[select].state != READING_OK) {
        in_use = model_find_role(model, ROLE_SETPOINT, 1);
        draft->is_missing[select] = model->params[select].backup != BACKUP_NO;
    }
    const bool is_chosen =
        select != NO_PARAM && (in_use == NO_PARAM || model->params[in_use].role == ROLE_SETPOINT);
    if (is_chosen && channel != 1)
        return;
    /* One that tells no second setpoint has no second loop. */
    if (in_use != NO_PARAM && has_loop(model, in_use, channel) &&
        (channel == 1 || value_text(values, in_use).has_value))
        add_aim(draft, aims, (Aim){.param = in_use});
    if (in_use == NO_PARAM && is_chosen)
        review_leave(draft, "%s", _("The setpoint in use is external, and was not checked."));
    for (size_t i = 0; is_chosen && i < model->count; i++)
        if (model->params[i].role == ROLE_SETPOINT && i != in_use)
            add_aim(draft, aims, (Aim){.is_spare = true, .param = i});
}

static bool takes_time(const Values *values, uint32_t segment)
{
    const Model *model = values->model;
    const size_t first = model_segment_param(model, segment, 0);
    for (size_t i = first; i < first + model->program->row_count; i++) {
        const Role role = model->params[i].role;
        int64_t count = 0;
        if ((role == ROLE_TIME || (role >= ROLE_RAMP_HOURS && role <= ROLE_HOLD_MINUTES)) &&
            values_count(values, i, &count) && count != 0)
            return true;
    }
    return false;
}

/* Without types, nothing marks a segment as unused: one that goes nowhere in no time may be. */
static bool is_idle(const Values *values, const Chain *chain, uint32_t segment, size_t target)
{
    if (model_segment_role(values->model, segment, ROLE_TYPE) != NO_PARAM ||
        takes_time(values, segment))
        return false;
    return values->readings[target].count == 0 ||
           (chain->count == 1 && chain->end != CHAIN_UNREAD && !chain->first_ramp_is_open);
}

static size_t target_of(const Model *model, uint32_t segment, uint8_t channel)
{
    const size_t first = model_segment_param(model, segment, 0);
    for (size_t i = first; i < first + model->program->row_count; i++)
        if (model->params[i].role == ROLE_TARGET && model->params[i].channel == channel)
            return i;
    return NO_PARAM;
}

/* Where its predecessor has not been read, a segment that has been read may well run. */
static bool begins_program(const Values *values, uint32_t segment)
{
    const size_t before = model_segment_param(values->model, segment - 1, 0);
    return before == NO_PARAM || values->readings[before].state == READING_UNREAD ||
           program_head(values, segment) == segment;
}

static void add_programs(const ReviewDraft *draft, uint8_t channel, Aims *aims)
{
    const Values *values = draft->values;
    const Table *layout = draft->model->program;
    if (layout == NULL || target_of(draft->model, layout->first_record, channel) == NO_PARAM)
        return;
    Chain *chain = memory_new(1, sizeof *chain);
    bool *is_seen = memory_new(layout->record_count, sizeof *is_seen);
    for (uint32_t head = layout->first_record; head - layout->first_record < layout->record_count;
         head++) {
        if (is_seen[head - layout->first_record] || !begins_program(values, head))
            continue;
        program_follow(values, head, NAN, chain);
        for (size_t i = 0; i < chain->count; i++) {
            const uint32_t segment = chain->segments[i];
            const size_t target = target_of(draft->model, segment, channel);
            const bool is_spare = is_idle(values, chain, segment, target);
            /* An empty one is not worth a note on its unit. */
            if (!is_seen[segment - layout->first_record] &&
                !(is_spare && values->readings[target].count == 0))
                add_aim(draft, aims,
                        (Aim){.is_segment = true,
                              .is_spare = is_spare,
                              .param = target,
                              .program = head});
            is_seen[segment - layout->first_record] = true;
        }
        if (chain->end == CHAIN_UNREAD)
            review_leave(draft, "%s", _("Segments that have no values were not checked."));
    }
    free(is_seen);
    free(chain);
}

Aims review_aims(const ReviewDraft *draft, uint8_t channel)
{
    Aims aims = {0};
    add_setpoints(draft, channel, &aims);
    add_programs(draft, channel, &aims);
    return aims;
}
