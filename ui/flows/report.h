/* The key that saves a report of all devices. */
#ifndef THERMCON_UI_FLOWS_REPORT_H
#define THERMCON_UI_FLOWS_REPORT_H

#include "ui/state/state.h"

void report_begin(Console *console);

#endif
