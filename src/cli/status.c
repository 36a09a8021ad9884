#include "base/text.h"
#include "cli/commands.h"
#include "cli/device_list.h"
#include "site/live.h"
#include "table/segments.h"

static json_t *json_sample(const Sample *sample)
{
    return sample->has_value ? json_decimal(sample->value) : json_null();
}

static json_t *json_channel(const Channel *channel, size_t number)
{
    return json_pack("{s:o,s:o,s:o,s:o,s:o,s:i}", "pv", json_sample(&channel->pv), "sp",
                     json_sample(&channel->sp), "out", json_sample(&channel->out), "state",
                     json_text(channel->state), "unit", json_text(channel->pv.unit.text), "channel",
                     (int)number);
}

static json_t *json_alarm(const Alarm *alarm)
{
    return json_pack("{s:o,s:o,s:o}", "text", json_text(alarm->text), "name",
                     json_text(alarm->name), "code",
                     alarm->code >= 0 ? json_integer(alarm->code) : json_null());
}

/* Several devices are the zones of one controller, and each is then a channel. */
static void print_json(Device *const *devices, size_t count)
{
    json_t *channels = json_array();
    json_t *alarms = json_array();
    Live live = {.segment = -1};
    for (size_t zone = 0; zone < count; zone++) {
        live_of(devices[zone], &live);
        for (size_t i = 0; i < live.channel_count; i++) {
            json_t *channel =
                json_channel(&live.channels[i], count > 1 ? devices[zone]->node.zone : i + 1);
            if (count > 1 || live.has_loop_modes)
                json_object_set_new(channel, "control",
                                    json_text(MODE_NAMES[live.channels[i].mode]));
            json_array_append_new(channels, count > 1 ? json_labelled(channel, devices[zone]->label)
                                                      : channel);
        }
        for (size_t i = 0; i < live.alarm_count; i++) {
            json_t *alarm = json_alarm(&live.alarms[i]);
            if (count > 1)
                json_object_set_new(alarm, "channel", json_integer(devices[zone]->node.zone));
            json_array_append_new(alarms, alarm);
        }
    }
    const char *sales_code = devices[0]->node.sales_code;
    const Table *program = devices[0]->node.values.model->program;
    const SegmentPlace place = segments_place(program, (uint32_t)live.segment);
    json_t *status = json_identity(devices[0]);
    if (live.segment >= 0 && segments_have_programs(program))
        json_object_set_new(status, "program", json_integer(place.program));
    if (live.phase != PHASE_RESET)
        json_object_set_new(status, "program_state", json_text(PHASE_NAMES[live.phase]));
    if (count > 1) {
        json_object_set_new(status, "device", json_text(device_controller(devices[0]).text));
        json_object_del(status, "label");
        json_labelled(status, device_controller_label(devices[0]));
    }
    json_object_update_new(
        status, json_pack("{s:o,s:o,s:o,s:o,s:o}", "channels", channels, "alarms", alarms,
                          "control", json_text(count > 1 ? NULL : MODE_NAMES[live.mode]), "segment",
                          live.segment >= 0 ? json_integer(place.step) : json_null(), "sales_code",
                          json_text(sales_code[0] != '\0' ? sales_code : NULL)));
    output_json(status);
}

static void print_zones(Device *const *devices, size_t count)
{
    char text[ERROR_TEXT_SIZE];
    device_describe(devices[0], text, sizeof text);
    output_line("%s  %s", device_controller_caption(devices[0]).text, text);
    Columns columns = {0};
    columns_add_row(&columns,
                    (const char *[]){_("Zone"), _("Actual"), _("Setpoint"), _("Output"),
                                     _("Control"), _("Alarms")},
                    6);
    for (size_t zone = 0; zone < count; zone++) {
        Live live;
        live_of(devices[zone], &live);
        text[0] = '\0';
        for (size_t i = 0; i < live.alarm_count; i++)
            text_join(text, sizeof text, ", ", live.alarms[i].text);
        const Channel *channel = &live.channels[0];
        columns_add_row(
            &columns,
            (const char *[]){decimal_text((Decimal){devices[zone]->node.zone, 0}).text,
                             sample_text(&channel->pv).text, sample_text(&channel->sp).text,
                             sample_text(&channel->out).text,
                             live.mode != MODE_UNKNOWN ? _(MODE_NAMES[live.mode]) : "-", text},
            6);
    }
    columns_print(&columns);
}

static void print_text(const Device *device, const Live *live)
{
    char summary[256];
    device_describe(device, summary, sizeof summary);
    output_line("%s  %s", device_caption(device).text, summary);
    Columns columns = {0};
    columns_add_row(
        &columns,
        (const char *[]){_("Channel"), _("Actual"), _("Setpoint"), _("Output"), _("State")}, 5);
    for (size_t i = 0; i < live->channel_count; i++) {
        const Channel *channel = &live->channels[i];
        columns_add_row(
            &columns,
            (const char *[]){decimal_text((Decimal){(int64_t)i + 1, 0}).text,
                             channel->pv.has_value ? sample_text(&channel->pv).text : "-",
                             sample_text(&channel->sp).text, sample_text(&channel->out).text,
                             channel->state},
            5);
    }
    columns_print(&columns);
    for (size_t i = 0; live->has_loop_modes && i < live->channel_count; i++)
        if (live->channels[i].mode != MODE_UNKNOWN)
            output_line(_("Control of loop %zu: %s"), i + 1, _(MODE_NAMES[live->channels[i].mode]));
    if (live->mode != MODE_UNKNOWN && !live->has_loop_modes)
        output_line(_("Control: %s"), _(MODE_NAMES[live->mode]));
    if (live->phase != PHASE_RESET)
        output_line(live->phase == PHASE_HOLD ? _("Program: held") : _("Program: running"));
    if (live->segment >= 0)
        output_line(_("Segment: %s"), live->segment_name.text);
    for (size_t i = 0; i < live->alarm_count; i++)
        output_line(_("ALARM: %s"), live->alarms[i].text);
    if (live->alarm_count == 0)
        output_line("%s", live_all_clear(live));
}

static Status read_status(Device *device, Live *live, Error *error)
{
    Status status = device_require_model(device, error);
    if (status == STATUS_OK)
        status = device_poll(device, PURPOSE_USER, true, error);
    if (status != STATUS_OK)
        return about_device(device, status, error);
    /* It is only shown, so a failure to read it is none of the status's. */
    device_read_sales_code(device, PURPOSE_USER, error);
    live_of(device, live);
    if (live->misfit)
        status =
            FAIL(error, STATUS_MISMATCH, "its process data are not as long as their table says");
    return about_device(device, status, error);
}

/* One device that fails does not hide the others. */
typedef struct {
    size_t shown;
    Status status; /* of the last failure, which the command ends with */
    Error *error;
} Tally;

static void note_failure(Tally *tally, Status status, const Error *error)
{
    if (status == STATUS_OK)
        return;
    if (tally->status != STATUS_OK)
        output_remark("%s", tally->error->text);
    tally->status = status;
    *tally->error = *error;
}

static bool goes_on(const Tally *tally)
{
    return tally->status != STATUS_PORT && tally->status != STATUS_DEFERRED;
}

/* A device, or zones of one controller. */
static void show(const Context *context, Device *const *zones, size_t count, Tally *tally)
{
    Live live = {.segment = -1};
    Status status = STATUS_OK;
    Error error = {""};
    for (size_t i = 0; status == STATUS_OK && i < count; i++)
        status = read_status(zones[i], &live, &error);
    note_failure(tally, status, &error);
    if (status != STATUS_OK)
        return;
    if (tally->shown++ > 0 && !context->json)
        output_line("%s", "");
    if (context->json)
        print_json(zones, count);
    else if (count > 1)
        print_zones(zones, count);
    else
        print_text(zones[0], &live);
    /* They have been shown among the alarms. */
    for (size_t i = 0; i < count; i++)
        zones[i]->node.latched = 0;
    if (device_awaits_control(zones[0]))
        output_remark(
            "Remote is on, so setpoints are read only after taking control; --yes does that");
}

/* With NULL, all of them. */
static void show_named(Context *context, const Named *named, Tally *tally)
{
    Error error;
    const Status status = named != NULL ? lookup_named(context, named, 1, &error)
                                        : lookup_devices(context, ALL_DEVICES, &error);
    note_failure(tally, status, &error);
    Device *const *devices = context->devices;
    for (size_t first = 0, end = 0;
         status == STATUS_OK && goes_on(tally) && first < context->device_count; first = end) {
        end = first + 1;
        while (end < context->device_count && device_is_sibling(devices[first], devices[end]))
            end++;
        show(context, devices + first, end - first, tally);
    }
    context_drop_devices(context, 0);
}

Status command_status(Context *context, Error *error)
{
    Tally tally = {.error = error};
    DeviceList list = {0};
    Words ports;
    context->only_watches = context->skips_missing = true;
    if (context->argument_count == 1 && text_equal(context->arguments[0], ALL_DEVICES)) {
        show_named(context, NULL, &tally);
        if (tally.status == STATUS_OK && context->missing_count > 0)
            return FAIL(error, STATUS_TIMEOUT, "not every device could be read");
        return tally.status;
    }
    Status status = STATUS_OK;
    for (size_t i = 0; status == STATUS_OK && i < context->argument_count; i++)
        status = device_list_add(&list, context->project, context->arguments[i], error);
    if (status == STATUS_OK)
        status = context_ports(context, &ports, error);
    for (size_t i = 0; status == STATUS_OK && goes_on(&tally) && i < list.count; i++)
        show_named(context, &list.items[i], &tally);
    device_list_free(&list);
    return status != STATUS_OK ? status : tally.status;
}
