/* Work on several devices: a port's in turn, and the ports side by side. */
#ifndef THERMCON_SITE_LANES_H
#define THERMCON_SITE_LANES_H

#include "site/site.h"

/* It gets the device's place in the list. */
typedef void (*LaneWork)(void *context, size_t place);

/*
 * Does the work for each device in the thread of its port, and returns when all is done. Ports
 * without a thread get one for that long. As everywhere, one lock is held except during waits for
 * the wire, so the work needs none of its own. It must not call this function again.
 *
 * For a site's devices the caller holds the site's lock, and may be a job on one of its ports.
 */
void lanes_run(Device *const *devices, size_t count, LaneWork work, void *context);

/* site_let_poll for the port whose thread this is, if any. It takes NULL. */
void lanes_let_poll(const Site *site);

#endif
