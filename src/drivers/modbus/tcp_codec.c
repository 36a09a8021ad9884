#include "drivers/modbus/tcp_codec.h"

#include <string.h>

#include "base/crc.h"
#include "base/memory.h"

#include "drivers/modbus/codec.h"

/* The length counts the unit's address, the function and its data. */
enum { HEAD = 6, CRC_LENGTH = 2, SHORTEST_LENGTH = 2, LONGEST_LENGTH = 254 };

void mbap_wrap(Frame *frame, uint16_t transaction)
{
    const size_t length = frame->length - CRC_LENGTH;
    const uint8_t head[HEAD] = {
        (uint8_t)(transaction >> 8U), (uint8_t)transaction, 0, 0, 0, (uint8_t)length};
    memmove(frame->bytes + HEAD, frame->bytes, length);
    memcpy(frame->bytes, head, HEAD);
    frame->length = HEAD + length;
}

Match mbap_unwrap(Bytes bytes, Frame *rtu, uint16_t *transaction, size_t *length)
{
    /* The protocol's number and the length's high byte. */
    for (size_t i = 2; i < LESSER(bytes.count, HEAD - 1); i++)
        if (bytes.bytes[i] != 0)
            return MATCH_NONE;
    if (bytes.count < HEAD)
        return MATCH_PARTIAL;
    const size_t rest = bytes.bytes[HEAD - 1];
    if (rest < SHORTEST_LENGTH || rest > LONGEST_LENGTH)
        return MATCH_NONE;
    if (bytes.count < HEAD + rest)
        return MATCH_PARTIAL;
    *transaction = (uint16_t)(bytes.bytes[0] * 256 + bytes.bytes[1]);
    *length = HEAD + rest;
    memmove(rtu->bytes, bytes.bytes + HEAD, rest);
    crc_append(rtu->bytes, rest);
    rtu->length = rest + CRC_LENGTH;
    return MATCH_WHOLE;
}

static bool unwrap(Bytes bytes, Frame *rtu, size_t *length)
{
    uint16_t transaction = 0;
    return mbap_unwrap(bytes, rtu, &transaction, length) == MATCH_WHOLE;
}

static void remove_number(Frame *frame)
{
    size_t length = 0;
    unwrap(frame_bytes(frame), frame, &length);
}

/* With our number, anything but the very answer that was asked for is damaged. */
static Match match_reply(const Frame *request, Bytes bytes, size_t *length)
{
    Frame asked;
    Frame reply;
    uint16_t transaction = 0;
    size_t rtu_length = 0;
    if (memcmp(bytes.bytes, request->bytes, LESSER(bytes.count, sizeof transaction)) != 0)
        return MATCH_NONE;
    const Match match = mbap_unwrap(bytes, &reply, &transaction, length);
    if (match != MATCH_WHOLE)
        return match;
    return unwrap(frame_bytes(request), &asked, &rtu_length) &&
                   rtu_match_reply(&asked, frame_bytes(&reply), &rtu_length) == MATCH_WHOLE &&
                   rtu_length == reply.length
               ? MATCH_WHOLE
               : MATCH_DAMAGED;
}

/* A server sends nothing but replies. */
static bool recognise(Bytes bytes, const Frame *asked, Overheard *frame)
{
    (void)asked;
    Frame rtu;
    RtuMessage message;
    size_t length = 0;
    if (!unwrap(bytes, &rtu, &frame->length) ||
        rtu_decode(frame_bytes(&rtu), false, &message, &length) != MATCH_WHOLE)
        return false;
    frame->address = message.address;
    return true;
}

static void describe(Bytes bytes, bool is_request, char *out, size_t size)
{
    Frame rtu;
    size_t length = 0;
    if (unwrap(bytes, &rtu, &length))
        MODBUS_PROTOCOL.describe(frame_bytes(&rtu), is_request, out, size);
}

/* A gateway takes one request at a time, and commonly gives its device a second to answer. */
const Protocol MODBUS_TCP_PROTOCOL = {
    .name = "modbus-tcp",
    .family = "tlk",
    .factory_line = {9600, 8, PARITY_NONE, .stop_bits = 1},
    .probe_window = 1100 * MILLISECOND,
    .reply_window = 1500 * MILLISECOND,
    .replies_name_request = true,
    .add_number = mbap_wrap,
    .remove_number = remove_number,
    .match_reply = match_reply,
    .absence = rtu_absence,
    .recognise = recognise,
    .describe = describe,
};
