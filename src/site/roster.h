/* The devices that a port is expected to have, before any has answered. */
#ifndef THERMCON_SITE_ROSTER_H
#define THERMCON_SITE_ROSTER_H

#include "site/site.h"

/* Lists one as remembered. */
void roster_add(Port *port, DeviceName name, LineSettings line, const char *title);

/* These concern the open project, and do nothing for a port that is not its own. */
void roster_list_members(Port *port);

/* Its scan then asks first, and with patience, for those that are not listed. */
void roster_expect_members(Port *port);

/* Takes up what this or another program has changed in the project's file. */
Status roster_refresh(Site *site, Error *error);

#endif
