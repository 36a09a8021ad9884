/* What a PROFINET station says of itself, apart from its zones. */
#ifndef THERMCON_SITE_STATIONS_H
#define THERMCON_SITE_STATIONS_H

#include "site/device.h"

/* NULL for a serial or offline device. */
const KnownStation *station_of(const Device *device);

/* "192.168.0.2/24", or "no address". */
NameText station_address(const Station *station);

/* Its MAC address, numbers and I&M data. */
void station_describe(const KnownStation *known, char *out, size_t size);

#endif
