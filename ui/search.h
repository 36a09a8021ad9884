/* Looking for one device that a scan has missed, at every speed and format. */
#ifndef THERMCON_UI_SEARCH_H
#define THERMCON_UI_SEARCH_H

#include "ui/state.h"

void search_offer(Console *console);

/* Tells how it ended. */
void search_attend(Console *console);

#endif
