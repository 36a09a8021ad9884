/* One read by address, asked again wherever one reply does not prove it. */
#ifndef THERMCON_DRIVERS_RAW_READ_H
#define THERMCON_DRIVERS_RAW_READ_H

#include "drivers/driver.h"

typedef enum {
    RAW_READ,
    RAW_REFUSED,      /* that address, or that many */
    RAW_NO_SUCH_AREA, /* it does not know the function */
    RAW_UNANSWERED,   /* silence, noise or lasting busyness, each of which costs seconds */
} RawOutcome;

/*
 * It runs its own round. What the device does is the outcome, with its words in the error; a
 * status other than STATUS_OK is the line's, and says nothing of these addresses.
 */
Status raw_read(Node *node, Purpose purpose, RawRead *read, RawOutcome *outcome, Error *error);

/* STATUS_UNSUPPORTED for a family without registers. */
Status raw_read_check_family(const Driver *driver, Error *error);

#endif
