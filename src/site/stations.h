/* A PROFINET station itself, apart from its zones: what it says of itself, and its name, address
 * and LED. */
#ifndef THERMCON_SITE_STATIONS_H
#define THERMCON_SITE_STATIONS_H

#include "drivers/network.h"
#include "site/action.h"

typedef enum {
    STATION_BLINK,
    STATION_SET_NAME,
    STATION_SET_IP,
    STATION_ACTION_COUNT
} StationAction;

extern const char *const STATION_ACTION_NAMES[STATION_ACTION_COUNT];

/* NULL for a serial or offline device. */
const KnownStation *station_of(const Device *device);

/* "192.168.0.2/24", or "no address". */
NameText station_address(const Station *station);

/* Its MAC address, numbers and I&M data. */
void station_describe(const KnownStation *known, char *out, size_t size);

/*
 * Recorded in the journal, and read back. It needs no connection, and ends ours. The order's
 * argument is the name, or ADDRESS/BITS with a gateway after a comma; its action is not used.
 */
Status station_perform(Device *device, StationAction action, Order *order, WriteOptions *options,
                       Error *error);

#endif
