/* Parameters against devices, and which of the values are the odd ones out. */
#ifndef THERMCON_JOBS_MATRIX_H
#define THERMCON_JOBS_MATRIX_H

#include "site/device.h"

typedef struct {
    Device *device;
    const Model *model; /* as it was when the matrix was made; NULL without a table */
    Status status;      /* of matrix_read */
    Error error;
} MatrixColumn;

typedef struct {
    const char *key;
    const char *name;
    Role common;    /* where it is one of the keys of every make; otherwise ROLE_NONE */
    size_t *params; /* for each column, or NO_PARAM; for ROLE_SETPOINT, only the values tell */
} MatrixRow;

/* It shows the values that its devices were last read with. */
typedef struct {
    Arena arena;
    MatrixColumn *columns;
    size_t column_count;
    MatrixRow *rows;
    size_t row_count;
} Matrix;

/* Without rows. The caller frees it. */
Matrix matrix_new(Device *const *devices, size_t count);
void matrix_free(Matrix *matrix);

/* Every setting but the programs'. Devices of several types meet in the common keys first. */
void matrix_add_settings(Matrix *matrix);

/* A key or a group. It fails where no device has that. */
Status matrix_add_key(Matrix *matrix, const char *key, Error *error);

/* Adds what must be read for that cell to the list, which has room for all of its model's. */
void matrix_list_needs(const Matrix *matrix, size_t row, size_t column, size_t *params,
                       size_t *count);

/* Reads every cell, all ports at once, as lanes_run does. The progress counts devices. A failure is
 * kept in its column; only a stop fails the whole. */
Status matrix_read(Matrix *matrix, Progress progress, Error *error);

#endif
