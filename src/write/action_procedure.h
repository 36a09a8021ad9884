/* Within the write path: an action that is more than the write of one value, as its table gives it.
 */
#ifndef THERMCON_WRITE_ACTION_PROCEDURE_H
#define THERMCON_WRITE_ACTION_PROCEDURE_H

#include "write/action.h"
#include "write/action_state.h"
#include "write/change.h"
#include "write/job.h"

Status action_run_procedure(Device *device, const Procedure *procedure, Aim aim, WriteJob *job,
                            Order *order, Error *error);

#endif
