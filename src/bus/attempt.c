#include "bus/attempt.h"

#include <string.h>

#include "base/memory.h"
#include "bus/turn.h"
#include "bus/unanswered.h"
#include "bus/wire.h"

enum { LONGEST_NAP = 24 };

static Match match_echo(const Attempt *attempt, Bytes bytes)
{
    const Frame *sent = &attempt->bus->last.frame;
    const uint8_t significant = attempt->peer->line.data_bits == 7 ? 0x7F : 0xFF;
    if (attempt->echoed || attempt->bus->link_type == LINK_MODBUS_TCP ||
        (attempt->request->reply_may_equal && attempt->bus->echo == ECHO_ABSENT))
        return MATCH_NONE;
    for (size_t i = 0; i < LESSER(bytes.count, sent->length); i++)
        if (((bytes.bytes[i] ^ sent->bytes[i]) & significant) != 0)
            return MATCH_NONE;
    return bytes.count < sent->length ? MATCH_PARTIAL : MATCH_WHOLE;
}

/* Takes a frame out of what was heard, after sorting what came before it. */
static size_t take(Attempt *attempt, size_t at, size_t length, TraceKind kind)
{
    Bus *bus = attempt->bus;
    const Sorted before = heard_sort(bus, at);
    attempt->spoiled = attempt->spoiled || before.other_requests > 0;
    wire_trace_heard(bus, kind, attempt->peer->protocol, 0, length);
    heard_drop(bus, length);
    return before.noise_bytes;
}

/*
 * The best that the bytes so far can be. The start of an echo can be a sound reply by chance,
 * so while it may be an echo, it is one: until no more bytes will come.
 */
static Match search(Attempt *attempt, bool no_more, size_t *found_at, size_t *found_length)
{
    Bus *bus = attempt->bus;
    Match best = MATCH_NONE;
    for (size_t at = 0; at < bus->heard_count;) {
        const Bytes bytes = {bus->heard + at, bus->heard_count - at};
        const Match echo = match_echo(attempt, bytes);
        if (echo == MATCH_WHOLE) {
            take(attempt, at, attempt->request->frame.length, TRACE_ECHO);
            attempt->echoed = true;
            bus->echo = ECHO_PRESENT;
            best = MATCH_NONE;
            at = 0;
            continue;
        }
        size_t length = 0;
        const Match match =
            echo == MATCH_PARTIAL && !no_more
                ? MATCH_PARTIAL
                : attempt->peer->protocol->match_reply(&bus->last.frame, bytes, &length);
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

static Status await_reply(Attempt *attempt, Match *match, size_t *at, size_t *length, Error *error)
{
    Bus *bus = attempt->bus;
    const Peer *peer = attempt->peer;
    const size_t expected = attempt->request->reply_length;
    const uint32_t connection = bus->connections;
    for (;;) {
        const Micros window_end = attempt->wire_end + turn_window(attempt, peer->doubtful);
        const Micros latest = window_end + 2 * SECOND + 2 * line_time(peer->line, FRAME_LIMIT);
        const Micros deadline =
            *match == MATCH_PARTIAL
                ? GREATER(window_end, bus->last_activity + wire_byte_timeout(bus))
                : window_end;
        const size_t before = bus->heard_count;
        Status status = wire_receive(bus, deadline, error);
        if (status == STATUS_OK)
            status = waiter_check_stop(bus->waiter, attempt->request->purpose, error);
        if (status != STATUS_OK)
            return status;
        const Micros now = bus->heard_count > before ? bus->last_heard : clock_now();
        attempt->cut_off = bus->connections != connection;
        const bool no_more =
            (bus->heard_count == before && now >= deadline) || now >= latest || attempt->cut_off;
        *match = search(attempt, no_more, at, length);
        if (*match == MATCH_WHOLE || no_more)
            return STATUS_OK;
        /* What else has come can tell how long this gateway takes. */
        if (bus->link_type == LINK_MODBUS_TCP) {
            if (*match == MATCH_DAMAGED)
                return STATUS_OK;
            heard_sort_whole_frames(bus);
        }
        /* Waking for every byte of a long reply would cost more than all the rest. */
        else if (*match == MATCH_PARTIAL && bus->heard_count + 1 < expected)
            wire_pause(bus,
                       line_time(peer->line, LESSER(expected - bus->heard_count - 1, LONGEST_NAP)));
    }
}

/* Two devices at one address both answer, and the second may be the slower. */
static Status await_second_reply(Attempt *attempt, Error *error)
{
    Bus *bus = attempt->bus;
    const Purpose purpose = attempt->request->purpose;
    const Micros window_end = attempt->wire_end + turn_window(attempt, true);
    Status status = STATUS_OK;
    while (status == STATUS_OK && clock_now() < window_end) {
        status = wire_receive(bus, window_end, error);
        if (status == STATUS_OK)
            status = waiter_check_stop(bus->waiter, purpose, error);
    }
    if (status == STATUS_OK && bus->heard_count > 0)
        status = wire_await_quiet(bus, 0, purpose, error);
    /* Through a gateway it may be another client's, and puts the round in doubt like any such. */
    attempt->doubled =
        heard_sort(bus, bus->heard_count).second_replies > 0 &&
        (bus->link_type == LINK_TERMINAL || attempt->peer->protocol->replies_name_request);
    if (status == STATUS_OK && attempt->doubled)
        return FAIL(error, STATUS_GARBLED,
                    "two devices answer at address %u; give each an address of its own",
                    attempt->peer->address);
    if (status == STATUS_OK)
        peer_record(bus, attempt->peer)->may_be_doubled = false;
    return status;
}

static void note_reply(const Attempt *attempt, Micros began)
{
    Bus *bus = attempt->bus;
    PeerRecord *record = peer_record(bus, attempt->peer);
    record->counts.replies++;
    record->counts.reply_time = GREATER(began - attempt->wire_end, 0);
    const Micros taken = bus->last_heard - attempt->wire_end +
                         line_time(attempt->peer->line, attempt->request->frame.length);
    record->exchange_time =
        GREATER(LESSER(taken, 2 * turn_window(attempt, false)), record->exchange_time * 15 / 16);
    bus->last_was_clean = true;
}

static Status accept_reply(Attempt *attempt, size_t at, size_t length, Frame *reply, Error *error)
{
    Bus *bus = attempt->bus;
    const Protocol *protocol = attempt->peer->protocol;
    const Micros began = bus->heard_at[at];
    reply->length = length;
    memcpy(reply->bytes, bus->heard + at, length);
    /* More noise than a stray byte may have been a damaged echo. */
    if (take(attempt, at, length, TRACE_REPLY) <= STRAY_BYTES && !attempt->echoed)
        bus->echo = ECHO_ABSENT;
    if (attempt->spoiled)
        return FAIL(error, STATUS_GARBLED, "another master is using the bus; stop it first");
    unanswered_settle_last(bus);
    bus->sound_frames++;
    bus->has_served = true;
    if (protocol->remove_number != NULL)
        protocol->remove_number(reply);
    const char *absence = protocol->absence != NULL ? protocol->absence(reply) : NULL;
    if (absence != NULL) {
        bus->tells_absence = true;
        bus_counts(bus, attempt->peer)->timeouts++;
        return FAIL(error, STATUS_TIMEOUT, "no reply: %s; check the address and wiring", absence);
    }
    note_reply(attempt, began);
    return bus->last.kind == REQUEST_IDENTIFY && bus->link_type != LINK_MODBUS_TCP
               ? await_second_reply(attempt, error)
               : STATUS_OK;
}

static Status explain_failure(Attempt *attempt, Match match, size_t at, size_t length, Error *error)
{
    Bus *bus = attempt->bus;
    const Peer *peer = attempt->peer;
    const bool sets_format = bus->link_type == LINK_TERMINAL || bus->link_type == LINK_RFC2217;
    if (match == MATCH_DAMAGED) {
        take(attempt, at, length, TRACE_DAMAGED);
        if (attempt->echoed || bus->echo == ECHO_ABSENT)
            unanswered_settle_last(bus);
    }
    const Status status = bus->heard_count > 0
                              ? wire_await_quiet(bus, 0, attempt->request->purpose, error)
                              : STATUS_OK;
    const Sorted rest = heard_sort(bus, bus->heard_count);
    if (status != STATUS_OK)
        return status;
    if (match == MATCH_DAMAGED || rest.noise_bytes > STRAY_BYTES) {
        bus_counts(bus, peer)->damaged++;
        if (!sets_format)
            return FAIL(error, STATUS_GARBLED,
                        "garbled replies on %s: two devices may share address %u, or the gateway's "
                        "baud rate, format or protocol is wrong",
                        bus->port, peer->address);
        return FAIL(error, STATUS_GARBLED,
                    "garbled replies at %s: two devices may share address %u, or the baud rate or "
                    "format is wrong (try --line)",
                    line_text(peer->line).text, peer->address);
    }
    bus_counts(bus, peer)->timeouts += !peer->is_guessed_at;
    wire_trace(bus, TRACE_SILENCE, peer->protocol, (Bytes){0});
    if (bus_counts(bus, peer)->replies > 0 && attempt->pause < 2 * SECOND)
        return FAIL(error, STATUS_TIMEOUT,
                    "no reply on %s, though it has only just answered; check the wiring, or try "
                    "--gap or --timeout",
                    bus->port);
    if (!sets_format)
        return FAIL(error, STATUS_TIMEOUT,
                    "no reply on %s; check the address and wiring, or try --timeout", bus->port);
    return FAIL(error, STATUS_TIMEOUT,
                "no reply on %s at %s; check the address and wiring, or try --line or --timeout",
                bus->port, line_text(peer->line).text);
}

static Status send_request(Attempt *attempt, Error *error)
{
    Bus *bus = attempt->bus;
    const Peer *peer = attempt->peer;
    const Micros now = clock_now();
    Sent *sent = &bus->last;
    attempt->pause = GREATER(now - bus->last_heard, 1);
    attempt->wire_end = now + (bus->link_type != LINK_MODBUS_TCP
                                   ? line_time(peer->line, attempt->request->frame.length)
                                   : 0);
    *sent = (Sent){*peer, attempt->request->frame, attempt->request->kind, attempt->wire_end};
    PeerRecord *record = peer_record(bus, peer);
    if (sent->kind == REQUEST_READ && record->may_be_doubled)
        sent->kind = REQUEST_IDENTIFY;
    record->may_be_doubled = record->may_be_doubled || sent->kind == REQUEST_CONFIRM;
    bus->requests++;
    if (peer->protocol->add_number != NULL)
        peer->protocol->add_number(&sent->frame, (uint16_t)bus->requests);
    bus->last_was_clean = false;
    bus->last_activity = attempt->wire_end;
    bus_counts(bus, peer)->requests++;
    unanswered_add(bus, sent);
    wire_trace(bus, TRACE_SENT, peer->protocol, frame_bytes(&sent->frame));
    return wire_send(bus, &sent->frame, error);
}

Status attempt_run(Attempt *attempt, Frame *reply, Error *error)
{
    Bus *bus = attempt->bus;
    Match match = MATCH_NONE;
    size_t at = 0;
    size_t length = 0;
    Status status = turn_await(attempt, error);
    const bool follows_own_reply =
        bus->last_was_clean && peer_equal(&bus->last.peer, attempt->peer);
    if (status == STATUS_OK)
        status = send_request(attempt, error);
    if (status == STATUS_OK)
        status = await_reply(attempt, &match, &at, &length, error);
    if (status != STATUS_OK)
        return status;
    if (match != MATCH_WHOLE)
        return explain_failure(attempt, match, at, length, error);
    status = accept_reply(attempt, at, length, reply, error);
    PeerRecord *record = peer_record(bus, attempt->peer);
    if (status == STATUS_OK && follows_own_reply &&
        (record->proven_pause == 0 || attempt->pause < record->proven_pause))
        record->proven_pause = attempt->pause;
    return status;
}
