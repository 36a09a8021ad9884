#include "sim/sim.h"

#include <errno.h>
#include <math.h>
#include <netdb.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "base/text.h"
#include "base/thread.h"
#include "sim/commands.h"
#include "sim/line.h"
#include "sim/scenario.h"
#include "sim/station.h"

static const Micros TICK = 250 * MILLISECOND;

/* After a suspended process, the plants do not race to catch up. */
static const double LONGEST_CATCH_UP = 2;

Sim *sim_new(void)
{
    Sim *sim = memory_new(1, sizeof *sim);
    *sim = (Sim){.speed = 1,
                 .pty = {.master = -1, .slave = -1},
                 .listener = -1,
                 .network = -1,
                 .fd = -1,
                 .stop_fd = eventfd(0, EFD_CLOEXEC)};
    pthread_mutex_init(&sim->lock, NULL);
    return sim;
}

void sim_free(Sim *sim)
{
    if (sim == NULL)
        return;
    eventfd_write(sim->stop_fd, 1);
    if (sim->runs)
        pthread_join(sim->thread, NULL);
    if (sim->listener >= 0 && sim->fd >= 0)
        close(sim->fd);
    if (sim->listener >= 0)
        close(sim->listener);
    if (sim->network >= 0)
        close(sim->network);
    for (size_t i = 0; i < sim->station_count; i++)
        free(sim->stations[i]);
    free(sim->stations);
    pty_destroy(&sim->pty);
    close(sim->stop_fd);
    for (size_t i = 0; i < sim->device_count; i++)
        sim_device_free(sim->devices[i]);
    free(sim->devices);
    free(sim->outgoing);
    free(sim->events);
    arena_free(&sim->scenario);
    pthread_mutex_destroy(&sim->lock);
    free(sim);
}

void sim_add(Sim *sim, SimDevice *device)
{
    sim->devices = memory_extend(sim->devices, sim->device_count, sizeof(SimDevice *));
    sim->devices[sim->device_count++] = device;
}

void sim_advance(Sim *sim, double seconds)
{
    sim->owed_time += seconds;
    const int64_t steps = (int64_t)(sim->owed_time / PLANT_STEP);
    sim->owed_time -= (double)steps * PLANT_STEP;
    for (int64_t step = 0; step < steps; step++) {
        sim->time += PLANT_STEP;
        scenario_play(sim);
        for (size_t i = 0; i < sim->device_count; i++) {
            commands_step(sim->devices[i]);
            sim_device_step(sim->devices[i]);
        }
    }
}

/* What nobody takes is dropped, as on a wire. Returns when the next byte is due. */
static Micros send_due(Sim *sim, Micros fallback)
{
    const Micros now = clock_now();
    if (now < sim->stalled_until)
        return LESSER(sim->stalled_until, fallback);
    uint8_t bytes[FRAME_LIMIT];
    size_t count = 0;
    for (; count < LESSER(sim->outgoing_count, sizeof bytes) && sim->outgoing[count].due <= now;
         count++)
        bytes[count] = sim->outgoing[count].byte;
    if (count > 0) {
        const ssize_t sent = sim->listener >= 0 ? send(sim->fd, bytes, count, MSG_NOSIGNAL)
                                                : write(sim->fd, bytes, count);
        (void)sent;
        sim->outgoing_count -= count;
        memmove(sim->outgoing, sim->outgoing + count, sim->outgoing_count * sizeof(Outgoing));
    }
    return sim->outgoing_count > 0 ? LESSER(sim->outgoing[0].due, fallback) : fallback;
}

static void drop_client(Sim *sim)
{
    close(sim->fd);
    sim->fd = -1;
    sim->incoming_count = 0;
    /* A gateway keeps a Modbus TCP reply for the client that asked. */
    sim->outgoing_count = sim->speaks_modbus_tcp ? 0 : sim->outgoing_count;
}

/* Returns when to look again. */
static Micros drop_idle_client(Sim *sim, Micros fallback)
{
    if (sim->listener < 0 || sim->fd < 0 || sim->faults.idle_limit == 0 || sim->outgoing_count > 0)
        return fallback;
    const Micros limit = GREATER(sim->last_incoming, sim->sending_until) + sim->faults.idle_limit;
    if (clock_now() < limit)
        return LESSER(limit, fallback);
    drop_client(sim);
    return fallback;
}

static void receive(Sim *sim)
{
    uint8_t bytes[FRAME_LIMIT];
    const ssize_t count = read(sim->fd, bytes, sizeof bytes);
    if (count > 0) {
        line_take_bytes(sim, (Bytes){bytes, (size_t)count});
    } else if (sim->listener >= 0 && (count == 0 || errno != EAGAIN)) {
        drop_client(sim);
    }
}

/* A bus has one master, so a second client is turned away. */
static void admit_client(Sim *sim)
{
    const int client = accept4(sim->listener, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);
    if (client >= 0 && sim->fd >= 0) {
        close(client);
    } else if (client >= 0) {
        setsockopt(client, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
        sim->fd = client;
        sim->last_incoming = clock_now();
        sim->counts.clients++;
    }
}

static void *run(void *argument)
{
    Sim *sim = argument;
    Micros ticked = clock_now();
    for (bool stopped = false; !stopped;) {
        pthread_mutex_lock(&sim->lock);
        const Micros now = clock_now();
        const Micros tick = (Micros)((double)TICK / fmin(fmax(sim->speed, 1), 25));
        if (now - ticked >= tick) {
            sim_advance(sim, fmin((double)(now - ticked) / SECOND, LONGEST_CATCH_UP) *
                                 (sim->is_paused ? 0 : sim->speed));
            ticked = now;
        }
        const Micros unasked = line_send_unasked(sim);
        Micros due = drop_idle_client(sim, send_due(sim, LESSER(unasked, ticked + tick)));
        for (size_t i = 0; i < sim->station_count; i++) {
            const Micros own = station_tick(sim->stations[i]);
            due = LESSER(due, own);
        }
        pthread_mutex_unlock(&sim->lock);

        struct pollfd watched[] = {{sim->stop_fd, POLLIN, 0},
                                   {sim->fd, POLLIN, 0},
                                   {sim->listener, POLLIN, 0},
                                   {sim->network, POLLIN, 0}};
        const struct timespec patience = clock_timespec(due - clock_now());
        ppoll(watched, COUNT_OF(watched), &patience, NULL);
        stopped = watched[0].revents != 0;
        pthread_mutex_lock(&sim->lock);
        if (watched[1].revents != 0)
            receive(sim);
        if (watched[2].revents != 0)
            admit_client(sim);
        Packet packet;
        EtherFrame frame;
        const bool has_frame =
            watched[3].revents != 0 && ether_receive(sim->network, 0, &packet, &frame);
        for (size_t i = 0; has_frame && i < sim->station_count; i++)
            station_take_frame(sim->stations[i], &frame);
        pthread_mutex_unlock(&sim->lock);
    }
    return NULL;
}

static Status start(Sim *sim, Error *error)
{
    sim->runs = thread_start(&sim->thread, run, sim);
    return sim->runs ? STATUS_OK
                     : FAIL(error, STATUS_PORT, "no thread can be started for the simulator");
}

Status sim_start_on_pty(Sim *sim, Error *error)
{
    const Status status = pty_create(&sim->pty, error);
    if (status != STATUS_OK)
        return status;
    sim->fd = sim->pty.master;
    text_copy(sim->port, sizeof sim->port, sim->pty.path);
    return start(sim, error);
}

Status sim_start_on_network(Sim *sim, const char *port, Error *error)
{
    Interface interface = {.index = 0};
    Status status = interface_find(port, &interface, error);
    if (status == STATUS_OK)
        status = ether_open(&interface, ETHER_EVERY_TYPE, &sim->network, error);
    for (size_t i = 0; status == STATUS_OK && i < sim->station_count; i++)
        status = station_plug(sim->stations[i], &interface, sim->network, error);
    text_copy(sim->port, sizeof sim->port, port);
    return status == STATUS_OK ? start(sim, error) : status;
}

static Status listen_at(Sim *sim, const char *host, const struct addrinfo *place, Error *error)
{
    struct sockaddr_storage bound;
    socklen_t size = sizeof bound;
    char service[16];
    sim->listener = socket(place->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (sim->listener < 0 ||
        setsockopt(sim->listener, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int)) != 0 ||
        bind(sim->listener, place->ai_addr, place->ai_addrlen) != 0 ||
        listen(sim->listener, 1) != 0 ||
        getsockname(sim->listener, (struct sockaddr *)&bound, &size) != 0 ||
        getnameinfo((struct sockaddr *)&bound, size, NULL, 0, service, sizeof service,
                    NI_NUMERICSERV) != 0)
        return FAIL(error, STATUS_PORT, "cannot listen there: %s; choose another port",
                    error_of_errno(errno));
    text_format(sim->port, sizeof sim->port, "%s:%s:%s",
                sim->speaks_modbus_tcp ? "modbus-tcp" : "tcp", host, service);
    return start(sim, error);
}

Status sim_start_listening(Sim *sim, const char *address, Error *error)
{
    sim->speaks_modbus_tcp = link_type_named(address) == LINK_MODBUS_TCP;
    if (sim->speaks_modbus_tcp)
        address = link_address(address);
    const char *colon = strrchr(address, ':');
    const char *service = colon != NULL ? colon + 1 : address;
    char host[256] = "127.0.0.1";
    if (colon != NULL)
        text_format(host, sizeof host, "%.*s", (int)(colon - address), address);
    int64_t port = 0;
    struct addrinfo *places = NULL;
    if (!integer_parse(service, 0, UINT16_MAX, &port) ||
        getaddrinfo(host, service, &(struct addrinfo){.ai_socktype = SOCK_STREAM}, &places) != 0)
        return FAIL(error, STATUS_INVALID,
                    "\"%s\": --listen takes a port up to 65535, HOST:PORT or modbus-tcp:PORT",
                    address);
    const Status status = listen_at(sim, host, places, error);
    freeaddrinfo(places);
    return status;
}
