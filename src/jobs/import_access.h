/* Which of Modbus's four areas a listed value lies in, and whether it may be written. */
#ifndef THERMCON_JOBS_IMPORT_ACCESS_H
#define THERMCON_JOBS_IMPORT_ACCESS_H

#include "jobs/import_entry.h"

/* Of "Holding register" or "Coils". AREA_COUNT for any other text. */
RegisterArea import_area_named(const char *text);

/* As far as the row states it apart from its address. */
Status import_area(ImportEntry *entry, Error *error);

/* By the row's own cells, whatever its area. */
bool import_says_writable(const ListRow *row);

/* After the address, which may tell the area too. */
Status import_access(ImportEntry *entry, Error *error);

#endif
