#include "drivers/modbus/codec.h"

#include <string.h>

#include "base/crc.h"
#include "base/language.h"
#include "base/memory.h"

enum { EXCEPTION_BIT = 0x80, WRITE_COILS = 15, EXCEPTION_LENGTH = 5, PLAIN_LENGTH = 8 };

static bool is_read(uint8_t function)
{
    return function >= 1 && function <= MODBUS_READ_INPUT;
}

static bool reads_bits(uint8_t function)
{
    return function == MODBUS_READ_COILS || function == MODBUS_READ_DISCRETE;
}

static bool writes_one(uint8_t function)
{
    return function == MODBUS_WRITE_ONE || function == MODBUS_WRITE_COIL;
}

static size_t data_length(uint8_t function, size_t count)
{
    return reads_bits(function) ? (count + 7) / 8 : 2 * count;
}

size_t rtu_reply_length(const RtuMessage *request)
{
    return is_read(request->function)
               ? EXCEPTION_LENGTH + data_length(request->function, request->count)
               : PLAIN_LENGTH;
}

static uint16_t word_at(const uint8_t *bytes)
{
    return (uint16_t)(bytes[0] * 256 + bytes[1]);
}

static void put_byte(Frame *frame, uint32_t byte)
{
    frame->bytes[frame->length++] = (uint8_t)byte;
}

static void put_word(Frame *frame, uint32_t word)
{
    put_byte(frame, word >> 8U);
    put_byte(frame, word);
}

static void put_data(Frame *frame, const RtuMessage *message)
{
    const size_t length = data_length(message->function, message->count);
    put_byte(frame, (uint32_t)length);
    uint8_t *data = memset(frame->bytes + frame->length, 0, length);
    for (size_t i = 0; i < message->count; i++) {
        if (reads_bits(message->function))
            data[i / 8] |= (uint8_t)((message->words[i] != 0 ? 1U : 0U) << i % 8);
        else
            put_word(frame, message->words[i]);
    }
    frame->length = (size_t)(data - frame->bytes) + length;
}

static void take_data(const uint8_t *data, size_t length, RtuMessage *message)
{
    const bool are_bits = reads_bits(message->function);
    message->count = (uint16_t)LESSER(are_bits ? 8 * length : length / 2, MODBUS_WORD_LIMIT);
    for (size_t i = 0; i < message->count; i++)
        message->words[i] =
            (uint16_t)(are_bits ? (uint32_t)data[i / 8] >> i % 8 & 1U : word_at(data + 2 * i));
}

void rtu_encode(const RtuMessage *message, Frame *frame)
{
    const bool reads = is_read(message->function);
    frame->length = 0;
    put_byte(frame, message->address);
    put_byte(frame, message->function + (message->exception != 0 ? EXCEPTION_BIT : 0U));
    if (message->exception != 0) {
        put_byte(frame, message->exception);
    } else {
        if (!reads || message->is_request) {
            put_word(frame, message->start);
            put_word(frame, writes_one(message->function) ? message->words[0] : message->count);
        }
        if (message->is_request ? message->function == MODBUS_WRITE_MANY : reads)
            put_data(frame, message);
    }
    crc_append(frame->bytes, frame->length);
    frame->length += 2;
}

/* Where the byte count stands in a frame that has one, or 0. */
static size_t count_place(uint8_t function, bool is_request)
{
    if (is_request)
        return function == MODBUS_WRITE_MANY || function == WRITE_COILS ? 6 : 0;
    return is_read(function) ? 2 : 0;
}

static Match measure(Bytes bytes, bool is_request, size_t *length)
{
    if (bytes.count < 2)
        return MATCH_PARTIAL;
    const uint8_t function = bytes.bytes[1] % EXCEPTION_BIT;
    const bool refused = bytes.bytes[1] >= EXCEPTION_BIT;
    if ((refused && is_request) || function == 0 ||
        (function > MODBUS_WRITE_ONE && function != WRITE_COILS && function != MODBUS_WRITE_MANY))
        return MATCH_NONE;
    const size_t place = refused ? 0 : count_place(function, is_request);
    if (bytes.count <= place)
        return MATCH_PARTIAL;
    if (place != 0 && (bytes.bytes[place] == 0 || bytes.bytes[place] > 2 * MODBUS_WORD_LIMIT))
        return MATCH_NONE;
    *length = refused      ? EXCEPTION_LENGTH
              : place != 0 ? place + 3 + bytes.bytes[place]
                           : PLAIN_LENGTH;
    if (bytes.count < *length)
        return MATCH_PARTIAL;
    return crc_holds(bytes.bytes, *length) ? MATCH_WHOLE : MATCH_DAMAGED;
}

Match rtu_decode(Bytes bytes, bool is_request, RtuMessage *message, size_t *length)
{
    const Match match = measure(bytes, is_request, length);
    if (match != MATCH_WHOLE)
        return match;
    const uint8_t *frame = bytes.bytes;
    *message = (RtuMessage){
        .is_request = is_request, .address = frame[0], .function = frame[1] % EXCEPTION_BIT};
    if (frame[1] >= EXCEPTION_BIT) {
        message->exception = frame[2];
        return frame[2] != 0 ? MATCH_WHOLE : MATCH_DAMAGED;
    }
    const size_t place = count_place(message->function, is_request);
    if (place != 2) {
        message->start = word_at(frame + 2);
        message->count = writes_one(message->function) ? 1 : word_at(frame + 4);
        message->words[0] = word_at(frame + 4);
    }
    if (place != 0)
        take_data(frame + place + 1, frame[place], message);
    return MATCH_WHOLE;
}

const char *rtu_exception_text(uint8_t exception)
{
    static const char *const texts[] = {
        [MODBUS_UNKNOWN_FUNCTION] = N_("it does not know this function"),
        [MODBUS_BAD_ADDRESS] = N_("it has no such register"),
        [MODBUS_BAD_VALUE] = N_("it does not accept this value"),
        [4] = N_("it has an internal fault"),
        [MODBUS_IN_PROGRESS] = N_("it is still working on it"),
        [MODBUS_NOT_READY] = N_("not available as it is configured, or busy"),
        [MODBUS_NO_PATH] = N_("the gateway has no path to it"),
        [MODBUS_NO_TARGET] = N_("the gateway reports it silent"),
    };
    return exception < sizeof texts / sizeof texts[0] && texts[exception] != NULL
               ? _(texts[exception])
               : _("an undocumented exception");
}

const char *rtu_absence(const Frame *reply)
{
    const uint8_t exception = reply->bytes[1] >= EXCEPTION_BIT ? reply->bytes[2] : 0;
    return exception == MODBUS_NO_PATH || exception == MODBUS_NO_TARGET
               ? rtu_exception_text(exception)
               : NULL;
}

Match rtu_match_reply(const Frame *request, Bytes bytes, size_t *length)
{
    const uint8_t *asked = request->bytes;
    if (bytes.bytes[0] != asked[0] ||
        (bytes.count > 1 && bytes.bytes[1] % EXCEPTION_BIT != asked[1]))
        return MATCH_NONE;
    const bool accepted = bytes.count > 2 && bytes.bytes[1] == asked[1];
    if (accepted && is_read(asked[1]) &&
        bytes.bytes[2] != data_length(asked[1], word_at(asked + 4)))
        return MATCH_NONE;
    RtuMessage reply;
    const Match match = rtu_decode(bytes, false, &reply, length);
    if (match == MATCH_WHOLE && accepted && !is_read(asked[1]) && reply.start != word_at(asked + 2))
        return MATCH_NONE;
    return match;
}

bool rtu_recognise(Bytes bytes, const Frame *asked, Overheard *frame)
{
    const bool awaited =
        asked->length > 1 && bytes.count > 1 && memcmp(asked->bytes, bytes.bytes, 2) == 0;
    frame->address = bytes.bytes[0];
    frame->is_request = !awaited;
    if (measure(bytes, frame->is_request, &frame->length) == MATCH_WHOLE)
        return true;
    frame->is_request = awaited;
    return measure(bytes, frame->is_request, &frame->length) == MATCH_WHOLE;
}
