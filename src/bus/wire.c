#include "bus/wire.h"

#include <stdlib.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/text.h"

/* A USB adapter may hand a frame over in pieces 40 ms apart. */
static const Micros PIECE_PAUSE = 60 * MILLISECOND;
static const Micros LATE_HORIZON = 2 * SECOND;
static const Micros BUSY_LIMIT = 2 * SECOND;

void bus_leave(const Bus *bus)
{
    if (bus->lock != NULL)
        pthread_mutex_unlock(bus->lock);
}

void bus_return(const Bus *bus)
{
    if (bus->lock != NULL)
        pthread_mutex_lock(bus->lock);
}

Bus *bus_new(const char *port, BusOptions options, Protocols protocols)
{
    Bus *bus = memory_new(1, sizeof *bus);
    bus->port = port;
    bus->options = options;
    bus->is_network = text_starts_with(port, PROFINET_PREFIX);
    bus->protocols = protocols;
    bus->late_horizon = GREATER(LATE_HORIZON, 3 * options.window);
    bus->wake_fd = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC);
    return bus;
}

void bus_free(Bus *bus)
{
    if (bus == NULL)
        return;
    if (bus->stations != NULL)
        bus->free_stations(bus->stations);
    link_close(bus->link);
    trace_free(&bus->trace);
    close(bus->wake_fd);
    free(bus);
}

bool bus_is_open(const Bus *bus)
{
    return bus->is_network ? bus->interface.index != 0 : bus->link != NULL;
}

Status bus_connect(Bus *bus, Error *error)
{
    if (bus->is_network) {
        Interface interface = {.index = 0};
        const Status found = interface_find(bus->port, &interface, error);
        bus->interface = found == STATUS_OK ? interface : (Interface) {
            .index = 0
        };
        return found;
    }
    Link *link = NULL;
    bus_leave(bus);
    const Status status = link_open(bus->port, bus->options.link, &link, error);
    bus_return(bus);
    /* It may be another adapter now. The first request waits as if the line had been busy. */
    bus->link = link;
    bus->echo = ECHO_UNKNOWN;
    bus->heard_count = 0;
    bus->last = (Debt){0};
    bus->last_was_clean = false;
    bus->last_activity = clock_now();
    return status;
}

void bus_rest(const Bus *bus, Micros deadline)
{
    eventfd_t wakes = 0;
    bus_leave(bus);
    if (await_readable(bus->wake_fd, deadline))
        eventfd_read(bus->wake_fd, &wakes);
    bus_return(bus);
}

void bus_wake(const Bus *bus)
{
    eventfd_write(bus->wake_fd, 1);
}

/* A port that has gone is closed at once, so that its device name is free when it returns. */
static Status back_from_link(Bus *bus, Status status)
{
    bus_return(bus);
    if (status == STATUS_PORT) {
        Link *lost = bus->link;
        bus->link = NULL;
        bus_leave(bus);
        link_close(lost);
        bus_return(bus);
    }
    return status;
}

static Status closed(const Bus *bus, Error *error)
{
    if (bus->is_network)
        return FAIL(error, STATUS_TIMEOUT, "%s is no serial port", bus->port);
    return FAIL(error, STATUS_PORT, "%s is gone; check the adapter and its cable", bus->port);
}

Status wire_configure(Bus *bus, LineSettings line, Error *error)
{
    if (bus->link == NULL)
        return closed(bus, error);
    bus_leave(bus);
    return back_from_link(bus, link_configure(bus->link, line, error));
}

Status wire_send(Bus *bus, const Frame *frame, Error *error)
{
    if (bus->link == NULL)
        return closed(bus, error);
    bus_leave(bus);
    return back_from_link(bus, link_send(bus->link, frame->bytes, frame->length, error));
}

Status wire_receive(Bus *bus, Micros deadline, Error *error)
{
    if (bus->link == NULL)
        return closed(bus, error);
    if (bus->heard_count == HEARD_LIMIT)
        heard_sort(bus, HEARD_LIMIT);
    size_t count = 0;
    bus_leave(bus);
    Status status = link_receive(bus->link, bus->wake_fd, deadline, bus->heard + bus->heard_count,
                                 HEARD_LIMIT - bus->heard_count, &count, error);
    const Micros now = clock_now();
    eventfd_t wakes = 0;
    if (count == 0 && now < deadline)
        eventfd_read(bus->wake_fd, &wakes);
    status = back_from_link(bus, status);
    for (size_t i = 0; i < count; i++)
        bus->heard_at[bus->heard_count++] = now;
    if (count > 0)
        bus->last_activity = now;
    return status;
}

void wire_pause(const Bus *bus, Micros span)
{
    bus_leave(bus);
    clock_sleep(span);
    bus_return(bus);
}

static LineSettings line_in_use(const Bus *bus)
{
    return bus->link != NULL ? bus->link->line : (LineSettings){0};
}

Micros wire_byte_timeout(const Bus *bus)
{
    return PIECE_PAUSE + line_time(line_in_use(bus), 2) +
           (bus->link != NULL ? bus->link->latency : 0);
}

Status wire_interruption(const Bus *bus, bool may_yield, Error *error)
{
    if ((bus->stopping && !bus->writing) || (may_yield && bus->background && bus->wanted))
        return FAIL(error, STATUS_DEFERRED, "interrupted");
    return STATUS_OK;
}

Status wire_await_quiet(Bus *bus, Micros quiet, Error *error)
{
    const Micros limit =
        clock_now() + quiet + BUSY_LIMIT + line_time(line_in_use(bus), FRAME_LIMIT);
    for (;;) {
        /* Bytes that arrive now belong to a frame, which may come in pieces. */
        const Micros before = bus->last_activity;
        const Micros needed = bus->heard_count > 2 ? GREATER(quiet, wire_byte_timeout(bus)) : quiet;
        Status status = wire_receive(bus, before + needed, error);
        if (status == STATUS_OK)
            status = wire_interruption(bus, false, error);
        if (status != STATUS_OK || (bus->last_activity == before && clock_now() >= before + needed))
            return status;
        if (clock_now() > limit)
            return FAIL(error, STATUS_GARBLED,
                        "%s is never quiet; look for another master, and check A/B and the bias "
                        "resistors",
                        bus->port);
    }
}

void wire_trace(Bus *bus, TraceKind kind, const Protocol *protocol, Bytes bytes)
{
    trace_add(&bus->trace, (TraceEntry){clock_wall(), kind, line_in_use(bus), protocol, bytes});
}

void wire_trace_heard(Bus *bus, TraceKind kind, const Protocol *protocol, size_t at, size_t length)
{
    const int64_t wall = clock_wall() - (clock_now() - bus->heard_at[at]);
    trace_add(&bus->trace,
              (TraceEntry){wall, kind, line_in_use(bus), protocol, {bus->heard + at, length}});
}
