/* From a recorded step to PID values: Skogestad's SIMC rule, and a device's own units. */
#ifndef THERMCON_JOBS_TUNING_H
#define THERMCON_JOBS_TUNING_H

#include "jobs/fit.h"
#include "site/device.h"

typedef enum { PACE_GENTLE, PACE_NORMAL, PACE_FAST, PACE_COUNT } Pace;

extern const char *const PACE_NAMES[PACE_COUNT];

/* The band is in the process's unit, and the times are seconds. */
typedef struct {
    double band;
    double integral;
    double derivative;
} PidValues;

typedef struct {
    Series samples;
    Response response;
    ProcessModel model;
} Analysis;

/* The caller frees its samples, even after a failure. */
Status tuning_analyse(const Series *series, Analysis *analysis, Error *error);
PidValues tuning_propose(const Analysis *analysis, Pace pace);

/* How the model would answer the recorded step. The caller frees the series. */
Response tuning_predict(const Analysis *analysis, PidValues pid, Series *series);

/* "overshoot 12%, rise 30 s, settled 120 s". */
void tuning_spell_response(const Response *response, char *out, size_t size);

enum { PID_TERMS = 3 };

/* The band, the integral time and the derivative time of a channel. False where it lacks one. */
bool tuning_find_params(const Model *model, uint8_t channel, size_t *params);

/* Such a band is a percentage of a span that the device does not tell. */
bool tuning_needs_span(const Model *model, uint8_t channel);

typedef struct {
    Assignment terms[PID_TERMS];
    PidValues pid;   /* what those come to */
    bool is_limited; /* the device cannot take the rule's values */
} PidSettings;

/* The nearest that the device takes. The parameters must have been read, with their limits. */
Status tuning_fit_device(const Values *values, uint8_t channel, PidValues pid, double span,
                         PidSettings *settings, Error *error);

#endif
