#include "jobs/restore.h"

#include <stdlib.h>

#include "base/text.h"
#include "cli/backup.h"
#include "cli/changes.h"
#include "cli/commands.h"
#include "jobs/backup.h"

static void tell_omissions(const Restore *restore)
{
    for (const Omission *each = restore->omissions;
         each < restore->omissions + restore->omission_count; each++)
        output_remark("%s %s %s", device_id(restore->device).text, each->key,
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

typedef struct {
    Restore *restores;
    size_t at;
} Position;

static bool show_progress(void *context, size_t done, size_t count)
{
    const Position *place = context;
    return progress_step(progress_of(place->restores[place->at].device), done, count);
}

static void tell_outcome(const Context *context, const Restore *restore, Status status)
{
    char summary[sizeof(Path) + ERROR_TEXT_SIZE];
    if (status != STATUS_CONSENT || changes_count(&restore->changes, OUTCOME_WRITTEN) > 0)
        print_result(context, restore);
    restore_summarise(restore, status, summary, sizeof summary);
    output_remark("%s: %s", device_id(restore->device).text, summary);
}

static Status apply(const Context *context, Restore *restores, size_t count, Error *error)
{
    Position place = {restores, 0};
    WriteJob job = changes_job(context);
    job.progress = (Progress){show_progress, &place};
    /* The plan that was agreed to shows any loss. */
    job.consents |= CONSENT_LOSS;
    Status status = STATUS_OK;
    do {
        status = restore_apply(restores, count, &place.at, &job, error);
        output_progress("");
    } while (changes_try_again(restores[place.at].device, NULL, status, &job, error));
    size_t written = 0;
    for (size_t i = 0; i < count; i++) {
        const Restore *restore = &restores[i];
        const size_t own = changes_count(&restore->changes, OUTCOME_WRITTEN);
        written += own;
        if (restore->is_done || own > 0 ||
            (i == place.at && (status != STATUS_DEFERRED || restore->saved.text[0] != '\0')))
            tell_outcome(context, restore, restore->is_done ? STATUS_OK : status);
        else
            output_remark("%s: not touched", device_id(restore->device).text);
    }
    /* Status 2 promises that nothing was written. */
    return about_device(restores[place.at].device,
                        written > 0 && status == STATUS_CONSENT ? STATUS_MISMATCH : status, error);
}

static Status confirm(const Context *context, const Restore *restores, size_t count, Error *error)
{
    size_t total = 0;
    for (size_t i = 0; i < count; i++)
        total += changes_count(&restores[i].changes, OUTCOME_PLANNED);
    for (size_t i = 0; total > 0 && !options_has(&context->options, OPTION_YES) && i < count; i++) {
        changes_tell(context->json ? output_remark : output_line, restores[i].device,
                     &restores[i].changes);
        tell_omissions(&restores[i]);
    }
    char question[64];
    text_format(question, sizeof question,
                language_plural("Write this %zu value?", "Write these %zu values?", total), total);
    return total > 0 ? changes_confirm(context, question, error) : STATUS_OK;
}

static Status carry_out(const Context *context, Restore *restores, size_t count, Error *error)
{
    if (options_has(&context->options, OPTION_DRY_RUN)) {
        for (size_t i = 0; i < count; i++) {
            print_result(context, &restores[i]);
            output_remark("%s: %zu to write", device_id(restores[i].device).text,
                          changes_count(&restores[i].changes, OUTCOME_PLANNED));
        }
        return STATUS_OK;
    }
    const Status status = confirm(context, restores, count, error);
    return status == STATUS_OK ? apply(context, restores, count, error) : status;
}

/* Every device is planned before any is written. */
static Status restore_devices(const Context *context, size_t first, const Snapshots *sources,
                              Error *error)
{
    const char *from = context->options.values[OPTION_FROM];
    const size_t count = context->device_count - first;
    Restore *restores = memory_new(count, sizeof *restores);
    Status status = STATUS_OK;
    for (size_t i = 0; status == STATUS_OK && i < count; i++) {
        Device *device = restores[i].device = context->devices[first + i];
        restores[i].included = context->options.values[OPTION_INCLUDE];
        WriteJob job = changes_job(context);
        job.progress = progress_of(device);
        status = backup_pick(sources, from != NULL ? from : device_id(device).text,
                             &restores[i].source, error);
        if (status == STATUS_OK)
            status = about_device(device, restore_plan(&restores[i], &job, error), error);
        output_progress("");
    }
    if (status == STATUS_OK)
        status = carry_out(context, restores, count, error);
    for (size_t i = 0; i < count; i++)
        restore_free(&restores[i]);
    free(restores);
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
    Snapshots sources = {0};
    const char *from = context->options.values[OPTION_FROM];
    Status status = read_source(context, context->arguments[1], &sources, error);
    const size_t first = context->device_count;
    if (status == STATUS_OK && from != NULL && snapshots_find(&sources, from) == NULL)
        status = FAIL(error, STATUS_INVALID, "%s has no %s", context->arguments[1], from);
    if (status == STATUS_OK)
        status = lookup_targets(context, &sources, error);
    if (status == STATUS_OK)
        status = restore_devices(context, first, &sources, error);
    snapshots_free(&sources);
    return status;
}
