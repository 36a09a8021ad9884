/* Within a restore: which of the source's settings are written, and why the others are not. */
#ifndef THERMCON_JOBS_RESTORE_CHOICE_H
#define THERMCON_JOBS_RESTORE_CHOICE_H

#include "jobs/restore.h"

/* Adds the changes to restore->changes, and lists the omissions anew, as restore->now stands. */
Status restore_choose(Restore *restore, WriteJob *job, Error *error);

/* Turns the changes that the write path has left out into omissions. */
void restore_note_left_out(Restore *restore);

#endif
