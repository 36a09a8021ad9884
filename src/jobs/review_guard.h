/* That a device has an over-temperature alarm at all. */
#ifndef THERMCON_JOBS_REVIEW_GUARD_H
#define THERMCON_JOBS_REVIEW_GUARD_H

#include "jobs/review_draft.h"

void review_check_guard(const ReviewDraft *draft);

#endif
