/* What a station tells without a connection. Asking changes nothing, and disturbs no PLC. */
#ifndef THERMCON_PROFINET_RECORDS_H
#define THERMCON_PROFINET_RECORDS_H

#include "profinet/blocks.h"

Status records_read_maintenance(const Interface *interface, const Station *station,
                                Maintenance *maintenance, Error *error);

/* It tries even a station in a foreign subnet. */
Status records_count_connections(const Interface *interface, const Station *station,
                                 uint16_t *count, Error *error);

#endif
