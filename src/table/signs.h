/* What a Modbus device shows of its type: Identify= and Hint=. */
#ifndef THERMCON_TABLE_SIGNS_H
#define THERMCON_TABLE_SIGNS_H

#include "table/labels.h"
#include "table/place.h"

enum { SIGN_TEXT_LIMIT = 16 };

typedef struct {
    Place place;
    uint16_t mask;
    Codes values;
    const char *text; /* in place of the values: what the registers from there on begin with */
} Sign;

/* All of them must hold. */
typedef struct {
    Sign *items;
    size_t count;
} Signs;

/* It keeps pointers into the text. The error names neither file nor line. */
Status signs_parse(Arena *arena, const char *name, char *text, Signs *signs, Error *error);

uint16_t sign_length(const Sign *sign);
bool sign_holds(const Sign *sign, const uint16_t *words);

/* What a device of that type holds in one of the sign's words. */
uint16_t sign_example(const Sign *sign, size_t word);

/* Whether another device may well show all of them by chance. */
bool signs_are_weak(const Signs *signs);

/* Each is one value of one register. */
bool signs_are_plain(const Signs *signs);

#endif
