#ifndef THERMCON_CLI_TABLES_SHOW_H
#define THERMCON_CLI_TABLES_SHOW_H

#include "table/catalogue.h"

/* Prints a file that the catalogue has just loaded, as it was understood. */
void tables_show(const Catalogue *catalogue, const IniFile *file, bool json);

#endif
