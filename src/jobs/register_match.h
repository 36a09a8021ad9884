/* "The display says 183.4": the registers and scales that would make it say so. */
#ifndef THERMCON_JOBS_REGISTER_MATCH_H
#define THERMCON_JOBS_REGISTER_MATCH_H

#include "site/register_map.h"

/* All that a table's row needs to know of it. */
typedef struct {
    RegisterArea area;
    uint32_t address;
    uint32_t length;
    NumberType type;
    WordOrder order;  /* of two registers */
    Decimal factor;   /* of a float: the step in which it is shown */
    uint32_t rank;    /* the likeliest have 0 */
    bool is_unproven; /* two registers, of which one may be a neighbour's */
} RegisterMatch;

typedef struct {
    RegisterMatch *items;
    size_t count;
} RegisterMatches;

/* Takes 183.4 or 183,4. Its decimals count: 25.0 is not 25. */
Status register_match_parse(const char *text, Decimal *shown, Error *error);

/* Adds those in the range that were read since then, and are not listed yet. */
void register_matches_add(RegisterMatches *matches, const RegisterMap *map, AddressRange range,
                          Decimal shown, Micros since);

/* Likeliest first, and without single registers that have turned out to be half of a value. */
void register_matches_sort(RegisterMatches *matches, const RegisterMap *map);
void register_matches_free(RegisterMatches *matches);

bool register_match_equal(const RegisterMatch *a, const RegisterMatch *b);
bool register_match_is_fresh(const RegisterMatch *match, const RegisterMap *map, Micros since);

/* As it was last read. False for a float that is no number. */
bool register_match_value(const RegisterMatch *match, const RegisterMap *map, Decimal *value);

typedef struct {
    char text[80];
} MatchText;

/* "16 bits, signed, factor 0.1" */
MatchText register_match_text(const RegisterMatch *match);

#endif
