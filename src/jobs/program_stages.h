/*
 * The order of a load's writes. The old program is first cut short, and the new one is linked last,
 * so that wherever the load is cut off, no start runs from the one into the other.
 */
#ifndef THERMCON_JOBS_PROGRAM_STAGES_H
#define THERMCON_JOBS_PROGRAM_STAGES_H

#include "jobs/program_wishes.h"

typedef enum {
    STAGE_SHORTEN, /* only where a segment takes its values after its type: it ends after the first
                    */
    STAGE_FIRST,   /* which is then written */
    STAGE_CUT,
    STAGE_BODY,
    STAGE_JOIN,
    STAGE_COUNT,
} Stage;

/* A batch for each. The caller frees them. */
typedef struct {
    Changes of[STAGE_COUNT];
} Stages;

/* `plan` is the wishes as the write path has checked them. A program that runs is not cut short. */
Stages stages_make(const Wishes *wishes, const Changes *plan, uint32_t first, bool is_running);
void stages_free(Stages *stages);

/* Whether it is a row by which a program is cut short or joined. */
bool stages_is_link(const Param *param);

#endif
