#ifndef THERMCON_UI_COMPARE_H
#define THERMCON_UI_COMPARE_H

#include "jobs/compare.h"
#include "ui/state.h"

/* Goes to the screen, and takes over the comparison's items. */
void compare_show(Console *console, const Comparison *comparison, const char *left,
                  const char *right);
void compare_free(Console *console);

#endif
