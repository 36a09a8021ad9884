#include <stdlib.h>

#include "jobs/restore.h"

#include "base/text.h"
#include "cli/backup.h"
#include "cli/commands.h"
#include "cli/group_command.h"
#include "jobs/backup.h"
#include "jobs/project_states.h"

static void tell_omissions(const Restore *restore)
{
    for (const Omission *each = restore->omissions;
         each < restore->omissions + restore->omission_count; each++)
        output_remark("%s %s %s", device_caption(restore->device).text, each->key,
                      restore_spell_omission(restore, each).text);
}

static void print_result(const Context *context, const Restore *restore)
{
    json_t *omitted = json_array();
    for (const Omission *each = restore->omissions;
         each < restore->omissions + restore->omission_count; each++)
        json_array_append_new(omitted, json_pack("{s:o,s:o,s:o}", "key", json_text(each->key),
                                                 "text", json_text(each->wanted.text), "reason",
                                                 json_text(each->reason)));
    changes_print(
        context, restore->device, &restore->changes,
        json_pack("{s:o,s:o}", "omitted", omitted, "saved",
                  json_text(restore->saved.text[0] != '\0' ? restore->saved.text : NULL)));
    tell_omissions(restore);
}

static void tell_plan(const Context *context, const Member *member)
{
    changes_tell(context->json ? output_remark : output_line, member->device, member->changes);
    tell_omissions(member->own);
}

static void tell_result(const Context *context, const Member *member)
{
    char summary[sizeof(Path) + ERROR_TEXT_SIZE];
    print_result(context, member->own);
    /* A zone that is only prepared has not failed itself. */
    const bool is_left = !member->is_done && member->status == STATUS_OK;
    restore_summarise(member->own, is_left ? STATUS_DEFERRED : member->status, summary,
                      sizeof summary);
    if (member->job.dry_run)
        output_remark("%s: %zu to write", member_name(member).text,
                      changes_count(member->changes, OUTCOME_PLANNED));
    else
        output_remark("%s: %s", member_name(member).text, summary);
}

static bool show_progress(void *context, size_t done, size_t count)
{
    const Group *group = context;
    return count == 0 || progress_step(progress_of(group->members[group->at].device), done, count);
}

/* With `are_references`, each target has its own source, at its place. */
static Status restore_devices(const Context *context, Device *const *targets, size_t count,
                              const Snapshots *sources, bool are_references, Error *error)
{
    const char *from = context->options.values[OPTION_FROM];
    WriteJob job = changes_job(context);
    Group group = {.job = &job};
    group.job->progress = (Progress){show_progress, &group};
    Status status = STATUS_OK;
    for (size_t i = 0; status == STATUS_OK && i < count; i++) {
        const Snapshot *source = are_references ? &sources->items[i] : NULL;
        if (source == NULL)
            status = backup_pick(sources, from != NULL ? from : device_id(targets[i]).text, &source,
                                 error);
        if (status == STATUS_OK)
            restore_add(&group, targets[i], source, context->options.values[OPTION_INCLUDE]);
    }
    const GroupCommand command = {.context = context,
                                  .asks = true,
                                  .reviews = true,
                                  .tell_plan = tell_plan,
                                  .tell_result = tell_result};
    if (status == STATUS_OK)
        status = group_command_run(&command, &group, error);
    group_free(&group);
    return status;
}

static Status restore_references(Context *context, Error *error)
{
    if (options_has(&context->options, OPTION_FROM))
        return FAIL(error, STATUS_INVALID, "--from needs a SOURCE");
    const bool takes_all = text_equal(context->arguments[0], ALL_DEVICES);
    Status status = lookup_devices(context, context->arguments[0], error);
    Device **targets = memory_new(context->device_count, sizeof(Device *));
    size_t count = 0;
    for (size_t i = 0; status == STATUS_OK && i < context->device_count; i++) {
        Device *device = context->devices[i];
        if (takes_all && (device->node.driver->write == NULL || device->node.values.model == NULL))
            output_remark("%s is left out: it cannot be written", device_caption(device).text);
        else
            targets[count++] = device;
    }
    Snapshots references = {0};
    if (status == STATUS_OK && count == 0)
        status = FAIL(error, STATUS_UNSUPPORTED, "there is no device to work on");
    if (status == STATUS_OK)
        status = project_references(context->project, targets, count, &references, error);
    if (status == STATUS_OK) {
        output_remark("the source: %s", project_spell_reference(context->project).text);
        status = restore_devices(context, targets, count, &references, true, error);
    }
    snapshots_free(&references);
    free(targets);
    return status;
}

/* "all" is every device of the file, each to get its own values back. */
static Status lookup_targets(Context *context, const Snapshots *sources, Error *error)
{
    if (!text_equal(context->arguments[0], ALL_DEVICES))
        return lookup_devices(context, context->arguments[0], error);
    if (sources->items[0].path == NULL || options_has(&context->options, OPTION_FROM))
        return FAIL(error, STATUS_INVALID, "to clone, name the devices, such as tlk:2,tlk:3");
    Status status = STATUS_OK;
    for (const Snapshot *source = sources->items;
         status == STATUS_OK && source < sources->items + sources->count; source++) {
        const NameText name = device_name_text(source->name);
        if (source->name.driver->write != NULL)
            status = lookup_device(context, name.text, error);
        else
            output_remark("%s is left out: %s's protocol is read-only", name.text,
                          source->name.driver->vendor);
    }
    if (status == STATUS_OK && context->device_count == 0)
        return FAIL(error, STATUS_UNSUPPORTED, "no device of the file can be written");
    return status;
}

Status command_restore(Context *context, Error *error)
{
    if (context->argument_count == 1)
        return restore_references(context, error);
    Snapshots sources = {0};
    const char *from = context->options.values[OPTION_FROM];
    Status status = read_source(context, context->arguments[1], &sources, error);
    const size_t first = context->device_count;
    if (status == STATUS_OK && from != NULL && snapshots_find(&sources, from) == NULL)
        status = FAIL(error, STATUS_INVALID, "%s has no %s", context->arguments[1], from);
    if (status == STATUS_OK)
        status = lookup_targets(context, &sources, error);
    if (status == STATUS_OK)
        status = restore_devices(context, context->devices + first, context->device_count - first,
                                 &sources, false, error);
    snapshots_free(&sources);
    return status;
}
