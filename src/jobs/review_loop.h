/* A control loop's own settings: its PID times, and its setpoint's limits. */
#ifndef THERMCON_JOBS_REVIEW_LOOP_H
#define THERMCON_JOBS_REVIEW_LOOP_H

#include "jobs/review_draft.h"

void review_check_loop(const ReviewDraft *draft, uint8_t channel);

#endif
