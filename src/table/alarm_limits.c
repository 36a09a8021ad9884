#include "table/alarm_limits.h"

#include <string.h>

#include "base/text.h"
#include "table/explain.h"

typedef struct {
    size_t items[ALARM_NEEDS_LIMIT];
    size_t count;
} Rows;

static bool rows_have(const Rows *rows, size_t param)
{
    for (size_t i = 0; i < rows->count; i++)
        if (rows->items[i] == param)
            return true;
    return false;
}

static void rows_add(Rows *rows, size_t param)
{
    if (param != NO_PARAM && rows->count < ALARM_NEEDS_LIMIT && !rows_have(rows, param))
        rows->items[rows->count++] = param;
}

/* The settings that decide what a limit does, itself among them. */
static void add_settings(const Model *model, size_t limit, Rows *rows)
{
    const Param *param = &model->params[limit];
    rows_add(rows, limit);
    rows_add(rows, param->trip->hysteresis);
    rows_add(rows, param->trip->clears);
    rows_add(rows, param->trip->latched_by);
    for (size_t i = 0; i < param->trip->rule->case_count; i++)
        rows_add(rows, param->trip->case_by[i]);
    for (const Disuse *disuse = param->disuses; disuse != NULL; disuse = disuse->next)
        rows_add(rows, disuse->by);
}

static size_t setpoint_of(const Model *model, uint8_t channel)
{
    return channel != 0 ? model_find_role(model, ROLE_SP, channel) : NO_PARAM;
}

static void add_needs(const Model *model, size_t limit, uint8_t channel, Rows *rows)
{
    const TripRule *rule = model->params[limit].trip->rule;
    add_settings(model, limit, rows);
    for (size_t i = 0; i < rule->case_count; i++)
        if (rule->cases[i].from_setpoint != 0)
            rows_add(rows, setpoint_of(model, channel));
}

/* A name in place of a number, such as OFF, is no number; nor is one whose scale is in doubt. */
static bool number_of(const Values *values, size_t param, Decimal *number)
{
    if (param == NO_PARAM || values->model->params[param].doubt != NULL ||
        !value_text(values, param).is_number)
        return false;
    *number = reading_value(&values->readings[param]);
    return true;
}

static Decimal sum(Decimal a, int sign, Decimal b)
{
    const Decimal step = {1, GREATER(a.places, b.places)};
    return (Decimal){decimal_count_down(a, step) + sign * decimal_count_down(b, step), step.places};
}

static const TripCase *case_in_force(const Values *values, const Param *param)
{
    const Trip *trip = param->trip;
    for (const Disuse *disuse = param->disuses; disuse != NULL; disuse = disuse->next)
        if (explain_clause(values, disuse->by, disuse->clause) != TRUTH_FAILS)
            return NULL;
    for (size_t i = 0; i < trip->rule->case_count; i++) {
        const TripCase *candidate = &trip->rule->cases[i];
        const Truth truth = explain_clause(values, trip->case_by[i], &candidate->clause);
        if (truth != TRUTH_FAILS)
            return truth == TRUTH_HOLDS ? candidate : NULL;
    }
    return NULL;
}

static Truth latches(const Values *values, const Trip *trip)
{
    const Clause *clause = &trip->rule->latched;
    return clause->condition.key != NULL ? explain_clause(values, trip->latched_by, clause)
                                         : TRUTH_FAILS;
}

bool alarm_limits_at(const Values *values, size_t param, const Decimal *setpoint, AlarmLimit *limit)
{
    const Trip *trip = values->model->params[param].trip;
    const TripCase *how = case_in_force(values, &values->model->params[param]);
    Decimal own;
    Decimal other;
    if (how == NULL || !number_of(values, param, &own) ||
        (trip->rule->has_off && values->readings[param].count == trip->rule->off) ||
        (how->from_setpoint != 0 && setpoint == NULL))
        return false;
    const Decimal base = how->from_setpoint != 0 ? *setpoint : (Decimal){0, 0};
    const int sign = how->from_setpoint < 0 ? -1 : 1;
    *limit = (AlarmLimit){.param = param,
                          .trips = sum(base, sign, own),
                          .is_high = how->side == TRIP_ABOVE,
                          .follows_setpoint = how->from_setpoint != 0};
    limit->clears = limit->trips;
    if (number_of(values, trip->clears, &other))
        limit->clears = sum(base, sign, other);
    else if (number_of(values, trip->hysteresis, &other))
        limit->clears = sum(limit->trips, limit->is_high ? -1 : 1, other);
    const int order = decimal_compare(limit->trips, limit->clears);
    if (how->side == TRIP_AWAY)
        limit->is_high = order > 0;
    limit->has_clears =
        (limit->is_high ? order > 0 : order < 0) && latches(values, trip) == TRUTH_FAILS;
    return how->side != TRIP_AWAY || order != 0;
}

/* Channel 0 has no setpoint. */
static bool work_out(const Values *values, size_t param, uint8_t channel, AlarmLimit *limit)
{
    Decimal setpoint;
    const bool has_setpoint = number_of(values, setpoint_of(values->model, channel), &setpoint);
    return alarm_limits_at(values, param, has_setpoint ? &setpoint : NULL, limit);
}

bool alarm_limits_watches(const Param *param, uint8_t channel)
{
    const Trip *trip = param->trip;
    return trip != NULL && !trip->rule->aside && channel >= trip->first_channel &&
           channel <= trip->last_channel;
}

size_t alarm_limits_of(const Values *values, uint8_t channel, AlarmLimit *limits)
{
    size_t count = 0;
    for (size_t i = 0; i < values->model->count && count < ALARM_LIMIT_COUNT; i++)
        if (alarm_limits_watches(&values->model->params[i], channel) &&
            work_out(values, i, channel, &limits[count]))
            count++;
    return count;
}

size_t alarm_limits_needs(const Model *model, uint8_t channel, size_t *params)
{
    Rows rows = {0};
    for (size_t i = 0; i < model->count; i++)
        if (alarm_limits_watches(&model->params[i], channel))
            add_needs(model, i, channel, &rows);
    memcpy(params, rows.items, rows.count * sizeof *params);
    return rows.count;
}

/* Limits whose cases hang on one row, the alarm's type, are one alarm. */
static bool same_alarm(const Trip *a, const Trip *b)
{
    return a == b || (a->case_by[0] != NO_PARAM && a->case_by[0] == b->case_by[0]);
}

bool alarm_limits_are_band(const Param *a, const Param *b)
{
    return same_alarm(a->trip, b->trip) ||
           (a->channel == b->channel && LESSER(a->role, b->role) == ROLE_ALARM_HIGH &&
            GREATER(a->role, b->role) == ROLE_ALARM_LOW);
}

/*
 * The limits of the one alarm that a row sets; none for a row that several alarms share. A limit
 * that stands aside counts only for its own numbers.
 */
static Rows limits_around(const Model *model, size_t param)
{
    const Trip *alarm = NULL;
    for (size_t i = 0; i < model->count; i++) {
        const Trip *trip = model->params[i].trip;
        Rows settings = {0};
        if (trip == NULL ||
            (trip->rule->aside && i != param && trip->clears != param && trip->hysteresis != param))
            continue;
        add_settings(model, i, &settings);
        if (rows_have(&settings, param) && alarm != NULL && !same_alarm(alarm, trip))
            return (Rows){0};
        if (rows_have(&settings, param))
            alarm = trip;
    }
    Rows limits = {0};
    for (size_t i = 0; alarm != NULL && i < model->count; i++)
        if (model->params[i].trip != NULL && same_alarm(alarm, model->params[i].trip))
            rows_add(&limits, i);
    return limits;
}

size_t alarm_limits_needs_around(const Model *model, size_t param, size_t *params)
{
    const Rows limits = limits_around(model, param);
    Rows rows = {0};
    for (size_t i = 0; i < limits.count; i++)
        add_needs(model, limits.items[i], model->params[limits.items[i]].trip->first_channel,
                  &rows);
    memcpy(params, rows.items, rows.count * sizeof *params);
    return rows.count;
}

/* 0 for a limit that several channels share, each with its own setpoint. */
static uint8_t sole_channel(const Trip *trip)
{
    return trip->first_channel == trip->last_channel ? trip->first_channel : 0;
}

bool alarm_limits_in_force(const Values *values, size_t param)
{
    const Param *own = &values->model->params[param];
    return own->trip != NULL && case_in_force(values, own) != NULL;
}

static ValueText with_unit(const Values *values, const AlarmLimit *limit)
{
    const UnitText unit = value_unit(values, limit->param);
    ValueText out = {.text = ""};
    text_format(out.text, sizeof out.text, "%s%s%s", decimal_text(limit->trips).text,
                unit.text[0] != '\0' ? " " : "", unit.text);
    return out;
}

static void spell_single(const Values *values, const AlarmLimit *limit, char *out, size_t size)
{
    text_format(out, size, limit->is_high ? _("trips above %s") : _("trips below %s"),
                with_unit(values, limit).text);
    if (limit->has_clears)
        text_append(out, size, limit->is_high ? _(", clears below %s") : _(", clears above %s"),
                    decimal_text(limit->clears).text);
}

static void spell_band(const Values *values, const AlarmLimit *low, const AlarmLimit *high,
                       char *out, size_t size)
{
    text_format(out, size, _("trips below %s or above %s"), decimal_text(low->trips).text,
                with_unit(values, high).text);
    if (decimal_compare(low->trips, high->trips) > 0)
        text_append(out, size, "%s", _(", so always"));
    else if (low->has_clears && high->has_clears && decimal_compare(low->clears, high->clears) > 0)
        text_append(out, size, "%s", _(", and never clears"));
    else if (low->has_clears && high->has_clears)
        text_append(out, size, _(", clears from %s to %s"), decimal_text(low->clears).text,
                    decimal_text(high->clears).text);
}

static bool spell(const Values *values, const Rows *rows, char *out, size_t size)
{
    AlarmLimit found[2];
    size_t count = 0;
    for (size_t i = 0; i < rows->count; i++) {
        const Param *param = &values->model->params[rows->items[i]];
        if (case_in_force(values, param) == NULL)
            continue;
        /* Half of a band would pass for the whole alarm. */
        if (count == COUNT_OF(found) ||
            !work_out(values, rows->items[i], sole_channel(param->trip), &found[count++]))
            return false;
    }
    if (count == 0 || (count == 2 && found[0].is_high == found[1].is_high))
        return false;
    if (count == 1)
        spell_single(values, &found[0], out, size);
    else
        spell_band(values, &found[found[0].is_high], &found[found[1].is_high], out, size);
    if (latches(values, values->model->params[found[0].param].trip) == TRUTH_HOLDS)
        text_append(out, size, "%s", _(", and stays until it is reset"));
    return true;
}

bool alarm_limits_spell(const Values *values, size_t param, const Reading *wanted, char *out,
                        size_t size)
{
    const Rows limits = limits_around(values->model, param);
    if (limits.count == 0 || wanted == NULL)
        return spell(values, &limits, out, size);
    Values supposed = values_copy(values);
    values_assume(&supposed, param, wanted);
    const bool known = spell(&supposed, &limits, out, size);
    values_free(&supposed);
    return known;
}
