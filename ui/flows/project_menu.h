/* The keys for the project: making one, its jobs, and its labels and notes. */
#ifndef THERMCON_UI_FLOWS_PROJECT_MENU_H
#define THERMCON_UI_FLOWS_PROJECT_MENU_H

#include "ui/state/state.h"

void project_menu_open(Console *console);
void project_ask_label(Console *console);

#endif
