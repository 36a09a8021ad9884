#include "sim/line.h"

#include <string.h>

#include "base/crc.h"
#include "base/random.h"
#include "drivers/modbus/ascii_codec.h"
#include "drivers/modbus/codec.h"
#include "drivers/modbus/driver.h"
#include "drivers/modbus/tcp_codec.h"
#include "sim/slowness.h"

enum { PIECE_LENGTH = 4, OUTGOING_LIMIT = 16384, NOISE_LENGTH = 9, TLK_ACTUAL_VALUE = 0x0200 };

/* A device forgets a request that pauses this long. */
static const Micros REQUEST_PATIENCE = 100 * MILLISECOND;
static const Micros TWIN_PAUSE = 2 * MILLISECOND;

static bool happens(Sim *sim, double percent)
{
    return percent > 0 && random_below(&sim->random, 1000000) < percent * 10000;
}

static Micros wire_time(const Sim *sim, LineSettings line, size_t characters)
{
    return sim->faults.paced ? line_time(line, characters) : 0;
}

/* Returns when the last byte is out. */
static Micros queue(Sim *sim, Bytes bytes, LineSettings line, Micros start, Micros piece_pause)
{
    Micros due = start;
    for (size_t i = 0; i < bytes.count && sim->outgoing_count < OUTGOING_LIMIT; i++) {
        due = start + wire_time(sim, line, i + 1) + (Micros)(i / PIECE_LENGTH) * piece_pause;
        sim->outgoing = memory_extend(sim->outgoing, sim->outgoing_count, sizeof(Outgoing));
        size_t place = sim->outgoing_count++;
        for (; place > 0 && sim->outgoing[place - 1].due > due; place--)
            sim->outgoing[place] = sim->outgoing[place - 1];
        sim->outgoing[place] = (Outgoing){due, bytes.bytes[i]};
    }
    return due;
}

/* A pty tells only its speed, so a wrong format goes unnoticed. */
static bool is_in_tune(const Sim *sim, const SimDevice *device)
{
    return sim->pty.master < 0 || pty_baud(&sim->pty) == device->line.baud;
}

static bool understands(const Sim *sim, const SimDevice *device, Bytes request)
{
    for (size_t i = 0; sim->faults.eight_bits && device->line.data_bits == 7 && i < request.count;
         i++)
        if (request.bytes[i] != line_with_parity(device->line, request.bytes[i]))
            return false;
    return !device->faults[FAULT_SILENT] && is_in_tune(sim, device);
}

static void disturb(Sim *sim, const SimDevice *device, Frame *reply, bool damaged)
{
    for (size_t i = 0; i < reply->length; i++) {
        if (sim->faults.eight_bits && device->line.data_bits == 7)
            reply->bytes[i] = line_with_parity(device->line, reply->bytes[i]);
        if (device->faults[FAULT_TWIN] && i % 3 == 2)
            reply->bytes[i] = (uint8_t)random_below(&sim->random, 256);
    }
    if (damaged)
        reply->bytes[random_below(&sim->random, reply->length)] ^=
            (uint8_t)(1U << random_below(&sim->random, 5));
    if (sim->faults.strays) {
        memmove(reply->bytes + 1, reply->bytes, reply->length);
        reply->bytes[0] = 0x00;
        reply->bytes[reply->length + 1] = 0xFF;
        reply->length += 2;
    }
}

static void answer_no_target(Bytes request, Frame *frame)
{
    rtu_encode(&(RtuMessage){false, request.bytes[0], request.bytes[1] & 0x7FU,
                             .exception = MODBUS_NO_TARGET},
               frame);
}

/* As the client gets it. To a Modbus TCP gateway, a damaged reply is none. */
static void pass_on(const Sim *sim, const Frame *sound, Frame *frame)
{
    if (!sim->speaks_modbus_tcp)
        return;
    if (!crc_holds(frame->bytes, frame->length))
        answer_no_target(frame_bytes(sound), frame);
    mbap_wrap(frame, sim->transaction);
}

/* An earlier reply stands for another client's. Returns when ours can follow. */
static Micros send_foreign(Sim *sim, const SimDevice *device, Bytes request, const Frame *own,
                           Micros start)
{
    Frame asked = {.length = request.count};
    memcpy(asked.bytes, request.bytes, request.count);
    Frame foreign = *own;
    for (size_t i = 0; i < LESSER(sim->reply_total, RECENT_REPLIES); i++) {
        const Frame *other = &sim->recent_replies[i];
        size_t length = 0;
        if (device->family->driver->protocol->match_reply(&asked, frame_bytes(other), &length) ==
                MATCH_WHOLE &&
            memcmp(other->bytes, own->bytes, LESSER(length, own->length)) != 0)
            foreign = *other;
    }
    if (sim->speaks_modbus_tcp)
        mbap_wrap(&foreign, (uint16_t)~sim->transaction);
    sim->counts.foreign++;
    return queue(sim, frame_bytes(&foreign), device->line, start, 0) +
           GREATER(device->delay, TWIN_PAUSE);
}

static void send_from(Sim *sim, SimDevice *device, Frame *frame, Micros start)
{
    const LineFaults *faults = &sim->faults;
    const bool lost = happens(sim, faults->lost + (sim->faults.is_disturbed ? 20 : 0));
    const bool damaged =
        !lost && happens(sim, faults->damaged + (sim->faults.is_disturbed ? 20 : 0));
    const bool late = !lost && !damaged && happens(sim, faults->late);
    sim->counts.spoiled += lost || damaged || late;
    if (lost)
        return;
    if (start >= sim->stalled_until && happens(sim, faults->stalled)) {
        sim->stalled_until = start + faults->stalled_for;
        sim->counts.stalls++;
    }
    const Frame sound = *frame;
    disturb(sim, device, frame, damaged);
    pass_on(sim, &sound, frame);
    start += late ? faults->late_by : 0;
    const Micros end = queue(sim, frame_bytes(frame), device->line, start, faults->piece_pause);
    if (device->faults[FAULT_SLOW_TWIN])
        queue(sim, frame_bytes(frame), device->line, end + TWIN_PAUSE, 0);
    if (!late) {
        sim->sending_from = start;
        sim->sending_until = end;
        if (device->slow.deaf_for > 0)
            device->slow.deaf_until = GREATER(device->slow.deaf_until, end + device->slow.deaf_for);
    }
}

static void answer_for_absent(Sim *sim, const Protocol *protocol, Bytes request, Micros heard)
{
    const LineSettings line = protocol->factory_line;
    Frame frame = {.length = NOISE_LENGTH};
    if ((sim->faults.gateway || sim->speaks_modbus_tcp) && protocol == &MODBUS_PROTOCOL &&
        !ascii_begins(request)) {
        answer_no_target(request, &frame);
        pass_on(sim, &frame, &frame);
        queue(sim, frame_bytes(&frame), line, heard, 0);
    } else if (sim->faults.noisy) {
        for (size_t i = 0; i < frame.length; i++)
            frame.bytes[i] = (uint8_t)(0xE0U | random_below(&sim->random, 32));
        queue(sim, frame_bytes(&frame), line, heard, 0);
    }
}

static void serve(Sim *sim, const Protocol *protocol, Bytes request, Micros start)
{
    for (size_t i = 0; i < sim->device_count; i++) {
        SimDevice *device = sim->devices[i];
        Frame reply = {.length = 0};
        if (device->family->driver->protocol != protocol || !understands(sim, device, request))
            continue;
        const Asked asked = slowness_answer(device, request, &reply);
        if (asked == ASKED_NOT)
            continue;
        device->writes += asked == ASKED_TO_WRITE;
        sim->counts.wire_time +=
            line_time(device->line, request.count + reply.length) + device->delay;
        if (reply.length == 0 ||
            (asked == ASKED_TO_WRITE && device->faults[FAULT_LOSES_WRITE_REPLIES]))
            return;
        start += wire_time(sim, device->line, request.count) + device->delay;
        if (happens(sim, sim->faults.foreign))
            start = send_foreign(sim, device, request, &reply, start);
        if (sim->faults.foreign > 0)
            sim->recent_replies[sim->reply_total++ % RECENT_REPLIES] = reply;
        send_from(sim, device, &reply, start);
        return;
    }
    answer_for_absent(sim, protocol, request, start);
}

/* As serve_next. Bytes that are no Modbus TCP are dropped. */
static size_t serve_next_numbered(Sim *sim, Micros now)
{
    Frame request;
    size_t length = 0;
    const Match match = mbap_unwrap((Bytes){sim->incoming, sim->incoming_count}, &request,
                                    &sim->transaction, &length);
    if (match != MATCH_WHOLE)
        return match == MATCH_PARTIAL ? 0 : sim->incoming_count;
    sim->counts.requests++;
    serve(sim, &MODBUS_PROTOCOL, frame_bytes(&request), now);
    return length;
}

/* Returns how many bytes were used up, which is 0 while no request is whole. */
static size_t serve_next(Sim *sim, Micros now)
{
    if (sim->speaks_modbus_tcp)
        return serve_next_numbered(sim, now);
    const Protocols protocols = driver_protocols();
    const Frame none = {.length = 0};
    for (size_t at = 0; at < sim->incoming_count; at++) {
        for (size_t i = 0; i < protocols.count; i++) {
            Overheard frame = {0};
            const Bytes rest = {sim->incoming + at, sim->incoming_count - at};
            if (!protocols.items[i]->recognise(rest, &none, &frame) || !frame.is_request)
                continue;
            const Micros end = now + wire_time(sim, protocols.items[i]->factory_line, frame.length);
            sim->counts.requests++;
            sim->counts.collisions += end > sim->sending_from && now < sim->sending_until;
            serve(sim, protocols.items[i], (Bytes){rest.bytes, frame.length}, now);
            return at + frame.length;
        }
    }
    return 0;
}

void line_take_bytes(Sim *sim, Bytes bytes)
{
    const Micros now = clock_now();
    if (sim->faults.echoes && !sim->speaks_modbus_tcp)
        queue(sim, bytes, (LineSettings){0}, now, 0);
    if ((now - sim->last_incoming > REQUEST_PATIENCE && !sim->speaks_modbus_tcp) ||
        sim->incoming_count + bytes.count > sizeof sim->incoming)
        sim->incoming_count = 0;
    sim->last_incoming = now;
    memcpy(sim->incoming + sim->incoming_count, bytes.bytes, bytes.count);
    sim->incoming_count += bytes.count;
    for (size_t used = serve_next(sim, now); used > 0; used = serve_next(sim, now)) {
        sim->incoming_count -= used;
        memmove(sim->incoming, sim->incoming + used, sim->incoming_count);
    }
}

/* It polls the first TLK, and waits for the wire as a well-behaved master would. */
static void play_other_master(Sim *sim, Micros now)
{
    for (size_t i = 0; i < sim->device_count; i++) {
        const SimDevice *device = sim->devices[i];
        if (device->family != &SIM_TLK)
            continue;
        Frame request;
        rtu_encode(&(RtuMessage){true, device->address, MODBUS_READ_HOLDING,
                                 .start = TLK_ACTUAL_VALUE, .count = 4},
                   &request);
        const Micros start = GREATER(now, sim->sending_until);
        queue(sim, frame_bytes(&request), device->line, start, 0);
        serve(sim, &MODBUS_PROTOCOL, frame_bytes(&request), start);
        return;
    }
}

Micros line_send_unasked(Sim *sim)
{
    const Micros now = clock_now();
    Micros next = now + SECOND;
    for (size_t i = 0; i < sim->device_count; i++) {
        SimDevice *device = sim->devices[i];
        Frame frame = {.length = 0};
        next = slowness_catch_up(device, next);
        if (device->family->announce == NULL || sim->speaks_modbus_tcp)
            continue;
        if (now >= device->next_announcement) {
            const Micros period = device->family->announce(device, &frame);
            device->next_announcement = now + (period > 0 ? period : SECOND);
        }
        if (frame.length > 0 && !device->faults[FAULT_SILENT] && is_in_tune(sim, device))
            send_from(sim, device, &frame, now);
        next = LESSER(next, device->next_announcement);
    }
    if (sim->faults.master_period > 0 && !sim->speaks_modbus_tcp && now >= sim->next_master) {
        play_other_master(sim, now);
        sim->next_master = now + sim->faults.master_period;
    }
    return sim->next_master > now ? LESSER(next, sim->next_master) : next;
}
