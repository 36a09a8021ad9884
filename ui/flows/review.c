#include "ui/flows/review.h"

#include "jobs/snapshot.h"
#include "ui/state/reviewed.h"
#include "ui/state/task.h"

typedef struct {
    Task task;
    Snapshot snapshot;
} Reviewing;

static void release(Task *task)
{
    snapshot_free(&((Reviewing *)task)->snapshot);
}

static Status read_settings(Task *task, Error *error)
{
    return snapshot_take(task->job.device, PURPOSE_USER, task->writes.progress,
                         &((Reviewing *)task)->snapshot, error);
}

static void show(Console *console, Task *task)
{
    const Review review = review_values(&((Reviewing *)task)->snapshot.values);
    reviewed_show(console, task->job.device, &review);
    task_end(console, STATUS_OK, "");
}

static const Step READING = {
    .work = read_settings, .proceed = show, .doing = N_("reading"), .only_reads = true};

void review_selected(Console *console)
{
    if (!task_may_begin(console))
        return;
    task_new(console, sizeof(Reviewing), release);
    task_start(console, &READING, console->device);
}
