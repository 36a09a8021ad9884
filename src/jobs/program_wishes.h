/* The values that a program's file asks of a device, each checked as it is added. */
#ifndef THERMCON_JOBS_PROGRAM_WISHES_H
#define THERMCON_JOBS_PROGRAM_WISHES_H

#include "jobs/program_layout.h"
#include "write/change.h"

typedef struct {
    ProgramFile *file; /* the texts lie in its arena */
    Values wanted;     /* the device as it will be */
    Changes changes;
    uint32_t line; /* that the next wishes stem from */
} Wishes;

#define REFUSE_WISH(wishes, error, ...)                                                            \
    REFUSE_LINE((wishes)->file, (wishes)->line, (error), __VA_ARGS__)

bool wishes_have(const Wishes *wishes, size_t param);

/* These fail with the file and the line. */
Status wish_text(Wishes *wishes, size_t param, const char *text, Error *error);
Status wish_reading(Wishes *wishes, size_t param, Reading reading, Error *error);
Status wish_count(Wishes *wishes, size_t param, int64_t count, Error *error);
Status wish_amount(Wishes *wishes, size_t param, Amount amount, Error *error);
Status wish_time(Wishes *wishes, const TimeRows *rows, Amount minutes, Error *error);

/* A cell of a further column, which must be in the row's unit. */
Status wish_cell(Wishes *wishes, size_t param, const FurtherColumn *column, const char *cell,
                 Error *error);

/* Whether the column is that row's, by its name or its key. */
bool wishes_mean(Wishes *wishes, const FurtherColumn *column, size_t param);

/* Refuses the first cell of a column that the device has no row for. */
Status wishes_lack_column(const Wishes *wishes, size_t column, Error *error);

/* Refuses targets that cannot be turned into the unit of that row. */
Status wishes_check_unit(const Wishes *wishes, size_t target, ProgramNotes *notes, Error *error);

void wishes_free(Wishes *wishes);

#endif
