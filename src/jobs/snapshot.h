/* A device's settings at one moment: read from it, or from a backup. */
#ifndef THERMCON_JOBS_SNAPSHOT_H
#define THERMCON_JOBS_SNAPSHOT_H

#include "site/live.h"

typedef struct {
    DeviceName name;
    DeviceLabel label;
    char type[24];
    char version[16];
    Values values; /* without a model for a device that has no table */

    /* From a file. */
    const char *path;
    uint32_t *lines;
    int64_t saved; /* wall clock */

    /* From a device. */
    char summary[200];
    const char *port;
    Live live;
} Snapshot;

/* Reads every setting, or fails. The caller frees the snapshot, even after a failure. */
Status snapshot_take(Device *device, Purpose purpose, Progress progress, Snapshot *snapshot,
                     Error *error);
void snapshot_free(Snapshot *snapshot);

typedef Status (*SnapshotTaker)(Device *device, Purpose purpose, Progress progress,
                                Snapshot *snapshot, Error *error);

/* True for a setting that the snapshot has a value for. */
bool snapshot_has(const Snapshot *snapshot, size_t param);
size_t snapshot_count(const Snapshot *snapshot);

/* False for a value that the device held although its own limits forbid it. */
bool snapshot_is_within_limits(const Snapshot *snapshot, size_t param);

/* As value_parse, but without regard to what the parameter holds now. */
Status snapshot_parse(const Values *values, size_t param, const char *text, Reading *reading,
                      Error *error);

/* The value as a backup spells it: in the table's own words, which no language changes. */
ValueText snapshot_spell(const Snapshot *snapshot, size_t param);

/* Fails, saying why, unless the two have the same settings in the same places. */
Status snapshot_check_layout(const Model *a, const Model *b, Error *error);

typedef struct {
    Snapshot *items;
    size_t count;
} Snapshots;

/* A new, empty one at the end. Earlier pointers into the list are void after it. */
Snapshot *snapshots_add(Snapshots *snapshots);
const Snapshot *snapshots_find(const Snapshots *snapshots, const char *name);

/* True where they are all zones of one controller. */
bool snapshots_are_zones(const Snapshots *snapshots);

/* The one of that name or, among one controller's zones, of that name's zone. NULL where there is
 * none. */
const Snapshot *snapshots_counterpart(const Snapshots *snapshots, const char *name);
void snapshots_free(Snapshots *snapshots);

#endif
