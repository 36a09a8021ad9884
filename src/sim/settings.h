/* What each key of a scenario does, at the start or at an event's time. */
#ifndef THERMCON_SIM_SETTINGS_H
#define THERMCON_SIM_SETTINGS_H

#include "sim/sim.h"
#include "sim/station.h"

Status settings_set_bus(Sim *sim, const IniEntry *entry, Error *error);

/* A station's section is given to both of these, and each passes over the other's keys. */
Status settings_set_device(SimDevice *device, const IniEntry *entry, Error *error);
Status settings_set_station(SimStation *station, const IniEntry *entry, Error *error);

#endif
