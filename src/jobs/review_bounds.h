/* Setpoints and programs against what bounds them: limits, alarms and the sensor's range. */
#ifndef THERMCON_JOBS_REVIEW_BOUNDS_H
#define THERMCON_JOBS_REVIEW_BOUNDS_H

#include "jobs/review_aims.h"

void review_check_bounds(const ReviewDraft *draft, uint8_t channel, const Aims *aims);

#endif
