/* The commands label and note. */
#include "base/text.h"
#include "cli/commands.h"
#include "site/membership.h"
#include "site/project_edit.h"

static bool is_listed(const Project *project, Seat seat)
{
    const ProjectDevice *controller = project_member(project, seat_of_controller(seat));
    return controller != NULL && seat.name.zone <= controller->zones;
}

/* One that the project has needs no bus. Any other must answer, so that no slip adds a device. */
static Status annotate(Context *context, const char *key, Error *error)
{
    Project *project = context->project;
    LineSettings line = {0};
    Seat seat;
    Status status = lookup_name(context, &seat, error);
    if (status == STATUS_OK && !is_listed(project, seat)) {
        if (lookup_any(context, context->arguments[0], error) != STATUS_OK)
            return FAIL(error, STATUS_INVALID, "%s is not in the project, and was not found: %s",
                        context->arguments[0], error->text);
        seat = membership_seat(context->device);
        line = context->device->port->bus != NULL ? context->device->node.peer.line : line;
    }
    if (status == STATUS_OK)
        status = project_annotate(project, seat, line, key, context->arguments[1], error);
    if (status != STATUS_OK)
        return status;
    const ProjectDevice *member = project_member(project, seat);
    const char *note = member != NULL ? member->note : "";
    const DeviceLabel label = project_label(project, seat);
    if (context->json)
        output_json(json_labelled(json_pack("{s:o,s:o}", "device",
                                            json_text(device_name_text(seat.name).text), "note",
                                            json_text(note)),
                                  label));
    else
        output_line("%s%s%s", caption_of(label, device_name_text(seat.name)).text,
                    note[0] != '\0' ? ": " : "", note);
    return STATUS_OK;
}

Status command_label(Context *context, Error *error)
{
    return annotate(context, "label", error);
}

Status command_note(Context *context, Error *error)
{
    return annotate(context, "note", error);
}
