#include "drivers/tecon/codec.h"

#include <string.h>

#include "base/hex.h"
#include "base/text.h"

enum { REQUEST_HEAD = 8, REPLY_HEAD = 6, TEXT_LIMIT = REQUEST_HEAD + TECON_DATA_LIMIT + 3 };

static uint8_t checksum(const char *text, size_t length)
{
    uint32_t sum = 0;
    for (size_t i = 0; i < length; i++)
        sum += (unsigned char)text[i];
    return (uint8_t)sum;
}

void tecon_encode(const TeconMessage *message, Frame *frame)
{
    char *text = (char *)frame->bytes;
    if (message->is_request)
        text_format(text, FRAME_LIMIT, "#%02X%02X%c%02X%s", message->slave, message->master,
                    message->letter, message->number, message->data);
    else
        text_format(text, FRAME_LIMIT, "<%02X%02X%c%s", message->master, message->slave,
                    message->letter, message->data);
    text_append(text, FRAME_LIMIT, "%02X\r", checksum(text, strlen(text)));
    frame->length = strlen(text);
}

/* Bit 7 is dropped: an 8-bit gateway delivers the parity there. */
static Match take_line(Bytes bytes, char *text, size_t *length)
{
    for (size_t i = 0; i < bytes.count && i < TEXT_LIMIT; i++) {
        text[i] = (char)(bytes.bytes[i] & 0x7FU);
        if (i == 0 && text[0] != '#' && text[0] != '<')
            return MATCH_NONE;
        if (text[i] == '\r') {
            *length = i + 1;
            return MATCH_WHOLE;
        }
    }
    return bytes.count < TEXT_LIMIT ? MATCH_PARTIAL : MATCH_NONE;
}

Match tecon_decode(Bytes bytes, TeconMessage *message, size_t *length)
{
    char text[TEXT_LIMIT];
    const Match match = take_line(bytes, text, length);
    if (match != MATCH_WHOLE)
        return match;
    const bool is_request = text[0] == '#';
    const size_t head = is_request ? REQUEST_HEAD : REPLY_HEAD;
    uint32_t first = 0;
    uint32_t second = 0;
    uint32_t number = 0;
    if (*length < head + 3 || *length - head - 3 > TECON_DATA_LIMIT ||
        !hex_read(text + 1, 2, &first) || !hex_read(text + 3, 2, &second) ||
        (is_request && !hex_read(text + 6, 2, &number)))
        return MATCH_NONE;
    *message = (TeconMessage){.is_request = is_request,
                              .slave = (uint8_t)(is_request ? first : second),
                              .master = (uint8_t)(is_request ? second : first),
                              .letter = text[5],
                              .number = (uint8_t)number};
    const size_t data_length = *length - head - 3;
    memcpy(message->data, text + head, data_length);
    uint32_t sum = 0;
    const bool sound = hex_read(text + *length - 3, 2, &sum) &&
                       sum == checksum(text, *length - 3) && strlen(message->data) == data_length &&
                       (is_request || text[5] == '=' || text[5] == '?');
    return sound ? MATCH_WHOLE : MATCH_DAMAGED;
}

bool tecon_changes_device(const TeconMessage *request)
{
    if (request->letter == 'C')
        return request->data[strspn(request->data, "*")] != '\0';
    return request->letter < 'a' || request->letter == 'a' || request->letter == 'e';
}

const char *tecon_error_text(uint32_t code)
{
    switch (code) {
    case TECON_UNKNOWN_LETTER:
        return _("it does not know this message");
    case TECON_WRONG_LENGTH:
        return _("the record has the wrong length for it");
    case TECON_BAD_CHARACTER:
        return _("a character or value is not valid");
    case TECON_UNKNOWN_NUMBER:
        return _("it has no record of this number");
    default:
        return _("an undocumented error");
    }
}

static Match match_reply(const Frame *request, Bytes bytes, size_t *length)
{
    TeconMessage asked;
    TeconMessage reply = {0};
    size_t asked_length = 0;
    if ((bytes.bytes[0] & 0x7FU) != '<')
        return MATCH_NONE;
    const Match match = tecon_decode(bytes, &reply, length);
    if (match == MATCH_NONE || match == MATCH_PARTIAL)
        return match;
    if (tecon_decode(frame_bytes(request), &asked, &asked_length) != MATCH_WHOLE ||
        reply.slave != asked.slave || reply.master != asked.master)
        return MATCH_NONE;
    const bool expects_data = asked.letter == 'C' || !tecon_changes_device(&asked);
    if (match == MATCH_WHOLE && reply.letter == '=' && expects_data != (reply.data[0] != '\0'))
        return MATCH_NONE;
    return match;
}

static bool recognise(Bytes bytes, const Frame *asked, Overheard *frame)
{
    (void)asked;
    TeconMessage message;
    if (tecon_decode(bytes, &message, &frame->length) != MATCH_WHOLE)
        return false;
    frame->address = message.slave;
    frame->is_request = message.is_request;
    return true;
}

static void describe_request(const TeconMessage *message, char *out, size_t size)
{
    static const char *const meanings[][2] = {
        {"v", N_("read type and version")}, {"e", N_("switch control on")},
        {"a", N_("switch control off")},    {"W", N_("write setpoint")},
        {"x", N_("read actual value")},     {"y", N_("read output")},
        {"f", N_("read alarm status")},     {"F", N_("acknowledge")},
        {"N", N_("set start segment")},     {"n", N_("read running segment")},
        {"p", N_("read segment")},          {"P", N_("write segment")},
        {"cbdh", N_("read alarm data")},    {"ABDH", N_("write alarm data")},
        {"rsu", N_("read control data")},   {"RSU", N_("write control data")},
    };
    const bool changes = tecon_changes_device(message);
    const char *meaning = changes ? _("write record") : _("read record");
    if (message->letter == 'C')
        meaning = changes ? _("write and read process data") : _("read process data");
    for (size_t i = 0; i < sizeof meanings / sizeof meanings[0]; i++)
        if (strchr(meanings[i][0], message->letter) != NULL)
            meaning = _(meanings[i][1]);
    text_append(out, size, "%s", meaning);
    if (message->number != 0)
        text_append(out, size, " %u", message->number);
}

static void describe(Bytes bytes, bool is_request, char *out, size_t size)
{
    (void)is_request;
    TeconMessage message;
    size_t length = 0;
    uint32_t code = 0;
    if (tecon_decode(bytes, &message, &length) != MATCH_WHOLE)
        return;
    text_format(out, size, "tecon:%u ", message.slave);
    if (message.is_request)
        describe_request(&message, out, size);
    else if (message.letter == '?' && hex_read(message.data, 2, &code))
        text_append(out, size, _("error %02X: %s"), code, tecon_error_text(code));
    else if (message.data[0] == '\0')
        text_append(out, size, _("understood"));
    else
        text_append(out, size, _("%zu characters of data"), strlen(message.data));
}

/* The manual allows a device 150 ms; a USB adapter adds up to 16. */
const Protocol TECON_PROTOCOL = {
    .name = "tecon",
    .family = "tecon",
    .factory_line = {9600, 7, PARITY_ODD, .stop_bits = 1},
    .bauds = "9600",
    .formats = "7O1",
    .probe_window = 170 * MILLISECOND,
    .reply_window = 200 * MILLISECOND,
    .gap = 5500,
    .match_reply = match_reply,
    .recognise = recognise,
    .describe = describe,
};
