#include "jobs/review_alarms.h"

#include <stdlib.h>
#include <string.h>

#include "jobs/review_range.h"
#include "table/alarm_limits.h"

/* A finding names the rows of so many alarms that could be the missing one. */
enum { ALARMS_NAMED = 4 };

static const Decimal ZERO = {0, 0};

static const char *key_of(const ReviewDraft *draft, size_t param)
{
    return draft->model->params[param].key;
}

/* It is given the limit at a setpoint of 0: a deviation is wrong at any setpoint, or at none. */
static void check_deviation(const ReviewDraft *draft, const AlarmLimit *limit)
{
    const Trip *trip = draft->model->params[limit->param].trip;
    const int order = decimal_compare(limit->trips, ZERO);
    if (!limit->follows_setpoint || (limit->is_high ? order > 0 : order < 0))
        return;
    review_object(
        draft,
        (Objection){SEVERITY_ERROR, "alarm-at-setpoint", ROWS(limit->param, trip->case_by[0]),
                    .consequence = _("The alarm stands in normal running, so it warns of nothing, "
                                     "and whatever it switches stays switched."),
                    .cure = _("This limit counts from the setpoint: check its sign, and the "
                              "alarm's type.")},
        limit->is_high ? _("With a deviation of %s (%s), the high alarm is not above the setpoint.")
                       : _("With a deviation of %s (%s), the low alarm is not below the setpoint."),
        review_value(draft, limit->param), key_of(draft, limit->param));
}

static void check_hysteresis(const ReviewDraft *draft, const AlarmLimit *limit, const Aim *setpoint)
{
    const Trip *trip = draft->model->params[limit->param].trip;
    const int side = limit->is_high ? 1 : -1;
    const size_t back = trip->clears != NO_PARAM ? trip->clears : trip->hysteresis;
    if (!limit->has_clears || side * decimal_compare(limit->trips, setpoint->value) <= 0 ||
        side * decimal_compare(limit->clears, setpoint->value) >= 0)
        return;
    review_object(
        draft,
        (Objection){SEVERITY_WARNING, "alarm-never-clears", ROWS(back, limit->param),
                    .consequence = _("Once it has come, the alarm stays although the plant is back "
                                     "at its setpoint."),
                    .cure = _("Make the hysteresis smaller than the distance from the setpoint to "
                              "the limit.")},
        _("The alarm at %s (%s) clears only at %s, on the other side of the setpoint of %s."),
        review_amount(draft, limit->param, limit->trips), key_of(draft, limit->param),
        review_amount(draft, limit->param, limit->clears), review_value(draft, setpoint->param));
}

static void check_reach(const ReviewDraft *draft, uint8_t channel, const AlarmLimit *limit)
{
    MeasuringTop top;
    if (!limit->is_high || !review_range_top(draft, channel, limit->param, &top) ||
        decimal_compare(limit->trips, top.highest) <= 0)
        return;
    review_object(
        draft,
        (Objection){SEVERITY_ERROR, "alarm-beyond-range", ROWS(limit->param, top.row),
                    .consequence = _("No measured value reaches the limit, so it does not protect "
                                     "the plant."),
                    .cure =
                        _("Lower the limit to what the plant and the sensor stand, or check the "
                          "input's settings.")},
        _("The high alarm at %s (%s) is beyond the measuring range, which ends at %s (%s)."),
        review_amount(draft, limit->param, limit->trips), key_of(draft, limit->param),
        review_amount(draft, limit->param, top.highest), key_of(draft, top.row));
}

static void check_band(const ReviewDraft *draft, uint8_t channel, const AlarmLimit *low)
{
    const Param *params = draft->model->params;
    for (size_t i = 0; !low->is_high && !low->follows_setpoint && i < draft->model->count; i++) {
        AlarmLimit high;
        if (!alarm_limits_watches(&params[i], channel) ||
            !alarm_limits_are_band(&params[i], &params[low->param]) ||
            !alarm_limits_at(draft->values, i, NULL, &high) || !high.is_high ||
            !review_same_unit(draft, i, low->param) || decimal_compare(low->trips, high.trips) <= 0)
            continue;
        review_object(draft,
                      (Objection){SEVERITY_ERROR, "alarm-limits-crossed", ROWS(low->param, i),
                                  .consequence = _("The alarm stands at every value."),
                                  .cure = _("Set the low limit below the high one.")},
                      _("The low alarm at %s (%s) is above the high alarm at %s (%s)."),
                      review_value(draft, low->param), key_of(draft, low->param),
                      review_value(draft, i), key_of(draft, i));
    }
}

/* Notes what keeps a limit from being worked out. */
static void note_gaps(const ReviewDraft *draft, size_t param)
{
    const Values *values = draft->values;
    const Param *own = &draft->model->params[param];
    const size_t type = own->trip->case_by[0];
    Decimal number;
    if (alarm_limits_in_force(values, param))
        review_number(draft, param, &number);
    if (!review_is_used(values, param) || !value_text(values, param).has_value)
        return;
    if (type != NO_PARAM && !value_text(values, type).has_value)
        draft->is_missing[type] = true;
    for (const Disuse *disuse = own->disuses; disuse != NULL; disuse = disuse->next)
        if (disuse->by != NO_PARAM && !value_text(values, disuse->by).has_value)
            draft->is_missing[disuse->by] = true;
}

void review_check_alarms(const ReviewDraft *draft, uint8_t channel, const Aims *aims)
{
    const Aim *in_use = aims->count > 0 && aims->items[0].kind == AIM_IN_USE ? aims->items : NULL;
    for (size_t i = 0; i < draft->model->count; i++) {
        AlarmLimit limit;
        if (!alarm_limits_watches(&draft->model->params[i], channel))
            continue;
        const Aim *setpoint =
            in_use != NULL && review_same_unit(draft, i, in_use->param) ? in_use : NULL;
        note_gaps(draft, i);
        if (alarm_limits_at(draft->values, i, &ZERO, &limit))
            check_deviation(draft, &limit);
        if (!alarm_limits_at(draft->values, i, setpoint != NULL ? &setpoint->value : NULL, &limit))
            continue;
        check_reach(draft, channel, &limit);
        check_band(draft, channel, &limit);
        if (setpoint != NULL)
            check_hysteresis(draft, &limit, setpoint);
    }
}

static void object_unguarded(const ReviewDraft *draft, const size_t *rows, size_t count,
                             const char *text)
{
    review_object(draft,
                  (Objection){SEVERITY_WARNING, "no-high-alarm", rows, count,
                              .consequence = _("If a relay sticks or the sensor slips out, nothing "
                                               "here reports the overheating."),
                              .cure = _("Set up a high alarm, unless a separate limiter guards the "
                                        "plant.")},
                  "%s", text);
}

/* For a device whose alarms cannot be switched off, and are put out of the way instead. */
static void check_parked(const ReviewDraft *draft)
{
    size_t parked = NO_PARAM;
    for (size_t i = 0; i < draft->model->count; i++) {
        AlarmLimit limit;
        if (!alarm_limits_watches(&draft->model->params[i], 1) ||
            !alarm_limits_at(draft->values, i, &ZERO, &limit) || !limit.is_high)
            continue;
        const Field field = value_field(draft->values, i);
        if (strncmp(field.unit.text, "°", strlen("°")) != 0 || !field.has_upper ||
            draft->values->readings[i].count < field.highest)
            return;
        parked = parked != NO_PARAM || limit.follows_setpoint ? parked : i;
    }
    if (parked != NO_PARAM)
        object_unguarded(draft, &parked, 1,
                         arena_format(&draft->review->arena,
                                      _("In effect there is no over-temperature alarm: %s is %s, "
                                        "the most that it can be."),
                                      key_of(draft, parked), review_value(draft, parked)));
}

/* A row that the device lacks is an alarm that it lacks, as long as it has any. */
static bool may_guard(const ReviewDraft *draft, const Rule *rule)
{
    return value_text(draft->values, rule->tests[0].param).has_value &&
           review_holds(draft, rule) != TRUTH_FAILS;
}

static size_t add_known_rows(const ReviewDraft *draft, const Rule *rule, size_t *rows)
{
    size_t *own = memory_new(2 * rule->test_count, sizeof *own);
    const size_t count = rules_rows(rule, own);
    size_t known = 0;
    for (size_t i = 0; i < count; i++)
        if (value_text(draft->values, own[i]).has_value)
            rows[known++] = own[i];
    free(own);
    return known;
}

void review_check_guard(const ReviewDraft *draft)
{
    const Rules *rules = draft->rules;
    const Rule *first = NULL;
    for (size_t i = 0; i < rules->count; i++) {
        const Rule *rule = &rules->items[i];
        if (rule->kind == RULE_GUARDED && may_guard(draft, rule))
            return;
        first = first == NULL && rule->kind == RULE_GUARDED ? rule : first;
    }
    if (first == NULL) {
        check_parked(draft);
        return;
    }
    size_t *rows = memory_new(2 * first->test_count * ALARMS_NAMED, sizeof *rows);
    size_t count = 0;
    for (const Rule *rule = first; rule < rules->items + rules->count &&
                                   rule - first < ALARMS_NAMED && rule->entry == first->entry;
         rule++)
        count += add_known_rows(draft, rule, rows + count);
    if (count > 0)
        object_unguarded(draft, rows, count, _("There is no over-temperature alarm at all."));
    else
        draft->is_missing[first->tests[0].param] = true;
    free(rows);
}
