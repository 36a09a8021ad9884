/* A device that knows no protocol: it answers given bytes with given bytes, and shares none of our
 * code. */
#ifndef THERMCON_TESTS_SCRIPT_H
#define THERMCON_TESTS_SCRIPT_H

#include <stddef.h>

/* Text as it stands, or after "hex:" pairs of hex digits. An entry with `once` is used up by its
 * reply. */
typedef struct {
    const char *request;
    const char *reply;
    int once;
} Cue;

typedef struct Script Script;

/* The cues end with an empty one. The first that fits answers. */
Script *script_start(const Cue *cues);
const char *script_port(const Script *script);
int script_times_asked(Script *script, size_t cue);

/* How many bytes came that were no cue's request. */
size_t script_unexpected(Script *script);

#endif
