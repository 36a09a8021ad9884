/* What `set` shares with `review`. */
#ifndef THERMCON_CLI_REVIEW_H
#define THERMCON_CLI_REVIEW_H

#include "site/device.h"
#include "write/change.h"

/* Warns, on standard error, of each finding that planned or written changes create. */
void warn_of_findings(Device *device, const Changes *changes);

#endif
