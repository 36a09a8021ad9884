#ifndef THERMCON_TESTS_USER_H
#define THERMCON_TESTS_USER_H

#include <unistd.h>

/* Before a command, takes root's powers away. A user namespace has no other user to become. */
static inline const char *as_user(void)
{
    return geteuid() == 0 ? "setpriv --bounding-set=-all --inh-caps=-all" : "env";
}

#endif
