/* The settings that a project keeps: a backup for each controller, as found and as accepted. */
#ifndef THERMCON_JOBS_PROJECT_STATES_H
#define THERMCON_JOBS_PROJECT_STATES_H

#include "jobs/snapshot.h"
#include "site/project.h"

#define PROJECT_BACKUPS "backups"
#define PROJECT_LOGS "logs"
#define PROJECT_TABLES "tables"

typedef enum { STATE_AS_FOUND, STATE_REFERENCE } ProjectState;

Path project_state_path(const Project *project, ProjectState state, Seat seat);

/*
 * Adds those of the seat's controller, with their labels and their port; none where there is no
 * such file. They must not outlive the project.
 */
Status project_state_load(Project *project, Catalogue *catalogue, ProjectState state, Seat seat,
                          Snapshots *snapshots, Error *error);

/*
 * Within an edit of the project. `zones` are one controller's; with `keeps_other_zones`, only some
 * of them. Where none has values, the file goes. One that is replaced or goes is moved to the
 * backups, and one that says the same is left alone.
 */
Status project_state_save(Project *project, Catalogue *catalogue, ProjectState state, Seat seat,
                          const Snapshots *zones, bool keeps_other_zones, Error *error);

/* Adds each device's reference, in their order, or fails. A controller's file is read once. */
Status project_references(Project *project, Device *const *devices, size_t count,
                          Snapshots *references, Error *error);

/* What the reference is: the settings as first found, or as accepted on some day. */
Error project_spell_reference(const Project *project);

#endif
