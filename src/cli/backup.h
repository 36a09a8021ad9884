#ifndef THERMCON_CLI_BACKUP_H
#define THERMCON_CLI_BACKUP_H

#include "cli/context.h"
#include "jobs/snapshot.h"
#include "jobs/survey.h"

/* Shown on a terminal, until output_progress clears it. */
Progress progress_of(Device *device);

Status read_device(Device *device, SnapshotTaker take, Snapshots *snapshots, Error *error);

/* With all ports at once. */
Status read_survey(Device *const *devices, size_t count, SnapshotTaker take, Survey *survey,
                   Error *error);

/* A backup's devices, or one device as it is now. */
Status read_source(Context *context, const char *argument, Snapshots *snapshots, Error *error);

#endif
