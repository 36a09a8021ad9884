/* Within site/: keeping read the parameters that the screen watches. */
#ifndef THERMCON_SITE_LOADER_H
#define THERMCON_SITE_LOADER_H

#include "site/site.h"

enum { CHUNK_LIMIT = 128 };

/* What one read takes. */
typedef struct {
    Device *device;
    size_t params[CHUNK_LIMIT];
    size_t count;
    bool awaited; /* the user is looking at an empty or stale place */
} Chunk;

/* Whether it can be asked for its parameters now. */
bool loader_can_read(const Device *device);

/* With a count of 0 where nothing is due. */
Chunk loader_next(const Port *port);
Status loader_read(const Chunk *chunk, Error *error);

#endif
