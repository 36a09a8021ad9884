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
    OUTCOME_LEFT,        /* to the device, at a new decimal point, unit or sensor */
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

/* What a value loses when another gives it a new meaning. */
typedef enum {
    LOSS_NONE,
    LOSS_INEXACT, /* it gets the nearest that the device can hold */
    LOSS_UNKNOWN, /* nothing says what it should become, so it is not written */
} Loss;

/* Why a value that the device shows is written all the same. */
typedef enum {
    UNSETTLED_NOT,
    UNSETTLED_IN_RAM,     /* it has not been stored */
    UNSETTLED_MAY_CHANGE, /* an earlier write has not shown, and may still come */
} Unsettled;

typedef struct {
    const char *key;
    const char *text;        /* NULL where the plan has worked the value out */
    const char *agreed_unit; /* the unit that the user saw, or NULL */
    const char *origin;      /* "file:line", or NULL */
    bool is_optional;        /* where it cannot be written, the others are */
    bool is_incidental;      /* worth telling only if it is written */

    bool is_implied;  /* the plan has added it, to keep its meaning */
    bool is_stranded; /* a new limit leaves it outside */
    bool is_dropped;  /* that, because the device will no longer have it */
    size_t param;
    const char *label;
    bool is_shared; /* by all zones of its controller */
    Stated before;  /* before any of the batch was written */
    Stated wanted;
    Stated on_the_way; /* a lower value that it has for a while; otherwise unread */
    Stated after;
    Loss loss;
    char left_out[160]; /* why an optional one is, or "" */
    Unsettled unsettled;
    bool is_done;
    Outcome outcome;
    bool may_follow; /* the device did not refuse it, so one that failed may still take effect */
    JournalId id;
} Change;

/* A zeroed list is empty. */
typedef struct {
    Change *items;
    size_t count;
    size_t settled; /* so many at its start are only there to be told: the write path leaves them */
} Changes;

/* Earlier pointers into the list are void after it. */
Change *changes_add(Changes *changes, Change change);
void changes_free(Changes *changes);

/* Moves it to those that are only there to be told. */
void changes_settle(Changes *changes, const Change *change);

/* Takes out what only goes out of use, where that is no news: the write path has journalled it. */
void changes_omit_dropped(Changes *changes);

bool change_is_listed(const Change *change);

/* Of those that are listed. OUTCOME_COUNT counts all that were, or are, to be written. */
size_t changes_count(const Changes *changes, Outcome outcome);

/* "12.0 → 15.0 °C". */
void change_spell_step(const Stated *before, const Stated *after, char *out, size_t size);

/* The step, with all that the user should know of it. */
void change_spell_plan(const Change *change, char *out, size_t size);

/* The same and how it ended. */
void change_spell_outcome(const Change *change, char *out, size_t size);

Stated change_state(const Values *values, size_t param, const Reading *reading);

/* A line for each, after what `out` holds: its plan, or how it ended. */
void change_list(const Changes *changes, bool are_planned, char *out, size_t size);

#endif
