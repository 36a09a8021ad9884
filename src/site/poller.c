#include <math.h>

#include "base/text.h"
#include "site/live.h"
#include "site/membership.h"
#include "site/worker.h"

enum { FAILURES_UNTIL_SILENT = 2 };
static const Micros SILENT_INTERVAL = 3 * SECOND;

static void forget(Device *device)
{
    Port *port = device->port;
    text_join(port->missing, sizeof port->missing, ", ", device_id(device).text);
    site_retire_device(device);
}

/* What is remembered is only a hint, and a device that was away may have been exchanged. */
static Status identify_again(Device *device, Error *error)
{
    Peer *peer = &device->node.peer;
    const Driver *driver = device->node.driver;
    const bool remembered = device->presence == PRESENCE_REMEMBERED;
    peer->doubtful = !remembered;
    /* A station that could not be connected has no zones until it is. */
    const bool lacks_zones = driver->is_on_network && device->node.zone == 0;
    const Status status = lacks_zones ? device_identify(device, PURPOSE_SCAN, error)
                                      : device_open(device, PURPOSE_SCAN, error);
    peer->doubtful = false;
    if (lacks_zones && status == STATUS_OK)
        prober_add_zones(device);
    if (lacks_zones && status != STATUS_OK)
        device->trouble = *error;
    if (lacks_zones)
        return status;
    /* One that sends unasked is listed again as soon as it is heard. */
    if (remembered && driver->sends_unasked != NULL && driver->sends_unasked(peer->address) &&
        status == STATUS_TIMEOUT && ++device->failures < FAILURES_UNTIL_SILENT + 1)
        return STATUS_DEFERRED;
    const bool is_absent = status == STATUS_INVALID ||
                           (remembered && (status == STATUS_TIMEOUT || status == STATUS_GARBLED));
    /* A project's device stays as missing, unless its name is now the wrong one for what answers.
     */
    if (is_absent && (membership_of(device) == NULL || device->identified != 0))
        forget(device);
    else if (is_absent)
        device->failures = GREATER(device->failures, FAILURES_UNTIL_SILENT);
    return status;
}

static void note_failure(Device *device, const Error *error)
{
    device->failures++;
    if (device->failures >= FAILURES_UNTIL_SILENT)
        device->presence = PRESENCE_SILENT;
    if (device->node.values.model != NULL)
        device->trouble = *error;
}

static Moment moment_of(const Device *device, const Channel *channel)
{
    const Sample *samples[CURVE_COUNT] = {&channel->pv, &channel->sp, &channel->out};
    Moment moment = {site_time(device->port->site), .marks = device->marks};
    for (Curve curve = CURVE_PV; curve < CURVE_COUNT; curve++)
        moment.values[curve] = samples[curve]->has_value && device->failures == 0
                                   ? (float)decimal_to_double(samples[curve]->value)
                                   : NAN;
    return moment;
}

Moment site_moment(const Device *device, size_t channel)
{
    Live live;
    live_of(device, &live);
    return moment_of(device, &live.channels[channel - 1]);
}

static void add_to_history(Device *device)
{
    const Port *port = device->port;
    const double patience =
        (double)(LESSER(25 * site_poll_interval(port->site), 5 * POLL_INTERVAL) +
                 3 * port->round_time) /
        SECOND * GREATER(port->site->clock_speed, 1);
    Live live;
    live_of(device, &live);
    for (size_t i = 0; i < live.channel_count; i++) {
        if (device->histories[i] == NULL)
            device->histories[i] = history_new();
        history_add(device->histories[i], moment_of(device, &live.channels[i]), patience);
    }
    const Moment first = moment_of(device, &live.channels[0]);
    if (device->failures == 0)
        program_note(&device->phase, live.segment, first.values[CURVE_SP], first.time, patience);
    /* The time in a hold does not count, so what is left is known only as a bound. */
    if (live.phase == PHASE_HOLD)
        device->phase = (ProgramPhase){true,       live.segment, first.values[CURVE_SP],
                                       first.time, first.time,   .saw_change = false};
    device->marks = 0;
}

static bool lacks_states(const Device *device)
{
    const Values *values = &device->node.values;
    for (size_t i = 0; values->model != NULL && i < values->model->count; i++)
        if (values->model->params[i].role == ROLE_STATUS &&
            values->readings[i].state == READING_UNREAD)
            return true;
    return false;
}

Status poller_poll(Device *device, Error *error)
{
    const Micros start = clock_now();
    const Micros pending = node_reply_pending_until(&device->node);
    if (pending > start) {
        device->next_poll = pending;
        return STATUS_OK;
    }
    const bool has_model = device->node.values.model != NULL;
    const bool was_remembered = device->presence == PRESENCE_REMEMBERED;
    Status status = STATUS_OK;
    if (device->presence != PRESENCE_ANSWERING || !has_model)
        status = identify_again(device, error);
    if (status == STATUS_OK && device->node.values.model != NULL)
        status = device_poll(device, PURPOSE_POLL, false, error);
    /* It is only shown, so a failure here is none of the poll's. */
    if (status == STATUS_OK && device == device->port->site->focus.device && has_model)
        device_read_sales_code(device, PURPOSE_POLL, error);
    if (device->presence == PRESENCE_GONE || status == STATUS_PORT)
        return status;

    if (status == STATUS_OK) {
        device->presence = PRESENCE_ANSWERING;
        device->failures = 0;
        device->polls++;
        device->poll_time = clock_now() - start;
    } else if (status != STATUS_DEFERRED) {
        note_failure(device, error);
    }
    /* From now, not from when it was due: no burst follows a pause. */
    const bool rests = device->presence == PRESENCE_SILENT || (status == STATUS_OK && !has_model);
    device->next_poll = start + (rests ? GREATER(SILENT_INTERVAL, device->port->round_time)
                                 : device->presence == PRESENCE_REMEMBERED
                                     ? POLL_INTERVAL * 3 / 2
                                     : site_poll_interval(device->port->site));
    /* Its states follow as soon as the other remembered devices have their values. */
    if (was_remembered && status == STATUS_OK && lacks_states(device))
        device->next_poll = 0;
    alarms_update(device);
    if (status != STATUS_DEFERRED)
        add_to_history(device);
    if (status != STATUS_DEFERRED && device->port->on_poll != NULL)
        device->port->on_poll(device->port->poll_context, device);
    return status;
}
