/* Within sim/: a device that is deaf after a reply, or late to carry out a write. */
#ifndef THERMCON_SIM_SLOWNESS_H
#define THERMCON_SIM_SLOWNESS_H

#include "sim/device.h"

/* As its family's answer, but for its slowness. */
Asked slowness_answer(SimDevice *device, Bytes request, Frame *reply);

/* Carries out the writes that are due. Returns when the next is, or the fallback. */
Micros slowness_catch_up(SimDevice *device, Micros fallback);

#endif
