/* Reading a program's file, as thermcon or a spreadsheet has saved it. */
#ifndef THERMCON_JOBS_PROGRAM_READ_H
#define THERMCON_JOBS_PROGRAM_READ_H

#include "jobs/program_file.h"

/* The caller frees the file, even after a failure. */
Status program_file_read(const char *path, ProgramFile *file, Error *error);

/* Whether it has a program's headings: logs are CSV files too. */
bool program_file_is_in(const char *path);

#endif
