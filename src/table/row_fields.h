/* The named fields after a row's eight columns. */
#ifndef THERMCON_TABLE_ROW_FIELDS_H
#define THERMCON_TABLE_ROW_FIELDS_H

#include "table/table.h"

bool row_fields_has(const char *name);

/* NAME=VALUE, NAME=VALUE, or NULL. It keeps pointers into the text. The error names no line. */
Status row_fields_parse(Arena *arena, char *text, Row *row, Error *error);

#endif
