/* Everything on the line that is not the awaited reply. */
#include <string.h>

#include "base/memory.h"
#include "bus/wire.h"

bool peer_equal(const Peer *a, const Peer *b)
{
    return a->protocol == b->protocol && a->address == b->address;
}

PeerCounts *bus_counts(Bus *bus, const Peer *peer)
{
    size_t protocol = 0;
    while (protocol + 1 < bus->protocols.count && bus->protocols.items[protocol] != peer->protocol)
        protocol++;
    return &bus->counts[protocol][peer->address];
}

static void remove_debt(Bus *bus, size_t index)
{
    bus->debt_count--;
    memmove(&bus->debts[index], &bus->debts[index + 1], (bus->debt_count - index) * sizeof(Debt));
}

void debts_add(Bus *bus, const Debt *debt)
{
    while (bus->debt_count > 0 &&
           (bus->debt_count == DEBT_LIMIT || bus->debts[0].expires <= debt->sent))
        remove_debt(bus, 0);
    bus->debts[bus->debt_count++] = *debt;
}

static bool owes(const Debt *debt, const Peer *peer)
{
    return peer_equal(&debt->peer, peer) && line_equal(debt->peer.line, peer->line);
}

void debts_pay_oldest(Bus *bus, const Peer *peer)
{
    for (size_t i = 0; i < bus->debt_count; i++) {
        if (owes(&bus->debts[i], peer)) {
            remove_debt(bus, i);
            return;
        }
    }
}

Micros bus_owed_until(const Bus *bus, const Peer *peer)
{
    Micros until = 0;
    for (size_t i = 0; i < bus->debt_count && !peer->protocol->replies_name_request; i++)
        if (owes(&bus->debts[i], peer))
            until = GREATER(until, bus->debts[i].expires);
    return until;
}

const Beacon *bus_beacon(const Bus *bus, const Peer *peer)
{
    for (size_t i = 0; i < bus->beacon_count; i++)
        if (peer_equal(&bus->beacons[i].peer, peer))
            return &bus->beacons[i];
    return NULL;
}

/* Of a part of bus->heard. */
static Micros arrival_of(const Bus *bus, const uint8_t *byte)
{
    return bus->heard_at[byte - bus->heard];
}

static void keep(Frame *frame, Bytes bytes)
{
    frame->length = LESSER(bytes.count, FRAME_LIMIT);
    memcpy(frame->bytes, bytes.bytes, frame->length);
}

static void note_beacon(Bus *bus, const Protocol *protocol, const Overheard *frame, Bytes bytes)
{
    /* Where the adapter read the frame in another family's format, that was luck. */
    Peer peer = {protocol, frame->address, protocol->factory_line, false};
    if (bus->link != NULL && bus->link->line.baud != 0)
        peer.line.baud = bus->link->line.baud;
    if (bus->link != NULL && bus->link->line.data_bits == 8 &&
        bus->link->line.parity != PARITY_NONE)
        peer.line = bus->link->line;
    Beacon *beacon = (Beacon *)bus_beacon(bus, &peer);
    if (beacon == NULL && bus->beacon_count < BEACON_LIMIT) {
        beacon = &bus->beacons[bus->beacon_count++];
        beacon->peer = peer;
    }
    if (beacon != NULL) {
        beacon->heard = arrival_of(bus, bytes.bytes + bytes.count - 1);
        beacon->period = frame->period;
        keep(&beacon->frame, bytes);
    }
}

/* What was found at the start of some bytes. A length of 0 means nothing. */
typedef struct {
    size_t length;
    TraceKind kind;
    const Protocol *protocol;
} Found;

static bool answers(const Debt *debt, Bytes bytes, size_t *length)
{
    return debt->peer.protocol != NULL &&
           debt->peer.protocol->match_reply(&debt->request, bytes, length) == MATCH_WHOLE;
}

static Found find_own(Bus *bus, Bytes bytes)
{
    size_t length = 0;
    /* After another master's request, the next reply is that master's. */
    if (bus->other_request.length > 0)
        return (Found){0};
    for (size_t i = 0; i < bus->debt_count; i++) {
        if (answers(&bus->debts[i], bytes, &length)) {
            const Debt *debt = &bus->debts[i];
            const Protocol *protocol = debt->peer.protocol;
            PeerCounts *counts = bus_counts(bus, &debt->peer);
            counts->late++;
            counts->late_reply_time =
                GREATER(counts->late_reply_time, arrival_of(bus, bytes.bytes) - debt->sent);
            remove_debt(bus, i);
            return (Found){length, TRACE_LATE, protocol};
        }
    }
    if (arrival_of(bus, bytes.bytes) < bus->last.expires && answers(&bus->last, bytes, &length)) {
        bus_counts(bus, &bus->last.peer)->seconds++;
        return (Found){length, TRACE_SECOND, bus->last.peer.protocol};
    }
    return (Found){0};
}

static Found find_frame(Bus *bus, Bytes bytes)
{
    for (size_t i = 0; i < bus->protocols.count; i++) {
        const Protocol *protocol = bus->protocols.items[i];
        Overheard frame = {0};
        if (!protocol->recognise(bytes, &bus->other_request, &frame))
            continue;
        bytes.count = frame.length;
        if (frame.period > 0) {
            note_beacon(bus, protocol, &frame, bytes);
            return (Found){frame.length, TRACE_UNASKED, protocol};
        }
        const Found own = find_own(bus, bytes);
        if (own.length > 0)
            return own;
        keep(&bus->other_request, (Bytes){bytes.bytes, frame.is_request ? frame.length : 0});
        return (Found){frame.length, frame.is_request ? TRACE_OTHER_REQUEST : TRACE_OTHER_REPLY,
                       protocol};
    }
    return (Found){0};
}

static void note_noise(Bus *bus, size_t start, size_t end, Sorted *sorted)
{
    if (end > start)
        wire_trace_heard(bus, TRACE_NOISE, NULL, start, end - start);
    sorted->noise_bytes += end - start;
    bus->noise_bytes += end - start;
}

Sorted heard_sort(Bus *bus, size_t count)
{
    Sorted sorted = {0};
    size_t noise_start = 0;
    for (size_t at = 0; at < count;) {
        const Found found = find_frame(bus, (Bytes){bus->heard + at, count - at});
        if (found.length == 0) {
            at++;
            continue;
        }
        note_noise(bus, noise_start, at, &sorted);
        wire_trace_heard(bus, found.kind, found.protocol, at, found.length);
        sorted.other_requests += found.kind == TRACE_OTHER_REQUEST;
        sorted.second_replies += found.kind == TRACE_SECOND;
        bus->sound_frames++;
        at += found.length;
        noise_start = at;
    }
    note_noise(bus, noise_start, count, &sorted);
    bus->other_requests += sorted.other_requests;
    bus->last_was_clean = bus->last_was_clean && count == 0;
    heard_drop(bus, count);
    return sorted;
}

void bus_sort_heard(Bus *bus)
{
    heard_sort(bus, bus->heard_count);
}

void heard_drop(Bus *bus, size_t count)
{
    bus->heard_count -= count;
    memmove(bus->heard, bus->heard + count, bus->heard_count);
    memmove(bus->heard_at, bus->heard_at + count, bus->heard_count * sizeof(Micros));
}

/*
 * Where the first sound frame ends, or 0. Only so far back that no frame can still be unfinished
 * is anything passed over as noise.
 */
static size_t end_of_first_frame(const Bus *bus)
{
    for (size_t at = 0; at < bus->heard_count && (at == 0 || bus->heard_count - at > FRAME_LIMIT);
         at++) {
        for (size_t i = 0; i < bus->protocols.count; i++) {
            Overheard frame = {0};
            const Bytes rest = {bus->heard + at, bus->heard_count - at};
            /* With bytes after it, a short frame can no longer be the start of a longer one. */
            if (bus->protocols.items[i]->recognise(rest, &bus->other_request, &frame))
                return frame.length + 2 < rest.count ? at + frame.length : 0;
        }
    }
    return 0;
}

Status bus_listen(Bus *bus, LineSettings line, Micros deadline, Error *error)
{
    Status status = line.baud != 0 ? wire_configure(bus, line, error) : STATUS_OK;
    const Micros burst_end = bus->last_activity + wire_byte_timeout(bus);
    if (status == STATUS_OK)
        status =
            wire_receive(bus, bus->heard_count > 0 ? LESSER(deadline, burst_end) : deadline, error);
    /* A busy master leaves no pause, so its frames are taken as they are completed. */
    for (size_t length = end_of_first_frame(bus); length > 0; length = end_of_first_frame(bus))
        heard_sort(bus, length);
    if (status != STATUS_OK || clock_now() >= bus->last_activity + wire_byte_timeout(bus))
        heard_sort(bus, bus->heard_count);
    return status;
}
