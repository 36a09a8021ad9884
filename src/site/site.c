#include "site/site.h"

#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/thread.h"

#include "site/browser.h"
#include "site/expected.h"
#include "site/port_memory.h"
#include "site/project.h"
#include "site/worker.h"

Site *site_new(Catalogue *catalogue, const SiteOptions *options)
{
    Site *site = memory_new(1, sizeof *site);
    pthread_mutex_init(&site->lock, NULL);
    site->catalogue = catalogue;
    site->options = *options;
    site->started = clock_now();
    return site;
}

static void free_devices(Device **devices, size_t count)
{
    for (size_t i = 0; i < count; i++)
        device_free(devices[i]);
    free(devices);
}

static bool is_remembered(const Port *port)
{
    return port->kind->remembers_devices && !port->is_demo && port->options.project == NULL;
}

void site_free(Site *site)
{
    site_lock(site);
    for (size_t i = 0; i < site->port_count; i++) {
        Port *port = site->ports[i];
        port->is_closing = true;
        port->waiter.stopping = port->jobs == NULL;
        waiter_wake(&port->waiter);
    }
    site_unlock(site);
    for (size_t i = 0; i < site->port_count; i++)
        pthread_join(site->ports[i]->thread, NULL);
    for (size_t i = 0; i < site->port_count; i++) {
        if (is_remembered(site->ports[i]))
            port_memory_save(site->ports[i]);
        port_free(site->ports[i]);
    }
    free_devices(site->devices, site->device_count);
    free_devices(site->retired, site->retired_count);
    for (size_t i = 0; i < site->browser_count; i++)
        browser_free(site->browsers[i]);
    free(site->browsers);
    free(site->ports);
    free(site->focus.params);
    site_end_comparing(site);
    pthread_mutex_destroy(&site->lock);
    free(site);
}

void site_lock(Site *site)
{
    pthread_mutex_lock(&site->lock);
}

void site_unlock(Site *site)
{
    pthread_mutex_unlock(&site->lock);
}

bool site_is_same_port(const char *a, const char *b)
{
    Path left;
    Path right;
    return strcmp(a, b) == 0 ||
           (realpath(a, left.text) != NULL && realpath(b, right.text) != NULL &&
            strcmp(left.text, right.text) == 0);
}

Status site_add_port(Site *site, const PortKind *kind, const char *name, bool is_demo, Error *error)
{
    for (size_t i = 0; i < site->port_count; i++)
        if (site_is_same_port(site->ports[i]->name, name))
            return FAIL(error, STATUS_INVALID, "%s is open already; give each port once", name);
    SiteOptions options = project_port_options(&site->options, name);
    options.port.network.only_lists = !options.polls && !options.reads;
    Port *port = port_new(kind, name, options.port);
    port->site = site;
    port->is_demo = is_demo;
    port->waiter.lock = &site->lock;
    if (is_demo || !port_has_wire(port))
        port->options.leaves_no_trace = true;
    /* A project opens at once, and also where a port does not: its thread sees to that. */
    const bool is_of_project = project_port_number(options.port.project, name) != 0;
    Status status = is_of_project ? STATUS_OK : port_connect(port, error);
    if (status == STATUS_OK && !thread_start(&port->thread, worker_run, port))
        status = FAIL(error, STATUS_PORT, "%s: no thread can be started for it", name);
    if (status != STATUS_OK) {
        port_free(port);
        return status;
    }
    port->number = site->port_count;
    site->ports = memory_extend(site->ports, site->port_count, sizeof(Port *));
    site->ports[site->port_count++] = port;
    if (is_remembered(port) && site->options.polls)
        port_memory_load(port);
    if (site->options.polls)
        expected_list_members(port);
    port_start_scan(port, &options.scan);
    if (!site->options.polls)
        expected_probe_members(port);
    return STATUS_OK;
}

void site_start_scan(Site *site, ScanReach reach)
{
    for (size_t place = 0; place < site->port_count; place++) {
        Port *port = site->ports[place];
        ScanOptions options = project_port_options(&site->options, port->name).scan;
        options.all_lines = reach == SCAN_OF_ALL_LINES;
        if (reach != SCAN_AS_GIVEN)
            options.line = (LineSettings){0};
        for (size_t i = 0; reach == SCAN_OF_OTHER_MAKES && i < DRIVER_COUNT; i++)
            options.families[i] = DRIVERS[i] == driver_named("modbus");
        port_start_scan(port, &options);
    }
}

void site_start_search(Site *site, DeviceName name)
{
    ScanOptions options = {.all_lines = true};
    options.addresses[name.address] = true;
    for (size_t i = 0; i < DRIVER_COUNT; i++)
        options.families[i] = DRIVERS[i] == name.driver;
    for (size_t i = 0; i < site->port_count; i++)
        port_start_scan(site->ports[i], &options);
}

void site_stop_scan(Site *site)
{
    for (size_t i = 0; i < site->port_count; i++)
        site->ports[i]->scan.active = false;
}

static Micros scan_time_left_on(const Port *port)
{
    const Site *site = port->site;
    size_t devices = 0;
    for (size_t i = 0; i < site->device_count; i++)
        devices += site->devices[i]->port == port;
    return scan_time_left(&port->scan, devices, site->options.polls ? site_poll_interval(site) : 0);
}

ScanProgress site_scan_progress(const Site *site)
{
    ScanProgress progress = {0};
    for (size_t i = 0; i < site->port_count; i++) {
        const Scan *scan = &site->ports[i]->scan;
        progress.active = progress.active || scan->active;
        progress.done += scan->done;
        progress.count += scan->count;
        if (scan->active)
            progress.time_left = GREATER(progress.time_left, scan_time_left_on(site->ports[i]));
    }
    return progress;
}

static Watch begin_watch(Device *device, const size_t *params, size_t count, size_t visible)
{
    const Watch watch = {.device = device,
                         .generation = device != NULL ? device->generation : 0,
                         .params = memory_new(count, sizeof *params),
                         .count = count,
                         .visible = LESSER(visible, count)};
    if (count > 0)
        memcpy(watch.params, params, count * sizeof *params);
    if (device != NULL)
        waiter_wake(&device->port->waiter);
    return watch;
}

void site_watch(Site *site, Device *device, const size_t *params, size_t count, size_t visible)
{
    Watch *focus = &site->focus;
    if (focus->device == device && focus->generation == (device != NULL ? device->generation : 0) &&
        focus->count == count &&
        (count == 0 || memcmp(focus->params, params, count * sizeof *params) == 0))
        return;
    free(focus->params);
    *focus = begin_watch(device, params, count, visible);
}

void site_compare(Site *site, Device *device, const size_t *params, size_t count, size_t visible)
{
    site->compared = memory_extend(site->compared, site->compared_count, sizeof(Watch));
    site->compared[site->compared_count++] = begin_watch(device, params, count, visible);
}

void site_end_comparing(Site *site)
{
    for (size_t i = 0; i < site->compared_count; i++)
        free(site->compared[i].params);
    free(site->compared);
    site->compared = NULL;
    site->compared_count = 0;
}

Browser *site_browser(Site *site, Device *device)
{
    for (size_t i = 0; i < site->browser_count; i++)
        if (site->browsers[i]->device == device)
            return site->browsers[i];
    site->browsers = memory_extend(site->browsers, site->browser_count, sizeof(Browser *));
    return site->browsers[site->browser_count++] = browser_new(device);
}

void site_browse(Site *site, Browser *browser)
{
    if (browser != NULL && browser != site->browsing)
        waiter_wake(&browser->device->port->waiter);
    site->browsing = browser;
}

void site_submit(Job *job)
{
    Port *port = job->device->port;
    Job **end = &port->jobs;
    while (*end != NULL)
        end = &(*end)->next;
    *end = job;
    job->next = NULL;
    job->done = false;
    port->waiter.user_is_waiting = true;
    waiter_wake(&port->waiter);
}
