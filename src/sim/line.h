/* Within sim/: what happens on the wire between a request and its reply. */
#ifndef THERMCON_SIM_LINE_H
#define THERMCON_SIM_LINE_H

#include "sim/sim.h"

void line_take_bytes(Sim *sim, Bytes bytes);

/* Queues what devices and other masters send unasked. Returns when the next of it is due. */
Micros line_send_unasked(Sim *sim);

#endif
