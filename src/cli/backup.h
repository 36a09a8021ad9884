#ifndef THERMCON_CLI_BACKUP_H
#define THERMCON_CLI_BACKUP_H

#include "base/file.h"
#include "cli/context.h"
#include "jobs/snapshot.h"
#include "jobs/survey.h"

/* Shown on a terminal, until output_progress clears it. */
Progress progress_of(Device *device);
Progress progress_of_many(void);

/* With all ports at once. */
Status read_survey(Device *const *devices, size_t count, SnapshotTaker take, Survey *survey,
                   Error *error);

/* A backup's devices, or one device as it is now. */
Status read_source(Context *context, const char *argument, Snapshots *snapshots, Error *error);

/* Each of the context's devices, or it fails. */
Status read_all(const Context *context, SnapshotTaker take, Survey *survey, Error *error);

/* Whether a file can be saved under that name. */
Status check_target(const char *path, Error *error);
void print_saved(const Context *context, const char *path, const Path *kept,
                 const Snapshots *snapshots);

#endif
