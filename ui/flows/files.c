#include "ui/flows/files.h"

#include <string.h>

#include "base/file.h"
#include "base/text.h"
#include "jobs/backup.h"
#include "jobs/offline.h"
#include "jobs/project_states.h"
#include "jobs/recorder.h"
#include "site/membership.h"
#include "ui/flows/census_task.h"
#include "ui/flows/sources.h"
#include "ui/state/task.h"
#include "ui/state/trend_view.h"
#include "ui/widgets/dialogs.h"

static Recorder *running_log;
static Path last_log;

typedef enum { OF_DEVICE, OF_CONTROLLER, OF_PORT } Scope;

static Path backup_path;

void files_end_saving(Console *console, Status status, Path *kept, Error *outcome)
{
    if (status != STATUS_OK)
        file_unkeep(kept);
    /* First, for the end of a long message is cut off. */
    if (kept->text[0] != '\0')
        error_format(outcome, "Old file kept as %s. %s", file_name(kept->text), outcome->text);
    task_end(console, status, outcome->text);
}

void files_spell_saved(const Snapshots *snapshots, const char *path, Error *outcome)
{
    size_t settings = 0;
    size_t devices = 0;
    for (size_t i = 0; i < snapshots->count; i++) {
        settings += snapshot_count(&snapshots->items[i]);
        devices += snapshots->items[i].values.model != NULL;
    }
    text_format(outcome->text, sizeof outcome->text,
                language_plural("%zu settings of %zu device saved in %s%s",
                                "%zu settings of %zu devices saved in %s%s", devices),
                settings, devices, path,
                devices < snapshots->count ? _("; devices without a table are left out") : "");
}

/* The snapshots are copies, so the ports need not wait for the disk. */
static void save(Console *console, const Census *census)
{
    const Snapshots *snapshots = &census->survey.snapshots;
    Error outcome;
    Path kept = {""};
    Status status = survey_require_all(&census->survey, &outcome);
    site_unlock(console->site);
    if (status == STATUS_OK)
        status = file_keep(backup_path.text, &kept, &outcome);
    if (status == STATUS_OK)
        status = backup_save(backup_path.text, snapshots->items, snapshots->count, &outcome);
    site_lock(console->site);
    if (status == STATUS_OK)
        files_spell_saved(snapshots, backup_path.text, &outcome);
    files_end_saving(console, status, &kept, &outcome);
}

static void start_survey(Console *console, const char *path, Scope scope)
{
    const Site *site = console->site;
    if (!task_may_begin(console))
        return;
    Census census = {0};
    text_copy(backup_path.text, sizeof backup_path.text, path);
    for (size_t i = 0; i < site->device_count; i++) {
        Device *device = site->devices[i];
        if (device == console->device ||
            (scope == OF_CONTROLLER && device_is_sibling(device, console->device)) ||
            (scope == OF_PORT && device->port == console->device->port &&
             !membership_is_missing(device)))
            census_add(&census, device);
    }
    census_task_start(console, census, snapshot_take, save);
}

static void back_up_device(Console *console, const char *path)
{
    start_survey(console, path, console->screen == SCREEN_DEVICES ? OF_CONTROLLER : OF_DEVICE);
}

static void back_up_port(Console *console, const char *path)
{
    start_survey(console, path, OF_PORT);
}

static void save_offline(Console *console, const char *path)
{
    Error outcome;
    if (!task_may_begin(console))
        return;
    Path kept;
    Status status = file_keep(path, &kept, &outcome);
    if (status == STATUS_OK)
        status = offline_save(console->device->port, path, &outcome);
    if (status == STATUS_OK)
        error_format(&outcome, "Saved in %s", path);
    files_end_saving(console, status, &kept, &outcome);
}

Input files_propose(const Console *console, const char *folder, const char *about,
                    const char *ending)
{
    const Project *project = console->site->options.port.project;
    const NameText stamp = backup_stamp(about);
    Path path = project != NULL ? project_path(project, folder) : (Path){""};
    Error error;
    /* Git keeps no empty folder. */
    if (project == NULL || file_make_parents(path.text, &error) != STATUS_OK ||
        strlen(path.text) + strlen(stamp.text) + strlen(ending) >= sizeof(Input))
        path.text[0] = '\0';
    Input name = {""};
    text_format(name.text, sizeof name.text, "%s%s%s", path.text, stamp.text, ending);
    return name;
}

static bool is_scanning(const Console *console)
{
    return site_scan_progress(console->site).active;
}

static void back_up(Console *console, bool whole_port)
{
    if (!task_may_begin(console))
        return;
    const Device *device = console->device;
    const NameText name =
        console->screen == SCREEN_DEVICES ? device_controller(device) : device_id(device);
    char title[160];
    if (whole_port)
        text_copy(title, sizeof title,
                  is_scanning(console) ? _("Back up the port's devices found so far as")
                                       : _("Back up the port's devices as"));
    else
        text_format(
            title, sizeof title, _("Back up %s as"),
            (console->screen == SCREEN_DEVICES ? device_controller_caption : device_caption)(device)
                .text);
    if (device->is_offline)
        sources_name_file(_("Save the backup as"), device->port->name, save_offline);
    else
        sources_name_file(
            title,
            files_propose(console, PROJECT_BACKUPS "/", whole_port ? "bus" : name.text, ".ini")
                .text,
            whole_port ? back_up_port : back_up_device);
}

static void open_chosen(Console *console, const char *path, Device *unused)
{
    (void)unused;
    Site *site = console->site;
    Error error;
    if (log_is_in(path)) {
        if (trend_open_log(console, path, &(LogFormat){.full_scale = 0}, &error) != STATUS_OK)
            dialog_notice(_("Failed"), error.text);
        return;
    }
    if (offline_open(site, path, &error) != STATUS_OK) {
        dialog_notice(_("Failed"), error.text);
        return;
    }
    console->screen = SCREEN_DEVICES;
    console->shows_all = true;
    console->device_was_chosen = true;
    for (size_t i = site->device_count;
         i-- > 0 && site->devices[i]->port == site->ports[site->port_count - 1];)
        console_select(console, site->devices[i]);
    console_say(console, STYLE_PLAIN, "%s is open offline; b saves your edits.", path);
}

void files_open(Console *console)
{
    sources_choose(console, _("Open a backup or a log"), NULL, open_chosen);
}

static void start_log(Console *console, const char *path)
{
    Error error;
    if (recorder_start(console->site, path, console->setup->log_interval, &running_log, &error) ==
        STATUS_OK) {
        text_copy(last_log.text, sizeof last_log.text, path);
        console_say(console, STYLE_GOOD, "Logging every device to %s; L stops it.", path);
    } else {
        dialog_notice(_("Failed"), error.text);
    }
}

static Status end_log(Error *error)
{
    Recorder *recorder = running_log;
    running_log = NULL;
    return recorder != NULL ? recorder_stop(recorder, error) : STATUS_OK;
}

static void stop_log(Console *console, bool yes)
{
    Error error;
    if (yes && end_log(&error) != STATUS_OK)
        dialog_notice(_("Failed"), error.text);
    else if (yes)
        console_say(console, STYLE_PLAIN, "The log is closed.");
}

void files_switch_log(Console *console)
{
    if (running_log != NULL)
        dialog_confirm(_("Stop the log?"),
                       _("Starting it again under the same name adds to the file."),
                       _("y Stop|n No"), stop_log);
    else
        dialog_prompt(_("Log every device to"),
                      files_propose(console, PROJECT_LOGS "/", "log", ".csv").text, start_log);
}

void files_attend(Console *console)
{
    if (running_log != NULL && dialog_current() == NULL && !recorder_is_well(running_log))
        stop_log(console, true);
}

Port *files_unsaved(const Console *console)
{
    for (size_t i = 0; i < console->site->port_count; i++)
        if (offline_has_changes(console->site->ports[i]))
            return console->site->ports[i];
    return NULL;
}

void files_finish(Console *console, bool rescue, Error *last_word)
{
    Error outcome;
    if (end_log(&outcome) != STATUS_OK)
        text_join(last_word->text, sizeof last_word->text, "; ", outcome.text);
    for (size_t i = 0; rescue && i < console->site->port_count; i++) {
        Port *port = console->site->ports[i];
        Path path;
        text_format(path.text, sizeof path.text, "%s.%s.ini", port->name,
                    backup_stamp("unsaved").text);
        if (!offline_has_changes(port))
            continue;
        if (offline_save(port, path.text, &outcome) == STATUS_OK)
            error_format(&outcome, "your unsaved edits are in %s", path.text);
        text_join(last_word->text, sizeof last_word->text, "; ", outcome.text);
    }
}

void files_back_up_device(Console *console)
{
    back_up(console, false);
}

void files_back_up_port(Console *console)
{
    back_up(console, true);
}

bool files_are_logging(void)
{
    return running_log != NULL;
}

const char *files_last_log(void)
{
    return last_log.text;
}
