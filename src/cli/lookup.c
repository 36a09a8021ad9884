#include "cli/lookup.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "cli/commands.h"
#include "site/diagnosis.h"

/* A late reply or another master says more than "no reply" does. */
static void explain_silence(const Device *device, Error *error)
{
    Diagnosis diagnosis;
    diagnose(device->node.bus, &diagnosis);
    if (diagnosis.count > 0 && diagnosis.lines[0].is_trouble)
        error_format(error, "no reply in time: %s", diagnosis.lines[0].text);
}

static Status try_port(Context *context, const char *port, DeviceName name, LineSettings line,
                       Error *error)
{
    Status status = context_open_bus(context, port, error);
    if (status != STATUS_OK)
        return status;
    Device *device = device_new(name, context->bus, line, context->catalogue);
    status = device_open(device, error);
    if (status == STATUS_TIMEOUT)
        explain_silence(device, error);
    if (status != STATUS_OK) {
        device_free(device);
        return status;
    }
    context->devices = memory_extend(context->devices, context->device_count, sizeof(Device *));
    context->devices[context->device_count++] = context->device = device;
    return STATUS_OK;
}

/* A write must not go to the wrong one of two devices with one name, so every port is asked. */
static Status search_ports(Context *context, Words ports, DeviceName name, Error *error)
{
    const char *found = NULL;
    Status status = STATUS_TIMEOUT;
    for (size_t i = 0; i < ports.count && (status == STATUS_OK || status == STATUS_TIMEOUT); i++) {
        status = try_port(context, ports.items[i], name, context->options.site.scan.line, error);
        if (status == STATUS_OK && found != NULL)
            return FAIL(error, STATUS_INVALID, "it answers on both %s and %s; give one --port",
                        found, ports.items[i]);
        if (status == STATUS_OK)
            found = ports.items[i];
    }
    return status == STATUS_TIMEOUT && found != NULL ? STATUS_OK : status;
}

Status lookup_device(Context *context, const char *name, Error *error)
{
    DeviceName parsed;
    Words ports;
    Status status = device_name_parse(name, &parsed, error);
    if (status == STATUS_OK)
        status = context_ports(context, &ports, error);
    if (status != STATUS_OK)
        return status;
    status = search_ports(context, ports, parsed, error);
    const char *table = context->options.values[OPTION_TABLE];
    if (status == STATUS_OK && table != NULL)
        status = device_choose_table(context->device, table, error);
    if (status == STATUS_OK)
        status = device_require_model(context->device, error);
    if (status == STATUS_OK || status == STATUS_PORT)
        return status;
    return FAIL(error, status, "%s: %s", device_name_text(parsed).text, error->text);
}

typedef struct {
    DeviceName name;
    LineSettings line;
    const char *port;
} Found;

/* The scan's threads end first, for the commands work on the buses themselves. */
static Status lookup_all(Context *context, Error *error)
{
    if (context->device_count > 0 || options_has(&context->options, OPTION_TABLE))
        return FAIL(error, STATUS_INVALID,
                    "\"all\" goes neither with other devices nor with --table");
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
        status = try_port(context, found[i].port, found[i].name, found[i].line, error);
        if (status != STATUS_OK)
            error_format(error, "%s: %s", device_name_text(found[i].name).text, error->text);
    }
    free(found);
    if (status == STATUS_OK && count == 0)
        return FAIL(error, STATUS_TIMEOUT, "there is no device to work on");
    return status;
}

static Status refuse_repeats(const Context *context, Error *error)
{
    for (size_t i = 0; i + 1 < context->device_count; i++)
        if (strcmp(device_label(context->devices[i]).text, device_label(context->device).text) == 0)
            return FAIL(error, STATUS_INVALID, "%s is named twice",
                        device_label(context->device).text);
    return STATUS_OK;
}

Status lookup_devices(Context *context, const char *names, Error *error)
{
    if (text_equal(names, ALL_DEVICES))
        return lookup_all(context, error);
    char *copy = memory_copy_text(names);
    Status status = STATUS_OK;
    for (char *rest = copy; status == STATUS_OK && rest != NULL;) {
        status = lookup_device(context, text_split(&rest, ','), error);
        if (status == STATUS_OK)
            status = refuse_repeats(context, error);
    }
    free(copy);
    return status;
}

bool lookup_is_device(const char *argument)
{
    for (size_t i = 0; i < DRIVER_COUNT; i++)
        if (text_starts_with(argument, DRIVERS[i]->family) &&
            argument[strlen(DRIVERS[i]->family)] == ':')
            return true;
    return false;
}
