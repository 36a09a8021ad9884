/* Where something is remembered about a port, and whether that is still the same port. */
#ifndef THERMCON_SITE_PORT_FILE_H
#define THERMCON_SITE_PORT_FILE_H

#include <stdio.h>

#include "base/file.h"
#include "table/ini_file.h"

/* False where there is none, or one of another version or of an earlier pty. */
bool port_file_read(const char *folder, const char *port, Arena *arena, IniFile *file);

bool port_file_exists(const char *folder, const char *port);

/* With its head written. */
Status port_file_begin(const char *folder, const char *port, Draft *draft, Error *error);

#endif
