/* One HTML page that needs nothing else: what each device is set to, and how it came to be so. */
#ifndef THERMCON_JOBS_REPORT_H
#define THERMCON_JOBS_REPORT_H

#include "jobs/log_read.h"
#include "jobs/snapshot.h"
#include "site/site.h"

/* As snapshot_take, with the live values and alarms too. */
Status report_take(Device *device, Purpose purpose, Progress progress, Snapshot *snapshot,
                   Error *error);

/* A device that belongs to the plant, whether or not it answers. */
typedef struct {
    DeviceName name;
    const char *port; /* as its snapshot would have it */
    DeviceLabel label;
    const char *note;
    NameText id; /* as the project names it; "" for its name, with its port where that is needed */
} ReportDevice;

/* What a project knows. Any text may be NULL. */
typedef struct {
    const char *name;
    const char *customer;
    const char *note;
    const ReportDevice *devices;
    size_t device_count;
    /* Or NULL. Where two ports have a device of one name, each needs its `port`. */
    const Snapshots *found;
    int64_t found_at;          /* wall clock */
    const Snapshots *accepted; /* likewise; NULL where nothing has been accepted yet */
    int64_t accepted_at;
} ReportPlant;

typedef struct {
    const char *path; /* NULL: there is none */
    LogFormat format;
    size_t size;       /* of a running log: how many bytes count. 0 for all */
    Decimal tolerance; /* in kelvins; with 0, no soak passes or fails */
} ReportLog;

typedef struct {
    const Catalogue *catalogue;
    const Snapshots *devices;  /* as left: those that answered */
    const PortOptions *ports;  /* they say whose journal it is */
    int64_t since;             /* earlier writes are left out */
    const AlarmEvent *history; /* oldest first */
    size_t history_count;
    const ReportPlant *plant; /* NULL without a project */
    bool is_excerpt;          /* only some devices were asked for, so the others are not missing */
    ReportLog log;
    void (*warn)(const char *text); /* gets the first page's warnings once it is saved; or NULL */
} Report;

/* Before the devices are read: whether the log looks like one, and is not the file to be replaced.
 */
Status report_check_log(const char *path, const ReportLog *log, Error *error);

/* It fails, and leaves the old file whole, where the log cannot be read. */
Status report_save(const char *path, const Report *report, Error *error);

#endif
