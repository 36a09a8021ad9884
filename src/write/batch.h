/* Within the write path: a goal is carried out, record by record. */
#ifndef THERMCON_WRITE_BATCH_H
#define THERMCON_WRITE_BATCH_H

#include "write/goal.h"
#include "write/job.h"

/* Asks about the device's modes, writes until it is done, fails or is stopped, and leaves the
 * device tidy.
 */
Status batch_carry_out(Device *device, const Goal *goal, WriteJob *job, const char *request,
                       bool stops_at_shared, Error *error);

/* Only the question that it would ask before its first write, or in a dry run its warning. */
Status batch_ask(Device *device, const Goal *goal, WriteJob *job, Error *error);

#endif
