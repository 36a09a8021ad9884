/* Devices that are read together, and their settings, controller by controller. */
#ifndef THERMCON_JOBS_CENSUS_H
#define THERMCON_JOBS_CENSUS_H

#include "jobs/survey.h"
#include "site/seat.h"
#include "site/site.h"

/* A zeroed one is empty. A controller's zones lie together. */
typedef struct {
    Device **devices;
    size_t count;
    bool is_partial; /* the user has named them, so some may be a controller's few zones */
    Survey survey;   /* for the caller to take */
} Census;

/* Those of the site's real devices that are there. */
Census census_of_site(const Site *site);
Census census_of(Device *const *devices, size_t count);
void census_add(Census *census, Device *device);
void census_free(Census *census);

/* Before the survey, with the site's lock. Unless `agreed`, it may fail with STATUS_CONSENT, and
 * with nothing else. */
Status census_take_control(const Census *census, bool agreed, Error *error);

/* A controller's part of it. */
typedef struct {
    const Device *first;
    size_t start;
    Snapshots zones;             /* the census's own */
    const SurveyResult *failure; /* its first, or NULL */
} Counted;

/* Start with a zeroed one. False after the last. */
bool census_next(const Census *census, Counted *controller);

/* False where it is not among them. */
bool census_find(const Census *census, Seat seat, Counted *controller);

#endif
