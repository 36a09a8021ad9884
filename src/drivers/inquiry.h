/* One reading of some values, asked again wherever one reply does not prove them. */
#ifndef THERMCON_DRIVERS_INQUIRY_H
#define THERMCON_DRIVERS_INQUIRY_H

#include "drivers/node.h"

typedef struct {
    Node *node;
    Purpose purpose;
    const bool *asked;
    bool doubts_unavailable; /* even what was unavailable before */
    Values fresh;            /* gets what was asked, and what came along */
    uint32_t latched;        /* flags that the device clears once they are read */
} Inquiry;

/* Within a round. */
Status inquiry_run(Inquiry *inquiry, Error *error);

#endif
