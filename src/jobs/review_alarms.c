#include "jobs/review_alarms.h"

#include "jobs/review_range.h"
#include "table/alarm_limits.h"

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
            !review_can_compare(draft, i, low->param) ||
            decimal_compare(low->trips, high.trips) <= 0)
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
    Decimal number;
    if (alarm_limits_in_force(values, param) && review_number(draft, param, &number)) {
        review_number(draft, own->trip->hysteresis, &number);
        review_number(draft, own->trip->clears, &number);
        review_knows_code(draft, own->trip->latched_by);
    }
    if (!review_is_used(values, param) || !value_text(values, param).has_value)
        return;
    review_knows_code(draft, own->trip->case_by[0]);
    for (const Disuse *disuse = own->disuses; disuse != NULL; disuse = disuse->next)
        review_knows_code(draft, disuse->by);
}

void review_check_alarms(const ReviewDraft *draft, uint8_t channel, const Aims *aims)
{
    const Aim *in_use = aims->count > 0 && !aims->items[0].is_segment && !aims->items[0].is_spare
                            ? aims->items
                            : NULL;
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
