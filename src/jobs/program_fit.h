/* From the rows of a program's file to what a device is to hold: exactly, or not at all. */
#ifndef THERMCON_JOBS_PROGRAM_FIT_H
#define THERMCON_JOBS_PROGRAM_FIT_H

#include "jobs/program_wishes.h"

/* From that segment on. The wishes begin with their file and with a copy of the device's values. */
Status program_fit(Wishes *wishes, uint32_t first, ProgramNotes *notes, Error *error);

#endif
