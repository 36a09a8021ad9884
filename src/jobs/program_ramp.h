/* The program of a device without segments: one ramp to the setpoint in use, and a dwell. */
#ifndef THERMCON_JOBS_PROGRAM_RAMP_H
#define THERMCON_JOBS_PROGRAM_RAMP_H

#include "jobs/program_wishes.h"

/* Only where the dwell's own row tells whether there is one. */
bool ramp_is_program(const Model *model);

Status ramp_take(const Values *values, ProgramFile *file, Error *error);
Status ramp_fit(Wishes *wishes, ProgramNotes *notes, Error *error);

#endif
