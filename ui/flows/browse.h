/* The ways to the Registers screen. */
#ifndef THERMCON_UI_FLOWS_BROWSE_H
#define THERMCON_UI_FLOWS_BROWSE_H

#include "ui/state/state.h"

/* It takes NULL. */
bool browse_is_possible(const Device *device);

void browse_selected(Console *console);

/* For a device that ignores all that a scan asks. It is listed from then on. */
void browse_unlisted(Console *console);

#endif
