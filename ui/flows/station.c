#include "ui/flows/station.h"

#include <string.h>

#include "base/text.h"
#include "site/stations.h"
#include "ui/flows/request.h"
#include "ui/widgets/dialogs.h"
#include "write/station_action.h"

static const char *const CHOICES[STATION_ACTION_COUNT] = {N_("Blink its LED"), N_("Set its name"),
                                                          N_("Set its IP address")};

typedef struct {
    Task task;
    StationAction action;
    Order order;
} StationTask;

/* Every task asks for control first, so this one has nothing else to do. */
static Status note_control(Task *task, Error *error)
{
    (void)error;
    Order *order = &((StationTask *)task)->order;
    text_copy(order->result, sizeof order->result,
              _("is under this console's control until you quit"));
    return STATUS_OK;
}

static void spell_order(const Task *task, char *out, size_t size)
{
    if (task->status == STATUS_OK)
        text_append(out, size, "%s", ((const StationTask *)task)->order.result);
}

void station_take_control(Console *console)
{
    static const Step taking = {note_control, spell_order, NULL, N_("working"), false, false};
    if (!device_awaits_control(console->device)) {
        console_say(console, STYLE_PLAIN, "There is no control to take here.");
    } else if (task_may_begin(console)) {
        task_new(console, sizeof(StationTask), NULL);
        task_start(console, &taking, console->device);
    }
}

void station_switch_all(Console *console)
{
    if (!task_may_write(console))
        return;
    const Values *values = &console->device->node.values;
    const size_t common = action_common_switch(values->model);
    if (device_awaits_control(console->device))
        station_take_control(console);
    else if (common == NO_PARAM || values->readings[common].state != READING_OK)
        console_say(console, STYLE_WARNING,
                    "No switch for all zones has been read from this device.");
    else
        request_write(
            console,
            &(Assignment){common,
                          {READING_OK, values->readings[common].count == 0, .step = {1, 0}}},
            1);
}

static Status perform(Task *task, Error *error)
{
    StationTask *own = (StationTask *)task;
    const Status status =
        station_perform(task->job.device, own->action, &own->order, &task->writes, error);
    /* It is listed anew, as what it is called now. */
    if (own->action != STATION_BLINK && own->order.outcome != OUTCOME_NOT_WRITTEN)
        scan_start_discovery(&task->job.device->port->scan);
    return status;
}

static void begin(Console *console, StationAction action, const char *argument)
{
    static const Step performing = {perform, spell_order, NULL, N_("working"), false, true};
    if (!task_may_begin(console))
        return;
    StationTask *own = task_new(console, sizeof *own, NULL);
    own->action = action;
    own->order.argument = arena_text(&own->task.arena, argument);
    if (action == STATION_BLINK)
        task_start(console, &performing, console->device);
    else
        task_confirm(console, &performing, _("Change %s?"),
                     arena_format(&own->task.arena,
                                  action == STATION_SET_NAME
                                      ? _("Give the station the name %s. A PLC that knows it "
                                          "otherwise will no longer find it.")
                                      : _("Give the station the address %s. A PLC that knows it "
                                          "otherwise will no longer find it."),
                                  argument));
}

static void name_typed(Console *console, const char *name)
{
    begin(console, STATION_SET_NAME, name);
}

static void address_typed(Console *console, const char *address)
{
    begin(console, STATION_SET_IP, address);
}

static void action_picked(Console *console, size_t place)
{
    const KnownStation *known = console->device != NULL ? station_of(console->device) : NULL;
    if (known == NULL)
        return;
    if (place == STATION_SET_NAME)
        dialog_prompt(_("The station's new name"), known->station.name, name_typed);
    else if (place == STATION_SET_IP)
        dialog_prompt(_("New address, as 192.168.0.5/24 or 192.168.0.5/24,GATEWAY"),
                      known->station.ip.address != 0 ? station_address(&known->station).text : "",
                      address_typed);
    else
        begin(console, STATION_BLINK, "");
}

void station_offer_actions(Console *console)
{
    if (console->device == NULL || station_of(console->device) == NULL)
        console_say(console, STYLE_WARNING, "Select a PROFINET station first.");
    else
        dialog_menu(device_controller_caption(console->device).text, CHOICES, STATION_ACTION_COUNT,
                    action_picked);
}
