/* A first-order model with dead time, from output to actual value. The loop may be open or closed.
 */
#ifndef THERMCON_JOBS_FIT_H
#define THERMCON_JOBS_FIT_H

#include "jobs/response.h"

typedef struct {
    double gain; /* process units for each percent */
    double time_constant;
    double dead_time;
    double quality; /* the share of the actual value's variance that it explains */
} ProcessModel;

/* Fails, saying why, where the model would not deserve trust. */
Status fit_model(const Series *samples, const Response *response, ProcessModel *model,
                 Error *error);

#endif
