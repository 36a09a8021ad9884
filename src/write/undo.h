/* Taking back the last request's values, on all of its devices, by what the journal says they were.
 */
#ifndef THERMCON_WRITE_UNDO_H
#define THERMCON_WRITE_UNDO_H

#include "write/group.h"
#include "write/undo_search.h"

/*
 * Adds a member for each part, whose device must be set. The group's check refuses unless each
 * device still holds what was left there. Its write needs that check.
 */
void undo_add(Group *group, Undo *undo);

/* After the check: no device took the write, so the one before it is next. */
bool undo_never_showed(const Undo *undo);

#endif
