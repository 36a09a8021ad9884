/* Making a device's settings those of a snapshot: its own from earlier, or another device's. */
#ifndef THERMCON_JOBS_RESTORE_H
#define THERMCON_JOBS_RESTORE_H

#include "jobs/snapshot.h"
#include "write/group.h"

/* A setting that differs, or may, and is not written now. */
typedef struct {
    const char *key;
    const char *label;
    ValueText wanted;
    const char *reason;
    bool may_follow; /* the other writes can make it possible */
} Omission;

/* What a member of the group has for its own. */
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
    bool is_planned;
} Restore;

/*
 * The group's check reads the device and plans every change. Its write, which needs that check,
 * saves the device's state, writes the plan and reads everything back.
 */
void restore_add(Group *group, Device *device, const Snapshot *source, const char *included);

/* "(Auto-tuning) is not set to 1: it could start or stop something". */
Error restore_spell_omission(const Restore *restore, const Omission *omission);

/* How it ended, what to do about it, and where the state before is. */
void restore_summarise(const Restore *restore, Status status, char *out, size_t size);

#endif
