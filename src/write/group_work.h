/* The same values, or the same action, for each device of a group. */
#ifndef THERMCON_WRITE_GROUP_WORK_H
#define THERMCON_WRITE_GROUP_WORK_H

#include "write/group.h"

/*
 * The wishes' texts must outlive the group. Values that all zones of a controller share are written
 * once, so a further zone is not added for them.
 */
void group_add_values(Group *group, Device *device, const Changes *wishes);

void group_add_action(Group *group, Device *device, Action action, const char *argument);

#endif
