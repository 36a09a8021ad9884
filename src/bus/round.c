#include "bus/round.h"

#include "base/memory.h"
#include "bus/wire.h"

/* Another client may poll only every few seconds. */
static const Micros MEMORY = 10 * SECOND;
/* Most poll once a second, as thermcon does. */
static const Micros LISTEN_BEFORE_WRITING = 1200 * MILLISECOND;
/* More than a delayed acknowledgement can hold a reply up. */
static const Micros JITTER = 70 * MILLISECOND;

static bool is_recent(Micros instant)
{
    return instant != 0 && clock_now() - instant < MEMORY;
}

bool round_has_strays(const Bus *bus)
{
    return bus->link_type != LINK_MODBUS_TCP && is_recent(bus->others.last_stray);
}

Sharing round_sharing(const Bus *bus, const Peer *peer)
{
    if (peer->protocol->replies_name_request)
        return SHARING_NONE;
    if (round_has_strays(bus) || is_recent(bus->others.last_request))
        return SHARING_SEEN;
    return bus->link_type != LINK_TERMINAL ? SHARING_POSSIBLE : SHARING_NONE;
}

Round round_begin(const Bus *bus)
{
    return (Round){bus->requests};
}

Status round_doubt(const Bus *bus, Error *error)
{
    if (round_has_strays(bus))
        return FAIL(error, STATUS_DOUBTFUL,
                    "replies come that were not asked for: another program is using %s, or two "
                    "devices share an address; stop it first",
                    bus->port);
    return FAIL(error, STATUS_DOUBTFUL,
                "the replies on %s are out of step, so none is used; stop any other program on it, "
                "or try --timeout",
                bus->port);
}

static bool is_in_doubt(const Bus *bus, Round round)
{
    return bus->others.doubt_up_to > round.requests_before;
}

Status round_end(Bus *bus, Round round, const Peer *peer, Purpose purpose, Error *error)
{
    if (peer->protocol->replies_name_request || bus->requests == round.requests_before)
        return STATUS_OK;
    const Sharing sharing = round_sharing(bus, peer);
    const bool may_be_shared = sharing != SHARING_NONE;
    const Micros usual_turn = peer_record(bus, peer)->exchange_time * 3 / 2 + JITTER;
    const Micros longest_turn =
        usual_turn + (bus->options.window > 0 ? bus->options.window : peer->protocol->reply_window);
    const Micros turn = sharing == SHARING_SEEN ? longest_turn : usual_turn;
    const uint64_t noise_before = bus->noise_bytes;
    Status status = STATUS_OK;
    for (const Micros end = bus->last_heard + turn;
         may_be_shared && status == STATUS_OK && clock_now() < end;) {
        status = bus_listen(bus, (LineSettings){0}, end, error);
        if (status == STATUS_OK)
            status = waiter_check_stop(bus->waiter, purpose, error);
    }
    if (status == STATUS_OK && bus->heard_count > STRAY_BYTES) {
        status = wire_await_quiet(bus, 0, purpose, error);
        bus_sort_heard(bus);
    }
    /* Noise may have been our own reply, damaged. */
    const bool is_noisy = may_be_shared && bus->noise_bytes - noise_before > STRAY_BYTES;
    if (status != STATUS_OK || (!is_noisy && !is_in_doubt(bus, round)))
        return status;
    /* The next round must not begin one reply behind. */
    status = wire_await_quiet(bus, longest_turn, purpose, error);
    bus_sort_heard(bus);
    return status == STATUS_OK || status == STATUS_GARBLED ? round_doubt(bus, error) : status;
}

Status round_check_alone(Bus *bus, Purpose purpose, Error *error)
{
    const bool can_hide_others = bus->link_type == LINK_RAW_TCP || bus->link_type == LINK_RFC2217;
    const Status status =
        can_hide_others
            ? bus_pause(bus, bus->first_connected + LISTEN_BEFORE_WRITING, purpose, error)
            : STATUS_OK;
    if (status != STATUS_OK || !round_has_strays(bus))
        return status;
    round_doubt(bus, error);
    return FAIL(error, STATUS_DOUBTFUL, "nothing is written while %s", error->text);
}
