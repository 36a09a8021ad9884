/* Opening devices on a command's own ports. They are added to the context's. */
#ifndef THERMCON_CLI_OPENING_H
#define THERMCON_CLI_OPENING_H

#include "cli/context.h"
#include "cli/device_list.h"

/* A device to be opened. */
typedef struct {
    Named named;
    const char *port;  /* NULL: it is looked for on each */
    LineSettings line; /* a baud of 0: the port's or the project's */
    bool takes_zones;  /* a controller may be named without a zone */
    bool needs_model;
} Sought;

/* It leaves a controller as one device, whatever its zones. */
Status opening_one(Context *context, const Sought *sought, Error *error);

/* Each controller stands for its zones. Where all have their ports, those work at once. */
Status opening_many(Context *context, const Sought *sought, size_t count, bool skips_missing,
                    Error *error);

/* Without asking it anything, on the port that was taken last. */
void opening_unasked(Context *context, DeviceName name);

#endif
