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

/* The caller sets the first three and zeroes the rest. */
typedef struct {
    Device *device;
    const Snapshot *source;
    const char
        *included; /* keys or groups, with commas, that are one unit's or one sensor's; or NULL */

    Snapshot now;
    Arena arena;
    Changes changes; /* the plan, and then what became of it */
    Omission *omissions;
    size_t omission_count;
    Path saved; /* the device's state before the first write */
    JournalId batch;
    bool is_prepared; /* for a switch of all zones' setpoints */
    bool is_done;
} Restore;

/* Reads the device and checks every change. It writes nothing. */
Status restore_plan(Restore *restore, WriteJob *job, Error *error);

/*
 * For each device in turn: saves its state, writes its plan and reads everything back. It ends at
 * the first failure, with `*at` on that device. After STATUS_CONSENT, call it again.
 */
Status restore_apply(Restore *restores, size_t count, size_t *at, WriteJob *job, Error *error);

/* "(Auto-tuning) is not set to 1: it could start or stop something". */
Error restore_spell_omission(const Restore *restore, const Omission *omission);

/* How it ended, what to do about it, and where the state before is. */
void restore_summarise(const Restore *restore, Status status, char *out, size_t size);
void restore_free(Restore *restore);

#endif
