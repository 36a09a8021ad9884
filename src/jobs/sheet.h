/* A whole CSV file as rows of cells. Unlike a log's, its cells may span lines. */
#ifndef THERMCON_JOBS_SHEET_H
#define THERMCON_JOBS_SHEET_H

#include <stdint.h>

#include "base/memory.h"

typedef struct {
    uint32_t line; /* on which it starts */
    const char **cells;
    size_t count; /* up to the last that is not empty */
    size_t width; /* with the empty ones after it */
} SheetRow;

typedef struct {
    SheetRow *rows; /* without the empty ones; the caller frees it */
    size_t count;
} Sheet;

/* The cells lie in the arena, trimmed and without their quotes. */
Sheet sheet_split(Arena *arena, const char *text, char separator);

/* "" beyond the row's end. */
const char *sheet_cell(const SheetRow *row, size_t place);

#endif
