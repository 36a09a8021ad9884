/* Curves of any length in fixed memory, with every peak and every gap. For plots only. */
#ifndef THERMCON_JOBS_ENVELOPE_H
#define THERMCON_JOBS_ENVELOPE_H

#include "base/clock.h"
#include "base/series.h"

/* After the curves comes the actual value less the setpoint. */
enum { ENVELOPE_SLICES = 512, ENVELOPE_DEVIATION = CURVE_COUNT, ENVELOPE_CURVES };

typedef struct {
    bool exists;
    bool falls; /* the highest value came before the lowest */
    float lowest;
    float highest;
} Extremes;

typedef struct {
    Extremes curves[ENVELOPE_CURVES];
    bool is_broken[ENVELOPE_CURVES]; /* a value is missing somewhere in it */
} Slice;

/* A zeroed one is empty. The slices grow wider as the time goes on. */
typedef struct {
    Micros width;
    Slice slices[ENVELOPE_SLICES];
} Envelope;

/* In the order of time, which counts from 0. NAN is a missing value. */
void envelope_add(Envelope *envelope, Micros time, const double *values);
void envelope_add_gap(Envelope *envelope, Micros from, Micros until);

/* Of all slices. */
Extremes envelope_extremes(const Envelope *envelope, Curve curve);

/* Adds what comes after. */
void extremes_join(Extremes *extremes, Extremes later);

#endif
