/* What a channel can measure, as far as its table says. */
#ifndef THERMCON_JOBS_REVIEW_RANGE_H
#define THERMCON_JOBS_REVIEW_RANGE_H

#include "jobs/review_draft.h"

typedef struct {
    size_t row; /* that chooses the sensor, or ends the scale */
    Decimal highest;
} MeasuringTop;

/* In the unit of the row `like`. False where that is not known. */
bool review_range_top(const ReviewDraft *draft, uint8_t channel, size_t like, MeasuringTop *top);

#endif
