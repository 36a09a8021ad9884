/* On, off, acknowledge, start and self-tuning: writes like any other, and read back too. */
#ifndef THERMCON_WRITE_ACTION_H
#define THERMCON_WRITE_ACTION_H

#include "write/write.h"

typedef struct {
    Action action;
    const char *argument; /* the segment to start at, or NULL */

    Outcome outcome;
    bool is_in_ram; /* although it was to be stored */
    char result[320];
} Order;

Status action_perform(Device *device, Order *order, WriteJob *job, Error *error);

/* The parameter that switches all of a controller's zones, or NO_PARAM. */
size_t action_common_switch(const Model *model);

/* The segments that a program can be started at. */
Span action_segments(const Model *model);

#endif
