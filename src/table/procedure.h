/* What a table says is to be written for an action or a step, and the state that shows it. */
#ifndef THERMCON_TABLE_PROCEDURE_H
#define THERMCON_TABLE_PROCEDURE_H

#include "base/clock.h"
#include "table/labels.h"
#include "table/place.h"

enum { PUT_LIMIT = 4, CONDITION_LIMIT = 6 };

/* In place of a value: the number that the user gave. */
#define PUT_ARGUMENT "{n}"

/* TARGET:VALUE. */
typedef struct {
    const char *target; /* NULL: there is none */
    bool is_address;    /* otherwise it is a row's key */
    bool is_bare;       /* one word to that address, whatever row has it */
    Place place;
    const char *value;
} Put;

/* All of them must hold. */
typedef struct {
    Condition items[CONDITION_LIMIT];
    size_t count;
} Conditions;

typedef struct {
    const char *name; /* as its table spells it */
    uint32_t line;
    Put puts[PUT_LIMIT];
    size_t put_count;
    Conditions shows;
    Conditions only_if;
    Put back;
    Micros pause; /* the device's silence after the way back */
    bool stops_control;
} Procedure;

/* These keep pointers into the text. Their errors name neither file nor line. */
Status procedure_parse(Arena *arena, char *text, Procedure *procedure, Error *error);

/* KEY:CODES, KEY:CODES */
Status conditions_parse(Arena *arena, char *text, Conditions *conditions, Error *error);

bool procedure_takes_argument(const Procedure *procedure);

#endif
