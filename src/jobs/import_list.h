/* A vendor's register list: its rows, each under the headings that hold for it. */
#ifndef THERMCON_JOBS_IMPORT_LIST_H
#define THERMCON_JOBS_IMPORT_LIST_H

#include "base/status.h"
#include "jobs/import_heading.h"

typedef struct {
    SheetRow source;
    const ListHeadings *headings;
    const char *section;      /* the last line above it that has only one cell, or "" */
    const char *area_section; /* the last such line that speaks of registers or bits, or "" */
    bool is_past_area;        /* another title has followed that line and its rows */
    bool has_base_note;       /* a title or note may say that the addresses count from 1 */
    bool is_shifted;          /* it has more cells than there are headings */
} ListRow;

typedef struct {
    ListRow *rows;
    size_t count;
    const char *unused; /* headings, or "" */
    const char **prose; /* the titles, sections and footnotes */
    size_t prose_count;
    char section_lines[120]; /* those below the headings that have only one cell */
} RegisterList;

/* All lies in the arena. The error does not name the file. */
Status register_list_read(Arena *arena, const char *text, RegisterList *list, Error *error);

/* "" where there is no such column, or the cell has only a dash or its like. */
const char *list_cell(const ListRow *row, ListColumn column);

bool list_has(const ListRow *row, ListColumn column);

/* Whether the column's heading has one of these words. */
bool list_heading_has(const ListRow *row, ListColumn column, const char *words);

/* The cell at this place if it is free text: a name, a remark, or in an unknown column. Or "". */
const char *list_note(const ListRow *row, size_t place);

/* Its name, or else its description, or else its key. */
const char *list_name(const ListRow *row);

#endif
