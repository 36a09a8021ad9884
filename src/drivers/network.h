/* The stations on a PROFINET port, as far as they are the same for every vendor. */
#ifndef THERMCON_DRIVERS_NETWORK_H
#define THERMCON_DRIVERS_NETWORK_H

#include "bus/bus.h"
#include "profinet/connection.h"

/* A driver makes it, as the start of its own record. It lasts as long as the bus, whose lock guards
 * it. */
typedef struct KnownStation {
    const struct Driver *driver;
    char name[STATION_NAME_SIZE]; /* what devices call it */
    bool is_found;
    Station station;
    Maintenance maintenance;
    Error no_maintenance; /* why that is missing, or "" */
    Connection *connection;
    uint32_t connections;
    Error trouble;
    struct KnownStation *next;
} KnownStation;

/* NULL for a serial bus. */
KnownStation *network_first(const Bus *bus);
KnownStation *network_find(const Bus *bus, const char *name);
void network_add(Bus *bus, KnownStation *known);

/* As dcp_identify, without the bus's lock meanwhile. */
Status network_identify(Bus *bus, const char *name, Stations *stations, Error *error);

/* True where the station that it stood for has been found under another name. */
bool network_is_renamed(const Bus *bus, const KnownStation *known);

#endif
