#ifndef THERMCON_TABLE_TABLE_PARSE_H
#define THERMCON_TABLE_TABLE_PARSE_H

#include "table/findings.h"
#include "table/table.h"

/* Reads and checks one section. A table that cannot be trusted comes back with its problem. */
Table *table_parse(const IniSection *section, TableKind kind, Findings *findings);

#endif
