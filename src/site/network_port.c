/* A port that is a PROFINET network. */
#include <string.h>

#include "base/text.h"
#include "site/membership.h"
#include "site/port_kinds.h"
#include "site/stations.h"
#include "site/worker.h"

static void create(Port *port)
{
    port->network = memory_new(1, sizeof *port->network);
    *port->network = (Network){.port = port->name,
                               .options = port->options.network,
                               .window = port->options.window,
                               .read_only = port->options.read_only,
                               .waiter = &port->waiter,
                               .trace = &port->trace};
}

static void destroy(Port *port)
{
    network_free(port->network);
}

static Status find_interface(Port *port, Error *error)
{
    Interface interface = {.index = 0};
    const Status status = interface_find(port->name, &interface, error);
    if (status == STATUS_OK)
        port->network->interface = interface;
    return status;
}

static bool is_open(const Port *port)
{
    return port->network->interface.index != 0;
}

static Status check_family(const Port *port, const Driver *driver, Error *error)
{
    (void)port;
    return driver->is_on_network
               ? STATUS_OK
               : FAIL(error, STATUS_UNSUPPORTED, "it needs %s", _("a serial port"));
}

static Status idle(Port *port, Micros deadline, Error *error)
{
    (void)error;
    waiter_rest(&port->waiter, deadline);
    return STATUS_OK;
}

static void start_scan(Port *port, const ScanOptions *options)
{
    (void)options;
    scan_start_discovery(&port->scan);
}

/* One that cannot be connected is listed all the same, with the cause. */
static void list_station(Port *port, const KnownStation *known)
{
    Site *site = port->site;
    bool is_listed = false;
    for (size_t i = site->device_count; i-- > 0;) {
        Device *device = site->devices[i];
        if (device->port != port || strcmp(device->node.station, known->name) != 0)
            continue;
        /* One that has worked stays, stale, unless it is only called otherwise now. */
        if (known->is_found
                ? device->node.zone == 0
                : membership_of(device) == NULL &&
                      (device->node.zone == 0 || network_is_renamed(port->network, known)))
            site_retire_device(device);
        else
            is_listed = true;
    }
    if (is_listed || !known->is_found)
        return;
    DeviceName name = {.driver = known->driver};
    text_copy(name.station, sizeof name.station, known->name);
    Device *device = device_new(name, port, (LineSettings){0}, site->catalogue);
    Error error;
    const Status status = device_identify(device, PURPOSE_SCAN, &error);
    prober_add_found(port, device);
    if (status == STATUS_OK) {
        prober_add_zones(device);
        return;
    }
    device->presence = PRESENCE_SILENT;
    device->trouble = error;
    text_copy(device->node.identity.type, sizeof device->node.identity.type, known->station.type);
}

static Status discover(Port *port, Error *error)
{
    Network *network = port->network;
    const Micros started = port->scan.started;
    Status status = STATUS_OK;
    for (size_t i = 0; status == STATUS_OK && i < DRIVER_COUNT; i++)
        if (DRIVERS[i]->discover != NULL)
            status = DRIVERS[i]->discover(network, error);
    error_format(&network->trouble, "%s", status == STATUS_OK ? "" : error->text);
    for (const KnownStation *known = network->stations; known != NULL && !port->waiter.stopping;
         known = known->next)
        list_station(port, known);
    /* The user may have started another scan meanwhile. */
    /* cppcheck-suppress knownConditionTrueFalse */
    if (port->scan.started == started) {
        port->scan.done = port->scan.count;
        port->scan.active = false;
    }
    return status;
}

static void diagnose(const Port *port, Diagnosis *diagnosis)
{
    diagnose_network(port->network, diagnosis);
}

static void cure_for_silence(const Port *port, Error *cure)
{
    (void)port;
    error_format(cure, "check the cable, and that no router lies between");
}

static bool count(const Device *device, Counters *counters)
{
    const KnownStation *known = station_of(device);
    if (device->node.zone > 1 || known == NULL || known->connection == NULL)
        return false;
    const CycleState state = cycle_state(known->connection->cycle);
    *counters = (Counters){
        label_or_name(device_controller_label(device).text, device_controller(device).text),
        {plan_cycle(&known->connection->plan) / MILLISECOND, state.longest_pause / MILLISECOND,
         (int64_t)state.sent, (int64_t)state.received, (int64_t)state.ignored}};
    return true;
}

const PortKind NETWORK_PORT = {
    .create = create,
    .destroy = destroy,
    .connect = find_interface,
    .is_open = is_open,
    .check_family = check_family,
    .idle = idle,
    .start_scan = start_scan,
    .scan_step = discover,
    .diagnose = diagnose,
    .cure_for_silence = cure_for_silence,
    .count = count,
    .counter_names = {N_("Cycle ms"), N_("Longest ms"), N_("Frames out"), N_("Frames in"),
                      N_("Ignored")},
    .while_scanning = N_("Looking for stations…"),
    .when_empty = N_("No station has answered. Check the cable, and that no router lies between; s "
                     "asks again."),

    .cycle = 32 * MILLISECOND,
};
