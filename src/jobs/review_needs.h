/* The few rows that must be known to tell whether a write creates a finding. */
#ifndef THERMCON_JOBS_REVIEW_NEEDS_H
#define THERMCON_JOBS_REVIEW_NEEDS_H

#include "drivers/node.h"

/*
 * `before` has the rows that change, with their old values. Returns the count of the needs; there
 * is room for every row. What is read decides what more is needed, so ask again after reading.
 */
size_t review_needs(const Values *values, const Assignment *before, size_t count, size_t *out);

#endif
