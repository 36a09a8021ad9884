/* Within bus/: the requests whose replies may still come. */
#ifndef THERMCON_BUS_UNANSWERED_H
#define THERMCON_BUS_UNANSWERED_H

#include "bus/bus.h"

void unanswered_add(Bus *bus, const Sent *sent);

/* The oldest that the bytes are a sound reply to, or NULL. */
const Sent *unanswered_find(const Bus *bus, Bytes bytes, size_t *length);
void unanswered_remove(Bus *bus, const Sent *sent);

/* A reply has come to the last request, or to an earlier try of it. */
void unanswered_settle_last(Bus *bus);

/* Whether the peer's next reply could still be to an earlier request. */
bool unanswered_is_out_of_step(Bus *bus, const Peer *peer);

/* After the line has been seen to be empty: those that are no longer waited for will not come. */
void unanswered_give_up(Bus *bus, const Peer *peer);

bool sent_is_answered_by(const Sent *sent, Bytes bytes, size_t *length);

#endif
