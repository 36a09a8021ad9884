/* Looking for an area's readable ranges: where makes keep their values, likeliest first. */
#ifndef THERMCON_SITE_REGISTER_SEARCH_H
#define THERMCON_SITE_REGISTER_SEARCH_H

#include "site/register_walk.h"

typedef enum {
    SEARCH_UNDER_WAY,
    SEARCH_DONE,
    SEARCH_OUT_OF_TIME,
    SEARCH_STOPPED,
    SEARCH_NO_HOLES, /* it answers for any address, so nothing tells its ranges */
} SearchState;

typedef struct {
    SearchState state;
    Micros started;
    Micros spent;
    size_t place; /* in the list of starting points */
    RegisterWalk walk;
} RegisterSearch;

RegisterSearch register_search_begin(void);

/* One request, while it is under way. A failure other than STATUS_DEFERRED stops it. */
Status register_search_step(RegisterSearch *search, RegisterMap *map, Node *node, Purpose purpose,
                            Error *error);

uint32_t register_search_percent(const RegisterSearch *search);

/* How far it has come or how it ended, and what it has covered. */
void register_search_spell(const RegisterSearch *search, const RegisterMap *map, Error *text);

#endif
