/* Within bus/: one request, sent once, and what comes of it. */
#ifndef THERMCON_BUS_ATTEMPT_H
#define THERMCON_BUS_ATTEMPT_H

#include "bus/bus.h"

typedef struct {
    Bus *bus;
    const Peer *peer;
    const Request *request;
    Micros least_pause; /* since the last reply, where an earlier try asks for one */

    Micros pause;    /* that it went out after */
    Micros wire_end; /* when the request's last bit left */
    bool echoed;
    bool spoiled; /* another master spoke, so the reply may be its */
    bool doubled; /* two devices answered */
    bool cut_off; /* the connection was made anew, so no reply can come */
} Attempt;

Status attempt_run(Attempt *attempt, Frame *reply, Error *error);

#endif
