/* Finding the step in a series, and measuring the answer to it. */
#ifndef THERMCON_JOBS_RESPONSE_H
#define THERMCON_JOBS_RESPONSE_H

#include "base/status.h"
#include "site/history.h"

/* Times are seconds after the step. NAN: it never came. */
typedef struct {
    bool is_of_setpoint;  /* otherwise of the output */
    double start;         /* on the series' clock */
    double duration;      /* until the next step or gap */
    double from;          /* the actual value before */
    double to;            /* the new setpoint; after a step of the output, where the value ended */
    double output;        /* before */
    double overshoot;     /* percent of the step */
    double rise_time;     /* from 10% to 90% of it */
    double settling_time; /* to stay within 5% */
    double half_time;
    double noise;
    double interval; /* between samples */
} Response;

/* The largest step of the setpoint, or else of the output. The caller frees the samples: those
 * around it without a gap. */
Status response_find(const Series *series, Series *samples, Response *response, Error *error);

/* The figures for samples of which the response's start, duration, from and to are known. */
void response_measure(const Series *samples, Response *response);

#endif
