#include "ui/flows/census_task.h"

typedef struct {
    Task task;
    Census census;
    SnapshotTaker take;
    void (*conclude)(Console *console, const Census *census);
} CensusTask;

static void release(Task *task)
{
    census_free(&((CensusTask *)task)->census);
}

static Status read_all(Task *task, Error *error)
{
    CensusTask *own = (CensusTask *)task;
    Census *census = &own->census;
    const Status status =
        census_take_control(census, job_has_consent(&task->writes, CONSENT_CONTROL), error);
    return status == STATUS_OK ? survey_take(census->devices, census->count, own->take,
                                             task->writes.progress, &census->survey, error)
                               : status;
}

static void proceed(Console *console, Task *task)
{
    const CensusTask *own = (CensusTask *)task;
    own->conclude(console, &own->census);
}

void census_task_start(Console *console, Census census, SnapshotTaker take,
                       void (*conclude)(Console *console, const Census *census))
{
    static const Step reading = {.work = read_all,
                                 .proceed = proceed,
                                 .doing = N_("reading"),
                                 .only_reads = true,
                                 .needs_no_control = true};
    if (census.count == 0) {
        dialog_notice(_("Failed"), _("No device answers, so there is nothing to read."));
        return;
    }
    CensusTask *own = task_new(console, sizeof *own, release);
    if (census.count > 1)
        own->task.subject =
            arena_format(&own->task.arena,
                         language_plural("%zu device", "%zu devices", census.count), census.count);
    own->census = census;
    own->take = take;
    own->conclude = conclude;
    task_start(console, &reading, census.devices[0]);
}
