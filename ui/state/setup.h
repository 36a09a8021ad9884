/* What the console is started with. */
#ifndef THERMCON_UI_STATE_SETUP_H
#define THERMCON_UI_STATE_SETUP_H

#include "jobs/log_read.h"
#include "sim/sim.h"
#include "site/project.h"
#include "site/site.h"

typedef struct {
    Site *site;        /* without a port, the console offers a choice */
    Sim **sim;         /* the demo's, which the caller frees; the console may start it */
    Project **project; /* likewise; the console may make it */
    Path *reopens;     /* gets the folder of a project to start again with */
    bool is_volatile;
    bool agrees;  /* to inferred tables and Remote mode, unasked */
    bool is_slow; /* the line to the terminal, although that does not say so */
    Micros log_interval;
    const char *log;             /* to show at the start, or NULL */
    const LogFormat *log_format; /* of that one */
    int (*caught_signal)(void);
} ConsoleSetup;

#endif
