/* One port has many names: links to it, a host's name or address. This is the one that counts. */
#ifndef THERMCON_LINK_TRUE_NAME_H
#define THERMCON_LINK_TRUE_NAME_H

#include "base/file.h"

/*
 * For an adapter its /dev/serial/by-id link, or else its real path; for a gateway its numeric
 * address and port. Any other name, or one that leads nowhere now, stays as it is. It may ask DNS.
 */
Path link_true_name(const char *name);

/* The same below another root than "". */
Path link_true_path(const char *root, const char *name);

#endif
