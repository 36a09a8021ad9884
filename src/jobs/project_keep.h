/* Making a project, and storing in it what has been found at the plant. */
#ifndef THERMCON_JOBS_PROJECT_KEEP_H
#define THERMCON_JOBS_PROJECT_KEEP_H

#include "jobs/census.h"
#include "jobs/project_states.h"

/* Texts may be NULL. */
typedef struct {
    const char *folder;
    const char *name;
    const char *customer;
} NewProject;

/* Whether it could be made, before minutes are spent on the plant. */
Status project_check_new(const NewProject *plan, Error *error);

/*
 * Of the site's ports, as they are driven and scanned now. What was found is its first reference.
 * From then on the site has the project, which the caller frees after it.
 */
Status project_create(const NewProject *plan, Site *site, const Census *census, Project **project,
                      Error *error);

/* Makes it the reference. A controller that is missing, or could not be read, keeps the one that it
 * has. */
Status project_accept(Project *project, const Census *census, Error *error);

/* Makes it the state as found, with which a report begins. */
Status project_begin_visit(Project *project, const Census *census, Error *error);

/* Whether the journal has writes of the last week that a new visit would take out of the report. */
bool project_visit_is_under_way(const Project *project, Error *question);

#endif
