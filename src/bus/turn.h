/* Within bus/: when a request may go out, and how long its reply may take. */
#ifndef THERMCON_BUS_TURN_H
#define THERMCON_BUS_TURN_H

#include "bus/attempt.h"

/* From the end of the request to the start of its reply. The short one is a scan's. */
Micros turn_window(const Attempt *attempt, bool short_window);

/* Sets the line's format, and waits until it is free and the device can hear. */
Status turn_await(const Attempt *attempt, Error *error);

/* A try went unanswered, and a later one did not. The device may be deaf after each reply. */
void turn_learn_gap(const Attempt *failed, const Attempt *answered);

#endif
