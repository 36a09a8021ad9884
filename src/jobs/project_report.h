/* What a project gives to a report. */
#ifndef THERMCON_JOBS_PROJECT_REPORT_H
#define THERMCON_JOBS_PROJECT_REPORT_H

#include "jobs/report.h"
#include "site/project.h"

typedef struct {
    ReportPlant plant;
    ReportDevice *devices;
    Snapshots found;
    Snapshots accepted;
} ProjectReport;

/*
 * Gives the report its plant and, unless it has a day of its own, the start of the job. Both must
 * stay where they are. The caller frees `own`, even after a failure. It takes a project of NULL.
 */
Status project_report_fill(Project *project, Catalogue *catalogue, ProjectReport *own,
                           Report *report, Error *error);
void project_report_free(ProjectReport *own);

#endif
