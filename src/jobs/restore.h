/* Making a device's settings those of a snapshot: its own from earlier, or another device's. */
#ifndef THERMCON_JOBS_RESTORE_H
#define THERMCON_JOBS_RESTORE_H

#include "jobs/snapshot.h"
#include "write/write.h"

/* A setting that differs, or may, and is not written now. */
typedef struct {
    const char *key;
    const char *label;
    ValueText wanted;
    const char *reason;
    bool may_follow; /* the other writes can make it possible */
} Omission;

/* The caller sets the first two and zeroes the rest. */
typedef struct {
    Device *device;
    const Snapshot *source;

    Snapshot now;
    Arena arena;
    Change *changes; /* the plan, and then what became of it */
    size_t count;
    size_t settled; /* of the changes, those of earlier rounds */
    Omission *omissions;
    size_t omission_count;
    Path saved; /* the device's state before the first write */
} Restore;

/* Reads the device and checks every change. It writes nothing. */
Status restore_plan(Restore *restore, const WriteJob *job, Error *error);

/* Saves the present state, writes the plan and reads everything back. After STATUS_CONSENT, call it
 * again. */
Status restore_apply(Restore *restore, WriteJob *job, Error *error);

size_t restore_count_written(const Restore *restore);

/* "(Auto-tuning) is not set to 1: it could start or stop something". */
Error restore_spell_omission(const Restore *restore, const Omission *omission);

/* How it ended, what to do about it, and where the state before is. */
void restore_summarise(const Restore *restore, Status status, char *out, size_t size);
void restore_free(Restore *restore);

#endif
