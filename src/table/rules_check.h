/* For `tables check`: the faults of every [Review-...] section become findings. */
#ifndef THERMCON_TABLE_RULES_CHECK_H
#define THERMCON_TABLE_RULES_CHECK_H

#include "table/catalogue.h"

void rules_check(Catalogue *catalogue);

#endif
