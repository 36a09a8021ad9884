/* IEEE single floats as their 32 bits, to and from exact text. Nothing depends on the locale. */
#ifndef THERMCON_BASE_FLOAT32_H
#define THERMCON_BASE_FLOAT32_H

#include "base/decimal.h"

uint32_t float32_nearest(Decimal value);

/* Takes what decimal_parse takes, and an exponent after it: 8e37. */
bool float32_parse(const char *text, uint32_t *bits);

/* A short text that float32_parse takes back as the same bits, unless they are no number. */
DecimalText float32_text(uint32_t bits);

double float32_value(uint32_t bits);

#endif
