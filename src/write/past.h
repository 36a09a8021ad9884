/* Within the write path: what earlier jobs have left on a device for this one to finish. */
#ifndef THERMCON_WRITE_PAST_H
#define THERMCON_WRITE_PAST_H

#include "write/change.h"
#include "write/job.h"

/* What a batch left undone when its program was killed, or its line lost. */
typedef struct {
    bool commit;
    bool remote_on;
} Unfinished;

Unfinished past_unfinished(const Device *device, WriteJob *job);

/* Marks each parameter whose value, as last read, is one that was written to RAM only. */
void past_mark_in_ram(const Device *device, WriteJob *job, bool *in_ram);

/*
 * Where the same request was cut off before, adds what it had yet to do for the values that depend
 * on it, and makes the job a part of that batch, so that one undo returns to the start.
 */
Status past_resume(Device *device, Changes *changes, WriteJob *job, const char *request,
                   Arena *arena, Error *error);

#endif
