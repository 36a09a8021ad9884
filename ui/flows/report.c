#include "ui/flows/report.h"

#include "jobs/report.h"
#include "ui/flows/files.h"
#include "ui/flows/sources.h"
#include "ui/state/task.h"

/* Devices are read one after another, and then saved. */
typedef struct {
    Task task;
    const char *path;
    Device **devices;
    size_t count;
    Snapshots snapshots;
} Reporting;

static void release(Task *task)
{
    snapshots_free(&((Reporting *)task)->snapshots);
}

static Status read_device(Task *task, Error *error)
{
    const Status status = report_take(task->job.device, PURPOSE_USER, task->writes.progress,
                                      snapshots_add(&((Reporting *)task)->snapshots), error);
    return status == STATUS_OK ? status
                               : FAIL(error, status, "%s; no file was written", error->text);
}

/* The snapshots are copies, so the ports need not wait for the disk. */
static Status save(Site *site, Reporting *reporting, Path *kept, Error *error)
{
    const size_t count = LESSER(site->history_total, HISTORY_LENGTH);
    AlarmEvent *history = arena_new(&reporting->task.arena, count + 1, sizeof *history);
    for (size_t i = site->history_total - count, place = 0; i < site->history_total; i++)
        history[place++] = site->history[i % HISTORY_LENGTH];
    const Report report = {.catalogue = site->catalogue,
                           .devices = &reporting->snapshots,
                           .ports = &reporting->devices[0]->port->options,
                           .history = history,
                           .history_count = count};
    site_unlock(site);
    Status status = file_keep(reporting->path, kept, error);
    if (status == STATUS_OK)
        status = report_save(reporting->path, &report, error);
    site_lock(site);
    return status;
}

static void read_next(Console *console, Task *task)
{
    Reporting *reporting = (Reporting *)task;
    if (reporting->snapshots.count < reporting->count) {
        task_start(console, task->step, reporting->devices[reporting->snapshots.count]);
        return;
    }
    Error outcome;
    Path kept;
    const Status status = save(console->site, reporting, &kept, &outcome);
    if (status == STATUS_OK)
        files_spell_saved(&reporting->snapshots, reporting->path, &outcome);
    files_end_saving(console, status, &kept, &outcome);
}

static void start(Console *console, const char *path)
{
    static const Step reading = {
        .work = read_device, .proceed = read_next, .doing = N_("reading"), .only_reads = true};
    const Site *site = console->site;
    if (!task_may_begin(console))
        return;
    Reporting *reporting = task_new(console, sizeof *reporting, release);
    reporting->path = arena_text(&reporting->task.arena, path);
    reporting->devices = arena_new(&reporting->task.arena, site->device_count, sizeof(Device *));
    for (size_t i = 0; i < site->device_count; i++)
        if (site->devices[i]->is_offline == console->device->is_offline)
            reporting->devices[reporting->count++] = site->devices[i];
    task_start(console, &reading, reporting->devices[0]);
}

void report_begin(Console *console)
{
    const char *title = site_scan_progress(console->site).active
                            ? _("Save a report of all devices found so far as")
                            : _("Save a report of all devices as");
    if (task_may_begin(console))
        sources_name_file(title, files_propose("report", ".html").text, start);
}
