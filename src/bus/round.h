/* A round is the exchanges whose values are used together. They count only if all were ours. */
#ifndef THERMCON_BUS_ROUND_H
#define THERMCON_BUS_ROUND_H

#include "bus/bus.h"

/* How sure it is that a reply which fits a request is its answer. */
typedef enum {
    SHARING_NONE,     /* nobody else can ask unheard, or the replies say what they answer */
    SHARING_POSSIBLE, /* a gateway may pass us the replies to its other clients */
    SHARING_SEEN,     /* someone else has been heard lately */
} Sharing;

Sharing round_sharing(const Bus *bus, const Peer *peer);

typedef struct {
    uint64_t requests_before;
} Round;

Round round_begin(const Bus *bus);

/*
 * Where the line may be shared, this waits for as long as our own reply would take if the last one
 * was another's. STATUS_DOUBTFUL: nothing that was read since round_begin may be used.
 */
Status round_end(Bus *bus, Round round, const Peer *peer, Purpose purpose, Error *error);

/* STATUS_DOUBTFUL, with the likely cause. */
Status round_doubt(const Bus *bus, Error *error);

/* Whether replies that nobody was heard asking for have come lately. */
bool round_has_strays(const Bus *bus);

/* Fails while they do. On a new connection to a gateway, it first listens for another client. */
Status round_check_alone(Bus *bus, Purpose purpose, Error *error);

#endif
