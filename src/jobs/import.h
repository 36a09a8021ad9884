/* Turning a vendor's register list, saved as CSV, into a table. */
#ifndef THERMCON_JOBS_IMPORT_H
#define THERMCON_JOBS_IMPORT_H

#include "table/catalogue.h"

typedef struct {
    uint32_t line;
    const char *cause;
} ImportRefusal;

typedef struct {
    Arena arena;
    const char *table; /* in English; NULL after a failure */
    size_t row_count;
    const char **assumptions; /* these two are in the language in use */
    size_t assumption_count;
    ImportRefusal *refusals;
    size_t refusal_count;
} Import;

/* Refuses a name that no section can have, or that would replace what is shipped. */
Status import_check_name(const Catalogue *catalogue, const char *model, Error *error);

/* It fails where no row can be taken. Even then the caller shows the refusals, and frees them. */
Status import_file(const char *path, const char *model, Import *import, Error *error);
void import_free(Import *import);

#endif
