#ifndef THERMCON_TABLE_TABLE_CHECK_H
#define THERMCON_TABLE_TABLE_CHECK_H

#include "table/findings.h"
#include "table/table.h"

/* Finds what is wrong within one table, and sets its problem where that makes it unsafe. */
void table_check(Table *table, Findings *findings);

#endif
