/* A row of a register list on its way into a table. Each step fills in its part. */
#ifndef THERMCON_JOBS_IMPORT_ENTRY_H
#define THERMCON_JOBS_IMPORT_ENTRY_H

#include "jobs/import_assumption.h"
#include "jobs/import_list.h"
#include "table/table.h"

typedef struct {
    const ListRow *row;
    const char *refusal; /* why it is left out, or NULL */
    bool assumed[ASSUMPTION_COUNT];

    NumberType type;
    bool is_bit;
    bool has_type;
    uint32_t words;
    WordOrder order;

    Place place;
    bool readable;
    bool writable;
    bool needs_function_16;

    Phrase unit;
    Decimal factor;
    Term lower;
    Term upper;
    const char *named_values; /* a field such as choices=..., or NULL */
    bool has_choices;

    const char *key;
    Role role;
} ImportEntry;

#endif
