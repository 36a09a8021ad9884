/* The snapshots of many devices, with all ports read at once. */
#ifndef THERMCON_JOBS_SURVEY_H
#define THERMCON_JOBS_SURVEY_H

#include "jobs/snapshot.h"

typedef struct {
    Status status; /* STATUS_DEFERRED where it was stopped first */
    Error error;   /* without the device's name */
} SurveyResult;

/* Both lists follow that of the devices. A failed snapshot has its name and label, and no values.
 */
typedef struct {
    Snapshots snapshots;
    SurveyResult *results;
    size_t failures;
} Survey;

/*
 * One device's failure does not end the others; only a stop fails the whole, with STATUS_DEFERRED.
 * A station whose control the user has yet to take is recorded with STATUS_CONSENT.
 *
 * The progress counts finished devices, and is told between all reads, from each port's thread. The
 * ports may be a site's or have no threads: see lanes_run. The caller frees the survey in any case.
 */
Status survey_take(Device *const *devices, size_t count, SnapshotTaker take, Progress progress,
                   Survey *survey, Error *error);

/* For a file that must have all of them: fails as the first device did that has failed. */
Status survey_require_all(const Survey *survey, Error *error);

void survey_free(Survey *survey);

#endif
