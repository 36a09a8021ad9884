/* A file's rows, cut into what each of a device's segments is to do, and given their places. */
#ifndef THERMCON_JOBS_PROGRAM_PIECES_H
#define THERMCON_JOBS_PROGRAM_PIECES_H

#include "jobs/program_file.h"

/* In the device's unit of temperature; otherwise as in a ProgramStep. */
typedef struct {
    const ProgramStep *step; /* for an implied end, the last */
    SegmentKind kind;        /* KIND_COUNT where segments have no type */
    Amount target;
    Amount rate;
    Amount ramp;
    Amount hold;
    bool is_implied; /* an end that the file has no row for */
    uint32_t segment;
} Piece;

typedef struct {
    Piece *items; /* in the file's arena */
    size_t count;
} Pieces;

/* `types` has the kind that each row states in a column of its own, or KIND_COUNT. */
Status pieces_cut(const Values *values, ProgramFile *file, const SegmentKind *types, Pieces *pieces,
                  ProgramNotes *notes, Error *error);

/* From that segment on. It adds an end where the layout needs one and has room. */
Status pieces_place(const Values *values, const ProgramFile *file, uint32_t first, Pieces *pieces,
                    Error *error);

/* The first piece of the row that has this number in its column `segment`, or NULL. */
const Piece *pieces_find(const Pieces *pieces, int64_t number);

#endif
