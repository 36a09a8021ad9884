/* A journal's entries for people to read. The file is English, whatever the language in use. */
#ifndef THERMCON_WRITE_JOURNAL_WORDS_H
#define THERMCON_WRITE_JOURNAL_WORDS_H

#include "site/device_name.h"
#include "table/catalogue.h"
#include "write/journal.h"

/* "Setpoint 1 240.0 → 250.0 °C". */
void journal_spell(const Catalogue *catalogue, const JournalEntry *entry, char *out, size_t size);

/* With the label that it had then. */
Caption journal_caption(const JournalEntry *entry);

/* The outcome; for an intent that none followed, "unknown". */
const char *journal_outcome(const JournalEntry *entry);

#endif
