/* Modbus on a serial line, as the bus sees it. */
#include "base/text.h"
#include "drivers/modbus/ascii_codec.h"
#include "drivers/modbus/codec.h"

static Match match_reply(const Frame *request, Bytes bytes, size_t *length)
{
    if (!ascii_begins(frame_bytes(request)))
        return rtu_match_reply(request, bytes, length);
    Frame reply;
    size_t rtu_length = 0;
    const Match match = ascii_unwrap(bytes, &reply, length);
    if (match != MATCH_WHOLE)
        return match;
    const Frame asked = ascii_as_rtu(frame_bytes(request));
    return rtu_match_reply(&asked, frame_bytes(&reply), &rtu_length) == MATCH_WHOLE &&
                   rtu_length == reply.length
               ? MATCH_WHOLE
               : MATCH_NONE;
}

static const char *absence(const Frame *reply)
{
    const Frame rtu = ascii_as_rtu(frame_bytes(reply));
    return rtu_absence(&rtu);
}

static bool recognise(Bytes bytes, const Frame *asked, Overheard *frame)
{
    if (!ascii_begins(bytes))
        return rtu_recognise(bytes, asked, frame);
    const Frame before = ascii_as_rtu(frame_bytes(asked));
    Frame rtu;
    size_t length = 0;
    if (ascii_unwrap(bytes, &rtu, &length) != MATCH_WHOLE ||
        !rtu_recognise(frame_bytes(&rtu), &before, frame) || frame->length != rtu.length)
        return false;
    frame->length = length;
    return true;
}

static void describe_read(const RtuMessage *message, char *out, size_t size)
{
    const bool are_bits = message->function < MODBUS_READ_HOLDING;
    if (!message->is_request) {
        text_append(out, size, are_bits ? _("bits") : _("values"));
        for (size_t i = 0; i < message->count; i++)
            text_append(out, size, are_bits && i % 8 != 0 ? "%d" : " %d",
                        (int16_t)message->words[i]);
        return;
    }
    text_append(out, size,
                are_bits ? language_plural("read %u bit from 0x%04X", "read %u bits from 0x%04X",
                                           message->count)
                         : language_plural("read %u word from 0x%04X", "read %u words from 0x%04X",
                                           message->count),
                message->count, message->start);
    if (message->function == MODBUS_READ_INPUT || message->function == MODBUS_READ_DISCRETE)
        text_append(out, size, _(" of the inputs"));
}

static void describe(Bytes bytes, bool is_request, char *out, size_t size)
{
    const Frame rtu = ascii_as_rtu(bytes);
    RtuMessage message;
    size_t length = 0;
    if (rtu_decode(frame_bytes(&rtu), is_request, &message, &length) != MATCH_WHOLE)
        return;
    const uint8_t function = message.function;
    text_format(out, size, "tlk:%u ", message.address);
    if (message.exception != 0) {
        text_append(out, size, _("exception %u: %s"), message.exception,
                    rtu_exception_text(message.exception));
    } else if (function <= MODBUS_READ_INPUT) {
        describe_read(&message, out, size);
    } else if (function > MODBUS_WRITE_ONE && function != MODBUS_WRITE_MANY) {
        text_append(out, size, _("Modbus function %u"), function);
    } else if (!is_request) {
        text_append(out, size, _("write to 0x%04X accepted"), message.start);
    } else if (function == MODBUS_WRITE_COIL) {
        text_append(out, size, _("write %d to coil 0x%04X"), message.words[0] != 0, message.start);
    } else {
        text_append(out, size, _("write"));
        for (size_t i = 0; i < message.count; i++)
            text_append(out, size, " %d", (int16_t)message.words[i]);
        text_append(out, size, _(" to 0x%04X"), message.start);
    }
}

/* A TLK answers within 20 ms, and needs 20 ms of silence to get over bytes that were not for it. */
const Protocol MODBUS_PROTOCOL = {
    .name = "tlk",
    .family = "tlk",
    .factory_line = {9600, 8, PARITY_NONE, .stop_bits = 1},
    .bauds = "9600 19200 38400 4800 57600 115200 2400 1200",
    .formats = "8N1 8E1 8O1 8N2",
    .probe_window = 49 * MILLISECOND,
    .reply_window = 200 * MILLISECOND,
    .gap = 1750,
    .recovery = 21 * MILLISECOND,
    .match_reply = match_reply,
    .absence = absence,
    .recognise = recognise,
    .describe = describe,
};
