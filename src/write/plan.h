/* Within the write path: everything that is settled before a byte is sent. */
#ifndef THERMCON_WRITE_PLAN_H
#define THERMCON_WRITE_PLAN_H

#include "write/write.h"

/* Finds each change's parameter, and refuses those that cannot be written at all. */
Status plan_find_params(const Device *device, Change *changes, size_t count, bool is_volatile,
                        Error *error);

/* Checks one change against the values, and fills in what it is from and to. */
Status plan_check(const Values *values, Change *change, Error *error);

/*
 * Puts the changes into an order in which each is within the limits that the earlier ones leave,
 * and checks that all still are at the end.
 */
Status plan_order(const Values *values, Change *changes, size_t count, Change **order,
                  Error *error);

#endif
