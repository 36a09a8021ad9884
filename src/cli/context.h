/* What a command works with: its options, the tables, and the ports that it has opened. */
#ifndef THERMCON_CLI_CONTEXT_H
#define THERMCON_CLI_CONTEXT_H

#include <stdio.h>

#include "cli/options.h"
#include "sim/sim.h"
#include "site/project.h"

typedef struct {
    Options options;
    const char *const *arguments; /* after the command's name */
    size_t argument_count;
    Project *project; /* or NULL */
    Catalogue *catalogue;
    Sim *sim;
    FILE *trace;
    Site *site;
    Port *port;     /* the one taken last */
    Device *device; /* likewise */
    Device **devices;
    size_t device_count;
    size_t missing_count;                   /* of a project's, which "all" has left out */
    uint32_t stand_ins[PROJECT_PORT_LIMIT]; /* the N of each --port N=PORT, or 0 */
    Path reopens; /* a project that the console is to start again with, or "" */
    bool json;

    /* How the command wants its devices. */
    bool only_watches; /* live values are enough, so nobody is asked to take control */
    bool skips_missing;
    bool takes_tableless; /* also where they are named */

    bool has_unnamed_devices; /* some stem from "all", or from a controller without a zone */
    bool told_findings;       /* the command has dealt with the tables' problems itself */
    bool has_warned_of_others;
} Context;

/* After these, a signal ends waiting but never a write; the program then leaves in good order. */
void context_catch_signals(void);
int context_caught_signal(void);

/* Waits for the time or for a signal. */
void context_pause(Micros span);

/* Takes a port for the command itself to work on, without a thread; the second call opens it. */
Status context_port(Context *context, const char *name, Error *error);
Status context_connect(Context *context, Error *error);

/* The ports of --port, or the demo's. It fails where there is none. */
Status context_ports(Context *context, Words *ports, Error *error);

/* Opens every port, each with its thread and a scan under way. It may end up with no port. */
Status context_open_site(Context *context, bool polls, Error *error);

/* Puts the device's name before a failure's text. */
Status about_device(const Device *device, Status status, Error *error);

/* Says, once, that someone else has been heard on a port of the command's own. */
void context_warn_of_others(Context *context);

/* Frees the devices from that one on, and tells of each alarm that only this program has seen. */
void context_drop_devices(Context *context, size_t first);

/* Releases everything. It fails where the trace could not be written. */
Status context_close(Context *context, Error *error);

#endif
