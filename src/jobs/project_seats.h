/* A project's controller that has been moved, or is gone for good. */
#ifndef THERMCON_JOBS_PROJECT_SEATS_H
#define THERMCON_JOBS_PROJECT_SEATS_H

#include "site/project.h"

/* A controller has another address or port now. It takes its labels, notes and files along. */
Status project_move(Project *project, Catalogue *catalogue, Seat from, Seat to, Error *error);

/* Takes a controller out. Its files go to the backups. */
Status project_forget(Project *project, Catalogue *catalogue, Seat seat, Error *error);

#endif
