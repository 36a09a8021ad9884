/* The console's log: a thread that writes down what the site has polled, whatever the screen does.
 */
#ifndef THERMCON_JOBS_RECORDER_H
#define THERMCON_JOBS_RECORDER_H

#include "site/site.h"

typedef struct Recorder Recorder;

/* All of these need the site's lock. It adds to an existing log, and refuses any other file. */
Status recorder_start(Site *site, const char *path, Micros interval, Recorder **recorder,
                      Error *error);

/* False once the file cannot be written any more. */
bool recorder_is_well(const Recorder *recorder);
Status recorder_stop(Recorder *recorder, Error *error);

#endif
