#ifndef THERMCON_SITE_PORT_KINDS_H
#define THERMCON_SITE_PORT_KINDS_H

#include "site/port.h"

extern const PortKind SERIAL_PORT;
extern const PortKind MODBUS_TCP_PORT;
extern const PortKind NETWORK_PORT;
extern const PortKind FILE_PORT;

/* Of what the user gives as --port. */
const PortKind *port_kind_named(const char *name);

#endif
