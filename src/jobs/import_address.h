/* From a list's way to write an address to the one on the wire. */
#ifndef THERMCON_JOBS_IMPORT_ADDRESS_H
#define THERMCON_JOBS_IMPORT_ADDRESS_H

#include "jobs/import_entry.h"

/* What the other cells of a column show: 0010 or 40001 alone does not say what it means. */
typedef struct {
    bool is_hex;
    bool may_be_hex;  /* it has four digits with leading zeros, but no letters */
    bool is_numbered; /* it has numbers such as 30001 or 40001 */
    bool has_plain;   /* and short ones that are no bits */
    bool is_mostly_plain;
    bool has_marked_hex; /* such as 1000h */
    bool is_from_one;    /* it is 1 above its neighbour throughout */
    bool has_odd_number; /* such as 40000, or a writable 32770: no numbering has them */
} AddressHabit;

typedef struct {
    AddressHabit columns[ADDRESS_COLUMNS];
} AddressHabits;

/* These need the types. */
AddressHabits import_address_habits(const ImportEntry *entries, size_t count);
Status import_address(const AddressHabits *habits, ImportEntry *entry, Error *error);

#endif
