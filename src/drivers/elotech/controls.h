/*
 * The control bytes. They repeat the status, but that lags: a bit that we have changed comes back
 * late, and repeating what it shows meanwhile would switch the zone to and fro. So such a bit is
 * held.
 */
#ifndef THERMCON_DRIVERS_ELOTECH_CONTROLS_H
#define THERMCON_DRIVERS_ELOTECH_CONTROLS_H

#include "base/clock.h"
#include "drivers/elotech/image.h"

#define LONGEST_STATUS_LAG (10 * SECOND)

typedef struct {
    uint16_t value;    /* as its code has it */
    bool is_awaited;   /* the user has set it, and the status has not shown it yet */
    Micros held_until; /* till then the status may show what we sent earlier */
} Switch;

/* Each zone's control, each zone's self-tuning, and setpoint 2. */
enum { SWITCH_COUNT = 2 * ZONE_LIMIT + 1 };

/* It starts as zeros, and is fit to be sent after the first controls_follow. */
typedef struct {
    Switch switches[SWITCH_COUNT];
} Controls;

/* With each image of inputs. `are_sent`: our outputs are valid. */
void controls_follow(Controls *controls, const uint8_t *inputs, bool are_sent, Micros now);

/* It passes over a code that has no control bit. */
void controls_command(Controls *controls, ChannelMessage setting, Micros now);
uint8_t controls_byte(const Controls *controls, uint8_t zone);

#endif
