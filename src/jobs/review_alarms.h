/* Alarms that always stand, never come or never clear. */
#ifndef THERMCON_JOBS_REVIEW_ALARMS_H
#define THERMCON_JOBS_REVIEW_ALARMS_H

#include "jobs/review_aims.h"

void review_check_alarms(const ReviewDraft *draft, uint8_t channel, const Aims *aims);

#endif
