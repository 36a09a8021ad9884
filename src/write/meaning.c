#include "write/meaning.h"

#include <stdlib.h>

#include "base/text.h"
#include "table/unit.h"

typedef enum { SCALE_UNKNOWN, SCALE_CELSIUS, SCALE_FAHRENHEIT } Scale;
typedef enum { ROUND_DOWN, ROUND_NEAREST, ROUND_UP } Rounding;

enum { MOST_DECIMALS = 3 };
static const Decimal MILLIONTH = {1, DECIMAL_MAX_PLACES};
static const int64_t FREEZING_POINT = 32000000;
/* Far beyond any temperature, and small enough to be multiplied. */
static const int64_t LARGEST = INT64_C(1) << 56U;

/* An exact number of millionths: above / below. */
typedef struct {
    int64_t above;
    int64_t below;
} Fraction;

static int64_t millionths(Decimal value)
{
    const int64_t count = decimal_count_down(value, MILLIONTH);
    return GREATER(LESSER(count, LARGEST), -LARGEST);
}

static Fraction converted(Decimal value, Scale from, Scale to, bool is_difference)
{
    const int64_t zero = is_difference ? 0 : FREEZING_POINT;
    if (from == to)
        return (Fraction){millionths(value), 1};
    return from == SCALE_CELSIUS ? (Fraction){9 * millionths(value) + 5 * zero, 5}
                                 : (Fraction){5 * (millionths(value) - zero), 9};
}

static int64_t count_of(Fraction value, Decimal step, Rounding rounding, bool *is_exact)
{
    const int64_t size = value.below * millionths(step);
    const int64_t rest = (value.above % size + size) % size;
    *is_exact = rest == 0;
    return (value.above - rest) / size +
           (rounding == ROUND_UP ? rest > 0 : rounding == ROUND_NEAREST && 2 * rest >= size);
}

static Scale scale_of(const Values *values, size_t param)
{
    const UnitText unit = value_unit(values, param);
    return text_starts_with(unit.text, "°C")   ? SCALE_CELSIUS
           : text_starts_with(unit.text, "°F") ? SCALE_FAHRENHEIT
                                               : SCALE_UNKNOWN;
}

static bool row_differs(const Values *a, const Values *b, size_t param)
{
    return param != NO_PARAM && a->readings[param].state == READING_OK &&
           b->readings[param].state == READING_OK &&
           a->readings[param].count != b->readings[param].count;
}

/* The row with that gift to the parameter which differs between the two, or NO_PARAM. */
static size_t changed_giver(const Values *a, const Values *b, size_t param, Gift gift)
{
    const Model *model = a->model;
    for (size_t i = 0; model->params[param].table->kind == TABLE_CODES && i < model->count; i++)
        if (model->params[i].row->gives == gift && row_differs(a, b, i) &&
            model_takes_meaning(model, param, i))
            return i;
    return NO_PARAM;
}

bool meaning_differs(const Values *a, const Values *b, size_t param)
{
    const Param *own = &a->model->params[param];
    return row_differs(a, b, own->factor.param) || row_differs(a, b, own->unit_from) ||
           row_differs(a, b, own->per_from) || row_differs(a, b, own->choices_from) ||
           changed_giver(a, b, param, GIVES_DECIMALS) != NO_PARAM ||
           changed_giver(a, b, param, GIVES_SENSOR) != NO_PARAM;
}

static Decimal step_under(const Values *from, const Values *to, size_t param)
{
    const size_t decimals = changed_giver(from, to, param, GIVES_DECIMALS);
    if (decimals != NO_PARAM)
        return (Decimal){1,
                         (uint8_t)GREATER(LESSER(to->readings[decimals].count, MOST_DECIMALS), 0)};
    return from->model->params[param].table->kind == TABLE_CODES ? from->readings[param].step
                                                                 : value_field(to, param).step;
}

/* A setpoint and its limits are rounded down. Nothing else is rounded to 0, which often means off.
 */
static Loss carry(const Values *from, const Values *to, size_t param, bool rounds_up,
                  Reading *reading)
{
    const Param *own = &from->model->params[param];
    const Reading *held = &from->readings[param];
    *reading = (Reading){READING_OK, held->count, .step = step_under(from, to, param)};
    if (row_differs(from, to, own->choices_from))
        return text_equal(value_text(from, param).text, value_text_of(to, param, reading).text)
                   ? LOSS_NONE
                   : LOSS_UNKNOWN;
    if (labels_by_code(&own->row->specials, held->count) != NULL)
        return LOSS_NONE;
    /* A rate that is not set stays so under any time base. */
    if (row_differs(from, to, own->per_from))
        return held->count == 0 ? LOSS_NONE : LOSS_UNKNOWN;
    const bool has_new_unit = row_differs(from, to, own->unit_from);
    const Scale before = has_new_unit ? scale_of(from, param) : SCALE_CELSIUS;
    const Scale after = has_new_unit ? scale_of(to, param) : SCALE_CELSIUS;
    const Degrees degrees = unit_degrees(from, param);
    if (before == SCALE_UNKNOWN || after == SCALE_UNKNOWN ||
        (before != after && degrees == DEGREES_UNSTATED))
        return LOSS_UNKNOWN;
    const bool is_setpoint = own->role == ROLE_SP || own->role == ROLE_SETPOINT ||
                             own->role == ROLE_SP_LOW || own->role == ROLE_SP_HIGH;
    const Fraction value =
        converted(reading_value(held), before, after, degrees == DEGREES_DIFFERENCE);
    bool is_exact = true;
    reading->count = count_of(value, reading->step,
                              rounds_up     ? ROUND_UP
                              : is_setpoint ? ROUND_DOWN
                                            : ROUND_NEAREST,
                              &is_exact);
    if (!is_exact && !is_setpoint && reading->count == 0)
        reading->count = value.above > 0 ? 1 : -1;
    return is_exact ? LOSS_NONE : LOSS_INEXACT;
}

Loss meaning_carry(const Values *from, const Values *to, size_t param, Reading *reading)
{
    return carry(from, to, param, false, reading);
}

static void follow(const Values *before, const Values *values, size_t param, Behaviour behaviour)
{
    const Reading *held = &before->readings[param];
    const bool sends_decimals = values->model->params[param].table->kind == TABLE_CODES;
    Reading *reading = &values->readings[param];
    bool is_exact = true;
    if (behaviour == KEEPS_VALUES && carry(before, values, param, true, reading) != LOSS_UNKNOWN)
        return;
    *reading = (Reading){READING_OK, held->count, .step = step_under(before, values, param)};
    if (behaviour == KEEPS_NUMBERS)
        reading->count = count_of((Fraction){millionths(reading_value(held)), 1}, reading->step,
                                  ROUND_UP, &is_exact);
    else if (sends_decimals && behaviour >= KEEPS_COUNTS_AS_WHOLES)
        reading->step = (Decimal){1, behaviour == KEEPS_COUNTS_AS_WHOLES ? 0 : 2};
}

void meaning_assume(const Values *values, size_t param, const Reading *reading, Behaviour behaviour)
{
    const Model *model = values->model;
    Values before = model->params[param].gives_meaning ? values_copy(values) : (Values){0};
    values_assume(values, param, reading);
    for (size_t i = 0; before.model != NULL && i < model->count; i++)
        if (before.readings[i].state == READING_OK && model_takes_meaning(model, i, param) &&
            meaning_differs(&before, values, i))
            follow(&before, values, i, behaviour);
    values_free(&before);
}

/* In ninths of a millionth of a degree Celsius. */
static int64_t real_degrees(const Values *values, size_t param, bool at_most)
{
    const int64_t number = millionths(reading_value(&values->readings[param]));
    const int64_t as_celsius = 9 * number;
    const int64_t as_fahrenheit = 5 * (number - FREEZING_POINT);
    const Scale scale = scale_of(values, param);
    if (scale != SCALE_UNKNOWN)
        return scale == SCALE_CELSIUS ? as_celsius : as_fahrenheit;
    return at_most ? GREATER(as_celsius, as_fahrenheit) : LESSER(as_celsius, as_fahrenheit);
}

bool meaning_is_no_higher(const Values *a, size_t param_a, const Values *b, size_t param_b)
{
    if (param_a == NO_PARAM || param_b == NO_PARAM || a->readings[param_a].state != READING_OK ||
        b->readings[param_b].state != READING_OK)
        return false;
    if (!row_differs(a, b, a->model->params[param_a].unit_from) &&
        changed_giver(a, b, param_a, GIVES_SENSOR) == NO_PARAM)
        return decimal_compare(reading_value(&a->readings[param_a]),
                               reading_value(&b->readings[param_b])) <= 0;
    return real_degrees(a, param_a, true) <= real_degrees(b, param_b, false);
}

static bool may_be_converted_from(const Reading *reading, Decimal number)
{
    static const Scale scales[][2] = {{SCALE_CELSIUS, SCALE_CELSIUS},
                                      {SCALE_CELSIUS, SCALE_FAHRENHEIT},
                                      {SCALE_FAHRENHEIT, SCALE_CELSIUS}};
    /* With a new unit and new decimals, it may have been rounded to whole degrees in between. */
    const int64_t slack = 2 * GREATER(decimal_count_up((Decimal){1, 0}, reading->step), 1);
    bool may = false;
    for (int places = 0; places <= MOST_DECIMALS; places++) {
        const Decimal shifted = {number.units, (uint8_t)places};
        const bool is_plausible = places == number.places || places == reading->step.places;
        for (size_t i = 0; is_plausible && i < 2 * COUNT_OF(scales); i++) {
            bool is_exact = true;
            const int64_t count =
                count_of(converted(shifted, scales[i / 2][0], scales[i / 2][1], i % 2 == 1),
                         reading->step, ROUND_NEAREST, &is_exact);

            may = may || llabs(count - reading->count) <= slack;
        }
    }
    return may;
}

bool meaning_may_stem_from(const Reading *reading, Decimal number)
{
    /* What does not fit on the way, as it is or in °F, ends at the display's last count. */
    const Decimal end = {number.units < 0 ? -1999 : 9999,
                         GREATER(number.places, reading->step.places)};
    const bool may_not_fit =
        2 * llabs(millionths(number)) + FREEZING_POINT > llabs(millionths(end));
    return may_be_converted_from(reading, number) ||
           (may_not_fit && may_be_converted_from(reading, end));
}
