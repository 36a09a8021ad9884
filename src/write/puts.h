/* Within the write path: the writes and conditions of a table's actions and steps. */
#ifndef THERMCON_WRITE_PUTS_H
#define THERMCON_WRITE_PUTS_H

#include "write/change.h"
#include "write/job.h"

/* A put as it is to be sent. */
typedef struct {
    const Put *put;
    size_t param; /* NO_PARAM for an address without a row */
    Reading value;
} Planned;

/* Reads its row afresh, and checks the value. `argument` stands for {n}. */
Status put_plan(Device *device, const Put *put, int64_t argument, Purpose purpose, Planned *planned,
                Error *error);

/* Once, and without a read-back. */
Status put_send(Device *device, const Planned *planned, Error *error);

/* Whether its row can be read, and whether that held the value when it last was. */
bool put_has_witness(const Device *device, const Planned *planned);
bool put_is_held(const Device *device, const Planned *planned);

/* Reads their rows afresh. `unmet` gets the first that fails, in words, or "". */
Status conditions_check(Device *device, const Conditions *conditions, Purpose purpose, Error *unmet,
                        Error *error);

bool conditions_name(const Model *model, const Conditions *conditions, size_t param);

#endif
