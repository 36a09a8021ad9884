/* Within the write path: what it tells the journal. */
#ifndef THERMCON_WRITE_RECORD_H
#define THERMCON_WRITE_RECORD_H

#include "write/change.h"
#include "write/job.h"

/* A write that is no parameter's: an action, a step, a TLK's checksum. */
typedef struct {
    JournalId id;
    const char *kind;
    const char *name;
    const char *new;
    const char *found; /* the count that a step is to put back, or NULL */
} Operation;

/*
 * With an outcome of NULL these record the intent. That fails with STATUS_CONSENT where the
 * journal cannot be written and the user has not agreed to go without.
 */
Status record_operation(const Device *device, WriteJob *job, Operation *operation,
                        const char *outcome, Error *error);

/* Where a write stands in its batch, so that one that was cut off can be told later. */
typedef struct {
    const char *request;
    size_t remaining;
} Standing;

Status record_changes(const Device *device, WriteJob *job, Change *const *changes, size_t count,
                      Standing standing, bool is_intent, Error *error);

/* What each value is and is to become, before a write that may change them all. */
Status record_plan(const Device *device, WriteJob *job, const Changes *changes, Error *error);

/* That all of it has been done: the last writes of a plan may turn out to be needless. */
void record_end(const Device *device, WriteJob *job);

#endif
