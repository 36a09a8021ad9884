/* A port that is a serial line, here or behind a gateway. */
#include "site/port_kinds.h"
#include "site/worker.h"

static void create(Port *port)
{
    const BusOptions options = {.link = port->options.link,
                                .window = port->options.window,
                                .gap = port->options.gap,
                                .read_only = port->options.read_only};
    port->bus = bus_new(port->name, options,
                        port->kind->is_modbus_tcp ? driver_tcp_protocols() : driver_protocols(),
                        &port->waiter, &port->trace);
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
    if (driver->is_on_network)
        return FAIL(error, STATUS_UNSUPPORTED, "it needs %s", "--port profinet:INTERFACE");
    if (port->kind->is_modbus_tcp && driver->tcp_protocol == NULL)
        return FAIL(error, STATUS_UNSUPPORTED,
                    "it does not speak Modbus; set the gateway to pass bytes as they are, and use "
                    "tcp: or rfc2217:");
    return STATUS_OK;
}

/* In the format of a unit that sends unasked, where there is one. */
static Status idle(Port *port, Micros deadline, Error *error)
{
    Bus *bus = port->bus;
    return bus_listen(bus, bus->sender_count > 0 ? bus->senders[0].peer.line : (LineSettings){0},
                      deadline, error);
}

static void start_scan(Port *port, const ScanOptions *options)
{
    ScanOptions own = *options;
    own.over_modbus_tcp = port->kind->is_modbus_tcp;
    scan_start(&port->scan, &own, port->options.window);
    port->scan.noise_before = port->bus->noise_bytes;
}

static void diagnose(const Port *port, Diagnosis *diagnosis)
{
    diagnose_bus(port->bus, diagnosis);
}

static void cure_for_silence(const Port *port, Error *cure)
{
    if (!diagnose_silent_gateway(port->bus, cure))
        error_format(cure, "check the wiring and the addresses, or try --all-lines");
}

/* A late reply or another master says more than "no reply" does. */
static void explain_silence(const Device *device, Error *error)
{
    const Bus *bus = device->port->bus;
    Diagnosis diagnosis;
    Error cure;
    port_diagnose(device->port, &diagnosis);
    if (diagnosis.count > 0 && diagnosis.lines[0].is_trouble)
        error_format(error, "no reply in time: %s", diagnosis.lines[0].text);
    else if (bus->link_type == LINK_TERMINAL || bus->link_type == LINK_RFC2217)
        error_format(error,
                     "%s. To try every speed and format: thermcon scan --port %s --all-lines "
                     "--family %s --address %u",
                     error->text, device->port->name, device->node.driver->family,
                     device->node.peer.address);
    else if (bus->sound_frames == 0 && diagnose_silent_gateway(bus, &cure))
        error_format(error, "no reply on %s; %s", bus->port, cure.text);
}

static const char *other_user(const Port *port)
{
    const Others *others = &port->bus->others;
    if (others->strays > 0 && !port->kind->is_modbus_tcp)
        return _("replies came that were not asked for, so another program may be using the port; "
                 "the readings around them were not used");
    return others->requests > 0 ? _("another master is on the bus") : NULL;
}

static bool count(const Device *device, Counters *counters)
{
    const PeerCounts *counts = bus_counts(device->node.bus, &device->node.peer);
    *counters = (Counters){device_short_name(device),
                           {counts->requests, counts->reply_time / MILLISECOND, counts->timeouts,
                            counts->damaged, counts->retries, counts->late}};
    return true;
}

#define BUS_FUNCTIONS                                                                              \
    .create = create, .destroy = destroy, .connect = connect_line, .is_open = is_open,             \
    .check_family = check_family, .idle = idle, .start_scan = start_scan,                          \
    .scan_step = prober_step, .list_overheard = prober_list_unasked_senders, .diagnose = diagnose, \
    .explain_silence = explain_silence, .cure_for_silence = cure_for_silence,                      \
    .other_user = other_user, .count = count

const PortKind SERIAL_PORT = {
    BUS_FUNCTIONS,
    .counter_names = {N_("Requests"), N_("Reply ms"), N_("Timeouts"), N_("Bad sums"), N_("Retries"),
                      N_("Late")},
    .while_scanning = N_("Looking for devices, low addresses first…"),
    .when_empty = N_("No device has answered. s scans again, F tries every speed and format for "
                     "one device and S for all, and 7 shows the bus and what is wrong with it."),
    .remembers_devices = true,
};

const PortKind MODBUS_TCP_PORT = {
    BUS_FUNCTIONS,
    .counter_names = {N_("Requests"), N_("Reply ms"), N_("Timeouts"), N_("Malformed"),
                      N_("Retries"), N_("Late")},
    .while_scanning = N_("Looking for devices, low addresses first…"),
    .when_empty = N_("No device has answered. The speed and format of its serial line are set on "
                     "the gateway. s scans again, and 7 shows the traffic."),
    .is_modbus_tcp = true,
    .remembers_devices = true,
};
