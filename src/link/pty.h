#ifndef THERMCON_LINK_PTY_H
#define THERMCON_LINK_PTY_H

#include "base/line.h"

/* A new pty, for whoever plays the far end of a line. */
typedef struct {
    int master;
    int slave; /* held open, so that the master never sees a hang-up between two users */
    char path[32];
} Pty;

Status pty_create(Pty *pty, Error *error);
void pty_destroy(Pty *pty);

/* The speed that the user of the near end has set. */
uint32_t pty_baud(const Pty *pty);

#endif
