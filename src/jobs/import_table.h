/* The text of an imported table. */
#ifndef THERMCON_JOBS_IMPORT_TABLE_H
#define THERMCON_JOBS_IMPORT_TABLE_H

#include "jobs/import.h"
#include "jobs/import_entry.h"

typedef struct {
    char text[INI_LINE_LIMIT];
} RowText;

/* What follows NUMBER=. */
RowText import_row_text(const ImportEntry *entry);

/* Has the row judged by the reader and the check of tables themselves. */
Status import_row_check(const ImportEntry *entry, Error *error);

/* With the import's assumptions and refusals as its remarks. */
const char *import_table_text(Import *import, const char *source, const char *model,
                              const ImportEntry *entries, size_t count);

#endif
