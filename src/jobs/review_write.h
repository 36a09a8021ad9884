/* The findings that a write creates: those that the device has after it, and not before. */
#ifndef THERMCON_JOBS_REVIEW_WRITE_H
#define THERMCON_JOBS_REVIEW_WRITE_H

#include "jobs/review.h"
#include "site/device.h"
#include "write/change.h"
#include "write/group.h"

/*
 * For changes that are planned, or have just been written. It reads the few other rows that they
 * bear on. It cannot fail: where those cannot be read, the review is empty and not checked.
 */
Review review_changes(Device *device, const Changes *changes);

/* The same for each member, with all ports at once. The findings become its job's warnings. */
void review_group(Group *group);

/* The three parts of that, for a caller that must not wait for the device. */

/* What has not been read lately, of review_needs. */
size_t review_wants(const Device *device, const Assignment *before, size_t count, size_t *wants);
bool review_read_wants(Device *device, const Assignment *before, size_t count);

/* Against the values last read. A new decimal point or unit needs the plan, and gives nothing. */
Review review_assignments(const Device *device, const Assignment *assignments, size_t count);

#endif
