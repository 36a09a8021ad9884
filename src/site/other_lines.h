/* The lines on which other makes leave their factories, and which a usual scan does not try. */
#ifndef THERMCON_SITE_OTHER_LINES_H
#define THERMCON_SITE_OTHER_LINES_H

#include "site/port.h"

/* How to look there, in words. False where the scan has, or could not. */
bool other_lines_hint(const Port *port, Error *hint);

#endif
