#ifndef THERMCON_BASE_DECIMAL_H
#define THERMCON_BASE_DECIMAL_H

#include <stdbool.h>
#include <stdint.h>

/* An exact number: 12.5 is {125, 1}. Nothing here depends on the locale. */
typedef struct {
    int64_t units;
    uint8_t places;
} Decimal;

enum { DECIMAL_MAX_PLACES = 6 };

typedef struct {
    char text[32];
} DecimalText;

/* Takes 12.5 or 12,5 with an optional sign, and nothing else. */
bool decimal_parse(const char *text, Decimal *value);
DecimalText decimal_text(Decimal value);
int decimal_compare(Decimal a, Decimal b);

/* Ten to a power from -DECIMAL_MAX_PLACES to DECIMAL_MAX_PLACES. */
Decimal decimal_power_of_ten(int exponent);
Decimal decimal_times(Decimal step, int64_t count);

/* How many steps make the value. False where it lies between two steps. */
bool decimal_count(Decimal value, Decimal step, int64_t *count);
int64_t decimal_count_down(Decimal value, Decimal step);
int64_t decimal_count_up(Decimal value, Decimal step);

/* For plant models, plots and JSON; never on the way to a device. */
double decimal_to_double(Decimal value);

/* A whole number within bounds, in decimal or after 0x in hexadecimal. */
bool integer_parse(const char *text, int64_t lowest, int64_t highest, int64_t *value);

#endif
