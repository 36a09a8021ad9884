/* Rows whose bits are no count: floats, and times in milliseconds. They are shown and typed in
 * steps of their factor all the same. */
#ifndef THERMCON_TABLE_SCALED_H
#define THERMCON_TABLE_SCALED_H

#include "table/table.h"

/* From this count up, a float is no number that can be shown; the rest of the count is its bits. */
#define SCALED_NO_NUMBER (INT64_C(1) << 40U)

/* Before a number that is to be taken as it is, between the steps too. */
#define SCALED_EXACTLY "exactly "

bool row_is_scaled(const Row *row);
Span scaled_span(const Row *row);

double scaled_value(const Row *row, uint32_t bits);

/* The nearest count. */
int64_t scaled_count(const Row *row, uint32_t bits);

/* The bits that come nearest to the count. */
uint32_t scaled_bits(const Row *row, int64_t count);

/* Between the bits and all of their digits. */
DecimalText scaled_text(const Row *row, uint32_t bits);
bool scaled_parse(const Row *row, const char *text, uint32_t *bits);

#endif
