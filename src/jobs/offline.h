/* A backup opened as if it were a bus: its devices are read and edited like any others. */
#ifndef THERMCON_JOBS_OFFLINE_H
#define THERMCON_JOBS_OFFLINE_H

#include "site/site.h"

/* All of these need the site's lock. */
Status offline_open(Site *site, const char *path, Error *error);
bool offline_has_changes(const Port *port);
Status offline_save(Port *port, const char *path, Error *error);

#endif
