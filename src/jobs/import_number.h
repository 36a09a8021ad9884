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

typedef struct {
    Term lower;
    Term upper;
    const char *unit; /* that stands after them, or "" */
} ListedLimits;

/* From Min and Max, or from a range such as "-50 ... 400 °C". What is no number is no limit. */
Status import_limits(const ListRow *row, char decimal_mark, ListedLimits *limits, Error *error);

enum { CODES_SIZE = 2048 };

typedef struct {
    char text[CODES_SIZE];
} CodesText;

/* What the cell has apart from ranges: "0=OFF" of "OFF (0), 1 to 999". */
CodesText import_beside_range(const ListRow *row, ListColumn column);

#endif
