/* Logged steps of known plants. They are worked out here, apart from the simulator and the fit. */
#ifndef THERMCON_TESTS_STEPS_H
#define THERMCON_TESTS_STEPS_H

#include "jobs/tuning.h"

typedef struct {
    ProcessModel plant;
    PidValues pid; /* a band of 0: the output steps by itself */
    double interval;
    double before; /* seconds at rest */
    double after;
    double noise;
} StepSetup;

/* From 100 to 120 degrees, read to a tenth. The caller frees the series. */
Series step_simulate(const StepSetup *setup);

/* As thermcon logs it, from 23:50 on 1 February 2026. Returns the path. */
const char *step_write_log(const char *name, const char *device, const StepSetup *setup);

/* The integral of the absolute error. */
double step_error(const Series *series);

#endif
