/* A program's numbers as exact fractions: 100 K in 7 min has no decimal rate. */
#ifndef THERMCON_JOBS_PROGRAM_AMOUNT_H
#define THERMCON_JOBS_PROGRAM_AMOUNT_H

#include "table/value.h"

/* A zeroed one is none. So is any result that has none among its terms, or that overflows. */
typedef struct {
    int64_t top;
    int64_t bottom;
    bool is_off_step; /* it stems from a float that lies between two steps, and may do so again */
} Amount;

typedef struct {
    char text[48];
} AmountText;

Amount amount_of(int64_t top, int64_t bottom);
Amount amount_of_decimal(Decimal value);

/* None where the parameter is NO_PARAM or holds no number. */
Amount amount_held(const Values *values, size_t param);

bool amount_is_given(Amount amount);
bool amount_equal(Amount a, Amount b);
Amount amount_plus(Amount a, Amount b);
Amount amount_distance(Amount a, Amount b);
Amount amount_times(Amount a, Amount b);
Amount amount_over(Amount a, Amount b);

/* 12.5, 12,5 or 1.25E+01, with "exactly " before one that is off its step. */
Amount amount_parse(const char *text);

/* False where it needs more than DECIMAL_MAX_PLACES. */
bool amount_decimal(Amount amount, Decimal *value);

/* As amount_parse and value_parse take it. "" for none, and where no digits can say it. */
AmountText amount_text(Amount amount);

/* For messages: the same, or "about 8.571". */
AmountText amount_roughly(Amount amount);

typedef enum { SCALE_OTHER, SCALE_CELSIUS, SCALE_FAHRENHEIT, SCALE_KELVIN } TemperatureScale;

TemperatureScale scale_of(const char *unit);

/* They are left as they are unless both scales are known. */
Amount scale_temperature(Amount amount, TemperatureScale from, TemperatureScale to);
Amount scale_difference(Amount amount, TemperatureScale from, TemperatureScale to);

/* The minutes in "s", "min" or "h"; otherwise none. */
Amount minutes_in_unit(const char *unit);

#endif
