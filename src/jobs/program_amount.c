#include "jobs/program_amount.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "table/scaled.h"

enum { MOST_PLACES = 15 };
static const Amount NONE = {0};

static int64_t common_divisor(int64_t a, int64_t b)
{
    while (b != 0) {
        const int64_t rest = a % b;
        a = b;
        b = rest;
    }
    return GREATER(llabs(a), 1);
}

Amount amount_of(int64_t top, int64_t bottom)
{
    if (bottom == 0 || top == INT64_MIN || bottom == INT64_MIN)
        return NONE;
    const int64_t divisor = common_divisor(top, bottom) * (bottom < 0 ? -1 : 1);
    return (Amount){.top = top / divisor, .bottom = bottom / divisor};
}

Amount amount_of_decimal(Decimal value)
{
    return amount_of(value.units, decimal_power_of_ten(value.places).units);
}

Amount amount_held(const Values *values, size_t param)
{
    if (param == NO_PARAM || !value_text(values, param).is_number)
        return NONE;
    const Reading *reading = &values->readings[param];
    return reading->off_step != 0 ? amount_parse(value_spell_exactly(values, param, reading).text)
                                  : amount_of_decimal(reading_value(reading));
}

bool amount_is_given(Amount amount)
{
    return amount.bottom != 0;
}

bool amount_equal(Amount a, Amount b)
{
    return amount_is_given(a) && a.top == b.top && a.bottom == b.bottom;
}

static Amount result_of(Amount a, Amount b, int64_t top, int64_t bottom)
{
    Amount result = amount_of(top, bottom);
    result.is_off_step = a.is_off_step || b.is_off_step;
    return result;
}

Amount amount_plus(Amount a, Amount b)
{
    const int64_t shared = common_divisor(a.bottom, b.bottom);
    int64_t left = 0;
    int64_t right = 0;
    int64_t bottom = 0;
    if (__builtin_mul_overflow(a.top, b.bottom / shared, &left) ||
        __builtin_mul_overflow(b.top, a.bottom / shared, &right) ||
        __builtin_mul_overflow(a.bottom / shared, b.bottom, &bottom) ||
        __builtin_add_overflow(left, right, &left))
        return NONE;
    return result_of(a, b, left, bottom);
}

Amount amount_distance(Amount a, Amount b)
{
    b.top = -b.top;
    Amount distance = amount_plus(a, b);
    distance.top = llabs(distance.top);
    return distance;
}

Amount amount_times(Amount a, Amount b)
{
    const int64_t first = common_divisor(a.top, b.bottom);
    const int64_t second = common_divisor(b.top, a.bottom);
    int64_t top = 0;
    int64_t bottom = 0;
    if (__builtin_mul_overflow(a.top / first, b.top / second, &top) ||
        __builtin_mul_overflow(a.bottom / second, b.bottom / first, &bottom))
        return NONE;
    return result_of(a, b, top, bottom);
}

Amount amount_over(Amount a, Amount b)
{
    return amount_is_given(b)
               ? amount_times(
                     a, (Amount){.top = b.bottom, .bottom = b.top, .is_off_step = b.is_off_step})
               : NONE;
}

Amount amount_parse(const char *text)
{
    const bool is_off_step = text_starts_with(text, SCALED_EXACTLY);
    char digits[sizeof(AmountText)];
    Decimal number;
    int64_t exponent = 0;
    text += is_off_step ? strlen(SCALED_EXACTLY) : 0;
    const size_t length = strcspn(text, "eE");
    const char *power = text + length;
    if (length >= sizeof digits)
        return NONE;
    text_format(digits, sizeof digits, "%.*s", (int)length, text);
    if (!decimal_parse(digits, &number) ||
        (power[0] != '\0' &&
         !integer_parse(power + 1 + (power[1] == '+'), -MOST_PLACES, MOST_PLACES, &exponent)))
        return NONE;
    Amount amount = amount_of_decimal(number);
    for (int64_t i = 0; i < llabs(exponent); i++)
        amount = amount_times(amount, exponent > 0 ? amount_of(10, 1) : amount_of(1, 10));
    amount.is_off_step = is_off_step;
    return amount;
}

static bool find_digits(Amount amount, uint8_t most, Decimal *value)
{
    for (uint8_t places = 0; places <= most && amount_is_given(amount); places++) {
        *value = (Decimal){amount.top, places};
        if (amount.bottom == 1)
            return true;
        amount = amount_times(amount, amount_of(10, 1));
    }
    return false;
}

bool amount_decimal(Amount amount, Decimal *value)
{
    return find_digits(amount, DECIMAL_MAX_PLACES, value);
}

AmountText amount_text(Amount amount)
{
    const char *mark = amount.is_off_step ? SCALED_EXACTLY : "";
    AmountText out = {""};
    Decimal value;
    if (amount_decimal(amount, &value))
        text_format(out.text, sizeof out.text, "%s%s", mark, decimal_text(value).text);
    else if (amount.is_off_step && find_digits(amount, MOST_PLACES, &value))
        text_format(out.text, sizeof out.text, "%s%llde-%u", mark, (long long)value.units,
                    value.places);
    return out;
}

AmountText amount_roughly(Amount amount)
{
    amount.is_off_step = false;
    AmountText out = amount_text(amount);
    if (!amount_is_given(amount))
        text_copy(out.text, sizeof out.text, "?");
    else if (out.text[0] == '\0')
        text_format(out.text, sizeof out.text, _("about %.5g"),
                    (double)amount.top / (double)amount.bottom);
    return out;
}

TemperatureScale scale_of(const char *unit)
{
    /* A spreadsheet that took UTF-8 for Windows-1252 makes Â° of the sign. Mac Roman's reads as ¡,
     * and DOS's as ø. */
    static const char *const signs[] = {"°", "Â°", "¡", "ø", "º", "˚", "deg"};
    for (size_t i = 0; i < COUNT_OF(signs); i++)
        unit += text_starts_with(unit, signs[i]) ? strlen(signs[i]) : 0;
    unit += strspn(unit, " ");
    return text_equal(unit, "C")   ? SCALE_CELSIUS
           : text_equal(unit, "F") ? SCALE_FAHRENHEIT
           : text_equal(unit, "K") ? SCALE_KELVIN
                                   : SCALE_OTHER;
}

static Amount kelvins_in_degree(TemperatureScale scale)
{
    return scale == SCALE_FAHRENHEIT ? amount_of(5, 9) : amount_of(1, 1);
}

static Amount freezing_point(TemperatureScale scale)
{
    return scale == SCALE_KELVIN ? amount_of(27315, 100)
                                 : amount_of(scale == SCALE_FAHRENHEIT ? 32 : 0, 1);
}

Amount scale_difference(Amount amount, TemperatureScale from, TemperatureScale to)
{
    if (from == to || from == SCALE_OTHER || to == SCALE_OTHER)
        return amount;
    return amount_times(amount, amount_over(kelvins_in_degree(from), kelvins_in_degree(to)));
}

Amount scale_temperature(Amount amount, TemperatureScale from, TemperatureScale to)
{
    if (from == to || from == SCALE_OTHER || to == SCALE_OTHER)
        return amount;
    const Amount above = amount_plus(amount, amount_times(freezing_point(from), amount_of(-1, 1)));
    return amount_plus(scale_difference(above, from, to), freezing_point(to));
}

Amount minutes_in_unit(const char *unit)
{
    static const char *const seconds[] = {"s", "sec", "seconds"};
    static const char *const minutes[] = {"min", "minutes"};
    static const char *const hours[] = {"h", "hr", "hours"};
    return text_find(unit, seconds, COUNT_OF(seconds)) >= 0   ? amount_of(1, 60)
           : text_find(unit, minutes, COUNT_OF(minutes)) >= 0 ? amount_of(1, 1)
           : text_find(unit, hours, COUNT_OF(hours)) >= 0     ? amount_of(60, 1)
                                                              : NONE;
}
