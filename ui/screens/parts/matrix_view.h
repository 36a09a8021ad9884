/* What the Matrix screen shows: its devices, the rows that are listed, and the cursor's cell. */
#ifndef THERMCON_UI_SCREENS_PARTS_MATRIX_VIEW_H
#define THERMCON_UI_SCREENS_PARTS_MATRIX_VIEW_H

#include "jobs/matrix_cells.h"
#include "ui/state/marks.h"

typedef struct {
    Matrix matrix;
    MatrixCell *cells; /* room for one row */
    Input filter;
    bool hides_equal;

    size_t *listed; /* rows of the matrix */
    List list;
    size_t row;    /* the cursor's, among the matrix's; it stays there while others come and go */
    size_t column; /* the selected device's */
    size_t first_column;

    size_t different;  /* rows */
    size_t unread;     /* devices, not read whole so far */
    size_t unreadable; /* of those: silent, without a table, or not under our control */
} MatrixView;

/* Follows the marks or, without any, the selected device's type, and selects one of those. */
void matrix_view_update(MatrixView *view, Console *console);

/* Keeps every cell read, and first those of the rows and columns in view. */
void matrix_view_watch(const MatrixView *view, Site *site, size_t end_row, size_t end_column);

/* The caller frees them. */
Devices matrix_view_devices(const Console *console);
void matrix_view_free(MatrixView *view);

#endif
