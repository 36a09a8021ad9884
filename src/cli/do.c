#include "base/text.h"
#include "cli/commands.h"
#include "cli/group_command.h"
#include "write/group_work.h"
#include "write/station_action.h"

/* Whether the device's own actions take an argument, only its table tells. */
static Status check_order(const Context *context, int action, int own, Error *error)
{
    const bool needs_argument = own == STATION_SET_NAME || own == STATION_SET_IP;
    const char *name = context->arguments[1];
    if (action < 0 && own < 0)
        return FAIL(error, STATUS_INVALID,
                    "\"%s\" is no action; use on, off, ack, autotune, cancel, manual, auto, start "
                    "N, hold, resume, reset, blink, name "
                    "NAME or ip ADDRESS/BITS",
                    name);
    if (action >= 0 || needs_argument == (context->argument_count > 2))
        return STATUS_OK;
    return FAIL(error, STATUS_INVALID, "%s %s", name,
                own == STATION_SET_NAME ? _("needs the new name, such as: name oven-1")
                : own == STATION_SET_IP ? _("needs the new address, such as: ip 192.168.0.5/24")
                                        : _("takes no argument"));
}

static void print_order(const Context *context, const Device *device, const char *action,
                        const Order *order, const Error *failure)
{
    if (context->json && order->outcome != OUTCOME_NOT_WRITTEN) {
        json_t *result =
            json_pack("{s:o,s:s,s:s,s:o}", "device", json_text(device_id(device).text), "action",
                      action, "outcome", OUTCOME_NAMES[order->outcome], "text",
                      json_text(failure != NULL ? failure->text : order->result));
        json_labelled(result, device->label);
        output_json(result);
    } else if (failure == NULL) {
        output_line("%s %s", device_caption(device).text, order->result);
    }
}

static Status do_to_station(Context *context, StationAction action, const char *argument,
                            Error *error)
{
    Status status = lookup_station(context, context->arguments[0], error);
    if (status != STATUS_OK)
        return status;
    Order order = {.argument = argument};
    WriteJob job = changes_job(context);
    do
        status = station_perform(context->device, action, &order, &job, error);
    while (changes_try_again(context->device, NULL, status, &job, error));
    print_order(context, context->device, STATION_ACTION_NAMES[action], &order,
                status != STATUS_OK ? error : NULL);
    return about_device(context->device, status, error);
}

static void tell_plan(const Context *context, const Member *member)
{
    (void)context;
    output_remark("%s %s", member_name(member).text, member->order->result);
}

static void tell_result(const Context *context, const Member *member)
{
    print_order(context, member->device, ACTION_NAMES[member->order->action], member->order,
                member->status != STATUS_OK ? &member->error : NULL);
}

static Status do_to_devices(Context *context, Action action, const char *argument, Error *error)
{
    Status status = lookup_devices(context, context->arguments[0], error);
    if (status != STATUS_OK)
        return status;
    WriteJob job = changes_job(context);
    Group group = {.job = &job};
    for (size_t i = 0; i < context->device_count; i++)
        group_add_action(&group, context->devices[i], action, argument);
    const GroupCommand command = {.context = context,
                                  .asks = context->has_unnamed_devices,
                                  .question = _("Send it?"),
                                  .tell_plan = tell_plan,
                                  .tell_result = tell_result};
    status = group_command_run(&command, &group, error);
    group_free(&group);
    return status;
}

Status command_do(Context *context, Error *error)
{
    const int action = text_find(context->arguments[1], ACTION_NAMES, ACTION_COUNT);
    const int own = text_find(context->arguments[1], STATION_ACTION_NAMES, STATION_ACTION_COUNT);
    const char *argument = context->argument_count > 2 ? context->arguments[2] : NULL;
    const Status status = check_order(context, action, own, error);
    if (status != STATUS_OK)
        return status;
    return own >= 0 ? do_to_station(context, (StationAction)own, argument, error)
                    : do_to_devices(context, (Action)action, argument, error);
}
