/* Where a Modbus device keeps a value. */
#ifndef THERMCON_TABLE_PLACE_H
#define THERMCON_TABLE_PLACE_H

#include "base/decimal.h"
#include "base/status.h"

typedef enum { AREA_HOLDING, AREA_INPUT, AREA_COIL, AREA_DISCRETE, AREA_COUNT } RegisterArea;

extern const char *const AREA_NAMES[AREA_COUNT];

typedef struct {
    RegisterArea area;
    bool has_area; /* otherwise it is a register, and its model's Read= says which kind */
    uint16_t address;
    const char *spelt; /* the address, as its table has it */
} Place;

bool place_is_bit(RegisterArea area);
bool place_is_writable(RegisterArea area);

/* Takes "0x10" or "input 104". It keeps a pointer into the text. */
bool place_parse(const char *text, Place *place);

/* False unless the address looks like a manual's way to count, which is not the wire's. */
bool place_is_suspect(const Place *place, Error *why);

#endif
