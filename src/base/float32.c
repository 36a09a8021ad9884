#include "base/float32.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"

enum { MOST_DIGITS = 9, LARGEST_EXPONENT = 60 };

/* strtof rounds correctly, and a text without a point is the same in every locale. */
static uint32_t nearest(int64_t units, int64_t exponent)
{
    char text[48];
    text_format(text, sizeof text, "%llde%lld", (long long)units, (long long)exponent);
    const float value = strtof(text, NULL);
    uint32_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

uint32_t float32_nearest(Decimal value)
{
    return nearest(value.units, -value.places);
}

double float32_value(uint32_t bits)
{
    float value = 0;
    memcpy(&value, &bits, sizeof value);
    return value;
}

bool float32_parse(const char *text, uint32_t *bits)
{
    char digits[40];
    const size_t length = strcspn(text, "eE");
    const char *power = text + length;
    int64_t exponent = 0;
    Decimal number;
    text_format(digits, sizeof digits, "%.*s", (int)length, text);
    if (length >= sizeof digits || !decimal_parse(digits, &number) ||
        (power[0] != '\0' && !integer_parse(power + 1 + (power[1] == '+'), -LARGEST_EXPONENT,
                                            LARGEST_EXPONENT, &exponent)))
        return false;
    *bits = nearest(number.units, exponent - number.places);
    return isfinite(float32_value(*bits));
}

DecimalText float32_text(uint32_t bits)
{
    const double value = float32_value(bits);
    if (!isfinite(value) || value == 0) {
        static const DecimalText names[] = {{"NaN"}, {"0"}, {"inf"}, {"-inf"}};
        return names[isnan(value) ? 0 : value == 0 ? 1 : value > 0 ? 2 : 3];
    }
    int exponent = (int)floor(log10(fabs(value)));
    int64_t units = llround(value / pow(10, exponent));
    for (int digits = 1; digits <= MOST_DIGITS && nearest(units, exponent) != bits; digits++)
        units = llround(value / pow(10, --exponent));
    if (abs(exponent) <= DECIMAL_MAX_PLACES && fabs(value) < 1e9)
        return decimal_text(decimal_times(decimal_power_of_ten(exponent), units));
    DecimalText out = {""};
    text_format(out.text, sizeof out.text, "%llde%d", (long long)units, exponent);
    return out;
}
