/* One line of a [Meanings-...], [Unused-...] or [Trips-...] section. See thermcon-tables(5). */
#ifndef THERMCON_TABLE_NOTE_H
#define THERMCON_TABLE_NOTE_H

#include "base/language.h"
#include "table/table.h"

/* The lines of NOTE_RULES are left to table/rules.h, which reads them only for a review. */
typedef enum { NOTE_MEANING, NOTE_UNUSED, NOTE_TRIP, NOTE_RULES, NOTE_KIND_COUNT } NoteKind;

enum { NOTE_CLAUSE_LIMIT = 8 };

typedef struct {
    const char *in[LANGUAGE_COUNT]; /* all NULL where there is none */
} Wording;

/* "if KEY:CODES" or "unless KEY:CODES". Without a key, it always holds. */
typedef struct {
    Condition condition;
    bool unless;
} Clause;

typedef enum { TRIP_ABOVE, TRIP_BELOW, TRIP_AWAY /* from where it clears */ } TripSide;

typedef struct {
    TripSide side;
    int8_t from_setpoint; /* the sign with which the row is added to it; 0 for an absolute limit */
    Clause clause;
} TripCase;

/* How a row acts as an alarm's limit. The first case whose clause holds is in force. */
typedef struct {
    TripCase cases[NOTE_CLAUSE_LIMIT];
    size_t case_count;
    const char *hysteresis;
    const char *clears;
    Clause latched; /* here, without a key it never holds */
    bool has_off;
    int64_t off;
    uint8_t channels[2]; /* the first and the last; 0 for the row's own */
    bool aside;          /* not known to be a limit on the actual value now */
} TripRule;

typedef struct {
    Wording wording;
    Clause unused[NOTE_CLAUSE_LIMIT];
    size_t unused_count;
    const TripRule *trip;
} Note;

/* Reads what follows the line's "=". The error names neither file nor line. */
Status note_parse(Arena *arena, NoteKind kind, const char *text, Note *note, Error *error);

/* In the language in use; "" where there is none. */
const char *wording_text(const Wording *wording);

#endif
