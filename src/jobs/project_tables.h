/* Copying into a project the user's files that its devices need, so that it opens on any machine.
 */
#ifndef THERMCON_JOBS_PROJECT_TABLES_H
#define THERMCON_JOBS_PROJECT_TABLES_H

#include "site/device.h"
#include "site/project_edit.h"

/* A table that is neither shipped nor the project's own, and a station's description. */
Status project_take_tables(ProjectEdit *edit, const Device *device, Error *error);

#endif
