#include "cli/lookup.h"

#include <stdlib.h>

#include "base/text.h"
#include "cli/commands.h"
#include "cli/opening.h"
#include "drivers/raw_read.h"
#include "site/device_table.h"

static Sought sought_of(const Context *context, Named named, bool takes_zones, bool needs_model)
{
    return (Sought){.named = named,
                    .port = named.seat.port != 0 ? context->project->in_use[named.seat.port] : NULL,
                    .takes_zones = takes_zones,
                    .needs_model = needs_model};
}

static Status find(Context *context, const char *name, bool takes_zones, bool needs_model,
                   Error *error)
{
    Named named = {0};
    const Status status = device_list_one(context->project, name, &named.seat, error);
    if (status != STATUS_OK)
        return status;
    const Sought sought = sought_of(context, named, takes_zones, needs_model);
    return opening_one(context, &sought, error);
}

Status lookup_device(Context *context, const char *name, Error *error)
{
    return find(context, name, false, true, error);
}

Status lookup_on_port(Context *context, const char *name, const char *port, Error *error)
{
    Sought sought = {.named.seat.port = project_port_number(context->project, port),
                     .port = port,
                     .needs_model = true};
    const Status status = device_name_parse(name, &sought.named.seat.name, error);
    return status == STATUS_OK ? opening_one(context, &sought, error) : status;
}

Status lookup_any(Context *context, const char *name, Error *error)
{
    context->only_watches = true;
    return find(context, name, true, false, error);
}

Status lookup_registers(Context *context, const char *name, Error *error)
{
    Seat seat;
    Status status = device_list_one(context->project, name, &seat, error);
    if (status != STATUS_OK)
        return status;
    if (raw_read_check_family(seat.name.driver, error) != STATUS_OK)
        return FAIL(error, STATUS_UNSUPPORTED, "%s: %s", seat_text(seat).text, error->text);
    status = find(context, name, false, false, error);
    const bool may_be_there =
        status == STATUS_TIMEOUT || status == STATUS_GARBLED || status == STATUS_REFUSED;
    if (!may_be_there || (seat.port == 0 && context->options.ports.count != 1) ||
        port_is_gone(context->port))
        return status;
    opening_unasked(context, seat.name);
    const char *table = context->options.values[OPTION_TABLE];
    context->device->is_nameless = true;
    return table != NULL ? device_choose_table(context->device, table, error) : STATUS_OK;
}

Status lookup_station(Context *context, const char *name, Error *error)
{
    context->options.site.port.network.only_lists = true;
    return find(context, name, true, false, error);
}

Status lookup_named(Context *context, const Named *named, size_t count, Error *error)
{
    Sought *sought = memory_new(count, sizeof *sought);
    for (size_t i = 0; i < count; i++)
        sought[i] = sought_of(context, named[i], true, !context->takes_tableless);
    const Status status = opening_many(context, sought, count, false, error);
    free(sought);
    return status;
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
    const ProjectFile *file = &context->project->file;
    Sought *sought = memory_new(file->member_count, sizeof *sought);
    size_t count = 0;
    for (size_t i = 0; i < file->member_count; i++)
        if (is_within_all(context, &file->members[i]))
            sought[count++] =
                sought_of(context, (Named){.seat = file->members[i].seat}, true, false);
    const Status status = opening_many(context, sought, count, context->skips_missing, error);
    free(sought);
    return status;
}

/* The scan's threads end first, for the commands work on the buses themselves. */
static Status lookup_scanned(Context *context, Error *error)
{
    Status status = scan_site(context, error);
    Site *site = context->site;
    if (site == NULL)
        return status;
    const size_t count = site->device_count;
    Sought *sought = memory_new(count, sizeof *sought);
    for (size_t i = 0; i < count; i++)
        sought[i] = (Sought){.named.seat.name = device_name(site->devices[i]),
                             .port = context->options.ports.items[site->devices[i]->port->number],
                             .line = site->devices[i]->node.peer.line,
                             .takes_zones = true};
    site_unlock(site);
    site_free(site);
    context->site = NULL;
    if (status == STATUS_OK)
        status = opening_many(context, sought, count, false, error);
    free(sought);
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
    if (status == STATUS_OK)
        status = lookup_named(context, list.items, list.count, error);
    device_list_free(&list);
    return status == STATUS_OK ? refuse_repeats(context, error) : status;
}

Status lookup_name(const Context *context, Seat *seat, Error *error)
{
    *seat = (Seat){0};
    return context->argument_count > 0
               ? device_list_one(context->project, context->arguments[0], seat, error)
               : STATUS_OK;
}
