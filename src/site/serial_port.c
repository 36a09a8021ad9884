/* A port that is a serial line, here or behind a gateway. */
#include "site/port_kinds.h"
#include "site/worker.h"

static void create(Port *port)
{
    const BusOptions options = {.link = port->options.link,
                                .window = port->options.window,
                                .gap = port->options.gap,
                                .read_only = port->options.read_only};
    port->bus = bus_new(port->name, options, driver_protocols(), &port->waiter, &port->trace);
}

static void destroy(Port *port)
{
    bus_free(port->bus);
}

static Status connect_line(Port *port, Error *error)
{
    return bus_connect(port->bus, error);
}

static bool is_open(const Port *port)
{
    return bus_is_open(port->bus);
}

static Status check_family(const Port *port, const Driver *driver, Error *error)
{
    (void)port;
    return driver->is_on_network
               ? FAIL(error, STATUS_UNSUPPORTED, "it needs %s", "--port profinet:INTERFACE")
               : STATUS_OK;
}

/* In the format of a unit that sends unasked, where there is one. */
static Status idle(Port *port, Micros deadline, Error *error)
{
    Bus *bus = port->bus;
    return bus_listen(bus, bus->beacon_count > 0 ? bus->beacons[0].peer.line : (LineSettings){0},
                      deadline, error);
}

static void start_scan(Port *port, const ScanOptions *options)
{
    scan_start(&port->scan, options, port->options.window);
    port->scan.noise_before = port->bus->noise_bytes;
}

static void diagnose(const Port *port, Diagnosis *diagnosis)
{
    diagnose_bus(port->bus, diagnosis);
}

/* A late reply or another master says more than "no reply" does. */
static void explain_silence(const Device *device, Error *error)
{
    Diagnosis diagnosis;
    port_diagnose(device->port, &diagnosis);
    if (diagnosis.count > 0 && diagnosis.lines[0].is_trouble)
        error_format(error, "no reply in time: %s", diagnosis.lines[0].text);
    else
        error_format(error,
                     "%s. To try every speed and format: thermcon scan --port %s --all-lines "
                     "--family %s --address %u",
                     error->text, device->port->name, device->node.driver->family,
                     device->node.peer.address);
}

static const char *other_user(const Port *port)
{
    return port->bus->other_requests > 0 ? _("another master is on the bus") : NULL;
}

static bool count(const Device *device, Counters *counters)
{
    const PeerCounts *counts = bus_counts(device->node.bus, &device->node.peer);
    *counters = (Counters){device_label(device),
                           {counts->requests, counts->reply_time / MILLISECOND, counts->timeouts,
                            counts->damaged, counts->retries, counts->late}};
    return true;
}

const PortKind SERIAL_PORT = {
    .create = create,
    .destroy = destroy,
    .connect = connect_line,
    .is_open = is_open,
    .check_family = check_family,
    .idle = idle,
    .start_scan = start_scan,
    .scan_step = prober_step,
    .list_overheard = prober_adopt_beacons,
    .diagnose = diagnose,
    .explain_silence = explain_silence,
    .other_user = other_user,
    .count = count,
    .counter_names = {N_("Requests"), N_("Reply ms"), N_("Timeouts"), N_("Bad sums"), N_("Retries"),
                      N_("Late")},
    .while_scanning = N_("Looking for devices, low addresses first…"),
    .when_empty = N_("No device has answered. s scans again, F tries every speed and format for "
                     "one device and S for all, and 7 shows the bus and what is wrong with it."),
    .cure_for_silence = N_("check the wiring and the addresses, or try --all-lines"),
    .remembers_devices = true,
};
