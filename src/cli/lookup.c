#include "cli/lookup.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "cli/changes.h"
#include "cli/commands.h"
#include "cli/device_list.h"
#include "drivers/raw_read.h"
#include "site/device_table.h"
#include "site/membership.h"

static void keep(Context *context, Device *device)
{
    context->devices = memory_extend(context->devices, context->device_count, sizeof(Device *));
    context->devices[context->device_count++] = context->device = device;
}

/* With `whole`, a controller that has zones may be named without one. */
static Status try_port(Context *context, const char *port, DeviceName name, LineSettings line,
                       bool whole, Error *error)
{
    Status status = context_port(context, port, error);
    if (status == STATUS_OK)
        status = context->port->kind->check_family(context->port, name.driver, error);
    if (status == STATUS_OK)
        status = context_connect(context, error);
    if (status != STATUS_OK)
        return status;
    Device *device = device_new(name, context->port, line, context->catalogue);
    if (options_has(&context->options, OPTION_TABLE))
        device_expect_table(device, context->options.values[OPTION_TABLE]);
    status = device_open(device, PURPOSE_USER, error);
    if (whole && status == STATUS_INVALID && name.zone == 0 && device->node.identity.zones > 0)
        status = STATUS_OK;
    if (status == STATUS_TIMEOUT && context->port->kind->explain_silence != NULL)
        context->port->kind->explain_silence(device, error);
    if (status == STATUS_OK)
        keep(context, device);
    else
        device_free(device);
    return status;
}

static LineSettings line_on(const Context *context, const char *port, DeviceName name)
{
    const Seat seat = {name, project_port_number(context->project, port)};
    return project_line(context->project, seat,
                        project_port_options(&context->options.site, port).scan.line);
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

/* A write must not go to the wrong one of two devices with one name, so every port is asked. */
static Status search_ports(Context *context, Words ports, DeviceName name, bool whole, Error *error)
{
    const char *found = NULL;
    Status status = STATUS_TIMEOUT;
    for (size_t i = 0; i < ports.count; i++) {
        Error own;
        const Status tried = try_port(context, ports.items[i], name,
                                      line_on(context, ports.items[i], name), whole, &own);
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

/* Its own, where the project knows that. */
static Status ports_of(Context *context, Seat seat, Words *ports, Error *error)
{
    const Status status = context_ports(context, ports, error);
    if (seat.port != 0)
        *ports = (Words){&context->project->in_use[seat.port], 1};
    return status;
}

static Caption caption_at(const Context *context, Seat seat)
{
    return caption_of(project_label(context->project, seat), seat_text(seat));
}

static Status find(Context *context, Seat seat, bool whole, bool needs_model, Error *error)
{
    Words ports;
    Status status = ports_of(context, seat, &ports, error);
    if (status != STATUS_OK)
        return status;
    status = search_ports(context, ports, seat.name, whole, error);
    const char *table = context->options.values[OPTION_TABLE];
    if (status == STATUS_OK && membership_other_type(context->device) != NULL)
        output_remark("warning: %s is a %s now, and a %s in the project",
                      caption_at(context, seat).text, device_title(context->device).text,
                      membership_other_type(context->device));
    if (status == STATUS_OK && table != NULL)
        status = device_choose_table(context->device, table, error);
    if (status == STATUS_OK && needs_model)
        status = device_require_model(context->device, error);
    if (status == STATUS_OK)
        status = take_control(context, error);
    if (status == STATUS_PORT && context->project != NULL && port_is_gone(context->port))
        return FAIL(error, status, "%s. Another port can stand in, with --port", error->text);
    if (status == STATUS_OK || status == STATUS_PORT)
        return status;
    return FAIL(error, status, "%s: %s", caption_at(context, seat).text, error->text);
}

static Status find_one(Context *context, const char *name, bool whole, bool needs_model,
                       Error *error)
{
    Seat seat;
    const Status status = device_list_one(context->project, name, &seat, error);
    return status == STATUS_OK ? find(context, seat, whole, needs_model, error) : status;
}

Status lookup_device(Context *context, const char *name, Error *error)
{
    return find_one(context, name, false, true, error);
}

Status lookup_any(Context *context, const char *name, Error *error)
{
    context->only_watches = true;
    return find_one(context, name, true, false, error);
}

Status lookup_registers(Context *context, const char *name, Error *error)
{
    Seat seat;
    Status status = device_list_one(context->project, name, &seat, error);
    if (status != STATUS_OK)
        return status;
    if (raw_read_check_family(seat.name.driver, error) != STATUS_OK)
        return FAIL(error, STATUS_UNSUPPORTED, "%s: %s", caption_at(context, seat).text,
                    error->text);
    status = find(context, seat, false, false, error);
    const bool may_be_there =
        status == STATUS_TIMEOUT || status == STATUS_GARBLED || status == STATUS_REFUSED;
    if (!may_be_there || (seat.port == 0 && context->options.ports.count != 1) ||
        port_is_gone(context->port))
        return status;
    keep(context, device_new(seat.name, context->port,
                             line_on(context, context->port->name, seat.name), context->catalogue));
    const char *table = context->options.values[OPTION_TABLE];
    context->device->is_nameless = true;
    return table != NULL ? device_choose_table(context->device, table, error) : STATUS_OK;
}

Status lookup_station(Context *context, const char *name, Error *error)
{
    context->options.site.port.network.only_lists = true;
    return find_one(context, name, true, false, error);
}

static Status find_zones(Context *context, Named named, bool needs_model, Error *error)
{
    Status status = find(context, named.seat, true, needs_model, error);
    if (status == STATUS_OK) {
        status = add_zones(context, named.last_zone, error);
        about_device(context->device, status, error);
    }
    return status;
}

Status lookup_named(Context *context, Named named, Error *error)
{
    return find_zones(context, named, !context->takes_tableless, error);
}

/* As far as --family and --address have narrowed it. */
static bool is_within_all(const Context *context, const ProjectDevice *member)
{
    const bool *overridden = context->project->overridden;
    const ScanOptions *scan = &context->options.site.scan;
    const DeviceName *name = &member->seat.name;
    return name->zone == 0 && (!overridden[SETTING_FAMILY] || scan_covers(scan, name->driver)) &&
           (!overridden[SETTING_ADDRESS] || scan->addresses[name->address]);
}

/* A project knows its devices, and needs no scan. */
static Status lookup_members(Context *context, Error *error)
{
    const ProjectFile file = context->project->file;
    Status status = STATUS_OK;
    for (size_t i = 0; status == STATUS_OK && i < file.member_count; i++) {
        const Seat seat = file.members[i].seat;
        if (is_within_all(context, &file.members[i]))
            status = find_zones(context, (Named){.seat = seat}, false, error);
        if (status == STATUS_TIMEOUT && context->skips_missing) {
            output_remark("warning: %s is missing", caption_at(context, seat).text);
            context->missing_count++;
            status = STATUS_OK;
        }
    }
    return status;
}

typedef struct {
    DeviceName name;
    LineSettings line;
    const char *port;
} Found;

/* The scan's threads end first, for the commands work on the buses themselves. */
static Status lookup_scanned(Context *context, Error *error)
{
    Status status = scan_site(context, error);
    Site *site = context->site;
    if (site == NULL)
        return status;
    const size_t count = site->device_count;
    Found *found = memory_new(count, sizeof *found);
    for (size_t i = 0; i < count; i++)
        found[i] = (Found){device_name(site->devices[i]), site->devices[i]->node.peer.line,
                           context->options.ports.items[site->devices[i]->port->number]};
    site_unlock(site);
    site_free(site);
    context->site = NULL;
    for (size_t i = 0; status == STATUS_OK && i < count; i++) {
        status = try_port(context, found[i].port, found[i].name, found[i].line, true, error);
        if (status == STATUS_OK)
            status = take_control(context, error);
        if (status == STATUS_OK)
            status = add_zones(context, 0, error);
        if (status != STATUS_OK)
            error_format(error, "%s: %s", device_name_text(found[i].name).text, error->text);
    }
    free(found);
    return status;
}

static Status lookup_all(Context *context, Error *error)
{
    if (context->device_count > 0 || options_has(&context->options, OPTION_TABLE))
        return FAIL(error, STATUS_INVALID,
                    "\"all\" goes neither with other devices nor with --table");
    context->has_unnamed_devices = true;
    const Status status =
        context->project != NULL ? lookup_members(context, error) : lookup_scanned(context, error);
    if (status == STATUS_OK && context->device_count == 0)
        return FAIL(error, STATUS_TIMEOUT, "there is no device to work on");
    return status;
}

static Status refuse_repeats(const Context *context, Error *error)
{
    for (size_t i = 0; i < context->device_count; i++)
        for (size_t other = 0; other < i; other++)
            if (device_is_sibling(context->devices[i], context->devices[other]) &&
                context->devices[i]->node.zone == context->devices[other]->node.zone)
                return FAIL(error, STATUS_INVALID, "%s is named twice",
                            device_caption(context->devices[i]).text);
    return STATUS_OK;
}

Status lookup_devices(Context *context, const char *names, Error *error)
{
    if (text_equal(names, ALL_DEVICES))
        return lookup_all(context, error);
    DeviceList list = {0};
    Status status = device_list_add(&list, context->project, names, error);
    for (size_t i = 0; status == STATUS_OK && i < list.count; i++) {
        status = lookup_named(context, list.items[i], error);
        /* Within tlk:1-10 another make may answer. */
        if (status == STATUS_OK && list.count > 1 &&
            list.items[i].seat.name.driver != context->device->node.driver)
            context->has_unnamed_devices = true;
    }
    device_list_free(&list);
    return status == STATUS_OK ? refuse_repeats(context, error) : status;
}

Status lookup_setpoint_choice(Device *device, Error *error)
{
    const Model *model = device->node.values.model;
    size_t *params = memory_new(model->count, sizeof *params);
    size_t count = 0;
    for (size_t i = 0; i < model->count; i++)
        if (model->params[i].role == ROLE_SP_SELECT || model->params[i].row->phases.count > 0)
            params[count++] = i;
    const Status status =
        count > 0 ? node_read(&device->node, PURPOSE_USER, params, count, READ_AFRESH, error)
                  : STATUS_OK;
    free(params);
    return status;
}

Status lookup_name(const Context *context, Seat *seat, Error *error)
{
    *seat = (Seat){0};
    return context->argument_count > 0
               ? device_list_one(context->project, context->arguments[0], seat, error)
               : STATUS_OK;
}
