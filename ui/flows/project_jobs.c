#include "ui/flows/project_jobs.h"

#include "base/text.h"
#include "jobs/recent_projects.h"
#include "site/membership.h"
#include "ui/flows/census_task.h"
#include "ui/state/checked.h"

static ProjectJob awaited;
static ProjectJob in_hand;
static NewProject planned;

static void list_unread(const Census *census, Error *outcome)
{
    for (Counted each = {0}; census_next(census, &each);)
        if (each.failure != NULL)
            text_append(outcome->text, sizeof outcome->text, _("\n%s was not read: %s"),
                        device_controller_caption(each.first).text, each.failure->error.text);
}

static Status check(Console *console, const Census *census, Error *outcome)
{
    Check result;
    Status status = project_check(console->site, census, &result, outcome);
    if (status != STATUS_OK) {
        check_free(&result);
        return status;
    }
    checked_show(console, &result);
    if (in_hand == PROJECT_VISIT)
        status = project_begin_visit(*console->setup->project, census, outcome);
    if (status == STATUS_OK)
        text_copy(outcome->text, sizeof outcome->text,
                  in_hand == PROJECT_VISIT
                      ? _("This is now the state as found, with which a report begins.")
                      : "");
    return status;
}

static Status store(Console *console, const Census *census, Error *outcome)
{
    Project **project = console->setup->project;
    const Status status = in_hand == PROJECT_NEW
                              ? project_create(&planned, console->site, census, project, outcome)
                              : project_accept(*project, census, outcome);
    if (status != STATUS_OK)
        return status;
    const size_t count = census->count - census->survey.failures;
    if (in_hand == PROJECT_NEW)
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

static void conclude(Console *console, const Census *census)
{
    Error outcome = {""};
    const Status status = (in_hand == PROJECT_CHECK || in_hand == PROJECT_VISIT ? check : store)(
        console, census, &outcome);
    task_end(console, status, outcome.text);
}

static void begin(Console *console, ProjectJob job, Census census)
{
    in_hand = job;
    census_task_start(console, census, snapshot_take, conclude);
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
    Census all = census_of_site(console->site);
    Census own = {0};
    for (size_t i = 0; i < all.count; i++)
        if (device_is_sibling(all.devices[i], console->device))
            census_add(&own, all.devices[i]);
    census_free(&all);
    begin(console, PROJECT_ACCEPT, own);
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
        if (site->ports[i]->scan.active && !port_has_failed(site->ports[i]))
            return true;
    for (size_t i = 0; i < site->device_count; i++)
        if (site->devices[i]->presence == PRESENCE_REMEMBERED &&
            !port_has_failed(site->devices[i]->port))
            return true;
    return false;
}

void project_jobs_attend(Console *console)
{
    Site *site = console->site;
    const Project *project = site->options.port.project;
    Error error;
    if (project != NULL && project_is_outdated(project) &&
        membership_refresh(site, &error) != STATUS_OK)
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
