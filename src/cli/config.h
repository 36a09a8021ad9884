/* The user's config file: named ports, and defaults for the options. */
#ifndef THERMCON_CLI_CONFIG_H
#define THERMCON_CLI_CONFIG_H

#include "cli/options.h"

/* Adds what the command line has left open, of the `allowed` option bits. A missing file is no
 * error. */
Status config_apply(Options *options, OptionSet allowed, bool takes_default_port, Error *error);

/* For a project's ports: a named port that is read-only stays so under any of its names. */
Status config_guard_ports(Options *options, Error *error);

#endif
