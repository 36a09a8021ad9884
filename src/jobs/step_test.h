/* A setpoint step that is recorded and then taken back. It runs in the port's thread, whatever the
 * screen does. */
#ifndef THERMCON_JOBS_STEP_TEST_H
#define THERMCON_JOBS_STEP_TEST_H

#include "site/site.h"
#include "write/write.h"

typedef enum { STEP_IDLE, STEP_RUNNING, STEP_RETURNING, STEP_OVER } StepPhase;

/* The caller sets the first three and zeroes the rest, and frees the series. It needs the site's
 * lock. */
typedef struct {
    Device *device;
    uint8_t channel;
    Assignment step;

    StepPhase phase;
    Series series;
    double start;
    Stated original;
    const char *key;
    const Model *model;
    Micros asleep;
    WriteJob writes;
    bool is_complete; /* so the record is worth analysing */
    Error cause;      /* why it ended */
    Error trouble;    /* why the setpoint is not back, or "" */
    Job job;
    bool is_busy; /* the port's thread is writing for it */
} StepTest;

/* Fails, saying why, unless the loop is fit for a step now. */
Status step_test_check(const Device *device, uint8_t channel, Error *error);

/* In the port's thread. Even after a failure it may have to return. */
Status step_test_start(StepTest *test, WriteJob *writes, Error *error);

/* From any thread: has the setpoint put back now, or tried again. Nothing may be freed until
 * job.done. */
void step_test_end(StepTest *test, bool is_complete, const char *cause);

#endif
