/* The user's config file: named ports, and defaults for the options. */
#ifndef THERMCON_CLI_CONFIG_H
#define THERMCON_CLI_CONFIG_H

#include "cli/options.h"

/* Adds what the command line has left open, of the `allowed` option bits. A missing file is no
 * error. */
Status config_apply(Options *options, OptionSet allowed, bool takes_default_port, Error *error);

#endif
