/* The way to a goal: after no write may the setpoint in force be higher than both its old and its
 * new value. */
#ifndef THERMCON_WRITE_ROUTE_H
#define THERMCON_WRITE_ROUTE_H

#include "write/goal.h"

/* One write. The next is chosen from what the device then holds, so what it does itself is no
 * surprise. */
typedef struct {
    Change *change; /* NULL: nothing is left to do */
    bool is_detour; /* it only lowers the value, so that a new meaning cannot raise it */
    ValueText detour;
} RouteStep;

/* With `stops_at_shared`, the way ends before a choice of setpoint that acts on all zones. */
Status route_next(const Goal *goal, const Values *now, bool stops_at_shared, RouteStep *step,
                  Error *error);

/* Whether the change can be written, and safely, as the device is now. */
Status route_check(const Goal *goal, const Values *now, const Change *change, Reading *reading,
                   Error *error);

/* Whether the device holds what the change wants, or needs no more of it. */
bool route_is_reached(const Values *now, const Change *change);

/* Goes the whole way in thought, for each thing that the device may do, and notes the detours. */
Status route_rehearse(const Goal *goal, Error *error);

#endif
