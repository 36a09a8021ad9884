/* Putting a program's file into a device. It starts nothing. */
#ifndef THERMCON_JOBS_PROGRAM_LOAD_H
#define THERMCON_JOBS_PROGRAM_LOAD_H

#include "jobs/program_stages.h"
#include "jobs/snapshot.h"
#include "write/write.h"

/* The caller sets the first two, reads the file, and zeroes the rest. */
typedef struct {
    Device *device;
    const char *at; /* a program's number or a segment's, or NULL for the first */
    ProgramFile file;

    uint32_t first;
    Wishes wishes;
    Chain chain;     /* as it will run; empty for a device without segments */
    Changes changes; /* the plan, and then what became of it */
    ProgramNotes notes;
    ProgramNotes dangers; /* what the user must agree to */
    const char *findings; /* the review's, of this program; a line for each */
    bool is_running;
    JournalId batch;
    bool has_sent;
} ProgramLoad;

/* Refuses a device that has neither segments nor a ramp and dwell. */
Status program_check_model(const Model *model, Error *error);

/* Reads the device and checks every value. It writes nothing. */
Status program_load_plan(ProgramLoad *load, WriteJob *job, Error *error);

/* Once the user has agreed to the dangers. One undo takes it back. After STATUS_CONSENT, call it
 * again. */
Status program_load_apply(ProgramLoad *load, WriteJob *job, Error *error);

/* How it ended, and what to do about it. */
Error program_load_summary(const ProgramLoad *load, Status status);

void program_load_free(ProgramLoad *load);

#endif
