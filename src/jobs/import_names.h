/* What is made of the listed names: roles, keys, and what a restore leaves alone. */
#ifndef THERMCON_JOBS_IMPORT_NAMES_H
#define THERMCON_JOBS_IMPORT_NAMES_H

#include "jobs/import_entry.h"

/* For the entries that are not refused. */
void import_names(Arena *arena, ImportEntry *entries, size_t count);

#endif
