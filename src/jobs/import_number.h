/* The numbers and ranges in a list's cells. */
#ifndef THERMCON_JOBS_IMPORT_NUMBER_H
#define THERMCON_JOBS_IMPORT_NUMBER_H

#include "jobs/import_list.h"
#include "table/table.h"

/* A point or a comma, or 0 where the list has neither or both. */
char import_decimal_mark(const RegisterList *list);

/*
 * Takes the number at the start of *text, and the spaces after it. STATUS_UNSUPPORTED where there
 * is none; STATUS_INVALID, with an error, for one such as 1,000 that can be read in two ways.
 */
Status import_number(const char **text, char decimal_mark, Decimal *number, Error *error);

/* From Min and Max, or from a range such as "-50 ... 400 °C". What is no number is no limit. */
Status import_limits(const ListRow *row, char decimal_mark, Term *lower, Term *upper, Error *error);

#endif
