/* The temperatures that a channel is sent to: its setpoints, and its programs' targets. */
#ifndef THERMCON_JOBS_REVIEW_AIMS_H
#define THERMCON_JOBS_REVIEW_AIMS_H

#include "jobs/review_draft.h"

typedef struct {
    bool is_segment;
    bool is_spare; /* a setpoint that can be selected, or a lone segment that takes no time */
    size_t param;
    Decimal value;
    uint32_t program; /* the segment at which its program begins */
} Aim;

/* The segments of one program follow each other. */
typedef struct {
    Aim *items;
    size_t count;
} Aims;

/* A Tecon's setpoint without a unit is a dose or a flow, which its limits may not be about. */
bool review_aim_is_clear(const Param *param);

/* The caller frees the items. */
Aims review_aims(const ReviewDraft *draft, uint8_t channel);

#endif
