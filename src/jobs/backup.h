/* Snapshots as a readable INI file. thermcon(1) describes the format. */
#ifndef THERMCON_JOBS_BACKUP_H
#define THERMCON_JOBS_BACKUP_H

#include "base/file.h"
#include "jobs/snapshot.h"

/* A failure leaves the old file whole. */
Status backup_save(const char *path, const Snapshot *snapshots, size_t count, Error *error);

/* Checks the whole file. The path must outlive the snapshots, which the caller frees in any case.
 */
Status backup_load(Catalogue *catalogue, const char *path, Snapshots *snapshots, Error *error);

/* The same, but a value may be beyond the limits that others in the file set. Never write these. */
Status backup_load_for_review(Catalogue *catalogue, const char *path, Snapshots *snapshots,
                              Error *error);

/* The file's only device, or else the counterpart of that name. */
Status backup_pick(const Snapshots *snapshots, const char *name, const Snapshot **picked,
                   Error *error);

/* "tlk-1-20261220-093000", to make a file's name of. */
NameText backup_stamp(const char *about);

/* That stamp after `start`, as a backup's name that no file has. */
Path backup_free_name(const char *start, const char *about);

/* Whether the file looks like one: tables and scenarios are INI files too. */
bool backup_is_in(const char *path);

#endif
