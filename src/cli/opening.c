#include "cli/opening.h"

#include <stdlib.h>

#include "cli/changes.h"
#include "cli/output.h"
#include "site/device_table.h"
#include "site/lanes.h"
#include "site/membership.h"

static void keep(Context *context, Device *device)
{
    context->devices = memory_extend(context->devices, context->device_count, sizeof(Device *));
    context->devices[context->device_count++] = context->device = device;
}

static LineSettings line_on(const Context *context, const char *port, DeviceName name)
{
    const Seat seat = {name, project_port_number(context->project, port)};
    return project_line(context->project, seat,
                        project_port_options(&context->options.site, port).scan.line);
}

static Status make_device(Context *context, const char *port, const Sought *sought, Device **device,
                          Error *error)
{
    const DeviceName name = sought->named.seat.name;
    Status status = context_port(context, port, error);
    if (status == STATUS_OK)
        status = context->port->kind->check_family(context->port, name.driver, error);
    if (status == STATUS_OK)
        status = context_connect(context, error);
    if (status == STATUS_PORT && context->project != NULL)
        return FAIL(error, status, "%s. Another port can stand in, with --port", error->text);
    if (status != STATUS_OK)
        return status;
    *device = device_new(name, context->port,
                         sought->line.baud != 0 ? sought->line : line_on(context, port, name),
                         context->catalogue);
    if (options_has(&context->options, OPTION_TABLE))
        device_expect_table(*device, context->options.values[OPTION_TABLE]);
    return STATUS_OK;
}

void opening_unasked(Context *context, DeviceName name)
{
    keep(context, device_new(name, context->port, line_on(context, context->port->name, name),
                             context->catalogue));
}

/* With `whole`, a controller that has zones may be named without one. */
static Status open_device(Device *device, bool whole, Error *error)
{
    const Status status = device_open(device, PURPOSE_USER, error);
    if (whole && status == STATUS_INVALID && device->node.zone == 0 &&
        device->node.identity.zones > 0)
        return STATUS_OK;
    if (status == STATUS_TIMEOUT && device->port->kind->explain_silence != NULL)
        device->port->kind->explain_silence(device, error);
    return status;
}

static Status try_port(Context *context, const char *port, const Sought *sought, Error *error)
{
    Device *device = NULL;
    Status status = make_device(context, port, sought, &device, error);
    if (status == STATUS_OK)
        status = open_device(device, sought->takes_zones, error);
    if (status == STATUS_OK)
        keep(context, device);
    else
        device_free(device);
    return status;
}

/* A write must not go to the wrong one of two devices with one name, so every port is asked. */
static Status search_ports(Context *context, Words ports, const Sought *sought, Error *error)
{
    const char *found = NULL;
    Status status = STATUS_TIMEOUT;
    for (size_t i = 0; i < ports.count; i++) {
        Error own;
        const Status tried = try_port(context, ports.items[i], sought, &own);
        if (tried == STATUS_OK && found != NULL)
            return FAIL(error, STATUS_INVALID, "it answers on both %s and %s; give one --port",
                        found, ports.items[i]);
        if (tried == STATUS_OK)
            found = ports.items[i];
        else if (i == 0 || tried != STATUS_UNSUPPORTED)
            status = FAIL(error, tried, "%s", own.text);
        if (tried != STATUS_OK && tried != STATUS_TIMEOUT && tried != STATUS_UNSUPPORTED)
            return status;
    }
    return found != NULL ? STATUS_OK : status;
}

static Status take_control(const Context *context, Error *error)
{
    Status status =
        context->only_watches ? STATUS_OK : device_take_control(context->device, false, error);
    if (status == STATUS_CONSENT)
        status = changes_confirm(context, error->text, error);
    return status == STATUS_OK && !context->only_watches
               ? device_take_control(context->device, true, error)
               : status;
}

/* A controller counts its zones up to the first that fails, so the others could be passed over. */
static Status check_zone_count(Context *context, Error *error)
{
    const Device *device = context->device;
    const ProjectDevice *member = membership_of(device);
    const uint8_t zones = GREATER(device->node.identity.zones, 1);
    if (member == NULL || device->node.zone != 0 || zones >= member->zones ||
        membership_other_type(device) != NULL)
        return STATUS_OK;
    error_format(error, "its zone %u is missing, of the project's %u", zones + 1U, member->zones);
    if (!context->skips_missing)
        return FAIL(error, STATUS_MISMATCH, "%s; name the zones that are meant", error->text);
    output_remark("warning: %s: %s", device_caption(device).text, error->text);
    context->missing_count++;
    return STATUS_OK;
}

/* The controller just opened stands for its zones from `first` to `last`; for all, where `last` is
 * 0. */
static Status add_zones(Context *context, uint8_t last, Error *error)
{
    Device *first = context->device;
    if (first->node.zone == 0 && first->node.identity.zones > 0) {
        context->has_unnamed_devices = true;
        device_set_zone(first, 1);
        last = first->node.identity.zones;
    }
    for (uint8_t zone = (uint8_t)(first->node.zone + 1); zone <= last; zone++)
        keep(context, device_new_zone(first, zone));
    return context->device != first ? device_open(context->device, PURPOSE_USER, error) : STATUS_OK;
}

static Caption caption_at(const Context *context, Seat seat)
{
    return caption_of(project_label(context->project, seat), device_name_text(seat.name));
}

/* The rest, for the device that has just answered, or a failure's text with its name. */
static Status admit(Context *context, const Sought *sought, Status status, Error *error)
{
    const char *table = context->options.values[OPTION_TABLE];
    const Caption name = caption_at(context, sought->named.seat);
    if (status == STATUS_OK && membership_other_type(context->device) != NULL)
        output_remark("warning: %s is a %s now, and a %s in the project", name.text,
                      device_title(context->device).text, membership_other_type(context->device));
    if (status == STATUS_OK && table != NULL)
        status = device_choose_table(context->device, table, error);
    if (status == STATUS_OK && sought->needs_model)
        status = device_require_model(context->device, error);
    if (status == STATUS_OK)
        status = take_control(context, error);
    return status == STATUS_OK || status == STATUS_PORT
               ? status
               : FAIL(error, status, "%s: %s", name.text, error->text);
}

Status opening_one(Context *context, const Sought *sought, Error *error)
{
    Words ports;
    const Status status = context_ports(context, &ports, error);
    if (status != STATUS_OK)
        return status;
    return admit(context, sought,
                 sought->port != NULL ? try_port(context, sought->port, sought, error)
                                      : search_ports(context, ports, sought, error),
                 error);
}

typedef struct {
    Device *device;
    Status status; /* STATUS_DEFERRED where it was not asked */
    Error error;
} Opened;

typedef struct {
    Opened *items;
    bool skips_missing;
    size_t first_failure; /* none after it is worth a timeout */
} Batch;

static bool is_skipped(const Batch *batch, Status status)
{
    return status == STATUS_TIMEOUT && batch->skips_missing;
}

static void open_in_lane(void *context, size_t place)
{
    Batch *batch = context;
    Opened *own = &batch->items[place];
    own->status = place < batch->first_failure ? open_device(own->device, true, &own->error)
                                               : STATUS_DEFERRED;
    if (own->status != STATUS_OK && !is_skipped(batch, own->status))
        batch->first_failure = LESSER(batch->first_failure, place);
}

static void open_side_by_side(Context *context, const Sought *sought, size_t count, Batch *batch)
{
    Device **devices = memory_new(count, sizeof(Device *));
    size_t made = 0;
    for (; made < count && sought[made].port != NULL; made++) {
        Opened *own = &batch->items[made];
        own->status =
            make_device(context, sought[made].port, &sought[made], &own->device, &own->error);
        if (own->status != STATUS_OK)
            break;
        devices[made] = own->device;
    }
    lanes_run(devices, made, open_in_lane, batch);
    free(devices);
}

static Status take_opened(Context *context, const Sought *sought, Opened *opened, Error *error)
{
    if (opened->device == NULL && opened->status == STATUS_OK)
        return opening_one(context, sought, error);
    if (opened->status == STATUS_OK) {
        keep(context, opened->device);
        opened->device = NULL;
    } else {
        *error = opened->error;
    }
    return admit(context, sought, opened->status, error);
}

Status opening_many(Context *context, const Sought *sought, size_t count, bool skips_missing,
                    Error *error)
{
    Batch batch = {.items = memory_new(count, sizeof(Opened)),
                   .skips_missing = skips_missing,
                   .first_failure = count};
    open_side_by_side(context, sought, count, &batch);
    Status status = STATUS_OK;
    for (size_t i = 0; status == STATUS_OK && i < count; i++) {
        status = take_opened(context, &sought[i], &batch.items[i], error);
        if (status == STATUS_OK) {
            /* Within tlk:1-10 another make may answer. */
            if (count > 1 && context->device->node.driver != sought[i].named.seat.name.driver)
                context->has_unnamed_devices = true;
            status = check_zone_count(context, error);
            if (status == STATUS_OK)
                status = add_zones(context, sought[i].named.last_zone, error);
            about_device(context->device, status, error);
        } else if (is_skipped(&batch, status)) {
            output_remark("warning: %s is missing", caption_at(context, sought[i].named.seat).text);
            context->missing_count++;
            status = STATUS_OK;
        }
    }
    for (size_t i = 0; i < count; i++)
        device_free(batch.items[i].device);
    free(batch.items);
    if (status == STATUS_OK || status == STATUS_DEFERRED || count == 1)
        return status;
    output_remark("%s", error->text);
    return FAIL(error, status, "nothing was done with any of the %zu devices%s", count,
                status == STATUS_TIMEOUT && context->project != NULL
                    ? _("; name those that answer, or use \"project forget\" for one that is gone")
                    : "");
}
