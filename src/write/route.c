#include "write/route.h"

#include <stdlib.h>
#include <string.h>

#include "write/meaning.h"

/* What gives other values their meaning goes first, then limits, then what they limit. */
typedef enum { RANK_MEANING, RANK_LIMIT, RANK_PLAIN, RANK_SETPOINT, RANK_LAST, RANK_COUNT } Rank;

/* A limit that a setpoint limits in turn is one that the device keeps clear of its setpoints. */
static bool closes_in_on_setpoints(const Model *model, const Change *change)
{
    const Param *param = &model->params[change->param];
    const int direction = decimal_compare(reading_value(&change->wanted.reading),
                                          reading_value(&change->before.reading));
    const size_t other = direction < 0 ? param->lower.param : param->upper.param;
    return param->sets_limit && other != NO_PARAM && model->params[other].role == ROLE_SETPOINT;
}

static Rank rank_of(const Goal *goal, const Change *change)
{
    const Param *param = &goal->end.model->params[change->param];
    /* Setpoints beyond their number may become unavailable. */
    if (goal_counts_setpoints(goal->end.model, change->param) &&
        change->wanted.reading.count < change->before.reading.count)
        return RANK_LAST;
    if (closes_in_on_setpoints(goal->end.model, change))
        return RANK_LAST;
    if (param->gives_meaning || param->sets_limit)
        return param->gives_meaning ? RANK_MEANING : RANK_LIMIT;
    if (param->row->never_stored)
        return RANK_LAST;
    /* It stays low until the alarms and the band mean what they should again. */
    return goal->rescales && goal_bears_on_setpoint(goal->end.model, change->param) ? RANK_SETPOINT
                                                                                    : RANK_PLAIN;
}

static bool is_pending(const Change *change)
{
    return !change->is_done && change->loss != LOSS_UNKNOWN;
}

static bool is_channel(const Model *model, uint8_t channel)
{
    return channel == 1 || model_find_role(model, ROLE_PV, channel) != NO_PARAM;
}

static bool channel_is_safe(const Goal *goal, const Values *now, const Values *then,
                            uint8_t channel)
{
    const size_t setpoint = values_setpoint(then, channel);
    const size_t present = values_setpoint(now, channel);
    const size_t last = values_setpoint(&goal->end, channel);
    /* An external one, or one that cannot be read yet: it may stay, or come as it will in the end.
     */
    if (setpoint == NO_PARAM || then->readings[setpoint].state != READING_OK)
        return setpoint == present || setpoint == last;
    return meaning_is_no_higher(then, setpoint, now, present) ||
           meaning_is_no_higher(then, setpoint, &goal->origin,
                                values_setpoint(&goal->origin, channel)) ||
           meaning_is_no_higher(then, setpoint, &goal->end, last) ||
           (setpoint == last && !goal->rescales && goal->end.readings[last].state != READING_OK);
}

/* The first channel that a write may put too high, whatever the device does; or 0. */
static uint8_t endangered_channel(const Goal *goal, const Values *now, size_t param,
                                  const Reading *reading)
{
    const Model *model = now->model;
    if (!goal->guards_setpoint || !goal_bears_on_setpoint(model, param))
        return 0;
    uint8_t found = 0;
    const int behaviours = model->params[param].gives_meaning ? BEHAVIOUR_COUNT : 1;
    for (int behaviour = 0; found == 0 && behaviour < behaviours; behaviour++) {
        Values then = values_copy(now);
        meaning_assume(&then, param, reading, (Behaviour)behaviour);
        for (uint8_t channel = 1;
             found == 0 && channel <= CHANNEL_LIMIT && is_channel(model, channel); channel++)
            found = channel_is_safe(goal, now, &then, channel) ? 0 : channel;
        values_free(&then);
    }
    return found;
}

/* A device may move a choice of setpoint or of decimals that a new limit leaves outside. */
static bool strands_a_choice(const Goal *goal, const Values *now, size_t param,
                             const Reading *reading)
{
    const Param *params = now->model->params;
    if (!params[param].sets_limit)
        return false;
    Values then = values_copy(now);
    values_assume(&then, param, reading);
    bool strands = false;
    FOR_EACH_CHANGE(other, goal->changes)
    {
        const Param *own = &params[other->param];
        if (!is_pending(other) || (own->write_limits_if != param &&
                                   (own->role != ROLE_SP_SELECT || own->upper.param != param)))
            continue;
        const Field field = value_field(&then, other->param);
        strands = strands ||
                  (then.readings[other->param].state == READING_OK &&
                   !value_allows(&then, other->param, &field, then.readings[other->param].count));
    }
    values_free(&then);
    return strands;
}

Status route_check(const Goal *goal, const Values *now, const Change *change, Reading *reading,
                   Error *error)
{
    const Status status = goal_parse(now, change, goal_text(change), reading, error);
    if (status != STATUS_OK)
        return status;
    if (strcmp(value_unit(now, change->param).text, change->wanted.unit.text) != 0)
        return FAIL(error, STATUS_INVALID,
                    "the unit of %s has changed on the device; enter it again", change->key);
    if (endangered_channel(goal, now, change->param, reading) != 0 ||
        strands_a_choice(goal, now, change->param, reading))
        return FAIL(error, STATUS_INVALID,
                    "%s cannot be written without the setpoint going too high for a moment; make "
                    "that change at the device",
                    change->key);
    return STATUS_OK;
}

bool route_is_reached(const Values *now, const Change *change)
{
    const Reading *held = &now->readings[change->param];
    const UnitText unit = value_unit(now, change->param);
    /* What had to be rounded is better still where the device has kept it whole. */
    const bool is_as_before = change->text == NULL && !change->is_stranded &&
                              strcmp(unit.text, change->before.unit.text) == 0 &&
                              reading_equal(held, &change->before.reading);
    return change->unsettled == UNSETTLED_NOT && strcmp(unit.text, change->wanted.unit.text) == 0 &&
           (is_as_before || reading_equal(held, &change->wanted.reading));
}

static bool is_safe_with(const Goal *goal, const Values *now, size_t setpoint, int64_t count,
                         const Change *change, const Reading *reading, uint8_t channel)
{
    Values lower = values_copy(now);
    lower.readings[setpoint].count = count;
    const uint8_t endangered = endangered_channel(goal, &lower, change->param, reading);
    values_free(&lower);
    return endangered == 0 || endangered > channel;
}

/* The highest setpoint at which a new meaning does no harm; before that, its lower limit. */
static bool find_detour(const Goal *goal, const Values *now, const Change *change, RouteStep *step)
{
    Reading reading;
    Error error;
    if (goal_parse(now, change, goal_text(change), &reading, &error) != STATUS_OK ||
        strands_a_choice(goal, now, change->param, &reading))
        return false;
    const uint8_t channel = endangered_channel(goal, now, change->param, &reading);
    size_t param = channel != 0 ? values_setpoint(now, channel) : NO_PARAM;
    if (param == NO_PARAM)
        return false;
    const Param *own = &now->model->params[param];
    const Field field = value_field(now, param);
    Reading lower = now->readings[param];
    lower.off_step = 0;
    int64_t safe = table_span(own->table, own->row).lowest;
    if (!is_safe_with(goal, now, param, safe, change, &reading, channel))
        return false;
    for (int64_t unsafe = lower.count; unsafe - safe > 1;) {
        const int64_t middle = safe + (unsafe - safe) / 2;
        *(is_safe_with(goal, now, param, middle, change, &reading, channel) ? &safe : &unsafe) =
            middle;
    }
    lower.count = LESSER(safe, field.highest);
    if (safe < field.lowest)
        param = own->lower.param;
    *step = (RouteStep){.change = param != NO_PARAM ? goal_pending(goal->changes, param) : NULL,
                        .is_detour = true};
    if (step->change == NULL)
        return false;
    step->detour = value_spell_exactly(now, param, &lower);
    return value_parse(now, param, step->detour.text, &lower, &error) == STATUS_OK &&
           !reading_equal(&lower, &now->readings[param]);
}

Status route_next(const Goal *goal, const Values *now, bool stops_at_shared, RouteStep *step,
                  Error *error)
{
    Status first_failure = STATUS_OK;
    bool has_stopped = false;
    for (Rank rank = RANK_MEANING; rank < RANK_COUNT; rank++) {
        FOR_EACH_CHANGE(change, goal->changes)
        {
            if (!is_pending(change) || rank_of(goal, change) != rank)
                continue;
            Reading reading;
            Error later;
            *step = (RouteStep){.change = change};
            if (stops_at_shared && change->is_shared &&
                now->model->params[change->param].role == ROLE_SP_SELECT) {
                has_stopped = true;
                continue;
            }
            const Status status = route_is_reached(now, change)
                                      ? STATUS_OK
                                      : route_check(goal, now, change, &reading,
                                                    first_failure == STATUS_OK ? error : &later);
            if (status == STATUS_OK)
                return STATUS_OK;
            first_failure = first_failure == STATUS_OK ? status : first_failure;
        }
        if (rank != RANK_MEANING || first_failure == STATUS_OK)
            continue;
        /* Nothing else is written until it will mean what it should. */
        FOR_EACH_CHANGE(change, goal->changes)
        if (is_pending(change) && rank_of(goal, change) == RANK_MEANING &&
            find_detour(goal, now, change, step))
            return STATUS_OK;
        return first_failure;
    }
    *step = (RouteStep){.change = NULL};
    return has_stopped ? STATUS_OK : first_failure;
}

static Status rehearse(const Goal *goal, Behaviour behaviour, Error *error)
{
    Changes copy = *goal->changes;
    copy.items = memory_new(copy.count, sizeof(Change));
    for (size_t i = 0; i < copy.count; i++)
        copy.items[i] = goal->changes->items[i];
    Goal own = *goal;
    own.changes = &copy;
    Values now = values_copy(&goal->start);
    RouteStep step;
    Status status = route_next(&own, &now, false, &step, error);
    for (; status == STATUS_OK && step.change != NULL;
         status = route_next(&own, &now, false, &step, error)) {
        const size_t param = step.change->param;
        Change *real = goal->changes->items + (step.change - copy.items);
        Reading reading = step.change->wanted.reading;
        step.change->is_done = !step.is_detour;
        if (step.is_detour &&
            value_parse(&now, param, step.detour.text, &reading, error) == STATUS_OK &&
            real->on_the_way.reading.state != READING_OK)
            real->on_the_way = change_state(&now, param, &reading);
        if (now.model->params[param].row->readable)
            meaning_assume(&now, param, &reading, behaviour);
        /* What only the device can tell must not refuse a value here; it is checked on the way. */
        for (size_t i = 0; now.model->params[param].gives_meaning && i < now.model->count; i++) {
            const Change *other = goal_pending(&copy, i);
            if (other == NULL || now.model->params[i].table->kind != TABLE_CODES ||
                !model_takes_meaning(now.model, i, param))
                continue;
            const Decimal finer = other->wanted.reading.step;
            if (other->wanted.reading.state == READING_OK &&
                decimal_compare(finer, now.readings[i].step) < 0)
                now.readings[i] = (Reading){
                    READING_OK, decimal_count_down(reading_value(&now.readings[i]), finer),
                    .step = finer};
            else if (other->loss == LOSS_UNKNOWN && now.model->params[i].sets_limit)
                now.readings[i].state = READING_UNAVAILABLE;
        }
    }
    values_free(&now);
    free(copy.items);
    return status;
}

Status route_rehearse(const Goal *goal, Error *error)
{
    const Status status = rehearse(goal, KEEPS_COUNTS, error);
    return status == STATUS_OK && goal->rescales ? rehearse(goal, KEEPS_VALUES, error) : status;
}
