/* Carrying out a scan's probes. */

#include "site/project.h"
#include "site/worker.h"

/* This much noise may be a unit that sends unasked, heard in another family's format. */
enum { SUSPICIOUS_NOISE = 30 };

void prober_add_found(Port *port, Device *device)
{
    device->presence = PRESENCE_ANSWERING;
    device->node.peer.doubtful = false;
    device->node.peer.address = device->node.identity.address;
    device->node.line_is_fixed = true;
    site_add_device(port, device);
}

/* Each zone is a device of its own. All have been identified together. */
void prober_add_zones(Device *first)
{
    device_set_zone(first, first->node.identity.zones > 0);
    for (uint8_t zone = 2; zone <= first->node.identity.zones; zone++)
        prober_add_found(first->port, device_new_zone(first, zone));
}

/* One that has gone silent may have been set to another speed or format. */
static bool may_have_moved(const Device *device, LineSettings line)
{
    return device->presence == PRESENCE_SILENT &&
           !line_equal(device->node.peer.line,
                       line.baud != 0 ? line : device->node.peer.protocol->factory_line);
}

static void retire_controller(const Device *first)
{
    const Site *site = first->port->site;
    for (size_t i = site->device_count; i-- > 0;)
        if (device_is_sibling(site->devices[i], first))
            site_retire_device(site->devices[i]);
}

static Status probe_address(Port *port, const Probe *probe, Error *error)
{
    const DeviceName name = {probe->driver, .address = probe->address};
    const LineSettings line = probe->line;
    const Protocol *protocol = name.driver->protocol;
    const Device *listed = site_device_at(port, protocol, name.address);
    if (listed != NULL && !may_have_moved(listed, line))
        return STATUS_TIMEOUT;
    Device *device = device_new(name, port, line, port->site->catalogue);
    device->node.peer.doubtful = !probe->is_expected;
    Status status = device_identify(device, PURPOSE_SCAN, error);
    if (status == STATUS_OK && listed != NULL)
        retire_controller(listed);
    if (status == STATUS_OK &&
        site_device_at(port, protocol, device->node.identity.address) != NULL)
        status = STATUS_TIMEOUT;
    if (status != STATUS_OK) {
        device_free(device);
        return status;
    }
    prober_add_found(port, device);
    prober_add_zones(device);
    return STATUS_OK;
}

void prober_list_unasked_senders(Port *port)
{
    for (size_t i = 0; i < port->bus->sender_count; i++) {
        const Peer peer = port->bus->senders[i].peer;
        const SiteOptions given = project_port_options(&port->site->options, port->name);
        for (size_t family = 0; family < DRIVER_COUNT; family++) {
            const Driver *driver = DRIVERS[family];
            Error error;
            if (driver->protocol == peer.protocol && scan_covers(&given.scan, driver))
                probe_address(
                    port, &(Probe){.driver = driver, .line = peer.line, .address = peer.address},
                    &error);
        }
    }
}

static Status listen_for(Port *port, const Driver *driver, LineSettings line, Error *error)
{
    Bus *bus = port->bus;
    const size_t known = bus->sender_count;
    const Micros deadline = clock_now() + driver->listening_time;
    if (line.baud == 0)
        line = driver->protocol->factory_line;
    Status status = STATUS_OK;
    while (status == STATUS_OK && bus->sender_count == known && clock_now() < deadline)
        status = waiter_check_turn(bus->waiter, PURPOSE_SCAN, error) != STATUS_OK
                     ? STATUS_DEFERRED
                     : bus_listen(bus, line, deadline, error);
    if (status == STATUS_OK)
        port->scan.listened = line;
    prober_list_unasked_senders(port);
    return status;
}

static const Driver *suspected_sender(const Port *port)
{
    const Scan *scan = &port->scan;
    if (scan->listened.baud != 0 || port->bus->sender_count > 0 ||
        port->bus->noise_bytes - scan->noise_before < SUSPICIOUS_NOISE)
        return NULL;
    for (size_t i = 0; i < DRIVER_COUNT; i++)
        if (DRIVERS[i]->sends_unasked != NULL && scan_covers(&scan->options, DRIVERS[i]))
            return DRIVERS[i];
    return NULL;
}

static Status run_probe(Port *port, const Probe *probe, Error *error)
{
    const Driver *driver = probe->driver;
    if (driver->sends_unasked == NULL || !driver->sends_unasked(probe->address))
        return probe_address(port, probe, error);
    /* One listening covers all such addresses. */
    const LineSettings line = probe->line.baud != 0 ? probe->line : driver->protocol->factory_line;
    const Status status =
        line_equal(line, port->scan.listened) ? STATUS_OK : listen_for(port, driver, line, error);
    return status == STATUS_OK ? STATUS_TIMEOUT : status;
}

Status prober_step(Port *port, Error *error)
{
    Scan *scan = &port->scan;
    const Driver *sender = suspected_sender(port);
    if (sender != NULL)
        return listen_for(port, sender, scan->options.line, error);

    const Probe probe = scan->probes[scan->done];
    const Micros started = scan->started;
    const Micros start = worker_clock();
    const Status status = run_probe(port, &probe, error);
    /* The user may have started another scan meanwhile. */
    /* cppcheck-suppress knownConditionTrueFalse */
    if (status == STATUS_PORT || status == STATUS_DEFERRED || scan->started != started)
        return status;
    scan_advance(scan, status == STATUS_OK, worker_clock() - start);
    if (status == STATUS_OK && probe.line_rank > 0)
        scan_prefer_line(scan, probe.driver, probe.line);
    return STATUS_OK;
}
