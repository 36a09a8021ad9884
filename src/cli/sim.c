#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "base/file.h"
#include "base/text.h"
#include "cli/commands.h"
#include "sim/scenario.h"

static Path target_of(const char *link)
{
    Path target = {""};
    if (readlink(link, target.text, sizeof target.text - 1) < 0)
        target.text[0] = '\0';
    return target;
}

/* Only a link to a pty is replaced: what a simulator that was killed leaves behind. */
static Status make_link(const char *link, const char *pty, Error *error)
{
    if (text_starts_with(target_of(link).text, "/dev/pts/"))
        unlink(link);
    if (symlink(pty, link) != 0)
        return FAIL(error, STATUS_INVALID, "%s: %s; choose another path for --link", link,
                    error_of_errno(errno));
    return STATUS_OK;
}

static void announce(const Context *context, const char *port)
{
    const Sim *sim = context->sim;
    json_t *devices = json_array();
    char names[512] = "";
    for (size_t i = 0; i < sim->device_count; i++) {
        const SimDevice *device = sim->devices[i];
        if (sim->speaks_modbus_tcp && device->family->driver->tcp_protocol == NULL)
            continue;
        DeviceName name = {device->family->driver, device->address, .zone = device->zone};
        text_copy(name.station, sizeof name.station,
                  device->station != NULL ? device->station : "");
        json_array_append_new(devices, json_text(device_name_text(name).text));
        name.zone = 0;
        if (device->zone <= 1)
            text_join(names, sizeof names, ", ", device_name_text(name).text);
    }
    if (context->json) {
        output_json(json_pack("{s:o,s:o}", "port", json_text(port), "devices", devices));
    } else {
        json_decref(devices);
        output_line("%s", port);
        if (sim->station_count > 0)
            output_remark("simulating %s; at the cable's other end, try: thermcon --port "
                          "profinet:INTERFACE --gsdml %s/%s-simulator.xml",
                          names, file_shipped("scenarios").text, NETWORK_SCENARIO);
        else
            output_remark("simulating %s; try: thermcon --port %s",
                          names[0] != '\0' ? names : _("an empty bus"), port);
    }
    fflush(stdout);
}

Status command_sim(Context *context, Error *error)
{
    const char *link = context->options.values[OPTION_LINK];
    const char *address = context->options.values[OPTION_LISTEN];
    const Words *ports = &context->options.ports;
    if ((size_t)(link != NULL) + (address != NULL) + ports->count > 1)
        return FAIL(error, STATUS_INVALID,
                    "--link, --listen and --port contradict each other; give one");
    const char *network = ports->count > 0 ? ports->items[0] : NULL;
    const char *usual = network != NULL ? NETWORK_SCENARIO : DEMO_SCENARIO;
    Sim *sim = context->sim = sim_new();
    Status status =
        scenario_load(sim, context->catalogue,
                      context->argument_count > 0 ? context->arguments[0] : usual, error);
    for (size_t i = 0; context->options.site.scan.line.baud != 0 && i < sim->device_count; i++)
        sim->devices[i]->line = context->options.site.scan.line;
    if (status == STATUS_OK &&
        (network != NULL ? sim->station_count == 0 || !text_starts_with(network, PROFINET_PREFIX)
                         : sim->station_count > 0))
        return FAIL(
            error, STATUS_INVALID,
            "an [elotech:NAME] in the scenario and --port profinet:INTERFACE go only together");
    if (status == STATUS_OK)
        status = network != NULL   ? sim_start_on_network(sim, network, error)
                 : address != NULL ? sim_start_listening(sim, address, error)
                                   : sim_start_on_pty(sim, error);
    if (status == STATUS_OK && link != NULL)
        status = make_link(link, sim->port, error);
    if (status != STATUS_OK)
        return status;
    announce(context, link != NULL ? link : sim->port);
    while (context_caught_signal() == 0)
        context_pause(SECOND);
    if (link != NULL && strcmp(target_of(link).text, sim->port) == 0)
        unlink(link);
    return STATUS_OK;
}
