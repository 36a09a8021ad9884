#include "drivers/ziehl/codec.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/crc.h"
#include "base/decimal.h"
#include "base/memory.h"
#include "base/text.h"

enum {
    REQUEST_LENGTH = 10,
    HEAD = 12,
    TEXT_TAIL = 5,
    SENSORS = 8,
    TR600_SENSORS = 6,
    RELAYS = 4,
    TR600_RELAYS = 7,
    /* Within the values. */
    CAUSES_AT = 25,
    ERROR_AT = 27,
    /* Within the configuration. */
    SENSOR_SIZE = 54,
    MEASURED_AT = 472,
    RAISED_AT = 522,
    ERROR_CODE_AT = 556,
};

/* Mode 0 has three digits, and its own spelling of the faults. */
static const struct {
    int32_t mode_0;
    int32_t others;
} FAULTS[] = {{980, ZIEHL_NOT_CONNECTED}, {-999, ZIEHL_SHORTED}, {999, ZIEHL_OPEN}};

size_t ziehl_reply_length(uint8_t mode)
{
    static const size_t lengths[ZIEHL_MODES] = {64, 92, 44, 576};
    return lengths[mode];
}

int ziehl_unasked_mode(uint8_t number)
{
    return number == 0 ? 0 : number >= 91 && number <= 93 ? number - 90 : -1;
}

static int16_t word_at(const uint8_t *bytes)
{
    return (int16_t)(bytes[0] + bytes[1] * 256);
}

static void put_word(uint8_t *bytes, int64_t word)
{
    bytes[0] = (uint8_t)word;
    bytes[1] = (uint8_t)((uint64_t)word >> 8U);
}

static uint32_t xor_of(const uint8_t *bytes, size_t count)
{
    uint32_t sum = 0;
    for (size_t i = 0; i < count; i++)
        sum ^= bytes[i];
    return sum;
}

static void append_sensor(const ZiehlMessage *message, size_t sensor, char *text)
{
    int32_t count = word_at(message->values + 3 * sensor);
    const uint8_t places = count >= ZIEHL_NOT_CONNECTED ? 0 : message->values[3 * sensor + 2];
    for (size_t i = 0; message->mode == 0 && i < COUNT_OF(FAULTS); i++)
        if (count == FAULTS[i].others)
            count = FAULTS[i].mode_0;
    const DecimalText digits = decimal_text((Decimal){abs(count), message->mode == 0 ? 0 : places});
    const int padding = (message->mode == 0 ? 3 : 6) - (int)strlen(digits.text);
    text_append(text, FRAME_LIMIT, "%c%.*s%s;", count < 0 ? '-' : '+', GREATER(padding, 0),
                "000000", digits.text);
}

static void append_text_fields(const ZiehlMessage *message, char *text)
{
    const uint32_t relays = message->values[ZIEHL_RELAYS_AT];
    for (size_t i = 0; i < (message->mode == 0 ? TR600_SENSORS : SENSORS); i++)
        append_sensor(message, i, text);
    for (uint32_t i = 0; i < (message->mode == 0 ? TR600_RELAYS : RELAYS); i++)
        text_append(text, FRAME_LIMIT, "%u;", relays >> i & 1U);
    text_append(text, FRAME_LIMIT, "%02u;", message->values[ERROR_AT] % 100U);
}

void ziehl_encode(const ZiehlMessage *message, Frame *frame)
{
    char *text = (char *)frame->bytes;
    if (message->is_request)
        text_format(text, FRAME_LIMIT, "%c%02ur%u", message->start, message->number, message->mode);
    else
        text_format(text, FRAME_LIMIT, "%cTR%c00;%02u;%u;", message->start,
                    message->mode == 0 ? '6' : '8', message->number, message->mode);
    if (!message->is_request && message->mode >= ZIEHL_VALUES_MODE) {
        frame->length = ziehl_reply_length(message->mode);
        const size_t size = frame->length - HEAD - 4;
        put_word(frame->bytes + HEAD, (int64_t)size);
        memcpy(frame->bytes + HEAD + 2,
               message->mode == ZIEHL_VALUES_MODE ? message->values : message->configuration, size);
        crc_append(frame->bytes, frame->length - 2);
        return;
    }
    if (!message->is_request)
        append_text_fields(message, text);
    text_append(text, FRAME_LIMIT, "%03u\r\n", xor_of(frame->bytes, strlen(text)));
    frame->length = strlen(text);
}

/* In a pattern, 9 is a digit, # the 6 or 8 of the name, and r either r or R. */
static Match match_pattern(Bytes bytes, const char *pattern)
{
    for (size_t i = 0; pattern[i] != '\0'; i++) {
        if (i + 1 == bytes.count)
            return MATCH_PARTIAL;
        const int byte = bytes.bytes[i + 1];
        if (pattern[i] == '9'   ? !isdigit(byte)
            : pattern[i] == '#' ? byte != '6' && byte != '8'
            : pattern[i] == 'r' ? byte != 'r' && byte != 'R'
                                : byte != pattern[i])
            return MATCH_NONE;
    }
    return MATCH_WHOLE;
}

static bool text_is_sound(const uint8_t *bytes, size_t length)
{
    char tail[TEXT_TAIL + 1];
    text_format(tail, sizeof tail, "%03u\r\n", xor_of(bytes, length - TEXT_TAIL));
    return memcmp(bytes + length - TEXT_TAIL, tail, TEXT_TAIL) == 0;
}

static bool take_number(char **rest, Decimal *number)
{
    const char *field = text_split(rest, ';');
    return field != NULL && decimal_parse(field, number) && number->units >= INT16_MIN &&
           number->units <= INT16_MAX;
}

static bool read_text_fields(const uint8_t *bytes, size_t length, ZiehlMessage *message)
{
    char text[96];
    text_format(text, sizeof text, "%.*s", (int)(length - HEAD - TEXT_TAIL), bytes + HEAD);
    char *rest = text;
    Decimal number = {ZIEHL_NOT_CONNECTED, 0};
    for (size_t i = 0; i < SENSORS; i++) {
        if (message->mode == 0 && i >= TR600_SENSORS)
            number = (Decimal){ZIEHL_NOT_CONNECTED, 0};
        else if (!take_number(&rest, &number))
            return false;
        for (size_t fault = 0; message->mode == 0 && fault < COUNT_OF(FAULTS); fault++)
            if (number.units == FAULTS[fault].mode_0)
                number.units = FAULTS[fault].others;
        put_word(message->values + 3 * i, number.units);
        message->values[3 * i + 2] = number.places;
    }
    for (uint32_t i = 0; i < (message->mode == 0 ? TR600_RELAYS : RELAYS); i++) {
        if (!take_number(&rest, &number))
            return false;
        if (number.units != 0)
            message->values[ZIEHL_RELAYS_AT] |= (uint8_t)(1U << i);
    }
    const bool has_error_field = take_number(&rest, &number);
    message->values[ERROR_AT] = (uint8_t)number.units;
    return has_error_field;
}

/* Mode 3 gives no decimals: they follow from the scaling, or else from the unit. */
static void derive_values(ZiehlMessage *message)
{
    static const uint8_t places_of_unit[] = {1, 0, 2, 2, 1, 3};
    const uint8_t *all = message->configuration;
    for (size_t i = 0; i < SENSORS; i++) {
        const uint8_t *sensor = all + i * SENSOR_SIZE;
        const uint16_t unit = (uint16_t)word_at(sensor + 4);
        const bool scaled = word_at(sensor + 6) != 0 || unit >= COUNT_OF(places_of_unit);
        memcpy(message->values + 3 * i, all + MEASURED_AT + 6 * i, 2);
        message->values[3 * i + 2] = scaled ? sensor[12] : places_of_unit[unit];
    }
    for (size_t i = 0; i < RELAYS; i++) {
        if (word_at(all + RAISED_AT + 8 * i) != 0)
            message->values[ZIEHL_RELAYS_AT] |= (uint8_t)(1U << i);
        message->values[CAUSES_AT] |= all[RAISED_AT + 8 * i];
    }
    message->values[ERROR_AT] = all[ERROR_CODE_AT];
}

static bool read_binary_fields(const uint8_t *bytes, size_t length, ZiehlMessage *message)
{
    /* The count also shows that the low byte comes first, as is assumed for every word. */
    const size_t size = length - HEAD - 4;
    if (!crc_holds(bytes, length) || (size_t)word_at(bytes + HEAD) != size)
        return false;
    memcpy(message->mode == ZIEHL_VALUES_MODE ? message->values : message->configuration,
           bytes + HEAD + 2, size);
    if (message->mode == ZIEHL_CONFIGURATION_MODE)
        derive_values(message);
    return true;
}

static uint8_t two_digits(const uint8_t *digits)
{
    return (uint8_t)((digits[0] - '0') * 10 + digits[1] - '0');
}

Match ziehl_decode(Bytes bytes, ZiehlMessage *message, size_t *length)
{
    const uint8_t *frame = bytes.bytes;
    if (frame[0] != 's' && frame[0] != 'S' && frame[0] != '\x02')
        return MATCH_NONE;
    const bool is_request = bytes.count > 1 && frame[1] != 'T';
    const Match head = match_pattern(bytes, is_request ? "99r9" : "TR#00;99;9;");
    if (head != MATCH_WHOLE)
        return head;
    /* A TR 600 has one layout, whichever mode it names. */
    const bool is_tr600 = !is_request && frame[3] == '6';
    const uint8_t mode = is_tr600 ? 0 : (uint8_t)(frame[is_request ? 4 : 10] - '0');
    if (mode >= ZIEHL_MODES)
        return MATCH_NONE;
    *length = is_request ? REQUEST_LENGTH : ziehl_reply_length(mode);
    if (bytes.count < *length)
        return MATCH_PARTIAL;
    *message = (ZiehlMessage){.is_request = is_request,
                              .start = (char)frame[0],
                              .number = two_digits(frame + (is_request ? 1 : 7)),
                              .mode = mode};
    const bool sound = !is_request && mode >= ZIEHL_VALUES_MODE
                           ? read_binary_fields(frame, *length, message)
                           : text_is_sound(frame, *length) &&
                                 (is_request || read_text_fields(frame, *length, message));
    return sound ? MATCH_WHOLE : MATCH_DAMAGED;
}

static Match match_reply(const Frame *request, Bytes bytes, size_t *length)
{
    ZiehlMessage reply;
    reply.is_request = true;
    const Match match = ziehl_decode(bytes, &reply, length);
    if (match == MATCH_NONE || match == MATCH_PARTIAL)
        return match;
    return !reply.is_request && reply.number == two_digits(request->bytes + 1) &&
                   (reply.mode == 0 || reply.mode == request->bytes[4] - '0')
               ? match
               : MATCH_NONE;
}

static bool recognise(Bytes bytes, const Frame *asked, Overheard *frame)
{
    (void)asked;
    ZiehlMessage message;
    if (ziehl_decode(bytes, &message, &frame->length) != MATCH_WHOLE)
        return false;
    frame->address = message.number;
    frame->is_request = message.is_request;
    if (!message.is_request && ziehl_unasked_mode(message.number) == message.mode)
        frame->period = ZIEHL_PERIOD;
    return true;
}

static void describe(Bytes bytes, bool is_request, char *out, size_t size)
{
    (void)is_request;
    ZiehlMessage message;
    size_t length = 0;
    if (ziehl_decode(bytes, &message, &length) != MATCH_WHOLE)
        return;
    text_format(out, size, "ziehl:%u ", message.number);
    if (message.mode == ZIEHL_CONFIGURATION_MODE)
        text_append(out, size, message.is_request ? _("read configuration") : _("configuration"));
    else
        text_append(out, size, message.is_request ? _("read values") : _("values"));
    text_append(out, size, _(", mode %u"), message.mode);
}

/* The manual gives no reply time. */
const Protocol ZIEHL_PROTOCOL = {
    .name = "ziehl",
    .family = "ziehl",
    .factory_line = {9600, 8, PARITY_EVEN, .stop_bits = 1},
    .bauds = "9600 19200 4800",
    .formats = "8E1 8N1 8O1",
    .probe_window = 80 * MILLISECOND,
    .reply_window = 250 * MILLISECOND,
    .replies_name_request = true,
    .match_reply = match_reply,
    .recognise = recognise,
    .describe = describe,
};
