#ifndef THERMCON_UI_CONSOLE_H
#define THERMCON_UI_CONSOLE_H

#include "sim/sim.h"
#include "site/site.h"

typedef struct {
    Site *site; /* without a port, the console offers a choice */
    Sim **sim;  /* the demo's, which the caller frees; the console may start it */
    bool is_volatile;
    bool agrees; /* to inferred tables and Remote mode, unasked */
    Micros log_interval;
    int (*caught_signal)(void);
} ConsoleSetup;

Status console_check_terminal(Error *error);

/* `last_word` gets the outcome of a write that ended after the screen had gone, or "". */
Status console_run(const ConsoleSetup *setup, Error *last_word, Error *error);

#endif
