/* Within the write path: what it tells the journal, and what it learns from it. */
#ifndef THERMCON_WRITE_RECORD_H
#define THERMCON_WRITE_RECORD_H

#include "write/write.h"

/* A write that is no parameter's: an action, Remote mode, a TLK's checksum. */
typedef struct {
    JournalId id;
    const char *kind;
    const char *name;
    const char *new;
} Operation;

/*
 * With an outcome of NULL these record the intent. That fails with STATUS_CONSENT where the
 * journal cannot be written and the user has not agreed to go without.
 */
Status record_operation(const Device *device, WriteJob *job, Operation *operation,
                        const char *outcome, Error *error);
Status record_changes(const Device *device, WriteJob *job, Change *const *changes, size_t count,
                      bool is_intent, Error *error);

/* What a batch on this device left undone when its program was killed. */
typedef struct {
    bool commit;
    bool remote_on;
} Unfinished;

Unfinished record_unfinished(const Device *device);

#endif
