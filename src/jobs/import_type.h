/* A listed value's type, length and word order. */
#ifndef THERMCON_JOBS_IMPORT_TYPE_H
#define THERMCON_JOBS_IMPORT_TYPE_H

#include "jobs/import_entry.h"

/* What the list as a whole shows. */
typedef struct {
    bool counts_bytes;
    WordOrder order; /* in the titles and notes; ORDER_COUNT: it is not understood */
    const char *order_note;
} TypeHabits;

TypeHabits import_type_habits(const RegisterList *list);

Status import_type(const TypeHabits *habits, ImportEntry *entry, Error *error);

/* The cell that names a type; the other, if any, names an area. "" where there is none. */
const char *import_type_cell(const ListRow *row);

#endif
