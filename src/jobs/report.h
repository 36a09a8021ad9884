/* One HTML page that needs nothing else: what each device is set to, and how it came to be so. */
#ifndef THERMCON_JOBS_REPORT_H
#define THERMCON_JOBS_REPORT_H

#include "jobs/snapshot.h"
#include "site/site.h"

/* As snapshot_take, with the live values and alarms too. */
Status report_take(Device *device, Purpose purpose, Progress progress, Snapshot *snapshot,
                   Error *error);

typedef struct {
    const Catalogue *catalogue;
    const Snapshots *devices;
    const PortOptions *ports;  /* they say whose journal it is */
    int64_t since;             /* earlier writes are left out */
    const AlarmEvent *history; /* oldest first */
    size_t history_count;
} Report;

Status report_save(const char *path, const Report *report, Error *error);

#endif
