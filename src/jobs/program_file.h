/* A program as its CSV file has it, for any make. docs/programs.md describes the columns. */
#ifndef THERMCON_JOBS_PROGRAM_FILE_H
#define THERMCON_JOBS_PROGRAM_FILE_H

#include "jobs/program_amount.h"

enum {
    PROGRAM_FORMAT = 1,
    NO_NUMBER = -1,
    NEXT_ROW = -1,
    NEXT_END = -2,
    ROOM_TEMPERATURE = 20, /* in °C; where a first ramp is taken to start, if that is needed */
};

/* The columns that mean the same for every make. */
typedef enum {
    COMMON_TARGET,
    COMMON_RATE,
    COMMON_HOLD,
    COMMON_RAMP,
    COMMON_SEGMENT,
    COMMON_NEXT,
    COMMON_PROGRAM,
    COMMON_FORMAT,
    COMMON_NOTE,
    COMMON_COUNT,
} CommonColumn;

extern const char *const COMMON_NAMES[COMMON_COUNT];

/* One that is a row of the device's table. */
typedef struct {
    const char *name;
    const char *unit;
} FurtherColumn;

typedef struct {
    uint32_t line;
    Amount target;
    Amount rate;          /* in the target's unit, by the hour */
    Amount ramp;          /* minutes */
    Amount hold;          /* minutes */
    int64_t segment;      /* its own number, or NO_NUMBER */
    int64_t program;      /* that of the program which it begins, or NO_NUMBER */
    int64_t next;         /* the `segment` of another step, NEXT_ROW or NEXT_END */
    const char **further; /* a cell for each further column */
} ProgramStep;

/* A zeroed one is empty. */
typedef struct {
    Arena arena;
    const char *path;
    uint32_t heading_line;
    UnitText unit; /* of the targets */
    ProgramStep *steps;
    size_t count;
    FurtherColumn *columns;
    size_t column_count;
} ProgramFile;

/* What the user should know of a program, a line for each. */
typedef struct {
    char text[4 * ERROR_TEXT_SIZE];
} ProgramNotes;

/* With empty cells. Earlier pointers to steps are void after it. */
ProgramStep *program_file_add(ProgramFile *file, uint32_t line);

/* The step with that number in its `segment` column, or NULL. */
const ProgramStep *program_file_find(const ProgramFile *file, int64_t segment);

void program_file_free(ProgramFile *file);

/* Puts "file:line" before the error's text, and is STATUS_INVALID. */
Status program_file_refuse(const ProgramFile *file, uint32_t line, Error *error);
#define REFUSE_LINE(file, line, error, ...)                                                        \
    (error_format((error), __VA_ARGS__), program_file_refuse((file), (line), (error)))

/* Adds a line that it does not have yet. */
void program_notes_add(ProgramNotes *notes, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

#endif
