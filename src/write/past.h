/* Within the write path: what earlier jobs have left on a device for this one to finish. */
#ifndef THERMCON_WRITE_PAST_H
#define THERMCON_WRITE_PAST_H

#include "write/change.h"
#include "write/job.h"

/* What a batch left undone when its program was killed, or its line lost. */
typedef struct {
    bool commit;
    struct {
        bool is_on;
        int64_t found;
    } steps[STEP_COUNT];
} Unfinished;

Unfinished past_unfinished(const Device *device, WriteJob *job);

/* For each parameter: why the value that was last read is not the last word. */
void past_mark_unsettled(const Device *device, WriteJob *job, Unsettled *marks);

/* Whether the last action has not shown, and may still come. */
bool past_action_may_follow(const Device *device, WriteJob *job);

typedef struct {
    bool resumes;
    Arena texts;    /* of the changes that were added */
    Values lowered; /* what the setpoints were, where the batch had only lowered them so far */
} Resumption;

/*
 * Where the same request was cut off before and the device is as that left it, adds what it had yet
 * to do, and makes the job a part of that batch, so that one undo returns to the start.
 */
Status past_resume(Device *device, Changes *changes, WriteJob *job, const char *request,
                   Resumption *resumption, Error *error);

#endif
