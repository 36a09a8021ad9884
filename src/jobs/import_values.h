/* What a listed value may be: its limits as they are shown, its sign, its named codes. */
#ifndef THERMCON_JOBS_IMPORT_VALUES_H
#define THERMCON_JOBS_IMPORT_VALUES_H

#include "jobs/import_entry.h"

/* Whether the list gives its limits as counts: some can be nothing else, and none has decimals. */
bool import_limits_are_counts(const ImportEntry *entries, size_t count);

/* After the scale. */
void import_values(Arena *arena, bool limits_are_counts, ImportEntry *entry);

#endif
