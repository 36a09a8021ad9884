#include "base/text.h"
#include "cli/commands.h"
#include "site/live.h"

Status about_device(const Device *device, Status status, Error *error)
{
    return status == STATUS_OK
               ? status
               : FAIL(error, status, "%s: %s", device_label(device).text, error->text);
}

static json_t *json_sample(const Sample *sample)
{
    return sample->has_value ? json_decimal(sample->value) : json_null();
}

static void print_json(const Device *device, const Live *live)
{
    json_t *channels = json_array();
    json_t *alarms = json_array();
    for (size_t i = 0; i < live->channel_count; i++) {
        const Channel *channel = &live->channels[i];
        json_array_append_new(
            channels, json_pack("{s:o,s:o,s:o,s:o,s:o,s:i}", "pv", json_sample(&channel->pv), "sp",
                                json_sample(&channel->sp), "out", json_sample(&channel->out),
                                "state", json_text(channel->state), "unit",
                                json_text(channel->pv.unit.text), "channel", (int)i + 1));
    }
    for (const Alarm *alarm = live->alarms; alarm < live->alarms + live->alarm_count; alarm++)
        json_array_append_new(
            alarms, json_pack("{s:o,s:o,s:o}", "text", json_text(alarm->text), "name",
                              json_text(alarm->name), "code",
                              alarm->code >= 0 ? json_integer(alarm->code) : json_null()));
    const char *sales_code = device->node.sales_code;
    json_t *status = json_identity(device);
    json_object_update_new(
        status, json_pack("{s:o,s:o,s:o,s:o,s:o}", "channels", channels, "alarms", alarms,
                          "control", json_text(MODE_NAMES[live->mode]), "segment",
                          live->segment >= 0 ? json_integer(live->segment) : json_null(),
                          "sales_code", json_text(sales_code[0] != '\0' ? sales_code : NULL)));
    output_json(status);
}

static void print_text(const Device *device, const Live *live)
{
    char summary[256];
    device_describe(device, summary, sizeof summary);
    output_line("%s  %s", device_label(device).text, summary);
    Columns columns = {0};
    columns_add_row(&columns, (const char *[]){"Channel", "Actual", "Setpoint", "Output", "State"},
                    5);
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
    if (live->mode != MODE_UNKNOWN)
        output_line("Control: %s", MODE_NAMES[live->mode]);
    if (live->segment >= 0)
        output_line("Segment: %d", (int)live->segment);
    for (size_t i = 0; i < live->alarm_count; i++)
        output_line("ALARM: %s", live->alarms[i].text);
    if (live->alarm_count == 0)
        output_line("No alarm");
}

Status command_status(Context *context, Error *error)
{
    Status status = lookup_device(context, context->arguments[0], error);
    if (status != STATUS_OK)
        return status;
    Device *device = context->device;
    status = device_poll(device, true, error);
    /* It is only shown, so a failure to read it is none of the status's. */
    if (status == STATUS_OK)
        device_read_sales_code(device, error);
    Live live;
    live_of(device, &live);
    if (status == STATUS_OK && live.misfit)
        status =
            FAIL(error, STATUS_MISMATCH, "its process data are not as long as their table says");
    if (status == STATUS_OK && context->json)
        print_json(device, &live);
    else if (status == STATUS_OK)
        print_text(device, &live);
    return about_device(device, status, error);
}
