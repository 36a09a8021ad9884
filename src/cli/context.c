#include "cli/context.h"

#include <errno.h>
#include <signal.h>
#include <string.h>

#include "base/text.h"
#include "cli/output.h"
#include "jobs/trace_file.h"
#include "sim/scenario.h"
#include "site/diagnosis.h"

static volatile sig_atomic_t caught;
static Bus *_Atomic bus_to_stop;

static void on_signal(int number)
{
    Bus *bus = bus_to_stop;
    caught = number;
    if (bus != NULL)
        bus->stopping = true;
}

void context_catch_signals(void)
{
    static const int endings[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        struct sigaction before;
        /* Under nohup, a hang-up stays ignored. */
        if (endings[i] != SIGHUP ||
            (sigaction(SIGHUP, NULL, &before) == 0 && before.sa_handler != SIG_IGN))
            sigaction(endings[i], &(struct sigaction){.sa_handler = on_signal}, NULL);
    }
    signal(SIGPIPE, SIG_IGN);
}

int context_caught_signal(void)
{
    return caught;
}

void context_pause(Micros span)
{
    const struct timespec time = clock_timespec(span);
    if (caught == 0)
        nanosleep(&time, NULL);
}

static void add_to_trace(void *file, const TraceEntry *entry)
{
    trace_file_add(file, entry);
    fflush(file);
}

static Status trace_bus(Context *context, Bus *bus, Error *error)
{
    const char *path = context->options.values[OPTION_TRACE];
    if (path == NULL)
        return STATUS_OK;
    if (context->trace == NULL)
        context->trace = fopen(path, "ae");
    if (context->trace == NULL)
        return FAIL(error, STATUS_INVALID, "%s cannot be written: %s", path, strerror(errno));
    trace_file_begin(context->trace, bus->port);
    bus->trace.watch = add_to_trace;
    bus->trace.context = context->trace;
    return STATUS_OK;
}

Status context_open_bus(Context *context, const char *port, Error *error)
{
    context->bus = bus_new(port, context->options.site.bus, driver_protocols());
    bus_to_stop = context->bus;
    context->bus->stopping = caught != 0;
    const Status status = bus_connect(context->bus, error);
    return status == STATUS_OK ? trace_bus(context, context->bus, error) : status;
}

static Status start_demo(Context *context, Error *error)
{
    Options *options = &context->options;
    if (!options_has(options, OPTION_DEMO))
        return STATUS_OK;
    if (options->ports.count > 0)
        return FAIL(error, STATUS_INVALID, "--demo takes the place of --port; give one of them");
    const Status status = scenario_start(context->catalogue, DEMO_SCENARIO, &context->sim, error);
    options_add_port(options, context->sim->port);
    return status;
}

Status context_ports(Context *context, Words *ports, Error *error)
{
    const Status status = start_demo(context, error);
    *ports = context->options.ports;
    if (status == STATUS_OK && ports->count == 0)
        return FAIL(error, STATUS_INVALID,
                    "no port is given; add one, such as --port /dev/ttyUSB0, or --demo");
    return status;
}

Status context_open_site(Context *context, bool polls, Error *error)
{
    Options *options = &context->options;
    Words ports = {0};
    Status status = polls ? start_demo(context, error) : context_ports(context, &ports, error);
    if (status != STATUS_OK)
        return status;
    options->site.polls = polls;
    Site *site = context->site = site_new(context->catalogue, &options->site);
    site_lock(site);
    for (size_t i = 0; status == STATUS_OK && i < options->ports.count; i++) {
        status = site_add_port(site, options->ports.items[i], context->sim == NULL, error);
        if (status == STATUS_OK)
            status = trace_bus(context, site->ports[i]->bus, error);
    }
    site_unlock(site);
    return status;
}

static void release(Bus *bus, Device *device)
{
    if (bus_to_stop == bus)
        bus_to_stop = NULL;
    device_free(device);
    bus_free(bus);
}

/* A late reply or another master says more than "no reply" does. */
static void explain_silence(const Device *device, Error *error)
{
    Diagnosis diagnosis;
    diagnose(device->node.bus, &diagnosis);
    if (diagnosis.count > 0 && diagnosis.lines[0].is_trouble)
        error_format(error, "no reply in time: %s", diagnosis.lines[0].text);
}

static Status try_port(Context *context, const char *port, DeviceName name, Error *error)
{
    Status status = context_open_bus(context, port, error);
    if (status != STATUS_OK)
        return status;
    context->device =
        device_new(name, context->bus, context->options.site.scan.line, context->catalogue);
    status = device_open(context->device, error);
    if (status == STATUS_TIMEOUT)
        explain_silence(context->device, error);
    return status;
}

/* A write must not go to the wrong one of two devices with one name, so every port is asked. */
static Status search_ports(Context *context, Words ports, DeviceName name, Error *error)
{
    Device *found = NULL;
    Status status = STATUS_TIMEOUT;
    for (size_t i = 0; i < ports.count && (status == STATUS_OK || status == STATUS_TIMEOUT); i++) {
        status = try_port(context, ports.items[i], name, error);
        if (status == STATUS_OK && found != NULL)
            status = FAIL(error, STATUS_INVALID, "it answers on both %s and %s; give one --port",
                          found->node.bus->port, ports.items[i]);
        if (status == STATUS_OK)
            found = context->device;
        else
            release(context->bus, context->device);
        context->device = NULL;
        context->bus = NULL;
    }
    if (found == NULL)
        return status;
    context->device = found;
    bus_to_stop = context->bus = found->node.bus;
    context->bus->stopping = caught != 0;
    return status == STATUS_TIMEOUT ? STATUS_OK : status;
}

Status context_open_device(Context *context, const char *name, Error *error)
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

Status context_close(Context *context, Error *error)
{
    if (context->bus != NULL && context->device != NULL && context->bus->other_requests > 0)
        output_remark("warning: another master is on the bus");
    if (context->site != NULL)
        site_free(context->site);
    release(context->bus, context->device);
    sim_free(context->sim);
    catalogue_free(context->catalogue);
    const char *path = context->options.values[OPTION_TRACE];
    options_free(&context->options);
    if (context->trace == NULL)
        return STATUS_OK;
    const bool failed = ferror(context->trace) != 0;
    return fclose(context->trace) != 0 || failed
               ? FAIL(error, STATUS_PORT, "%s could not be written whole; is the disk full?", path)
               : STATUS_OK;
}
