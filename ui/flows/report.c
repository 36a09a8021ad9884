#include "ui/flows/report.h"

#include <glob.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/text.h"
#include "jobs/log_summary.h"
#include "jobs/project_report.h"
#include "jobs/project_states.h"
#include "jobs/report.h"
#include "site/membership.h"
#include "ui/flows/census_task.h"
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

/* The snapshots are copies, so the ports need not wait for the disk. */
static Status save(Site *site, const Census *census, Path *kept, Error *error)
{
    const size_t count = LESSER(site->history_total, HISTORY_LENGTH);
    AlarmEvent *history = memory_new(count + 1, sizeof *history);
    for (size_t i = site->history_total - count, place = 0; i < site->history_total; i++)
        history[place++] = site->history[i % HISTORY_LENGTH];
    const Device *first = census->devices[0];
    Report report = {.catalogue = site->catalogue,
                     .devices = &census->survey.snapshots,
                     .ports = &first->port->options,
                     .history = history,
                     .history_count = count,
                     .log = asked.log};
    ProjectReport of_project;
    Status status = project_report_fill(first->is_offline ? NULL : site->options.port.project,
                                        site->catalogue, &of_project, &report, error);
    site_unlock(site);
    if (status == STATUS_OK)
        status = file_keep(asked.path.text, kept, error);
    if (status == STATUS_OK)
        status = report_save(asked.path.text, &report, error);
    site_lock(site);
    project_report_free(&of_project);
    free(history);
    return status;
}

static void conclude(Console *console, const Census *census)
{
    Error outcome;
    Path kept = {""};
    Status status = survey_require_all(&census->survey, &outcome);
    if (status == STATUS_OK)
        status = save(console->site, census, &kept, &outcome);
    if (status == STATUS_OK)
        files_spell_saved(&census->survey.snapshots, asked.path.text, &outcome);
    files_end_saving(console, status, &kept, &outcome);
}

/* The page names a project's device that is away. Any other would be left out unnoticed. */
static bool is_told_as_missing(const Device *device)
{
    return membership_of(device) != NULL &&
           (device->presence == PRESENCE_SILENT || port_is_gone(device->port));
}

static void start(Console *console)
{
    const Site *site = console->site;
    if (!task_may_begin(console))
        return;
    Census census = {0};
    for (size_t i = 0; i < site->device_count; i++)
        if (site->devices[i]->is_offline == console->device->is_offline &&
            !is_told_as_missing(site->devices[i]))
            census_add(&census, site->devices[i]);
    census_task_start(console, census, report_take, conclude);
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

/* A file's own time is not enough, for copying a project renews it. */
static bool is_of_this_job(const Console *console, const char *path, const struct stat *info)
{
    const Project *project = console->site->options.port.project;
    return project == NULL ||
           (info->st_mtime >= project->file.found / SECOND &&
            !log_file_begins_before(path, &asked.log.format, project->file.found));
}

/* This console's, or else the newest where a new one would be put. "" where there is none. */
static Path latest_log(const Console *console)
{
    Path latest = {""};
    Path pattern;
    glob_t files = {0};
    time_t newest = 0;
    struct stat info;
    if (files_are_logging() ||
        (stat(files_last_log(), &info) == 0 && is_of_this_job(console, files_last_log(), &info))) {
        text_copy(latest.text, sizeof latest.text, files_last_log());
        return latest;
    }
    const Input proposal = files_propose(console, PROJECT_LOGS "/", "log", ".csv");
    text_format(pattern.text, sizeof pattern.text, "%.*s*.[cC][sS][vV]",
                (int)(file_name(proposal.text) - proposal.text), proposal.text);
    glob(pattern.text, 0, NULL, &files);
    for (size_t i = 0; i < files.gl_pathc; i++) {
        Error error;
        if (stat(files.gl_pathv[i], &info) == 0 && S_ISREG(info.st_mode) &&
            info.st_mtime >= newest &&
            log_check(files.gl_pathv[i], &asked.log.format, &error) == STATUS_OK &&
            is_of_this_job(console, files.gl_pathv[i], &info)) {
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
    asked.log_path = latest_log(console);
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
        sources_name_file(title, files_propose(console, "", "report", ".html").text, ask_log);
}
