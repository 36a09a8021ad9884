/* The projects that the user has worked on lately. It is a hint, so nothing here is worth an error.
 */
#ifndef THERMCON_JOBS_RECENT_PROJECTS_H
#define THERMCON_JOBS_RECENT_PROJECTS_H

#include "site/project.h"

enum { RECENT_LIMIT = 12 };

typedef struct {
    const char *folder;
    const char *title;
    const char *customer;
} RecentProject;

/* Newest first, and only those that are still there. */
size_t recent_projects_list(Arena *arena, RecentProject *projects);

void recent_projects_add(const Project *project);

#endif
