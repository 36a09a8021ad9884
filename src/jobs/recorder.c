#include "jobs/recorder.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/thread.h"
#include "jobs/log.h"
#include "site/namesakes.h"

/* The site polls once a second, so a shorter interval would only repeat values. */
static const Micros SHORTEST_INTERVAL = SECOND;
static const Micros NAP = 100 * MILLISECOND;

struct Recorder {
    Site *site;
    FILE *file;
    char *path;
    bool has_labels;
    Micros interval;
    pthread_t thread;
    bool stopping;
    int failure; /* an errno */
};

/* On a full bus, a tick that has no value of its own gets none. */
static const char *gap_of(const Device *device, Micros interval)
{
    if (port_is_gone(device->port))
        return "port gone";
    if (device->presence == PRESENCE_SILENT)
        return "no reply";
    if (device->node.values.model == NULL)
        return NULL;
    return site_is_stale(device) || clock_now() - device->polled > interval + SHORTEST_INTERVAL
               ? "not polled"
               : NULL;
}

/* The rows are put together in memory, so that a slow disk holds up no port. */
static void write_tick(Recorder *recorder, Metronome *metronome)
{
    Site *site = recorder->site;
    const int64_t wall = metronome_wall(metronome, metronome->next);
    const bool overslept = metronome_has_overslept(metronome);
    char *rows = NULL;
    size_t size = 0;
    FILE *memory = open_memstream(&rows, &size);
    if (memory == NULL)
        abort();
    for (size_t i = 0; i < site->device_count; i++) {
        const Device *device = site->devices[i];
        if (!device->is_offline && device->presence != PRESENCE_REMEMBERED)
            log_device(memory, recorder->has_labels ? log_write_labelled_csv : log_write_csv, wall,
                       device, namesake_id(device, site->devices, site->device_count).text,
                       overslept ? "not polled" : gap_of(device, recorder->interval));
    }
    fclose(memory);
    site_unlock(site);
    const bool written =
        fwrite(rows, 1, size, recorder->file) == size && fflush(recorder->file) == 0;
    const int cause = errno;
    free(rows);
    site_lock(site);
    recorder->failure = written ? 0 : cause;
}

static void *run(void *argument)
{
    Recorder *recorder = argument;
    Metronome metronome = metronome_start();
    site_lock(recorder->site);
    while (!recorder->stopping && recorder->failure == 0) {
        if (clock_now() >= metronome.next) {
            write_tick(recorder, &metronome);
            metronome_advance(&metronome, recorder->interval);
        }
        site_unlock(recorder->site);
        clock_sleep(LESSER(metronome.next - clock_now(), NAP));
        site_lock(recorder->site);
    }
    site_unlock(recorder->site);
    return NULL;
}

/* One that exists keeps its columns. */
static Status open_log(const char *path, FILE **opened, bool *has_labels, Error *error)
{
    char first[sizeof LOG_HEADING_WITH_LABELS] = "";
    FILE *file = fopen(path, "a+e");
    if (file == NULL)
        return FAIL(error, STATUS_INVALID, "%s cannot be written: %s", path, error_of_errno(errno));
    const bool is_new = fgets(first, sizeof first, file) == NULL;
    if (!is_new)
        *has_labels = strcmp(first, LOG_HEADING_WITH_LABELS) == 0;
    const char *heading = *has_labels ? LOG_HEADING_WITH_LABELS : LOG_HEADING;
    if (!is_new && strcmp(first, heading) != 0) {
        fclose(file);
        return FAIL(error, STATUS_INVALID, "%s exists and is no log; choose another name", path);
    }
    const bool ends_a_row = is_new || (fseek(file, -1, SEEK_END) == 0 && fgetc(file) == '\n');
    fseek(file, 0, SEEK_END);
    fputs(is_new ? heading : ends_a_row ? "" : "\n", file);
    *opened = file;
    return STATUS_OK;
}

Status recorder_start(Site *site, const char *path, Micros interval, Recorder **recorder,
                      Error *error)
{
    FILE *file = NULL;
    bool has_labels = site->options.port.project != NULL;
    const Status status = open_log(path, &file, &has_labels, error);
    if (status != STATUS_OK)
        return status;
    Recorder *own = memory_new(1, sizeof *own);
    *own = (Recorder){site, file, memory_copy_text(path), .has_labels = has_labels,
                      .interval = GREATER(interval, SHORTEST_INTERVAL)};
    if (!thread_start(&own->thread, run, own))
        abort();
    *recorder = own;
    return STATUS_OK;
}

bool recorder_is_well(const Recorder *recorder)
{
    return recorder->failure == 0;
}

Status recorder_stop(Recorder *recorder, Error *error)
{
    recorder->stopping = true;
    site_unlock(recorder->site);
    pthread_join(recorder->thread, NULL);
    const bool closed = fclose(recorder->file) == 0;
    const int cause = recorder->failure != 0 ? recorder->failure : errno;
    site_lock(recorder->site);
    const Status status = closed && recorder->failure == 0
                              ? STATUS_OK
                              : FAIL(error, STATUS_PORT, "the log has stopped: %s: %s",
                                     recorder->path, error_of_errno(cause));
    free(recorder->path);
    free(recorder);
    return status;
}
