/* Within the write path: what some devices need around a batch, their modes and a last write that
 * stores it. */
#ifndef THERMCON_WRITE_STORING_H
#define THERMCON_WRITE_STORING_H

#include "write/mode.h"

/* The modes that some writes need. Those that need Remote mode are the ones to be stored. */
typedef struct {
    bool has[STEP_COUNT];
} Needs;

void needs_add(Needs *needs, const Param *param, const WriteJob *job);

/* The caller sets the first two and zeroes the rest. */
typedef struct {
    Device *device;
    WriteJob *job;

    WriteMode modes[STEP_COUNT];
    bool stores_itself; /* so that no last write is needed */
    Operation commit;   /* with a kind once it is due */
    bool has_sent;
} Storing;

/* Asks where a mode must be switched, and takes over what a batch that was cut off has left. */
Status storing_prepare(Storing *storing, Needs needs, Error *error);

/* Only the questions that storing_prepare would ask. */
Status storing_ask(Device *device, WriteJob *job, Needs needs, Error *error);

/* Just before a write. Remote is off for one that is not stored; the others stay on to the end. */
Status storing_switch(Storing *storing, Needs needs, Error *error);

/* Before a stored write. The intent is recorded first, so that even a killed batch gets finished.
 */
Status storing_owe_commit(Storing *storing, Error *error);

/* Leaves the device tidy, however the batch went, and adds what fails of that to its status. */
Status storing_finish(Storing *storing, Status status, Error *error);

#endif
