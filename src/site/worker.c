/* The user's jobs go out at the next exchange; polling comes next, then loading, browsing and the
 * scan. */
#include "site/worker.h"

#include "site/browser.h"
#include "site/loader.h"
#include "site/table_reload.h"

enum { OPENING_SHARE = 12 };
static const Micros FOCUS_INTERVAL = 450 * MILLISECOND;
static const Micros FOCUS_LIMIT = 490 * MILLISECOND;
static const Micros USUAL_STEP = 200 * MILLISECOND;
static const Micros RETRY_PAUSE = SECOND;
static const Micros LONGEST_DELAY = 4 * SECOND;
static const Micros IDLE_PAUSE = 500 * MILLISECOND;

static void run_job(Port *port)
{
    Job *job = port->jobs;
    port->waiter.user_is_waiting = job->next != NULL;
    job->device->node.peer.doubtful = false;
    job->run(job);
    port->jobs = job->next;
    alarms_update(job->device);
    job->device->next_poll = 0;
    job->done = true;
}

static void reconnect(Port *port)
{
    if (clock_now() >= port->next_attempt) {
        Error error;
        /* The first message, of how it went, says more than "no such file". */
        const Status status = port_connect(port, &error);
        port->next_attempt = clock_now() + RETRY_PAUSE;
        if (status == STATUS_OK)
            return;
        if (port->trouble.text[0] == '\0')
            port->trouble = error;
    }
    waiter_rest(&port->waiter, clock_now() + RETRY_PAUSE);
}

/* It may come back with other devices on it, so each is identified again. */
static void note_loss(Port *port, const Error *error)
{
    const Site *site = port->site;
    port->trouble = *error;
    port->next_attempt = clock_now() + RETRY_PAUSE;
    for (size_t i = 0; i < site->device_count; i++) {
        Device *device = site->devices[i];
        if (device->port == port && device->presence == PRESENCE_ANSWERING) {
            device->presence = PRESENCE_SILENT;
            device->failures = 0;
            alarms_update(device);
        }
    }
}

static Device *focus_of(const Port *port)
{
    Device *focus = port->site->focus.device;
    return focus != NULL && focus->port == port && loader_can_read(focus) ? focus : NULL;
}

static Browser *browser_of(const Port *port)
{
    Browser *browser = port->site->browsing;
    return browser != NULL && browser->device->port == port ? browser : NULL;
}

/* Without a table its poll only asks what it is, and the silences of that would stall browsing. */
static bool is_left_to_browser(const Device *device)
{
    const Browser *browser = browser_of(device->port);
    return browser != NULL && browser->device == device && device->node.values.model == NULL &&
           device->presence != PRESENCE_REMEMBERED;
}

/* Of those that are due at once, one that has shown nothing yet goes first. */
static bool is_due_before(const Device *a, const Device *b)
{
    return a->next_poll != b->next_poll ? a->next_poll < b->next_poll
                                        : a->polls == 0 && b->polls > 0;
}

static Device *next_to_poll(Port *port, bool only_answering)
{
    const Site *site = port->site;
    Device *next = NULL;
    port->round_time = 0;
    for (size_t i = 0; site->options.polls && i < site->device_count; i++) {
        Device *device = site->devices[i];
        if (device->port != port || is_left_to_browser(device))
            continue;
        port->round_time += device->poll_time;
        if (only_answering &&
            (device->presence != PRESENCE_ANSWERING || device->node.values.model == NULL))
            continue;
        if (next == NULL || is_due_before(device, next))
            next = device;
    }
    return next;
}

void site_let_poll(Port *port)
{
    /* One that has been away could come back with another model, under the job's feet. */
    Device *device = port_has_wire(port) && !port_is_gone(port) && !port->is_closing
                         ? next_to_poll(port, true)
                         : NULL;
    Error error;
    if (device != NULL && device->next_poll <= clock_now())
        poller_poll(device, &error);
}

/* Loading many devices takes long, and must let none go stale or raise an alarm unseen. */
static bool holds_up_polls(const Port *port, const Chunk *chunk, const Device *next)
{
    return chunk->awaited && (port->site->compared_count == 0 ||
                              clock_now() - next->next_poll < POLL_INTERVAL + 2 * port->round_time);
}

/* The device on screen goes early where the next piece of work would make it late. */
static bool focus_is_due(const Port *port, const Device *focus, Micros other_work)
{
    if (focus == NULL || focus->failures > 0)
        return false;
    const Micros age = clock_now() - focus->polled;
    if (other_work == 0)
        return age >= FOCUS_INTERVAL;
    return !port->focus_was_last && age + other_work > FOCUS_LIMIT;
}

/* On a full bus, a third of the time is for the scan and the loading; at its start, most of it. */
static void settle_credit(Port *port, bool polled, bool was_opening, Micros taken)
{
    if (!polled)
        port->credit = GREATER(port->credit - taken, -SECOND);
    else
        port->credit += was_opening ? taken * OPENING_SHARE : taken / 2;
    if (!scan_is_opening(&port->scan))
        port->credit = LESSER(port->credit, USUAL_STEP);
    else
        port->credit = GREATER(port->credit, 0);
}

static Status work_once(Port *port, Error *error)
{
    const Micros now = clock_now();
    Device *focus = focus_of(port);
    Device *device = next_to_poll(port, false);
    const Chunk chunk = loader_next(port);
    const bool opening = scan_is_opening(&port->scan);
    Browser *browser = browser_of(port);
    const Micros browse_at = browser != NULL ? browser_due(browser) : INT64_MAX;
    const bool browses = browser != NULL && browse_at <= now;
    const bool has_other_work = chunk.count > 0 || browses || port->scan.active;
    /* A slow start of the scan must not let the first few devices go stale. */
    const bool is_overdue = opening && device != NULL && port->round_time < SECOND &&
                            now - device->next_poll > LONGEST_DELAY;
    bool polls = device != NULL && device->next_poll <= now &&
                 !holds_up_polls(port, &chunk, device) &&
                 (!has_other_work || chunk.awaited || port->credit <= 0 || device->next_poll == 0 ||
                  is_overdue);
    const Micros other_work = polls            ? GREATER(device->poll_time, 1)
                              : has_other_work ? USUAL_STEP
                                               : 0;
    if (focus_is_due(port, focus, other_work)) {
        device = focus;
        polls = true;
    }
    port->focus_was_last = polls && device == focus;

    if (!polls && !has_other_work) {
        Micros until = LESSER(now + IDLE_PAUSE, browse_at);
        if (device != NULL)
            until = LESSER(until, device->next_poll);
        if (focus != NULL && focus->failures == 0)
            until = LESSER(until, focus->polled + FOCUS_INTERVAL);
        return port->kind->idle(port, until, error);
    }
    const Micros start = worker_clock();
    const Status status = polls             ? poller_poll(device, error)
                          : chunk.count > 0 ? loader_read(&chunk, error)
                          : browses         ? browser_step(browser, error)
                                            : port->kind->scan_step(port, error);
    const Micros taken = worker_clock() - start;
    if (polls || chunk.count > 0 || browses)
        scan_note_other_work(&port->scan, taken);
    settle_credit(port, polls, opening, taken);
    return status;
}

static void reload_tables(const Port *port)
{
    const Site *site = port->site;
    for (size_t i = 0; i < site->device_count; i++)
        if (site->devices[i]->port == port)
            table_reload(site->devices[i]);
}

void *worker_run(void *argument)
{
    Port *port = argument;
    waiter_lock(&port->waiter);
    while (port->jobs != NULL || !port->is_closing) {
        Error error;
        const bool was_open = !port_is_gone(port);
        error_format(&error, "%s is gone; check the adapter and its cable", port->name);
        if (port->jobs != NULL) {
            run_job(port);
        } else if (!was_open) {
            reconnect(port);
        } else if (!port_has_wire(port)) {
            waiter_rest(&port->waiter, clock_now() + IDLE_PAUSE);
        } else {
            if (port->kind->list_overheard != NULL)
                port->kind->list_overheard(port);
            reload_tables(port);
            work_once(port, &error);
        }
        if (was_open && port_is_gone(port))
            note_loss(port, &error);
    }
    waiter_unlock(&port->waiter);
    return NULL;
}
