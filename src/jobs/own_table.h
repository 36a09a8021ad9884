/* Adding a row to the user's own table, and putting that to use at once. */
#ifndef THERMCON_JOBS_OWN_TABLE_H
#define THERMCON_JOBS_OWN_TABLE_H

#include "base/file.h"
#include "jobs/own_row.h"
#include "site/device.h"

/* Leaves room in a section's name for its heading and a number. */
enum { OWN_MODEL_SIZE = 33 };

typedef struct {
    char model[OWN_MODEL_SIZE];
    uint32_t words_per_read; /* for a new model */
    OwnRow row;
} OwnAddition;

/* For a device without a table. The rows of one that exists might not be this device's. */
Status own_table_check_name(const Catalogue *catalogue, const char *name, Error *error);

/* The file that has the user's model of that name, or is to have it. */
Path own_table_path(const Device *device, const char *name);

/*
 * In the thread of the device's port. A shipped model is overridden by a copy that has the row
 * too. The file is replaced only by one that loads, and keeps every line that it had.
 */
Status own_table_add(Device *device, OwnAddition *addition, Error *error);

#endif
