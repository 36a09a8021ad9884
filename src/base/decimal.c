#include "base/decimal.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"

/* Twelve digits, shifted by six places, still fit 64 bits. */
static const int64_t UNITS_LIMIT = INT64_C(1000000000000);
static const char DIGITS[] = "0123456789";

static int64_t ten_to(int exponent)
{
    int64_t power = 1;
    for (int i = 0; i < exponent; i++)
        power *= 10;
    return power;
}

static int64_t saturating_product(int64_t a, int64_t b)
{
    int64_t product = 0;
    if (__builtin_mul_overflow(a, b, &product))
        return (a < 0) == (b < 0) ? INT64_MAX : -INT64_MAX;
    return product;
}

static int64_t units_at(Decimal value, uint8_t places)
{
    return saturating_product(value.units, ten_to(places - value.places));
}

static bool append_digits(const char *digits, size_t count, int64_t *units)
{
    for (size_t i = 0; i < count; i++) {
        *units = *units * 10 + (digits[i] - '0');
        if (*units >= UNITS_LIMIT)
            return false;
    }
    return true;
}

bool decimal_parse(const char *text, Decimal *value)
{
    static const char typeset_minus[] = "−";
    const bool typeset = text_starts_with(text, typeset_minus);
    const bool negative = typeset || *text == '-';
    if (negative || *text == '+')
        text += typeset ? strlen(typeset_minus) : 1;

    const size_t whole = strspn(text, DIGITS);
    const char *fraction = text + whole + (text[whole] == '.' || text[whole] == ',');
    size_t places = strspn(fraction, DIGITS);
    if (whole + places == 0 || fraction[places] != '\0')
        return false;
    while (places > DECIMAL_MAX_PLACES && fraction[places - 1] == '0')
        places--;

    int64_t units = 0;
    if (places > DECIMAL_MAX_PLACES || !append_digits(text, whole, &units) ||
        !append_digits(fraction, places, &units))
        return false;
    *value = (Decimal){negative ? -units : units, (uint8_t)places};
    return true;
}

/* Not printf, which took most of the time of a fast log. */
DecimalText decimal_text(Decimal value)
{
    DecimalText backwards;
    size_t length = 0;
    uint64_t rest = value.units < 0 ? 0 - (uint64_t)value.units : (uint64_t)value.units;
    for (size_t digit = 0; rest > 0 || digit <= value.places; digit++, rest /= 10) {
        if (digit == value.places && digit > 0)
            backwards.text[length++] = '.';
        backwards.text[length++] = (char)('0' + rest % 10);
    }
    if (value.units < 0)
        backwards.text[length++] = '-';
    DecimalText out = {""};
    for (size_t i = 0; i < length; i++)
        out.text[i] = backwards.text[length - 1 - i];
    return out;
}

int decimal_compare(Decimal a, Decimal b)
{
    const uint8_t places = GREATER(a.places, b.places);
    const int64_t left = units_at(a, places);
    const int64_t right = units_at(b, places);
    return (left > right) - (left < right);
}

Decimal decimal_power_of_ten(int exponent)
{
    return exponent < 0 ? (Decimal){1, (uint8_t)-exponent} : (Decimal){ten_to(exponent), 0};
}

Decimal decimal_times(Decimal step, int64_t count)
{
    return (Decimal){saturating_product(step.units, count), step.places};
}

static imaxdiv_t divide(Decimal value, Decimal step)
{
    const uint8_t places = GREATER(value.places, step.places);
    return imaxdiv(units_at(value, places), units_at(step, places));
}

bool decimal_count(Decimal value, Decimal step, int64_t *count)
{
    const imaxdiv_t result = divide(value, step);
    *count = result.quot;
    return result.rem == 0;
}

int64_t decimal_count_down(Decimal value, Decimal step)
{
    const imaxdiv_t result = divide(value, step);
    return result.quot - (result.rem < 0);
}

int64_t decimal_count_up(Decimal value, Decimal step)
{
    const imaxdiv_t result = divide(value, step);
    return result.quot + (result.rem > 0);
}

double decimal_to_double(Decimal value)
{
    return (double)value.units / (double)ten_to(value.places);
}

bool integer_parse(const char *text, int64_t lowest, int64_t highest, int64_t *value)
{
    const bool hex = text[0] == '0' && (text[1] == 'x' || text[1] == 'X');
    const char *digits = hex ? text + 2 : text + (text[0] == '-');
    const size_t count = strspn(digits, hex ? "0123456789abcdefABCDEF" : DIGITS);
    if (count == 0 || count > 15 || digits[count] != '\0')
        return false;
    const int64_t parsed = strtoll(text, NULL, hex ? 16 : 10);
    if (parsed < lowest || parsed > highest)
        return false;
    *value = parsed;
    return true;
}
