/* Finding in the journal what an undo is to take back. */
#ifndef THERMCON_WRITE_UNDO_SEARCH_H
#define THERMCON_WRITE_UNDO_SEARCH_H

#include "write/change.h"
#include "write/trail.h"

typedef struct {
    PortName *ports; /* that are at hand; the journal is the first one's */
    size_t count;
    size_t searched;    /* so many of them, from the first, may have had the last write */
    const char *device; /* only this one's share of it; or NULL */
    size_t skipped;     /* batches that are passed over */
} UndoSearch;

/* One device's share. A batch is one device's, or that of zones which were switched together. */
typedef struct {
    const struct Undo *undo;
    const JournalEntry *last; /* of its batch */
    const char *name;
    size_t port;    /* among the search's */
    Device *device; /* for the caller to set */
    Trail trail;
    Changes changes;
    bool never_showed;
} UndoPart;

/* It must stay where it is, for its parts point into it. */
typedef struct Undo {
    Journal journal;
    const JournalEntry *last; /* NULL where there is nothing to undo */
    UndoPart *parts;          /* the batch that was written last comes first */
    size_t count;
    const JournalEntry *elsewhere; /* a write of the same request on a port not at hand; or NULL */
} Undo;

/*
 * The last batch which is neither undone nor an undo, with those that the same request wrote to
 * other devices. Actions are passed over. The caller frees the undo, even after a failure.
 */
Status undo_find(const UndoSearch *search, Undo *undo, Error *error);
void undo_free(Undo *undo);

#endif
