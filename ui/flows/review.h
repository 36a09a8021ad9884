/* Reads the selected device's settings, and shows those that contradict each other. */
#ifndef THERMCON_UI_FLOWS_REVIEW_H
#define THERMCON_UI_FLOWS_REVIEW_H

#include "ui/state/state.h"

void review_selected(Console *console);

#endif
