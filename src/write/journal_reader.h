/*
 * Goes through a journal of any length, in either direction and in little memory. Each write comes
 * once, as it last stood, at the place and time of its intent. Plans come too.
 */
#ifndef THERMCON_WRITE_JOURNAL_READER_H
#define THERMCON_WRITE_JOURNAL_READER_H

#include "write/journal.h"

typedef struct JournalReader JournalReader;

/*
 * Over at most the last `limit` bytes, or all for SIZE_MAX, as they are now. It stands after the
 * newest entry. A missing file is an empty journal. After a failure there is nothing to close.
 */
Status journal_open(const char *path, size_t limit, JournalReader **reader, Error *error);
void journal_close(JournalReader *reader);

/* Step over one entry, which lasts until the next step; journal_add keeps it. NULL at the end. */
const JournalEntry *journal_older(JournalReader *reader);
const JournalEntry *journal_newer(JournalReader *reader);

/* Between two entries. */
typedef struct {
    size_t part;
    size_t write;
} JournalPlace;

#define JOURNAL_START ((JournalPlace){0, 0})

JournalPlace journal_tell(const JournalReader *reader);
void journal_seek(JournalReader *reader, JournalPlace place);

/* Lines that a full disk cut short or a newer release wrote, in the parts gone through so far. */
size_t journal_unreadable(const JournalReader *reader);

#endif
