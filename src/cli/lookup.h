/* From the names on the command line to open devices, which are added to the context's. */
#ifndef THERMCON_CLI_LOOKUP_H
#define THERMCON_CLI_LOOKUP_H

#include "cli/context.h"
#include "cli/device_list.h"

/* Finds the named device on one of the ports, with its tables. */
Status lookup_device(Context *context, const char *name, Error *error);

/* By the name that the journal has, where other ports may have a namesake. */
Status lookup_on_port(Context *context, const char *name, const char *port, Error *error);

/* One whose registers can be read by address. It needs no table, and on a single port it need not
 * even have answered the question of what it is. */
Status lookup_registers(Context *context, const char *name, Error *error);

/* Whatever answers to the name, with or without a table or a zone. */
Status lookup_any(Context *context, const char *name, Error *error);

/* A PROFINET station, without a connection to it. */
Status lookup_station(Context *context, const char *name, Error *error);

/* A controller's name stands for all of its zones. A list as device_list.h has it, or "all" for
 * the project's devices or whatever a scan finds, with or without a table. */
Status lookup_devices(Context *context, const char *names, Error *error);
Status lookup_named(Context *context, const Named *named, size_t count, Error *error);

/* The first argument as a device, without asking it. Where there is none, it has no driver. */
Status lookup_name(const Context *context, Seat *seat, Error *error);

#endif
