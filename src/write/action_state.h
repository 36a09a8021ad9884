/* Within the write path: the state that an action should bring about. */
#ifndef THERMCON_WRITE_ACTION_STATE_H
#define THERMCON_WRITE_ACTION_STATE_H

#include "site/device.h"

/* An action, for one loop or with 0 for the whole device. */
typedef struct {
    Action action;
    uint8_t loop;
    int64_t number; /* of the segment or program to start */
} Aim;

/* Whether the device's live values can show that state at all. */
bool aim_can_show(const Device *device, Aim aim);

/* By the values last read. */
bool aim_is_reached(const Device *device, Aim aim);

/* Polls until it is reached; just once after a refusal. */
Status aim_await(Device *device, Aim aim, bool was_refused, bool *is_reached, Error *error);

bool aim_all_in_mode(const Values *values, Mode mode);

#endif
