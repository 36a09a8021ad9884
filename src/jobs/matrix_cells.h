/* One row of a matrix, with its values held against each other. */
#ifndef THERMCON_JOBS_MATRIX_CELLS_H
#define THERMCON_JOBS_MATRIX_CELLS_H

#include "jobs/matrix.h"

#define MATRIX_ODD_MARK "!"

typedef enum {
    CELL_ABSENT, /* the device does not have it, which is no difference */
    CELL_UNREAD,
    CELL_KNOWN,
} CellState;

typedef struct {
    CellState state;
    size_t param;
    const Values *values;
    ValueText text;
    UnitText unit; /* "" unless it is a number */
    size_t alike;  /* in the first cell of each value: how many have that value; otherwise 0 */
    size_t first;  /* the first cell with the same value */
    bool is_odd;
} MatrixCell;

typedef struct {
    size_t known;
    size_t unread;
    size_t odd; /* 0: all that are known are equal */
} RowTally;

/*
 * Fills in a cell for each column. The odd ones are those without the value that most have; where
 * no value is the most frequent, all are. The same number in another unit is another value.
 */
RowTally matrix_compare(const Matrix *matrix, size_t row, MatrixCell *cells);

/* "40.0 °C"; "-" where it is absent, and "?" while it is unread. */
ValueText matrix_cell_text(const MatrixCell *cell);

#endif
