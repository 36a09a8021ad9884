/* Reading whole devices, and the backup command. */
#include "cli/backup.h"

#include <string.h>
#include <unistd.h>

#include "base/file.h"
#include "base/text.h"
#include "cli/commands.h"
#include "jobs/backup.h"
#include "jobs/project_states.h"
#include "site/membership.h"
#include "site/namesakes.h"

static bool show_progress(void *device, size_t done, size_t count)
{
    char text[sizeof(Caption) + 64];
    text_format(text, sizeof text, _("%s: %zu of %zu"), device_caption(device).text, done, count);
    output_progress(text);
    return true;
}

Progress progress_of(Device *device)
{
    return (Progress){show_progress, device};
}

static Status read_device(Device *device, SnapshotTaker take, Snapshots *snapshots, Error *error)
{
    const Status status =
        take(device, PURPOSE_USER, progress_of(device), snapshots_add(snapshots), error);
    output_progress("");
    return about_device(device, status, error);
}

static bool show_share(void *unused, size_t done, size_t count)
{
    (void)unused;
    char text[64];
    text_format(text, sizeof text, _("reading device %zu of %zu"), LESSER(done + 1, count), count);
    output_progress(text);
    return context_caught_signal() == 0;
}

Progress progress_of_many(void)
{
    return (Progress){.step = show_share};
}

Status read_survey(Device *const *devices, size_t count, SnapshotTaker take, Survey *survey,
                   Error *error)
{
    const Status status = survey_take(devices, count, take, progress_of_many(), survey, error);
    output_progress("");
    return status;
}

Status read_source(Context *context, const char *argument, Snapshots *snapshots, Error *error)
{
    if (!device_list_is_meant(context->project, argument))
        return backup_load(context->catalogue, argument, snapshots, error);
    if (!device_name_is_meant(argument) && access(argument, F_OK) == 0 &&
        !file_is_directory(argument))
        return FAIL(error, STATUS_INVALID,
                    "%s is both a label and a file; give ./%s, or a name such as tlk:1", argument,
                    argument);
    const size_t first = context->device_count;
    Status status = lookup_devices(context, argument, error);
    for (size_t i = first; status == STATUS_OK && i < context->device_count; i++)
        status = read_device(context->devices[i], snapshot_take, snapshots, error);
    /* The same device may be named again, as a target or as the other side. */
    context_drop_devices(context, first);
    return status;
}

Status read_all(const Context *context, SnapshotTaker take, Survey *survey, Error *error)
{
    const Status status = read_survey(context->devices, context->device_count, take, survey, error);
    return status == STATUS_OK ? survey_require_all(survey, error)
                               : FAIL(error, status, "%s; no file was written", error->text);
}

void print_saved(const Context *context, const char *path, const Path *kept,
                 const Snapshots *snapshots)
{
    json_t *devices = json_array();
    for (const Snapshot *each = snapshots->items; each < snapshots->items + snapshots->count;
         each++) {
        const NameText id = device_name_text(each->name);
        const Caption name = caption_of(each->label, id);
        const size_t count = snapshot_count(each);
        if (each->values.model == NULL)
            output_remark("warning: %s (%s) has no table, so its settings are not in %s", name.text,
                          each->type, path);
        else if (!context->json)
            output_line(_("%s: %zu settings saved in %s"), name.text, count, path);
        json_array_append_new(devices,
                              json_labelled(json_pack("{s:o,s:I}", "device", json_text(id.text),
                                                      "settings", (json_int_t)count),
                                            each->label));
    }
    const char *old = kept->text[0] != '\0' ? kept->text : NULL;
    if (context->json)
        output_json(json_pack("{s:o,s:O,s:o}", "file", json_text(path), "devices", devices, "kept",
                              json_text(old)));
    else if (old != NULL)
        output_remark("the old file is kept as %s", old);
    json_decref(devices);
}

Status check_target(const char *path, Error *error)
{
    if (device_name_is_meant(path))
        return FAIL(error, STATUS_INVALID, "%s names a device, where a file's name belongs", path);
    return draft_check(path, error);
}

static Status save(const Context *context, const char *path, const Snapshots *snapshots,
                   Error *error)
{
    Path kept;
    Status status = file_keep(path, &kept, error);
    if (status == STATUS_OK)
        status = backup_save(path, snapshots->items, snapshots->count, error);
    if (status == STATUS_OK)
        print_saved(context, path, &kept, snapshots);
    else
        file_unkeep(&kept);
    return status;
}

/* A free name among the project's backups. */
static Status propose_name(const Context *context, Path *path, Error *error)
{
    const NameText about = context->device_count == 1 ? seat_text(membership_seat(context->device))
                                                      : (NameText){"bus"};
    *path = backup_free_name(project_path(context->project, PROJECT_BACKUPS "/").text, about.text);
    return file_make_parents(path->text, error);
}

Status command_backup(Context *context, Error *error)
{
    const bool is_named = context->argument_count > 1;
    Path proposed = {""};
    Survey survey = {0};
    context->skips_missing = true;
    Status status = is_named ? check_target(context->arguments[1], error) : STATUS_OK;
    if (status == STATUS_OK)
        status = lookup_devices(context, context->arguments[0], error);
    for (size_t i = 0; status == STATUS_OK && context->project != NULL && i < context->device_count;
         i++)
        if (strchr(namesake_id(context->devices[i], context->devices, context->device_count).text,
                   '@') != NULL)
            status = FAIL(error, STATUS_INVALID,
                          "two ports have a %s; back up each port by itself, as all@1",
                          device_id(context->devices[i]).text);
    if (status == STATUS_OK && !is_named)
        status = propose_name(context, &proposed, error);
    if (status == STATUS_OK)
        status = read_all(context, snapshot_take, &survey, error);
    if (status == STATUS_OK)
        status = save(context, is_named ? context->arguments[1] : proposed.text, &survey.snapshots,
                      error);
    survey_free(&survey);
    return status;
}
