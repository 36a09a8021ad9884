/* One reading of the registers command, as a table or as JSON. */
#ifndef THERMCON_CLI_REGISTERS_OUTPUT_H
#define THERMCON_CLI_REGISTERS_OUTPUT_H

#include "jobs/register_match.h"
#include "site/device.h"
#include "site/register_map.h"

typedef struct {
    const Device *device;
    const RegisterMap *map;
    const AddressRange *ranges; /* in order, and apart */
    size_t range_count;
    Micros since;            /* when this reading began; anything older is left out */
    Micros previous;         /* the same for the one before, or 0 */
    bool is_live;            /* one of several, so it has a time */
    const Decimal *shown;    /* what the display says, or NULL */
    RegisterMatches matches; /* of the first reading, with the values of this one */
    const char *covered;     /* by the search, or NULL */
    const char *failure;     /* or NULL */
} RegisterSample;

/* After the first, only what has changed. */
void registers_print(const RegisterSample *sample);

/* Of the first: what could not be read, and what was not asked for. */
void registers_tell_gaps(const RegisterSample *sample);

void registers_print_json(const RegisterSample *sample);

#endif
