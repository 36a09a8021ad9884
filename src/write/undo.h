/* Taking back the last batch of values, by what the journal says they were. */
#ifndef THERMCON_WRITE_UNDO_H
#define THERMCON_WRITE_UNDO_H

#include "write/trail.h"
#include "write/write.h"

/* A batch is one device's, or that of the zones whose setpoints were switched together. */
typedef struct {
    const char *name;
    Device *device; /* for the caller to set */
    Trail trail;
    Changes changes;
} UndoPart;

/* It must stay where it is, for its parts point into it. */
typedef struct {
    Journal journal;
    const JournalEntry *last; /* of the batch; NULL where there is nothing to undo */
    UndoPart *parts;
    size_t count;
    bool never_showed; /* after undo_plan: the device did not take it, so the one before is next */
    size_t prepared;
    size_t done;
} Undo;

/*
 * The last batch on that port which is neither undone nor an undo, but for `skipped` such; with a
 * device's name, on that device. Actions are passed over. The caller frees the undo, even after a
 * failure.
 */
Status undo_find(PortName *port, const char *device, size_t skipped, Undo *undo, Error *error);
void undo_free(Undo *undo);

/* Refuses unless each device still holds what the batch left there. It writes nothing. */
Status undo_plan(Undo *undo, WriteJob *job, Error *error);

/* Checks that again, and writes. After STATUS_CONSENT, call it again. */
Status undo_apply(Undo *undo, WriteJob *job, Error *error);

#endif
