/* From what a device holds to the rows of a program's file. */
#ifndef THERMCON_JOBS_PROGRAM_TAKE_H
#define THERMCON_JOBS_PROGRAM_TAKE_H

#include "jobs/program_file.h"

/* The program that begins at that segment. The caller frees the file, even after a failure. */
Status program_take(const Values *values, uint32_t first, ProgramFile *file, ProgramNotes *notes,
                    Error *error);

#endif
