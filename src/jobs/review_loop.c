#include "jobs/review_loop.h"

#include <string.h>

#include "jobs/review_range.h"

/* 0 where its unit is no time. */
static int64_t seconds_in(const Values *values, size_t param)
{
    const UnitText unit = value_unit(values, param);
    return strcmp(unit.text, "s") == 0 ? 1 : strcmp(unit.text, "min") == 0 ? 60 : 0;
}

/* A time of 0 switches its action off. One doubt about both times leaves their order sure. */
static bool time_of(const ReviewDraft *draft, size_t param, size_t other, Decimal *time)
{
    const Values *values = draft->values;
    const char *doubt = draft->model->params[param].doubt;
    const char *other_doubt = draft->model->params[other].doubt;
    *time = reading_value(&values->readings[param]);
    const bool shares_doubt =
        doubt != NULL && other_doubt != NULL && strcmp(doubt, other_doubt) == 0;
    const bool is_known = shares_doubt && value_text(values, param).is_number
                              ? review_is_used(values, param)
                              : review_number(draft, param, time);
    return is_known && time->units > 0;
}

/* With no band, a loop switches on and off, and its times do not count. */
static bool is_on_off(const ReviewDraft *draft, uint8_t channel)
{
    const size_t band = model_find_role(draft->model, ROLE_BAND, channel);
    int64_t count = 0;
    return values_count(draft->values, band, &count) &&
           (count == 0 || !review_is_used(draft->values, band));
}

static void check_times(const ReviewDraft *draft, uint8_t channel)
{
    const size_t integral = model_find_role(draft->model, ROLE_INTEGRAL, channel);
    const size_t derivative = model_find_role(draft->model, ROLE_DERIVATIVE, channel);
    if (integral == NO_PARAM || derivative == NO_PARAM || is_on_off(draft, channel))
        return;
    const int64_t integral_unit = seconds_in(draft->values, integral);
    const int64_t derivative_unit = seconds_in(draft->values, derivative);
    Decimal reset;
    Decimal rate;
    if (integral_unit == 0 || derivative_unit == 0) {
        review_leave(draft, "%s", _("The PID times were not compared: their unit is not known."));
        return;
    }
    if (!time_of(draft, integral, derivative, &reset) ||
        !time_of(draft, derivative, integral, &rate) ||
        decimal_compare(decimal_times(rate, derivative_unit),
                        decimal_times(reset, integral_unit)) <= 0)
        return;
    review_object(draft,
                  (Objection){SEVERITY_WARNING, "derivative-above-integral",
                              ROWS(derivative, integral),
                              .consequence = _("The output jumps at every small change, and the "
                                               "loop may swing."),
                              .cure = _("The two may have been swapped. The derivative time is "
                                        "usually a quarter of the integral time or less.")},
                  _("The derivative time of %s (%s) is above the integral time of %s (%s)."),
                  review_value(draft, derivative), draft->model->params[derivative].key,
                  review_value(draft, integral), draft->model->params[integral].key);
}

static void check_limits(const ReviewDraft *draft, uint8_t channel)
{
    const Param *params = draft->model->params;
    const size_t low = model_find_role(draft->model, ROLE_SP_LOW, channel);
    const size_t high = model_find_role(draft->model, ROLE_SP_HIGH, channel);
    Decimal lowest;
    Decimal highest;
    MeasuringTop top;
    if (!review_number(draft, high, &highest))
        return;
    if (review_number(draft, low, &lowest) && review_can_compare(draft, low, high) &&
        decimal_compare(lowest, highest) > 0)
        review_object(draft,
                      (Objection){SEVERITY_ERROR, "setpoint-limits-crossed", ROWS(low, high),
                                  .consequence = _("No setpoint is within them."),
                                  .cure = _("Set the low limit below the high one.")},
                      _("The lower setpoint limit of %s (%s) is above the upper one of %s (%s)."),
                      review_value(draft, low), params[low].key, review_value(draft, high),
                      params[high].key);
    /* At the end of its field, it is as it left the factory, and says nothing about this sensor. */
    if (draft->values->readings[high].count < value_field(draft->values, high).highest &&
        review_range_top(draft, channel, high, &top) && decimal_compare(highest, top.highest) > 0)
        review_object(
            draft,
            (Objection){SEVERITY_WARNING, "limit-beyond-range", ROWS(high, top.row),
                        .consequence = _("An operator can set a setpoint that is never measured."),
                        .cure =
                            _("Lower the limit to what the plant and the sensor stand, or check "
                              "the input's settings.")},
            _("The upper setpoint limit of %s (%s) is beyond the measuring range, which ends at %s "
              "(%s)."),
            review_value(draft, high), params[high].key, review_amount(draft, high, top.highest),
            params[top.row].key);
}

void review_check_loop(const ReviewDraft *draft, uint8_t channel)
{
    check_times(draft, channel);
    check_limits(draft, channel);
}
