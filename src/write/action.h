/* On, off, acknowledge, start and their like: writes like any other, and read back too. */
#ifndef THERMCON_WRITE_ACTION_H
#define THERMCON_WRITE_ACTION_H

#include "write/write.h"

typedef struct {
    Action action;
    const char *argument; /* the segment or program to start, a loop, or NULL */
    bool only_checks;     /* with all of its questions, as write_prepare does */

    Outcome outcome;
    bool is_in_ram; /* although it was to be stored */
    char result[320];
} Order;

Status action_perform(Device *device, Order *order, WriteJob *job, Error *error);

/* The parameter that switches all of a controller's zones, or NO_PARAM. */
size_t action_common_switch(const Model *model);

/* Whether "start" takes the number of a whole program, and not that of a segment. */
bool action_starts_programs(const Model *model);

/* The numbers that it takes. */
Span action_segments(const Model *model);

#endif
