/* The devices that a port is expected to have, before any has answered. */
#ifndef THERMCON_SITE_EXPECTED_H
#define THERMCON_SITE_EXPECTED_H

#include "site/site.h"

/* Lists one as remembered. */
void expected_add(Port *port, DeviceName name, LineSettings line, const char *title);

/* These concern the open project, and do nothing for a port that is not its own. */
void expected_list_members(Port *port);

/* Its scan then asks first, and with patience, for those that are not listed. */
void expected_probe_members(Port *port);

#endif
