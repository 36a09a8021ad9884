/* The few rows that must be known to tell whether a write creates a finding. */
#ifndef THERMCON_JOBS_REVIEW_NEEDS_H
#define THERMCON_JOBS_REVIEW_NEEDS_H

#include "table/value.h"

/*
 * Lists them, and returns their count; there is room for all of the model's. Of the first program
 * it lists the segments that are read and the next, so ask again after reading.
 */
size_t review_needs(const Values *values, const size_t *changed, size_t changed_count,
                    size_t *needs);

#endif
