#ifndef THERMCON_TABLE_REFERENCES_H
#define THERMCON_TABLE_REFERENCES_H

#include "table/catalogue.h"

/* Adds a finding for each table, key or action that is named and does not exist. */
void references_check(Catalogue *catalogue);

#endif
