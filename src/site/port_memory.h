/* The devices that a port had last time. It is a hint, so nothing here is worth an error. */
#ifndef THERMCON_SITE_PORT_MEMORY_H
#define THERMCON_SITE_PORT_MEMORY_H

#include "site/site.h"

void port_memory_load(Port *port);
void port_memory_save(const Port *port);

#endif
