#include "site/port_kinds.h"

#include "base/text.h"

const PortKind FILE_PORT = {.when_empty = N_("The file holds no device.")};

const PortKind *port_kind_named(const char *name)
{
    return text_starts_with(name, PROFINET_PREFIX) ? &NETWORK_PORT : &SERIAL_PORT;
}
