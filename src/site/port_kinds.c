#include "site/port_kinds.h"

#include "base/text.h"

const PortKind FILE_PORT = {.when_empty = N_("The file holds no device.")};

const PortKind *port_kind_named(const char *name)
{
    if (text_starts_with(name, PROFINET_PREFIX))
        return &NETWORK_PORT;
    return link_type_named(name) == LINK_MODBUS_TCP ? &MODBUS_TCP_PORT : &SERIAL_PORT;
}
