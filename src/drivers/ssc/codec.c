#include "drivers/ssc/codec.h"

#include "base/hex.h"
#include "base/text.h"

enum { HEAD = 3, VALUE_SIZE = 4, BYTE_LIMIT = HEAD + SSC_VALUE_LIMIT * VALUE_SIZE + 1 };

static uint8_t sum_of(const uint8_t *bytes, size_t count)
{
    uint32_t sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += bytes[i];
    return (uint8_t)sum;
}

void ssc_encode(const SscMessage *message, Frame *frame)
{
    uint8_t bytes[BYTE_LIMIT] = {message->address, message->zone, message->command, message->code};
    size_t count = message->value_count == 0 ? HEAD + 1 : HEAD;
    for (size_t i = 0; i < message->value_count; i++) {
        const SscValue *value = &message->values[i];
        bytes[count++] = value->code;
        bytes[count++] = (uint8_t)(value->mantissa / 256);
        bytes[count++] = (uint8_t)value->mantissa;
        bytes[count++] = (uint8_t)value->exponent;
    }
    bytes[count] = (uint8_t)(256 - sum_of(bytes, count));
    count++;

    frame->bytes[0] = '\n';
    for (size_t i = 0; i < count; i++)
        hex_write((char *)frame->bytes + 1 + 2 * i, 2, bytes[i]);
    frame->length = 2 * count + 2;
    frame->bytes[frame->length - 1] = '\r';
}

/* Bit 7 is dropped: an 8-bit gateway delivers the parity there. */
static Match take_bytes(Bytes text, uint8_t *bytes, size_t *count, size_t *length)
{
    if ((text.bytes[0] & 0x7FU) != '\n')
        return MATCH_NONE;
    bool sound = true;
    char pair[2] = {0};
    for (size_t i = 1; i < text.count; i++) {
        const char character = (char)(text.bytes[i] & 0x7FU);
        uint32_t byte = 0;
        *count = (i - 1) / 2;
        if (character == '\r') {
            *length = i + 1;
            return sound && i % 2 == 1 && sum_of(bytes, *count) == 0 ? MATCH_WHOLE : MATCH_DAMAGED;
        }
        if (character == '\n' || *count == BYTE_LIMIT)
            return MATCH_NONE;
        pair[(i - 1) % 2] = character;
        if (i % 2 == 0) {
            sound = hex_read(pair, 2, &byte) && sound;
            bytes[*count] = (uint8_t)byte;
        }
    }
    return MATCH_PARTIAL;
}

Match ssc_decode(Bytes bytes, SscMessage *message, size_t *length)
{
    uint8_t data[BYTE_LIMIT] = {0};
    size_t count = 0;
    const Match match = take_bytes(bytes, data, &count, length);
    if (match == MATCH_NONE || match == MATCH_PARTIAL)
        return match;
    if (count < HEAD + 2)
        return MATCH_NONE;
    const size_t payload = count - HEAD - 1;
    *message =
        (SscMessage){data[0], data[1], data[2], data[3], .value_count = payload / VALUE_SIZE};
    for (size_t i = 0; i < message->value_count; i++) {
        const uint8_t *value = data + HEAD + i * VALUE_SIZE;
        message->values[i] =
            (SscValue){value[0], (uint16_t)(value[1] * 256 + value[2]), (int8_t)value[3]};
    }
    return payload == 1 || payload % VALUE_SIZE == 0 ? match : MATCH_DAMAGED;
}

bool ssc_step(SscValue value, Decimal *step)
{
    if (value.exponent < -DECIMAL_MAX_PLACES || value.exponent > DECIMAL_MAX_PLACES)
        return false;
    *step = decimal_power_of_ten(value.exponent);
    return true;
}

int8_t ssc_exponent(Decimal step)
{
    int exponent = -step.places;
    for (; step.units >= 10; step.units /= 10)
        exponent++;
    return (int8_t)exponent;
}

const char *ssc_answer_text(uint8_t answer)
{
    switch (answer) {
    case SSC_ACCEPTED:
        return _("accepted");
    case SSC_PARITY_ERROR:
        return _("it saw a parity error; check the line's format");
    case SSC_CHECKSUM_ERROR:
        return _("it saw a checksum error; check the wiring");
    case SSC_UNKNOWN_CODE:
        return _("it does not know this command or parameter");
    case SSC_OUT_OF_RANGE:
        return _("the value fails its own range check");
    case SSC_NO_SUCH_ZONE:
        return _("it has no such zone");
    case SSC_READ_ONLY:
        return _("the parameter is read-only");
    case SSC_STORE_FAILED:
        return _("it could not store the value; is Remote on?");
    case SSC_GENERAL_ERROR:
        return _("a general error");
    default:
        return _("an undocumented error");
    }
}

static bool is_write(const SscMessage *message)
{
    return message->command == SSC_WRITE || message->command == SSC_STORE;
}

static Match match_reply(const Frame *request, Bytes bytes, size_t *length)
{
    SscMessage asked;
    SscMessage reply;
    size_t asked_length = 0;
    const Match match = ssc_decode(bytes, &reply, length);
    if (match == MATCH_NONE || match == MATCH_PARTIAL)
        return match;
    if (ssc_decode(frame_bytes(request), &asked, &asked_length) != MATCH_WHOLE ||
        reply.address != asked.address || reply.command != asked.command)
        return MATCH_NONE;
    if (match == MATCH_DAMAGED)
        return match;
    if (reply.value_count == 0)
        return reply.zone == asked.zone || reply.code == SSC_NO_SUCH_ZONE ? match : MATCH_NONE;
    const bool answers =
        asked.command == SSC_READ_GROUP ||
        (asked.command == SSC_READ && reply.value_count == 1 && reply.code == asked.code);
    return answers && reply.zone == asked.zone ? match : MATCH_NONE;
}

static bool recognise(Bytes bytes, const Frame *asked, Overheard *frame)
{
    SscMessage message;
    size_t length = 0;
    if (ssc_decode(bytes, &message, &frame->length) != MATCH_WHOLE)
        return false;
    const bool is_answer = message.code <= SSC_READ_ONLY || message.code >= SSC_STORE_FAILED;
    frame->address = message.address;
    if (is_write(&message) || message.value_count > 0)
        frame->is_request = is_write(&message) && message.value_count > 0;
    else
        frame->is_request =
            !is_answer || asked->length == 0 || match_reply(asked, bytes, &length) != MATCH_WHOLE;
    return true;
}

static void describe(Bytes bytes, bool is_request, char *out, size_t size)
{
    SscMessage message;
    size_t length = 0;
    if (ssc_decode(bytes, &message, &length) != MATCH_WHOLE)
        return;
    text_format(out, size, "ssc:%u", message.address);
    if (message.zone > 1)
        text_append(out, size, "/%u", message.zone);
    if (message.value_count == 0 && is_request)
        text_append(out, size,
                    message.command == SSC_READ_GROUP ? _(" read group 0x%02X") : _(" read 0x%02X"),
                    message.code);
    else if (message.value_count == 0 && message.code == SSC_ACCEPTED)
        text_append(out, size, _(" accepted"));
    else if (message.value_count == 0)
        text_append(out, size, _(" error %02X: %s"), message.code, ssc_answer_text(message.code));
    else if (is_write(&message))
        text_append(out, size, message.command == SSC_STORE ? _(" store") : _(" write"));
    for (size_t i = 0; i < message.value_count; i++) {
        const SscValue value = message.values[i];
        Decimal step;
        text_append(out, size, " 0x%02X=%s", value.code,
                    ssc_step(value, &step)
                        ? decimal_text(decimal_times(step, (int16_t)value.mantissa)).text
                        : "?");
    }
}

/* The manual gives only a typical reply time, 50 ms. */
const Protocol SSC_PROTOCOL = {
    .name = "ssc",
    .family = "ssc",
    .factory_line = {9600, 7, PARITY_EVEN, .stop_bits = 1},
    .bauds = "9600 19200 38400 4800 2400 1200",
    .formats = "7E1 8N1 8E1 7O1 8O1 7N2 7E2 7O2 8N2",
    .probe_window = 100 * MILLISECOND,
    .reply_window = 250 * MILLISECOND,
    .match_reply = match_reply,
    .recognise = recognise,
    .describe = describe,
};
