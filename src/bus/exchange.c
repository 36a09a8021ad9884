#include <string.h>

#include "base/memory.h"
#include "bus/wire.h"

enum { USER_TRIES = 3, BACKGROUND_TRIES = 2, STRAY_BYTES = 2, LONGEST_NAP = 24 };
static const Micros BEACON_MARGIN = 100 * MILLISECOND;
static const Micros OTHER_MASTERS_WINDOW = 200 * MILLISECOND;
static const Micros FIRST_LISTEN = 25 * MILLISECOND;

typedef struct {
    Bus *bus;
    const Peer *peer;
    const Request *request;
    Micros wire_end; /* when the request's last bit left */
    bool echoed;
    bool spoiled; /* another master spoke, so the reply may be its */
    bool doubled;
} Exchange;

static Micros window_of(const Exchange *exchange, bool short_window)
{
    const Bus *bus = exchange->bus;
    const Peer *peer = exchange->peer;
    const Micros latency = bus->link != NULL ? bus->link->latency : 0;
    /* A gateway may hold a reply back until it is whole. */
    const Micros whole = short_window && latency == 0
                             ? 0
                             : latency + line_time(peer->line, exchange->request->reply_length);
    if (bus->options.window > 0)
        return bus->options.window + whole;
    return (short_window ? peer->protocol->probe_window : peer->protocol->reply_window) + whole;
}

/*
 * Most replies do not say what they answer. So a device that still owes one is asked nothing new
 * until it has come or is past hope: it could pass for the answer to the new request.
 */
static Status await_debts(const Exchange *exchange, Error *error)
{
    Bus *bus = exchange->bus;
    Status status = STATUS_OK;
    while (status == STATUS_OK && bus_owed_until(bus, exchange->peer) > clock_now()) {
        if (exchange->request->purpose == PURPOSE_POLL)
            return FAIL(error, STATUS_DEFERRED, "a late reply is still awaited");
        status = bus_listen(bus, exchange->peer->line, bus_owed_until(bus, exchange->peer), error);
        if (status == STATUS_OK)
            status = waiter_check_turn(bus->waiter, exchange->request->purpose, error);
    }
    return status;
}

static Status keep_clear_of(const Exchange *exchange, const Beacon *beacon, Error *error)
{
    Bus *bus = exchange->bus;
    const Micros heard = beacon->heard;
    const Micros now = clock_now();
    const Micros missed = (now - heard - BEACON_MARGIN) / beacon->period;
    const Micros ends = heard + (missed + 1) * beacon->period;
    const Micros starts = ends - line_time(beacon->peer.line, beacon->frame.length);
    const Request *request = exchange->request;
    const Micros needed =
        window_of(exchange, exchange->peer->doubtful) +
        line_time(exchange->peer->line, request->frame.length + request->reply_length);
    if (missed > 2 || now + needed + BEACON_MARGIN < starts)
        return STATUS_OK;
    Status status = STATUS_OK;
    while (status == STATUS_OK && beacon->heard == heard &&
           clock_now() < ends + 2 * BEACON_MARGIN) {
        status = bus_listen(bus, beacon->peer.line, ends + 2 * BEACON_MARGIN, error);
        if (status == STATUS_OK)
            status = waiter_check_stop(bus->waiter, exchange->request->purpose, error);
    }
    return status;
}

static Micros quiet_needed(const Exchange *exchange)
{
    const Bus *bus = exchange->bus;
    const Peer *peer = exchange->peer;
    const Protocol *before = bus->last.peer.protocol;
    Micros quiet = GREATER(peer->protocol->gap, line_time(peer->line, 7) / 2);
    quiet = GREATER(quiet, bus->options.gap);
    quiet = GREATER(quiet, before != NULL ? before->gap : FIRST_LISTEN);
    if (!bus->last_was_clean || !peer_equal(&bus->last.peer, peer))
        quiet = GREATER(quiet, peer->protocol->recovery);
    return bus->other_request.length > 0 ? GREATER(quiet, OTHER_MASTERS_WINDOW) : quiet;
}

static Status await_turn(const Exchange *exchange, Error *error)
{
    Bus *bus = exchange->bus;
    Status status = STATUS_OK;
    for (size_t i = 0; status == STATUS_OK && i < bus->beacon_count; i++)
        status = keep_clear_of(exchange, &bus->beacons[i], error);
    if (status == STATUS_OK)
        status = wire_configure(bus, exchange->peer->line, error);
    /* What was heard can call for a longer silence. */
    for (Micros quiet = 0; status == STATUS_OK && quiet < quiet_needed(exchange);) {
        quiet = quiet_needed(exchange);
        status = wire_await_quiet(bus, quiet, exchange->request->purpose, error);
        heard_sort(bus, bus->heard_count);
    }
    bus->other_request.length = 0;
    return status;
}

static Match match_echo(const Exchange *exchange, Bytes bytes)
{
    const Frame *sent = &exchange->request->frame;
    const uint8_t significant = exchange->peer->line.data_bits == 7 ? 0x7F : 0xFF;
    if (exchange->echoed ||
        (exchange->request->reply_may_equal && exchange->bus->echo == ECHO_ABSENT))
        return MATCH_NONE;
    for (size_t i = 0; i < LESSER(bytes.count, sent->length); i++)
        if (((bytes.bytes[i] ^ sent->bytes[i]) & significant) != 0)
            return MATCH_NONE;
    return bytes.count < sent->length ? MATCH_PARTIAL : MATCH_WHOLE;
}

/* Takes a frame out of what was heard, after sorting what came before it. */
static size_t take(Exchange *exchange, size_t at, size_t length, TraceKind kind)
{
    Bus *bus = exchange->bus;
    const Sorted before = heard_sort(bus, at);
    exchange->spoiled = exchange->spoiled || before.other_requests > 0;
    wire_trace_heard(bus, kind, exchange->peer->protocol, 0, length);
    heard_drop(bus, length);
    return before.noise_bytes;
}

/*
 * The best that the bytes so far can be. The start of an echo can be a sound reply by chance,
 * so while it may be an echo, it is one: until no more bytes will come.
 */
static Match search(Exchange *exchange, bool no_more, size_t *found_at, size_t *found_length)
{
    Bus *bus = exchange->bus;
    Match best = MATCH_NONE;
    for (size_t at = 0; at < bus->heard_count;) {
        const Bytes bytes = {bus->heard + at, bus->heard_count - at};
        const Match echo = match_echo(exchange, bytes);
        if (echo == MATCH_WHOLE) {
            take(exchange, at, exchange->request->frame.length, TRACE_ECHO);
            exchange->echoed = true;
            bus->echo = ECHO_PRESENT;
            best = MATCH_NONE;
            at = 0;
            continue;
        }
        size_t length = 0;
        const Match match =
            echo == MATCH_PARTIAL && !no_more
                ? MATCH_PARTIAL
                : exchange->peer->protocol->match_reply(&exchange->request->frame, bytes, &length);
        if (match == MATCH_WHOLE || (match == MATCH_DAMAGED && best != MATCH_DAMAGED)) {
            *found_at = at;
            *found_length = length;
        }
        if (match == MATCH_WHOLE)
            return match;
        if ((match == MATCH_PARTIAL && !no_more) || (match == MATCH_DAMAGED && best == MATCH_NONE))
            best = match;
        at++;
    }
    return best;
}

static Status await_reply(Exchange *exchange, Match *match, size_t *at, size_t *length,
                          Error *error)
{
    Bus *bus = exchange->bus;
    const Micros window_end = exchange->wire_end + window_of(exchange, exchange->peer->doubtful);
    const Micros latest =
        window_end + 2 * SECOND + 2 * line_time(exchange->peer->line, FRAME_LIMIT);
    for (Micros deadline = window_end;;) {
        const size_t before = bus->heard_count;
        Status status = wire_receive(bus, deadline, error);
        if (status == STATUS_OK)
            status = waiter_check_stop(bus->waiter, exchange->request->purpose, error);
        if (status != STATUS_OK)
            return status;
        const Micros now = clock_now();
        const bool no_more = (bus->heard_count == before && now >= deadline) || now >= latest;
        *match = search(exchange, no_more, at, length);
        if (*match == MATCH_WHOLE || no_more)
            return STATUS_OK;
        deadline = *match == MATCH_PARTIAL
                       ? GREATER(window_end, bus->last_activity + wire_byte_timeout(bus))
                       : window_end;
        /* Waking for every byte of a long reply would cost more than all the rest. */
        if (*match == MATCH_PARTIAL && bus->heard_count + 1 < exchange->request->reply_length)
            wire_pause(bus, line_time(exchange->peer->line,
                                      LESSER(exchange->request->reply_length - bus->heard_count - 1,
                                             LONGEST_NAP)));
    }
}

/* Two devices at one address both answer, and the second may be the slower. */
static Status await_second_reply(Exchange *exchange, Error *error)
{
    Bus *bus = exchange->bus;
    const Micros window_end = exchange->wire_end + window_of(exchange, true);
    Status status = STATUS_OK;
    while (status == STATUS_OK && clock_now() < window_end) {
        status = wire_receive(bus, window_end, error);
        if (status == STATUS_OK)
            status = waiter_check_stop(bus->waiter, exchange->request->purpose, error);
    }
    if (status == STATUS_OK && bus->heard_count > 0)
        status = wire_await_quiet(bus, 0, exchange->request->purpose, error);
    exchange->doubled = heard_sort(bus, bus->heard_count).second_replies > 0;
    if (status == STATUS_OK && exchange->doubled)
        return FAIL(error, STATUS_GARBLED,
                    "two devices answer at address %u; give each an address of its own",
                    exchange->peer->address);
    return status;
}

static Status accept_reply(Exchange *exchange, size_t at, size_t length, Frame *reply, Error *error)
{
    Bus *bus = exchange->bus;
    PeerCounts *counts = bus_counts(bus, exchange->peer);
    const Micros began = bus->heard_at[at];
    reply->length = length;
    memcpy(reply->bytes, bus->heard + at, length);
    /* More noise than a stray byte may have been a damaged echo. */
    if (take(exchange, at, length, TRACE_REPLY) <= STRAY_BYTES && !exchange->echoed)
        bus->echo = ECHO_ABSENT;
    if (exchange->spoiled)
        return FAIL(error, STATUS_GARBLED, "another master is using the bus; stop it first");
    debts_pay_oldest(bus, exchange->peer);
    bus->sound_frames++;
    bus->last_was_clean = true;
    counts->replies++;
    counts->reply_time = GREATER(began - exchange->wire_end, 0);
    return exchange->request->kind == REQUEST_IDENTIFY ? await_second_reply(exchange, error)
                                                       : STATUS_OK;
}

static Status explain_failure(Exchange *exchange, Match match, size_t at, size_t length,
                              Error *error)
{
    Bus *bus = exchange->bus;
    const Peer *peer = exchange->peer;
    if (match == MATCH_DAMAGED) {
        take(exchange, at, length, TRACE_DAMAGED);
        if (exchange->echoed || bus->echo == ECHO_ABSENT)
            debts_pay_oldest(bus, peer);
    }
    const Status status = bus->heard_count > 0
                              ? wire_await_quiet(bus, 0, exchange->request->purpose, error)
                              : STATUS_OK;
    const Sorted rest = heard_sort(bus, bus->heard_count);
    if (status != STATUS_OK)
        return status;
    if (match == MATCH_DAMAGED || rest.noise_bytes > STRAY_BYTES) {
        bus_counts(bus, peer)->damaged++;
        return FAIL(error, STATUS_GARBLED,
                    "garbled replies at %s: two devices may share address %u, or the baud rate or "
                    "format is wrong (try --line)",
                    line_text(peer->line).text, peer->address);
    }
    bus_counts(bus, peer)->timeouts++;
    wire_trace(bus, TRACE_SILENCE, peer->protocol, (Bytes){0});
    return FAIL(error, STATUS_TIMEOUT,
                "no reply on %s at %s; check the address and wiring, or try --line or --timeout",
                bus->port, line_text(peer->line).text);
}

static Status try_once(Exchange *exchange, Frame *reply, Error *error)
{
    Bus *bus = exchange->bus;
    const Peer *peer = exchange->peer;
    const Frame *frame = &exchange->request->frame;
    Status status = await_turn(exchange, error);
    if (status != STATUS_OK)
        return status;

    const Micros now = clock_now();
    exchange->wire_end = now + line_time(peer->line, frame->length);
    bus->last = (Debt){*peer, *frame, exchange->wire_end, exchange->wire_end + bus->late_horizon};
    bus->last_was_clean = false;
    bus->last_activity = exchange->wire_end;
    bus_counts(bus, peer)->requests++;
    debts_add(bus, &bus->last);
    wire_trace(bus, TRACE_SENT, peer->protocol, frame_bytes(frame));
    status = wire_send(bus, frame, error);

    Match match = MATCH_NONE;
    size_t at = 0;
    size_t length = 0;
    if (status == STATUS_OK)
        status = await_reply(exchange, &match, &at, &length, error);
    if (status != STATUS_OK)
        return status;
    return match == MATCH_WHOLE ? accept_reply(exchange, at, length, reply, error)
                                : explain_failure(exchange, match, at, length, error);
}

Status bus_exchange(Bus *bus, const Peer *peer, const Request *request, Frame *reply, Error *error)
{
    const bool is_write = request->kind == REQUEST_WRITE;
    if (is_write && (bus->options.read_only || request->purpose != PURPOSE_WRITE))
        return FAIL(error, STATUS_INVALID, "read-only: nothing is written");
    const Exchange fresh = {.bus = bus, .peer = peer, .request = request};
    Status status = waiter_check_turn(bus->waiter, request->purpose, error);
    if (status == STATUS_OK)
        status = await_debts(&fresh, error);
    if (status != STATUS_OK)
        return status;

    const int tries = is_write                           ? 1
                      : request->purpose == PURPOSE_POLL ? BACKGROUND_TRIES
                                                         : USER_TRIES;
    for (int tried = 1;; tried++) {
        Exchange exchange = fresh;
        status = try_once(&exchange, reply, error);
        const bool worth_another = (status == STATUS_GARBLED && !exchange.doubled) ||
                                   (status == STATUS_TIMEOUT && !peer->doubtful);
        if (!worth_another || tried == tries)
            return status;
        if (waiter_check_turn(bus->waiter, request->purpose, error) != STATUS_OK)
            return STATUS_DEFERRED;
        bus_counts(bus, peer)->retries++;
    }
}
