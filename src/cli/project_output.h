/* What the project command prints. */
#ifndef THERMCON_CLI_PROJECT_OUTPUT_H
#define THERMCON_CLI_PROJECT_OUTPUT_H

#include "cli/context.h"
#include "jobs/project_check.h"

void project_print(const Project *project, bool json);
void project_print_check(const Project *project, const Check *check, bool json);

/* What has just been stored. */
void project_print_census(const Project *project, const Census *census, bool json);

#endif
