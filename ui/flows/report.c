#include "ui/flows/report.h"

#include <glob.h>
#include <string.h>
#include <sys/stat.h>

#include "base/text.h"
#include "jobs/log_summary.h"
#include "jobs/report.h"
#include "ui/flows/files.h"
#include "ui/flows/sources.h"
#include "ui/state/task.h"
#include "ui/widgets/dialogs.h"

enum { CHOICE_NO_LOG, CHOICE_LATEST, CHOICE_OTHER, CHOICE_COUNT };

/* The answers so far. The tolerance is offered again for the next report. */
static struct {
    Path path;
    Path log_path;
    ReportLog log;
    Decimal last_tolerance;
    char latest[sizeof(Path) + 64];
    const char *choices[CHOICE_COUNT];
} asked;

/* Devices are read one after another, and then saved. */
typedef struct {
    Task task;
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
                           .history_count = count,
                           .log = asked.log};
    site_unlock(site);
    Status status = file_keep(asked.path.text, kept, error);
    if (status == STATUS_OK)
        status = report_save(asked.path.text, &report, error);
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
        files_spell_saved(&reporting->snapshots, asked.path.text, &outcome);
    files_end_saving(console, status, &kept, &outcome);
}

static void start(Console *console)
{
    static const Step reading = {
        .work = read_device, .proceed = read_next, .doing = N_("reading"), .only_reads = true};
    const Site *site = console->site;
    if (!task_may_begin(console))
        return;
    Reporting *reporting = task_new(console, sizeof *reporting, release);
    reporting->devices = arena_new(&reporting->task.arena, site->device_count, sizeof(Device *));
    for (size_t i = 0; i < site->device_count; i++)
        if (site->devices[i]->is_offline == console->device->is_offline)
            reporting->devices[reporting->count++] = site->devices[i];
    task_start(console, &reading, reporting->devices[0]);
}

static void tolerance_typed(Console *console, const char *text)
{
    Error error;
    struct stat info;
    const bool is_none = text_equal(text, "none") || text_equal(text, C_("tolerance", "none"));
    if (!is_none && log_parse_tolerance(text, &asked.log.tolerance, &error) != STATUS_OK) {
        asked.log.tolerance = (Decimal){0, 0};
        dialog_offer(_("That is no tolerance. Type a number such as 2 or 0.5, or none"), text,
                     tolerance_typed);
        return;
    }
    asked.last_tolerance = asked.log.tolerance;
    /* Reading the settings holds up the polls, and the gaps that this leaves are not the trial's.
     */
    if (files_are_logging() && strcmp(asked.log.path, files_last_log()) == 0 &&
        stat(asked.log.path, &info) == 0)
        asked.log.size = (size_t)info.st_size;
    start(console);
}

static void ask_tolerance(void)
{
    Error error;
    asked.log.path = asked.log_path.text;
    if (report_check_log(asked.path.text, &asked.log, &error) != STATUS_OK)
        dialog_notice(_("Failed"), error.text);
    else
        dialog_offer(_("Tolerance of the soaks in K; with none, no pass or fail"),
                     asked.last_tolerance.units > 0 ? decimal_text(asked.last_tolerance).text
                                                    : C_("tolerance", "none"),
                     tolerance_typed);
}

static void log_typed(Console *console, const char *path)
{
    (void)console;
    text_copy(asked.log_path.text, sizeof asked.log_path.text, path);
    ask_tolerance();
}

static void log_picked(Console *console, size_t place)
{
    if (place == CHOICE_NO_LOG)
        start(console);
    else if (place == CHOICE_LATEST)
        ask_tolerance();
    else
        dialog_prompt(_("The log for the report"), "", log_typed);
}

/* This console's, or else the newest where a new one would be put. "" where there is none. */
static Path latest_log(void)
{
    Path latest = {""};
    Path pattern;
    glob_t files = {0};
    time_t newest = 0;
    text_copy(latest.text, sizeof latest.text, files_last_log());
    if (latest.text[0] != '\0')
        return latest;
    const Input proposal = files_propose("log", ".csv");
    text_format(pattern.text, sizeof pattern.text, "%.*s*.[cC][sS][vV]",
                (int)(file_name(proposal.text) - proposal.text), proposal.text);
    glob(pattern.text, 0, NULL, &files);
    for (size_t i = 0; i < files.gl_pathc; i++) {
        struct stat info;
        Error error;
        if (stat(files.gl_pathv[i], &info) == 0 && S_ISREG(info.st_mode) &&
            info.st_mtime >= newest &&
            log_check(files.gl_pathv[i], &asked.log.format, &error) == STATUS_OK) {
            newest = info.st_mtime;
            text_copy(latest.text, sizeof latest.text, files.gl_pathv[i]);
        }
    }
    globfree(&files);
    return latest;
}

static void ask_log(Console *console, const char *path)
{
    text_copy(asked.path.text, sizeof asked.path.text, path);
    asked.log = (ReportLog){.path = NULL};
    asked.log_path = latest_log();
    if (asked.log_path.text[0] == '\0') {
        start(console);
        return;
    }
    text_format(asked.latest, sizeof asked.latest,
                files_are_logging() ? _("The running log, %s") : _("The latest log, %s"),
                file_name(asked.log_path.text));
    asked.choices[CHOICE_NO_LOG] = _("No log");
    asked.choices[CHOICE_LATEST] = asked.latest;
    asked.choices[CHOICE_OTHER] = _("Another file…");
    dialog_list(_("Add a log's curves and soaks?"), asked.choices, CHOICE_COUNT, log_picked);
}

void report_begin(Console *console)
{
    const char *title = site_scan_progress(console->site).active
                            ? _("Save a report of all devices found so far as")
                            : _("Save a report of all devices as");
    if (task_may_begin(console))
        sources_name_file(title, files_propose("report", ".html").text, ask_log);
}
