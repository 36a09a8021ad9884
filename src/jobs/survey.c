#include "jobs/survey.h"

#include <stdlib.h>

#include "site/lanes.h"

typedef struct {
    Device *const *devices;
    SnapshotTaker take;
    Progress progress;
    Survey *survey;
    size_t done;
    bool is_stopped;
} Run;

static bool goes_on(Run *run)
{
    if (!run->is_stopped && !progress_step(run->progress, run->done, run->survey->snapshots.count))
        run->is_stopped = true;
    return !run->is_stopped;
}

static bool note_step(void *run, size_t done, size_t count)
{
    (void)done;
    (void)count;
    return goes_on(run);
}

static Status read_one(Run *run, Device *device, Snapshot *snapshot, Error *error)
{
    if (!goes_on(run))
        return FAIL(error, STATUS_DEFERRED, "stopped");
    Status status = waiter_check_stop(&device->port->waiter, PURPOSE_USER, error);
    if (status == STATUS_OK)
        status = device_take_control(device, false, error);
    return status == STATUS_OK
               ? run->take(device, PURPOSE_USER, (Progress){note_step, run}, snapshot, error)
               : status;
}

static void survey_one(void *context, size_t place)
{
    Run *run = context;
    Device *device = run->devices[place];
    Snapshot *snapshot = &run->survey->snapshots.items[place];
    SurveyResult *result = &run->survey->results[place];
    result->status = read_one(run, device, snapshot, &result->error);
    run->done++;
    if (result->status == STATUS_OK)
        return;
    snapshot_free(snapshot);
    snapshot->name = device_name(device);
    snapshot->label = device->label;
    snapshot->port = device->port->name;
    run->survey->failures++;
    run->is_stopped = run->is_stopped || device->port->waiter.stopping;
}

Status survey_take(Device *const *devices, size_t count, SnapshotTaker take, Progress progress,
                   Survey *survey, Error *error)
{
    *survey = (Survey){.results = memory_new(count, sizeof(SurveyResult))};
    for (size_t i = 0; i < count; i++)
        *snapshots_add(&survey->snapshots) = (Snapshot){0};
    Run run = {.devices = devices, .take = take, .progress = progress, .survey = survey};
    lanes_run(devices, count, survey_one, &run);
    return run.is_stopped ? FAIL(error, STATUS_DEFERRED, "interrupted") : STATUS_OK;
}

Status survey_require_all(const Survey *survey, Error *error)
{
    for (size_t i = 0; i < survey->snapshots.count; i++) {
        const Snapshot *snapshot = &survey->snapshots.items[i];
        if (survey->results[i].status != STATUS_OK)
            return FAIL(error, survey->results[i].status, "%s: %s; no file was written",
                        caption_of(snapshot->label, device_name_text(snapshot->name)).text,
                        survey->results[i].error.text);
    }
    return STATUS_OK;
}

void survey_free(Survey *survey)
{
    snapshots_free(&survey->snapshots);
    free(survey->results);
    *survey = (Survey){0};
}
