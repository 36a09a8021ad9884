/* Reading a range around its holes, one request at a time, so that other work fits in between. */
#ifndef THERMCON_SITE_REGISTER_WALK_H
#define THERMCON_SITE_REGISTER_WALK_H

#include "site/register_map.h"

/* In the order in which an address gets them. Some devices give no half of a 32-bit value. */
typedef enum { ASK_BLOCK, ASK_WITH_NEXT, ASK_WITH_PREVIOUS, ASK_IF_STILL_THERE } WalkQuestion;

typedef struct {
    AddressRange range;
    Micros since;        /* it passes over what has been asked for since then */
    bool only_known;     /* and over what has never had a value */
    uint32_t hole_limit; /* it ends after so many in a row; 0: never */

    uint32_t at;
    WalkQuestion question;
    uint32_t size; /* of the next block */
    uint32_t holes_in_row;
    uint32_t silences;

    /* The last block that failed. If it turns out to have no hole, it was too long. */
    uint32_t suspect_end;
    uint32_t suspect_size;
    bool suspect_was_silent;
} RegisterWalk;

/* Of all in the range that has not been asked for since then. */
RegisterWalk register_walk_begin(AddressRange range, Micros since);

/* Of what has had a value. */
RegisterWalk register_walk_again(AddressRange range);

/* Moves on to the next address that needs a request. False at the end. */
bool register_walk_goes_on(RegisterWalk *walk, const RegisterMap *map);

/*
 * One request, after register_walk_goes_on. Holes are no failure. Silences are rationed, so
 * addresses may stay unasked. After STATUS_DEFERRED the walk can go on.
 */
Status register_walk_step(RegisterWalk *walk, RegisterMap *map, Node *node, Purpose purpose,
                          Error *error);

#endif
