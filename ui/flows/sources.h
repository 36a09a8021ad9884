/* Asking which file, or which file or device, the user means. */
#ifndef THERMCON_UI_FLOWS_SOURCES_H
#define THERMCON_UI_FLOWS_SOURCES_H

#include "ui/state/state.h"

/* One of the two is NULL; both, for the project's reference. */
typedef void (*SourceChosen)(Console *console, const char *path, Device *device);

/* Offers the backups in the working directory and the project, newest first, and the devices like
 * `peer`, unless it is NULL. */
void sources_choose(Console *console, const char *title, const Device *peer, SourceChosen chosen);

/* A name to save under. It asks before an existing file is replaced. */
void sources_name_file(const char *title, const char *proposal,
                       void (*named)(Console *console, const char *path));

void sources_free(void);

#endif
