/* One value to be written: what it is from and to, how that ended, and the words for it. */
#ifndef THERMCON_WRITE_CHANGE_H
#define THERMCON_WRITE_CHANGE_H

#include "table/value.h"
#include "write/journal.h"

typedef enum {
    OUTCOME_NOT_WRITTEN,
    OUTCOME_PLANNED, /* in a dry run */
    OUTCOME_UNCHANGED,
    OUTCOME_WRITTEN, /* and read back */
    OUTCOME_FAILED,
    OUTCOME_UNCONFIRMED, /* sent, but not read back */
    OUTCOME_COUNT,
} Outcome;

extern const char *const OUTCOME_NAMES[OUTCOME_COUNT];

/* A value, put into words while its unit and choices were at hand. */
typedef struct {
    Reading reading;
    ValueText text;
    ValueText english; /* for the journal */
    ValueText exact;
    UnitText unit;
} Stated;

typedef struct {
    const char *key;
    const char *text;
    const char *agreed_unit; /* the unit that the user saw, or NULL */

    const char *origin; /* "file:line", or NULL */

    size_t param;
    JournalId id;
    Stated original; /* before any of the batch was written */
    const char *label;
    Stated before;
    Stated wanted;
    Stated after;
    Outcome outcome;
    bool may_follow; /* the device did not refuse it, so one that failed may still take effect */
} Change;

/* "12.0 → 15.0 °C". */
void change_spell_step(const Stated *before, const Stated *after, char *out, size_t size);

/* The step and how it ended. */
void change_spell_outcome(const Change *change, char *out, size_t size);

Stated change_state(const Values *values, size_t param, const Reading *reading);

/* A line for each, after what `out` holds: its plan, or how it ended. */
void change_list(const Change *changes, size_t count, bool are_planned, char *out, size_t size);

#endif
