#include "ui/flows/project_jobs.h"

#include "base/text.h"
#include "jobs/recent_projects.h"
#include "site/roster.h"
#include "ui/state/checked.h"
#include "ui/state/task.h"

typedef struct {
    Task task;
    ProjectJob job;
    Census census;
} CensusTask;

static ProjectJob awaited;
static NewProject planned;

static void release(Task *task)
{
    census_free(&((CensusTask *)task)->census);
}

static Status read_all(Task *task, Error *error)
{
    Census *census = &((CensusTask *)task)->census;
    return survey_take(census->devices, census->count, snapshot_take, task->writes.progress,
                       &census->survey, error);
}

static void list_unread(const Census *census, Error *outcome)
{
    for (Counted each = {0}; census_next(census, &each);)
        if (each.failure != NULL)
            text_append(outcome->text, sizeof outcome->text, _("\n%s was not read: %s"),
                        device_controller_caption(each.first).text, each.failure->error.text);
}

static Status check(Console *console, const CensusTask *own, Error *outcome)
{
    Check result;
    Status status = project_check(console->site, &own->census, &result, outcome);
    if (status != STATUS_OK) {
        check_free(&result);
        return status;
    }
    checked_show(console, &result);
    if (own->job == PROJECT_VISIT)
        status = project_begin_visit(*console->setup->project, &own->census, outcome);
    if (status == STATUS_OK)
        text_copy(outcome->text, sizeof outcome->text,
                  own->job == PROJECT_VISIT
                      ? _("This is now the state as found, with which a report begins.")
                      : "");
    return status;
}

static Status store(Console *console, const CensusTask *own, Error *outcome)
{
    Project **project = console->setup->project;
    const Census *census = &own->census;
    const Status status = own->job == PROJECT_NEW
                              ? project_create(&planned, console->site, census, project, outcome)
                              : project_accept(*project, census, outcome);
    if (status != STATUS_OK)
        return status;
    const size_t count = census->count - census->survey.failures;
    if (own->job == PROJECT_NEW)
        text_format(outcome->text, sizeof outcome->text,
                    _("The state as found is saved in %s. K gives a device its label."),
                    planned.folder);
    else
        text_format(outcome->text, sizeof outcome->text,
                    language_plural("The present settings of %zu device are now the reference.",
                                    "The present settings of %zu devices are now the reference.",
                                    count),
                    count);
    list_unread(census, outcome);
    recent_projects_add(*project);
    return STATUS_OK;
}

static void conclude(Console *console, Task *task)
{
    const CensusTask *own = (CensusTask *)task;
    Error outcome;
    const Status status = (own->job == PROJECT_CHECK || own->job == PROJECT_VISIT ? check : store)(
        console, own, &outcome);
    task_end(console, status, outcome.text);
}

static void begin(Console *console, ProjectJob job, Census census)
{
    static const Step reading = {.work = read_all,
                                 .proceed = conclude,
                                 .doing = N_("reading"),
                                 .only_reads = true,
                                 .needs_no_control = true};
    if (census.count == 0) {
        dialog_notice(_("Failed"), _("No device answers, so there is nothing to read."));
        return;
    }
    CensusTask *own = task_new(console, sizeof *own, release);
    own->job = job;
    own->census = census;
    task_start(console, &reading, census.devices[0]);
}

void project_jobs_start(Console *console, ProjectJob job, const NewProject *plan)
{
    if (!task_may_begin(console))
        return;
    awaited = job;
    if (plan != NULL)
        planned = *plan;
    /* A new project is of what has just been scanned; a check must not rest on an old scan. */
    if (job != PROJECT_NEW && !site_scan_progress(console->site).active)
        site_start_scan(console->site, SCAN_AS_GIVEN);
}

void project_jobs_accept_selected(Console *console)
{
    if (!task_may_begin(console))
        return;
    Census census = census_of_site(console->site);
    size_t count = 0;
    for (size_t i = 0; i < census.count; i++)
        if (device_is_sibling(census.devices[i], console->device))
            census.devices[count++] = census.devices[i];
    begin(console, PROJECT_ACCEPT, census_of(census.devices, count));
    census_free(&census);
}

bool project_jobs_stop(Console *console)
{
    if (awaited == PROJECT_NO_JOB)
        return false;
    awaited = PROJECT_NO_JOB;
    console_say(console, STYLE_PLAIN, "Stopped; nothing was saved or written.");
    return true;
}

/* The scan of a port that is not open never ends. */
static bool is_still_looking(const Site *site)
{
    for (size_t i = 0; i < site->port_count; i++)
        if (site->ports[i]->scan.active && !port_is_gone(site->ports[i]))
            return true;
    for (size_t i = 0; i < site->device_count; i++)
        if (site->devices[i]->presence == PRESENCE_REMEMBERED &&
            !port_is_gone(site->devices[i]->port))
            return true;
    return false;
}

void project_jobs_attend(Console *console)
{
    Site *site = console->site;
    const Project *project = site->options.port.project;
    Error error;
    if (project != NULL && project_is_outdated(project) &&
        roster_refresh(site, &error) != STATUS_OK)
        console_say(console, STYLE_ALARM, "%s", error.text);
    if (awaited == PROJECT_NO_JOB || console->task != NULL || dialog_current() != NULL)
        return;
    if (is_still_looking(site)) {
        console_say(console, STYLE_PLAIN,
                    "The devices are read when the scan has ended. s on screen 1 ends it now; Esc "
                    "gives up.");
        return;
    }
    const ProjectJob job = awaited;
    awaited = PROJECT_NO_JOB;
    console->message[0] = '\0';
    begin(console, job, census_of_site(site));
}
