#include "write/undo.h"

#include "base/text.h"
#include "cli/changes.h"
#include "cli/commands.h"

static Status confirm(const Context *context, const Undo *undo, Error *error)
{
    char question[ERROR_TEXT_SIZE];
    for (size_t i = 0; !options_has(&context->options, OPTION_YES) && i < undo->count; i++)
        changes_tell(context->json ? output_remark : output_line, undo->parts[i].device,
                     &undo->parts[i].changes);
    text_format(question, sizeof question, _("Undo what %s wrote at %s?"), undo->last->user,
                clock_to_the_second(undo->last->time).text);
    return changes_confirm(context, question, error);
}

static Status take_back(const Context *context, Undo *undo, WriteJob *job, Error *error)
{
    Status status = job->dry_run ? STATUS_OK : confirm(context, undo, error);
    if (status != STATUS_OK)
        return status;
    /* The plan that was agreed to shows any loss. */
    job->consents |= CONSENT_LOSS;
    for (bool again = !job->dry_run; again;
         again = changes_try_again(context->device, NULL, status, job, error))
        status = undo_apply(undo, job, error);
    for (size_t i = 0; status != STATUS_CONSENT && status != STATUS_INVALID && i < undo->count; i++)
        changes_print(context, undo->parts[i].device, &undo->parts[i].changes, NULL);
    return status;
}

static Status plan(Context *context, const char *port, const char *device, size_t skipped,
                   Undo *undo, WriteJob *job, Error *error)
{
    PortName name = port_name_of(port, &context->options.site.port);
    Status status = undo_find(&name, device, skipped, undo, error);
    if (status == STATUS_OK && undo->last == NULL)
        return FAIL(error, STATUS_INVALID, "the journal has no write to undo on %s", port);
    for (size_t i = 0; status == STATUS_OK && i < undo->count; i++) {
        status = lookup_device(context, undo->parts[i].name, error);
        undo->parts[i].device = context->device;
    }
    return status == STATUS_OK ? about_device(context->device, undo_plan(undo, job, error), error)
                               : status;
}

Status command_undo(Context *context, Error *error)
{
    Words ports;
    Seat seat;
    Undo undo = {0};
    Status status = lookup_name(context, &seat, error);
    const NameText device = seat.name.driver != NULL ? device_name_text(seat.name) : (NameText){""};
    if (status == STATUS_OK)
        status = context_ports(context, &ports, error);
    if (status != STATUS_OK)
        return status;
    if (ports.count > 1)
        return FAIL(error, STATUS_INVALID, "undo works on one port; give one --port");
    WriteJob job = changes_job(context);
    for (size_t skipped = 0; status == STATUS_OK && (skipped == 0 || undo.never_showed);
         skipped++) {
        undo_free(&undo);
        status = plan(context, ports.items[0], device.text[0] != '\0' ? device.text : NULL, skipped,
                      &undo, &job, error);
        if (status == STATUS_OK && undo.never_showed)
            output_remark(_("%s: the write of %s at %s has not shown, and is passed over; should "
                            "it come later, undo takes it back"),
                          undo.last->device, undo.last->key,
                          clock_to_the_second(undo.last->time).text);
    }
    if (status == STATUS_OK)
        status = about_device(context->device, take_back(context, &undo, &job, error), error);
    undo_free(&undo);
    return status;
}
