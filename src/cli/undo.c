#include "write/undo.h"

#include <stdlib.h>

#include "base/text.h"
#include "cli/commands.h"
#include "cli/group_command.h"

static void tell_plan(const Context *context, const Member *member)
{
    changes_tell(context->json ? output_remark : output_line, member->device, member->changes);
}

static void tell_result(const Context *context, const Member *member)
{
    if (member->changes->count > 0 &&
        (member->status != STATUS_INVALID || member_is_touched(member)))
        changes_print(context, member->device, member->changes, NULL);
}

static void tell_what_stays(const Undo *undo)
{
    for (const UndoPart *part = undo->parts; part < undo->parts + undo->count; part++)
        if (part->never_showed && part->changes.count == 0)
            output_remark(_("%s: the write of %s at %s has not shown, and is passed over; should "
                            "it come later, undo takes it back"),
                          device_caption(part->device).text, part->last->key,
                          clock_to_the_second(part->last->time).text);
    if (undo->elsewhere != NULL)
        output_remark("warning: the same write went to %s on %s, where it stays; give that --port "
                      "too",
                      undo->elsewhere->device, undo->elsewhere->port);
}

static Status open_parts(Context *context, const UndoSearch *search, Undo *undo, Error *error)
{
    Status status = STATUS_OK;
    for (UndoPart *part = undo->parts; status == STATUS_OK && part < undo->parts + undo->count;
         part++) {
        status = lookup_on_port(context, part->name, search->ports[part->port].given.text, error);
        part->device = context->device;
    }
    return status;
}

static Status plan(Context *context, const UndoSearch *search, Undo *undo, Group *group,
                   Error *error)
{
    Status status = undo_find(search, undo, error);
    if (status == STATUS_OK && undo->last == NULL)
        return FAIL(error, STATUS_INVALID, "the journal has no write to undo on %s",
                    search->count == 1 ? search->ports[0].given.text : _("these ports"));
    if (status == STATUS_OK)
        status = open_parts(context, search, undo, error);
    if (status == STATUS_OK) {
        undo_add(group, undo);
        status = group_command_check(group, error);
    }
    if (status == STATUS_OK)
        tell_what_stays(undo);
    else if (undo->count > 1 && search->device == NULL)
        output_remark("\"thermcon undo DEVICE\" takes back one device's share");
    return status;
}

/* Passes over what has never shown, and says so through `again`. */
static Status take_back(Context *context, const UndoSearch *search, bool *again, Error *error)
{
    Undo undo;
    WriteJob job = changes_job(context);
    Group group = {.job = &job};
    Status status = plan(context, search, &undo, &group, error);
    *again = status == STATUS_OK && undo_never_showed(&undo);
    if (status == STATUS_OK && !*again) {
        char question[ERROR_TEXT_SIZE];
        text_format(question, sizeof question, _("Undo what %s wrote at %s?"), undo.last->user,
                    clock_to_the_second(undo.last->time).text);
        const GroupCommand command = {.context = context,
                                      .asks = true,
                                      .question = question,
                                      .tell_plan = tell_plan,
                                      .tell_result = tell_result};
        status = group_command_finish(&command, &group, error);
    }
    group_free(&group);
    undo_free(&undo);
    return status;
}

Status command_undo(Context *context, Error *error)
{
    Words ports;
    Seat seat;
    Status status = lookup_name(context, &seat, error);
    if (status == STATUS_OK)
        status = context_ports(context, &ports, error);
    if (status != STATUS_OK)
        return status;
    if (seat.port != 0)
        ports = (Words){&context->project->in_use[seat.port], 1};
    const NameText device = seat.name.driver != NULL ? device_name_text(seat.name) : (NameText){""};
    UndoSearch search = {.ports = memory_new(ports.count, sizeof(PortName)),
                         .count = ports.count,
                         .searched = ports.count,
                         .device = device.text[0] != '\0' ? device.text : NULL};
    for (size_t i = 0; i < ports.count; i++)
        search.ports[i] = port_name_of(ports.items[i], &context->options.site.port);
    for (bool again = true; again; search.skipped++)
        status = take_back(context, &search, &again, error);
    free(search.ports);
    return status;
}
