/* A program's file as cells: to save, and to show. */
#ifndef THERMCON_JOBS_PROGRAM_WRITE_H
#define THERMCON_JOBS_PROGRAM_WRITE_H

#include "jobs/program_file.h"

/* Row by row, with the headings first. The texts lie in the file's arena. */
typedef struct {
    const char **cells;
    size_t width;
    size_t height;
} ProgramCells;

/* The three plain columns, and of the others those that say something. */
ProgramCells program_cells(ProgramFile *file);

/* The same with the columns lined up, a line for each row. */
const char *program_lines(ProgramFile *file);

/* In °C where all of its numbers allow that. A failure leaves the old file whole. */
Status program_file_save(const char *path, ProgramFile *file, Error *error);

#endif
