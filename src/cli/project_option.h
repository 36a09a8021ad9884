/* --project: a project's ports, settings and tables take their places among the options. */
#ifndef THERMCON_CLI_PROJECT_OPTION_H
#define THERMCON_CLI_PROJECT_OPTION_H

#include "cli/context.h"

/* Before the config file names ports: opens the project, and takes the N= off each --port N=PORT.
 */
Status project_option_open(Context *context, Error *error);

/* After it: the ports that were given stand in for the project's. */
Status project_option_apply(Context *context, Error *error);

#endif
