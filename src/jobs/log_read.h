/* Reading a log again, also after a spreadsheet has saved it in its own way. */
#ifndef THERMCON_JOBS_LOG_READ_H
#define THERMCON_JOBS_LOG_READ_H

#include "site/device.h"
#include "site/history.h"

typedef struct {
    NameText device; /* "" where the file does not say */
    int64_t channel;
    Series series; /* in seconds from the file's first row */
} LoggedChannel;

typedef struct {
    LoggedChannel *items;
    size_t count;
    double time_of_day; /* of the first row, in seconds */
} Logged;

/* The caller frees it, even after a failure. */
Status log_read(const char *path, Logged *logged, Error *error);
void log_free(Logged *logged);

#endif
