/* What a listed value may be: its limits as they are shown, its sign, its named codes. */
#ifndef THERMCON_JOBS_IMPORT_VALUES_H
#define THERMCON_JOBS_IMPORT_VALUES_H

#include "jobs/import_entry.h"

/* Whether some row's limits can only be counts, so that those of others may be too. */
bool import_limits_have_counts(const ImportEntry *entries, size_t count);

/* After the scale. It may refuse the entry. */
void import_values(Arena *arena, bool has_counts, ImportEntry *entry);

#endif
