/* The last check of the plant against its project. */
#ifndef THERMCON_UI_STATE_CHECKED_H
#define THERMCON_UI_STATE_CHECKED_H

#include "jobs/project_check.h"
#include "ui/state/state.h"

typedef struct {
    Check check;
    Error reference;
    TimeText time;
} LastCheck;

/* Goes to the screen, and takes over the check. */
void checked_show(Console *console, const Check *check);
const LastCheck *checked_last(void);
void checked_free(void);

#endif
