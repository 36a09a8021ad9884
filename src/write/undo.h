/* Taking back the last batch of values, by what the journal says they were. */
#ifndef THERMCON_WRITE_UNDO_H
#define THERMCON_WRITE_UNDO_H

#include "write/write.h"

typedef struct {
    Journal journal;
    const JournalEntry *last; /* of the batch; NULL where there is nothing to undo */
    Change *changes;
    size_t count;
} Undo;

/*
 * The last batch on that port which is neither undone nor an undo; with a device's name, on that
 * device. Actions are passed over. The caller frees the undo, even after a failure.
 */
Status undo_find(bool is_scratch, const char *port, const char *device, Undo *undo, Error *error);
void undo_free(Undo *undo);

/* Through the write path, so a dry run shows what it would do. */
Status undo_apply(Device *device, Undo *undo, WriteJob *job, Error *error);

#endif
