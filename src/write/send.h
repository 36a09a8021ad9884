/* Within the write path: one record goes out once, and is read back. */
#ifndef THERMCON_WRITE_SEND_H
#define THERMCON_WRITE_SEND_H

#include "write/change.h"
#include "write/job.h"

/* Sets each change's outcome. Whatever became of the reply, the device is asked, and nothing sent
 * again. */
Status send_and_read_back(Device *device, Change *const *changes, size_t count, bool store,
                          Error *error);

/* Without a read-back. */
Status send_only(Node *node, size_t param, const Reading *value, Error *error);

/* It was acknowledged, or what became of it is not known. */
bool send_may_take_effect(Status sent);

/*
 * A device may acknowledge at once and show the result later. This pauses, and is true while it is
 * worth looking again. `first_look` starts at 0.
 */
bool write_await_effect(const Device *device, Micros *first_look);

#endif
