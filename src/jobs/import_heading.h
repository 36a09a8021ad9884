/* What the headings of a register list say of their columns. */
#ifndef THERMCON_JOBS_IMPORT_HEADING_H
#define THERMCON_JOBS_IMPORT_HEADING_H

#include "jobs/import_phrase.h"
#include "jobs/sheet.h"

typedef enum {
    LIST_ADDRESS,
    LIST_SECOND_ADDRESS, /* the same in another notation */
    LIST_THIRD_ADDRESS,
    LIST_BIT,
    LIST_FUNCTION,
    LIST_SECOND_FUNCTION, /* one to read with, one to write with */
    LIST_AREA,
    LIST_KEY,
    LIST_NAME,
    LIST_DESCRIPTION,
    LIST_REMARK,
    LIST_GROUP,
    LIST_TYPE,
    LIST_SECOND_TYPE,
    LIST_SIGNED,
    LIST_LENGTH,
    LIST_ORDER,
    LIST_ACCESS,
    LIST_WRITABLE,
    LIST_UNIT,
    LIST_SCALE, /* it does not say whether it multiplies or divides */
    LIST_MULTIPLIER,
    LIST_RESOLUTION,
    LIST_DIVISOR,
    LIST_DECIMALS,
    LIST_OFFSET,
    LIST_LOWER,
    LIST_UPPER,
    LIST_RANGE,
    LIST_VALUES,
    LIST_COLUMN_COUNT
} ListColumn;

enum { ADDRESS_COLUMNS = LIST_THIRD_ADDRESS + 1 };

typedef struct {
    int places[LIST_COLUMN_COUNT]; /* -1: there is none */
    Phrase words[LIST_COLUMN_COUNT];
    size_t known;
    size_t width;
    char unused[256]; /* the other headings, for a message */
} ListHeadings;

/* False unless the row names a column of addresses and one of names. */
bool list_headings_read(const SheetRow *row, ListHeadings *headings);

/* Where the second row goes on with the headings, as "dec" and "hex" under "Address" do, it joins
 * the two. */
bool list_headings_join(Arena *arena, const SheetRow *upper, const SheetRow *lower,
                        SheetRow *joined);

#endif
