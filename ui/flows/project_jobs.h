/* A project's jobs that read the plant: each follows a scan, so that no device is overlooked. */
#ifndef THERMCON_UI_FLOWS_PROJECT_JOBS_H
#define THERMCON_UI_FLOWS_PROJECT_JOBS_H

#include "jobs/project_keep.h"
#include "ui/state/state.h"

typedef enum {
    PROJECT_NO_JOB,
    PROJECT_CHECK,
    PROJECT_VISIT,
    PROJECT_ACCEPT,
    PROJECT_NEW
} ProjectJob;

/* Only a new project has a plan, whose texts must last. */
void project_jobs_start(Console *console, ProjectJob job, const NewProject *plan);

/* The selected device's controller alone, and at once. */
void project_jobs_accept_selected(Console *console);

/* Goes on when the scan has ended, and takes up what another console has changed. */
void project_jobs_attend(Console *console);

/* False where no job was waiting for its scan. */
bool project_jobs_stop(Console *console);

#endif
