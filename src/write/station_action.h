/* A PROFINET station's name, address and LED. */
#ifndef THERMCON_WRITE_STATION_ACTION_H
#define THERMCON_WRITE_STATION_ACTION_H

#include "write/action.h"

typedef enum {
    STATION_BLINK,
    STATION_SET_NAME,
    STATION_SET_IP,
    STATION_ACTION_COUNT
} StationAction;

extern const char *const STATION_ACTION_NAMES[STATION_ACTION_COUNT];

/*
 * Recorded in the journal, and read back. It needs no connection, and ends ours. The order's
 * argument is the name, or ADDRESS/BITS with a gateway after a comma; its action is not used.
 * A name or an address needs CONSENT_OWNED, unless the station is known to have no PLC.
 */
Status station_perform(Device *device, StationAction action, Order *order, WriteJob *job,
                       Error *error);

#endif
