/* What has been learnt of one area of a Modbus device, address by address. */
#ifndef THERMCON_SITE_REGISTER_MAP_H
#define THERMCON_SITE_REGISTER_MAP_H

#include "drivers/driver.h"

enum { REGISTER_COUNT = UINT16_MAX + 1 };

/* Both ends belong to it. */
typedef struct {
    uint32_t first;
    uint32_t last;
} AddressRange;

/* What came of the last request for it. */
typedef enum { CELL_UNASKED, CELL_READ, CELL_REFUSED, CELL_IGNORED } CellState;

typedef struct {
    Micros asked;   /* 0: never */
    Micros changed; /* likewise */
    CellState state;
    bool has_word; /* from some time; only register_map_is_fresh says that it still holds */
    bool is_half;  /* it is not given without a neighbour */
    uint16_t word;
    uint16_t before;
} RegisterCell;

typedef struct {
    RegisterArea area;
    RegisterCell *cells;
    Micros heard;  /* its last answer of any kind */
    Micros failed; /* all that was read before this is in doubt */

    /* What the device has shown of its habits. */
    uint32_t longest_read; /* to try */
    uint32_t proven_read;  /* the longest that it has answered */
    bool has_holes;
    bool ignores_holes; /* so it is never asked for a block that may touch one */
    RawRead answered;   /* a request that tells whether it is still there; at first of no count */
    Error objection;    /* its last refusal or silence */
} RegisterMap;

RegisterMap register_map_new(const Node *node, RegisterArea area);
void register_map_free(RegisterMap *map);

void register_map_take(RegisterMap *map, const RawRead *read);

/* Whether the last request for it brought a value, and no earlier than `since`. */
bool register_map_is_fresh(const RegisterMap *map, uint32_t address, Micros since);

/* The first run of addresses in that state within the range. False where there is none. */
bool register_map_next_run(const RegisterMap *map, CellState state, AddressRange within,
                           AddressRange *run);

size_t register_map_count(const RegisterMap *map, CellState state, AddressRange within);

/* Appends "0-9, 100" to a list of ranges. One that does not fit ends in an ellipsis. */
void register_map_spell_runs(const RegisterMap *map, CellState state, AddressRange within,
                             char *out, size_t size);

static const AddressRange ALL_ADDRESSES = {0, UINT16_MAX};

/* Takes 0-99, 0x1000-0x1010, or one address. */
Status address_range_parse(const char *text, AddressRange *range, Error *error);

#endif
