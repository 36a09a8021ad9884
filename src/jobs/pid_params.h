/* A device's PID parameters, between its own units and ours. */
#ifndef THERMCON_JOBS_PID_PARAMS_H
#define THERMCON_JOBS_PID_PARAMS_H

#include "site/device.h"
#include "tuning/design.h"

/* What the user knows and a device does not tell. */
typedef struct {
    double span; /* that a band in percent refers to; 0: not given */
    bool band_is_in_degrees;
    bool has_cycle;
    double cycle;
} PidHints;

typedef struct {
    Controller controller;
    PidValues present;
    size_t params[PID_TERMS];
    Decimal steps[PID_TERMS];
} PidParams;

enum { PID_PARAM_LIMIT = PID_TERMS + 6 };

/* Or NO_PARAM. */
size_t pid_params_find(const Model *model, uint8_t channel, PidTerm term);

/* Those that must have been read, with their limits. Returns their count. */
size_t pid_params_needed(const Model *model, uint8_t channel, size_t *params);

/* Its band may be in degrees, or in percent of a span that it does not tell. */
bool pid_params_band_is_unclear(const Model *model, uint8_t channel);

Status pid_params_read(const Values *values, uint8_t channel, const PidHints *hints,
                       PidParams *params, Error *error);

bool pid_params_equal(const PidParams *a, const PidParams *b);

/* The values lie on its controller's scales. */
void pid_params_assign(const PidParams *params, PidValues pid, Assignment *terms);

#endif
