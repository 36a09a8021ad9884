#ifndef THERMCON_TABLE_ROW_PARSE_H
#define THERMCON_TABLE_ROW_PARSE_H

#include "table/table.h"

/* Reads eight columns and the named fields after them. The error names neither file nor line. */
Status row_parse(Arena *arena, const IniEntry *entry, Row *row, Error *error);

#endif
