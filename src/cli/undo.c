#include "write/undo.h"

#include "base/text.h"
#include "cli/changes.h"
#include "cli/commands.h"

static Status take_back(const Context *context, Undo *undo, Error *error)
{
    Device *device = context->device;
    WriteJob job = changes_job(context);
    const bool only_shows = job.dry_run;
    job.dry_run = true;
    Status status = undo_apply(device, undo, &job, error);
    if (status != STATUS_OK)
        return status;
    if (!only_shows) {
        char question[ERROR_TEXT_SIZE];
        if (!options_has(&context->options, OPTION_YES))
            changes_tell(context->json ? output_remark : output_line, device, undo->changes,
                         undo->count);
        text_format(question, sizeof question, _("Undo what %s wrote at %s?"), undo->last->user,
                    clock_to_the_second(undo->last->time).text);
        status = changes_confirm(context, question, error);
        if (status != STATUS_OK)
            return status;
        job.dry_run = false;
        do
            status = undo_apply(device, undo, &job, error);
        while (changes_try_again(device, status, &job, error));
    }
    if (status != STATUS_CONSENT)
        changes_print(context, device, undo->changes, undo->count, NULL);
    return status;
}

Status command_undo(Context *context, Error *error)
{
    Words ports;
    NameText device;
    Undo undo = {0};
    Status status = lookup_name(context, &device, error);
    if (status == STATUS_OK)
        status = context_ports(context, &ports, error);
    if (status != STATUS_OK)
        return status;
    if (ports.count > 1)
        return FAIL(error, STATUS_INVALID, "undo works on one port; give one --port");
    status = undo_find(context->options.site.port.leaves_no_trace, ports.items[0],
                       device.text[0] != '\0' ? device.text : NULL, &undo, error);
    if (status == STATUS_OK && undo.last == NULL)
        status =
            FAIL(error, STATUS_INVALID, "the journal has no write to undo on %s", ports.items[0]);
    if (status == STATUS_OK)
        status = lookup_device(context, undo.last->device, error);
    if (status == STATUS_OK)
        status = about_device(context->device, take_back(context, &undo, error), error);
    undo_free(&undo);
    return status;
}
