#include "base/text.h"
#include "cli/changes.h"
#include "cli/commands.h"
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

Status command_do(Context *context, Error *error)
{
    const int action = text_find(context->arguments[1], ACTION_NAMES, ACTION_COUNT);
    const int own = text_find(context->arguments[1], STATION_ACTION_NAMES, STATION_ACTION_COUNT);
    Order order = {.action = (Action)GREATER(action, 0),
                   .argument = context->argument_count > 2 ? context->arguments[2] : NULL};
    Status status = check_order(context, action, own, error);
    if (status == STATUS_OK)
        status = (own >= 0 ? lookup_station : lookup_device)(context, context->arguments[0], error);
    if (status != STATUS_OK)
        return status;
    const NameText device = device_id(context->device);
    WriteJob job = changes_job(context);
    do
        status = own >= 0
                     ? station_perform(context->device, (StationAction)own, &order, &job, error)
                     : action_perform(context->device, &order, &job, error);
    while (changes_try_again(context->device, NULL, status, &job, error));
    if (context->json && order.outcome != OUTCOME_NOT_WRITTEN)
        output_json(json_pack("{s:o,s:s,s:s,s:o}", "device", json_text(device.text), "action",
                              own >= 0 ? STATION_ACTION_NAMES[own] : ACTION_NAMES[order.action],
                              "outcome", OUTCOME_NAMES[order.outcome], "text",
                              json_text(status == STATUS_OK ? order.result : error->text)));
    else if (status == STATUS_OK)
        output_line("%s %s", device.text, order.result);
    return about_device(context->device, status, error);
}
