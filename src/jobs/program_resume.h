/* Knowing a load that was cut off: what it has left loose is no other program. */
#ifndef THERMCON_JOBS_PROGRAM_RESUME_H
#define THERMCON_JOBS_PROGRAM_RESUME_H

#include "jobs/program_stages.h"
#include "write/job.h"

/*
 * The batch of the job's request, if that was the device's last write, never got to joining the
 * program, and is all still there. Otherwise "".
 */
JournalId program_cut_off_batch(Device *device, WriteJob *job, const Wishes *wishes,
                                const Stages *stages);

#endif
