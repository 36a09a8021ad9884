#include "site/loader.h"

static const Micros RETRY_PAUSE = SECOND;
static const Micros HIDDEN_REFRESH = 60 * SECOND;

typedef struct {
    size_t chunk;
    Micros visible_refresh;
    bool awaits_hidden; /* what is not in view decides what is shown */
} Pace;

/* One device is to feel live. Many share the bus, and each read has its overhead. */
static const Pace FOCUS_PACE = {.chunk = 8, .visible_refresh = 3 * SECOND};
static const Pace COMPARED_PACE = {
    .chunk = CHUNK_LIMIT, .visible_refresh = 9 * SECOND, .awaits_hidden = true};
/* A station gives one parameter in a few cycles, so more at once would only hold up its polls. */
static const Pace CYCLIC_PACE = {.chunk = 8, .visible_refresh = 9 * SECOND, .awaits_hidden = true};

bool loader_can_read(const Device *device)
{
    return device->presence == PRESENCE_ANSWERING && device->node.values.model != NULL &&
           node_reply_pending_until(&device->node) <= clock_now();
}

/* The lower goes first. */
typedef enum { NEED_VISIBLE, NEED_UNREAD, NEED_REFRESH, NEED_HIDDEN_REFRESH, NEED_NONE } Need;

static Need need_of(const Watch *watch, size_t place, const Pace *pace, Micros now)
{
    const Device *device = watch->device;
    const size_t param = watch->params[place];
    const bool is_visible = place < watch->visible;
    const Micros read = node_read_time(&device->node, param);
    if (read == 0)
        return is_visible ? NEED_VISIBLE : NEED_UNREAD;
    if (!is_visible || device->node.values.readings[param].state == READING_UNAVAILABLE)
        return now - read < HIDDEN_REFRESH ? NEED_NONE : NEED_HIDDEN_REFRESH;
    if (now - read < pace->visible_refresh)
        return NEED_NONE;
    return !site_is_stale(device) && site_reading_is_stale(device, param) ? NEED_VISIBLE
                                                                          : NEED_REFRESH;
}

/* Only a poll finds out that a device is silent, and further loads would keep it from that. */
static bool awaits_poll(const Device *device, Micros now)
{
    return device->load_failed != 0 &&
           (now - device->load_failed < RETRY_PAUSE || device->polled < device->load_failed);
}

/* Returns the most urgent need among those that it has taken. */
static Need fill(const Port *port, const Watch *watch, const Pace *pace, Chunk *chunk)
{
    const Micros now = clock_now();
    Device *device = watch->device;
    Need most = NEED_NONE;
    *chunk = (Chunk){.device = device};
    if (device == NULL || device->port != port || device->generation != watch->generation ||
        awaits_poll(device, now) || !loader_can_read(device))
        return most;
    for (size_t i = 0; i < watch->count && chunk->count < pace->chunk; i++) {
        const Need need = need_of(watch, i, pace, now);
        if (need != NEED_NONE)
            chunk->params[chunk->count++] = watch->params[i];
        most = LESSER(most, need);
    }
    chunk->awaited = most <= (pace->awaits_hidden ? NEED_UNREAD : NEED_VISIBLE);
    return most;
}

static Micros first_read_time(const Chunk *chunk)
{
    return node_read_time(&chunk->device->node, chunk->params[0]);
}

/* Of equal needs the oldest goes first, or on a full bus the last devices would get no turn. */
Chunk loader_next(const Port *port)
{
    const Site *site = port->site;
    const Pace *pace = port->kind->cycle != 0 ? &CYCLIC_PACE : &COMPARED_PACE;
    Chunk next;
    Need most = fill(port, &site->focus, &FOCUS_PACE, &next);
    for (size_t i = 0; most != NEED_VISIBLE && i < site->compared_count; i++) {
        const Watch *watch = &site->compared[i];
        Chunk chunk;
        if (watch->device->failures > 0 || device_awaits_control(watch->device))
            continue;
        const Need need = fill(port, watch, pace, &chunk);
        /* Going round many devices never ends, so it must leave the scan its time. */
        if (need == NEED_NONE || (need == NEED_HIDDEN_REFRESH && port->scan.active))
            continue;
        if (need < most || (need == most && first_read_time(&chunk) < first_read_time(&next)))
            next = chunk;
        most = LESSER(most, need);
    }
    return next;
}

Status loader_read(const Chunk *chunk, Error *error)
{
    Device *device = chunk->device;
    const Status status =
        node_read(&device->node, PURPOSE_POLL, chunk->params, chunk->count, READ_SHOWN, error);
    if (status != STATUS_OK && status != STATUS_DEFERRED)
        device->load_failed = clock_now();
    return status;
}
