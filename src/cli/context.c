#include "cli/context.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "cli/output.h"
#include "jobs/trace_file.h"
#include "sim/scenario.h"
#include "site/live.h"
#include "site/port_kinds.h"

enum { PORT_LIMIT = 64 };

static volatile sig_atomic_t caught;
static Port *_Atomic own_ports[PORT_LIMIT];

static void on_signal(int number)
{
    caught = number;
    for (size_t i = 0; i < PORT_LIMIT; i++) {
        Port *port = own_ports[i];
        if (port != NULL)
            port->waiter.stopping = true;
    }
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
    /* These two become errors of the write that caused them. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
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

static Status trace_port(Context *context, Port *port, Error *error)
{
    const char *path = context->options.values[OPTION_TRACE];
    if (path == NULL)
        return STATUS_OK;
    if (context->trace == NULL)
        context->trace = fopen(path, "ae");
    if (context->trace == NULL)
        return FAIL(error, STATUS_INVALID, "%s cannot be written: %s", path, error_of_errno(errno));
    trace_file_begin(context->trace, port->name);
    port->trace.watch = add_to_trace;
    port->trace.context = context->trace;
    return STATUS_OK;
}

Status context_port(Context *context, const char *name, Error *error)
{
    size_t place = 0;
    for (; place < PORT_LIMIT && own_ports[place] != NULL; place++) {
        context->port = own_ports[place];
        if (strcmp(context->port->name, name) == 0)
            return STATUS_OK;
    }
    if (place == PORT_LIMIT)
        return FAIL(error, STATUS_INVALID, "give at most %d ports", PORT_LIMIT);
    own_ports[place] = context->port = port_new(
        port_kind_named(name), name, project_port_options(&context->options.site, name).port);
    context->port->waiter.stopping = caught != 0;
    return STATUS_OK;
}

Status context_connect(Context *context, Error *error)
{
    if (!port_is_gone(context->port))
        return STATUS_OK;
    const Status status = port_connect(context->port, error);
    return status == STATUS_OK ? trace_port(context, context->port, error) : status;
}

static Status start_demo(Context *context, Error *error)
{
    Options *options = &context->options;
    const char *scenario = options->values[OPTION_SCENARIO];
    if (scenario != NULL && !options_has(options, OPTION_DEMO))
        return FAIL(error, STATUS_INVALID, "--scenario goes with --demo");
    if (!options_has(options, OPTION_DEMO) || context->sim != NULL)
        return STATUS_OK;
    if (options->ports.count > 0)
        return FAIL(error, STATUS_INVALID, "--demo takes the place of --port; give one of them");
    const Status status = scenario_start(
        context->catalogue, scenario != NULL ? scenario : DEMO_SCENARIO, &context->sim, error);
    options_add_port(options, context->sim->port);
    options->site.port.leaves_no_trace = true;
    return status;
}

Status context_ports(Context *context, Words *ports, Error *error)
{
    const Status status = start_demo(context, error);
    *ports = context->options.ports;
    if (status == STATUS_OK && ports->count == 0 && project_is_in("."))
        return FAIL(error, STATUS_INVALID,
                    "no port is given; for this folder's project, add --project .");
    if (status == STATUS_OK && ports->count == 0)
        return FAIL(
            error, STATUS_INVALID,
            "no port is given; add one, such as --port /dev/ttyUSB0, or --project DIR or --demo");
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
        status = site_add_port(site, port_kind_named(options->ports.items[i]),
                               options->ports.items[i], context->sim != NULL, error);
        if (status == STATUS_OK)
            status = trace_port(context, site->ports[i], error);
    }
    site_unlock(site);
    return status;
}

Status about_device(const Device *device, Status status, Error *error)
{
    return status == STATUS_OK
               ? status
               : FAIL(error, status, "%s: %s", device_caption(device).text, error->text);
}

void context_warn_of_others(Context *context)
{
    for (size_t i = 0; !context->has_warned_of_others && i < PORT_LIMIT && own_ports[i] != NULL;
         i++) {
        const Port *port = own_ports[i];
        const char *other = port->kind->other_user != NULL ? port->kind->other_user(port) : NULL;
        if (other != NULL)
            output_remark("warning: %s", other);
        context->has_warned_of_others = other != NULL;
    }
}

void context_drop_devices(Context *context, size_t first)
{
    for (size_t i = first; i < context->device_count; i++) {
        Live live;
        live_of_latched(context->devices[i], &live);
        for (size_t alarm = 0; alarm < live.alarm_count; alarm++)
            output_remark("warning: %s: %s; reading has cleared this on the device",
                          device_caption(context->devices[i]).text, live.alarms[alarm].text);
        device_free(context->devices[i]);
    }
    context->device_count = first;
}

Status context_close(Context *context, Error *error)
{
    if (context->device != NULL)
        context_warn_of_others(context);

    if (context->site != NULL)
        site_free(context->site);
    context_drop_devices(context, 0);
    free(context->devices);
    for (size_t i = 0; i < PORT_LIMIT && own_ports[i] != NULL; i++) {
        Port *port = own_ports[i];
        own_ports[i] = NULL;
        port_free(port);
    }
    sim_free(context->sim);
    catalogue_free(context->catalogue);
    project_free(context->project);
    const char *path = context->options.values[OPTION_TRACE];
    options_free(&context->options);
    if (context->trace == NULL)
        return STATUS_OK;
    const bool failed = ferror(context->trace) != 0;
    return fclose(context->trace) != 0 || failed
               ? FAIL(error, STATUS_PORT, "%s could not be written whole; is the disk full?", path)
               : STATUS_OK;
}
