#include "table/scaled.h"

#include <math.h>

#include "base/float32.h"

static const int64_t LARGEST_COUNT = INT64_C(99999999999);
static const Decimal MILLISECOND_STEP = {1, 3};

bool row_is_scaled(const Row *row)
{
    return row->type == NUMBER_FLOAT || row->type == NUMBER_MILLISECONDS;
}

static int64_t milliseconds_per_step(const Row *row)
{
    return GREATER(decimal_count_down(row->factor.number, MILLISECOND_STEP), 1);
}

Span scaled_span(const Row *row)
{
    const int64_t most = LARGEST_COUNT / GREATER(row->factor.number.units, 1);
    return row->type == NUMBER_FLOAT ? (Span){-most, most}
                                     : (Span){0, INT32_MAX / milliseconds_per_step(row)};
}

double scaled_value(const Row *row, uint32_t bits)
{
    return row->type == NUMBER_FLOAT ? float32_value(bits) : (double)bits / 1000;
}

int64_t scaled_count(const Row *row, uint32_t bits)
{
    const double steps = scaled_value(row, bits) / decimal_to_double(row->factor.number);
    return isnan(steps) || fabs(steps) > (double)scaled_span(row).highest ? SCALED_NO_NUMBER + bits
                                                                          : llround(steps);
}

uint32_t scaled_bits(const Row *row, int64_t count)
{
    if (count >= SCALED_NO_NUMBER)
        return (uint32_t)(count - SCALED_NO_NUMBER);
    return row->type == NUMBER_FLOAT ? float32_nearest(decimal_times(row->factor.number, count))
                                     : (uint32_t)(count * milliseconds_per_step(row));
}

DecimalText scaled_text(const Row *row, uint32_t bits)
{
    return row->type == NUMBER_FLOAT ? float32_text(bits)
                                     : decimal_text(decimal_times(MILLISECOND_STEP, bits));
}

bool scaled_parse(const Row *row, const char *text, uint32_t *bits)
{
    Decimal seconds;
    int64_t count = 0;
    if (row->type == NUMBER_FLOAT)
        return float32_parse(text, bits);
    if (!decimal_parse(text, &seconds) || !decimal_count(seconds, MILLISECOND_STEP, &count) ||
        count < 0 || count > INT32_MAX)
        return false;
    *bits = (uint32_t)count;
    return true;
}
