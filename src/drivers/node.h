/* Reading parameters from any family, with all that their values depend on. */
#ifndef THERMCON_DRIVERS_NODE_H
#define THERMCON_DRIVERS_NODE_H

#include "drivers/node_round.h"

typedef enum {
    READ_BARE,   /* with their decimals and faults */
    READ_LIVE,   /* with their units too, unless those were read lately */
    READ_SHOWN,  /* with their units, choices and limits too */
    READ_AFRESH, /* the same, and asking again for what the device lately called unavailable */
} ReadDepth;

/* All of the readings change together, or none does. */
Status node_read(Node *node, Purpose purpose, const size_t *params, size_t count, ReadDepth depth,
                 Error *error);

/* When the parameter, or the oldest of what its unit and limits depend on, was read. 0: never. */
Micros node_read_time(const Node *node, size_t param);

/* Sets the model, or none, and forgets every value. */
void node_use_model(Node *node, const Model *model);

/* For a value that is sent with its decimals: in the step that the device itself uses, wherever
 * that holds it. */
Status node_in_own_step(const Node *node, const Assignment *change, Reading *out, Error *error);

/* Whether it can be told to keep a value in RAM only. It needs a model. */
bool node_has_volatile_writes(const Node *node);

/* A write can make available what was not. */
void node_doubt_unavailable(Node *node);

#endif
