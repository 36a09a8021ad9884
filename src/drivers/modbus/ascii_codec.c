#include "drivers/modbus/ascii_codec.h"

#include <string.h>

#include "base/crc.h"
#include "base/memory.h"

/* Without the checksum: an address and a function at least. */
enum { CRC_LENGTH = 2, SHORTEST = 2, LONGEST = 254 };
static const char DIGITS[] = "0123456789ABCDEF";

static int digit_of(uint8_t character)
{
    const char *found =
        strchr(DIGITS, character >= 'a' && character <= 'f' ? character - 'a' + 'A' : character);
    return found != NULL && character != 0 ? (int)(found - DIGITS) : -1;
}

static uint8_t lrc_of(const uint8_t *bytes, size_t count)
{
    uint32_t sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += bytes[i];
    return (uint8_t)(0U - sum);
}

bool ascii_begins(Bytes bytes)
{
    return bytes.count > 1 && bytes.bytes[0] == ':' && digit_of(bytes.bytes[1]) >= 0;
}

void ascii_wrap(Frame *frame)
{
    Frame rtu = *frame;
    const size_t count = rtu.length - CRC_LENGTH;
    rtu.bytes[count] = lrc_of(rtu.bytes, count);
    frame->length = 0;
    frame->bytes[frame->length++] = ':';
    for (size_t i = 0; i <= count; i++) {
        frame->bytes[frame->length++] = (uint8_t)DIGITS[rtu.bytes[i] / 16];
        frame->bytes[frame->length++] = (uint8_t)DIGITS[rtu.bytes[i] % 16];
    }
    frame->bytes[frame->length++] = '\r';
    frame->bytes[frame->length++] = '\n';
}

Match ascii_unwrap(Bytes bytes, Frame *rtu, size_t *length)
{
    size_t end = 1;
    if (bytes.count == 0 || bytes.bytes[0] != ':')
        return MATCH_NONE;
    while (end < bytes.count && digit_of(bytes.bytes[end]) >= 0)
        end++;
    const size_t count = (end - 1) / 2;
    if (count > LONGEST + 1 ||
        (end < bytes.count && (bytes.bytes[end] != '\r' || count <= SHORTEST)))
        return MATCH_NONE;
    if (end + 2 > bytes.count)
        return MATCH_PARTIAL;
    *length = end + 2;
    for (size_t i = 0; i < count; i++)
        rtu->bytes[i] =
            (uint8_t)(16 * digit_of(bytes.bytes[1 + 2 * i]) + digit_of(bytes.bytes[2 + 2 * i]));
    if (end % 2 == 0 || bytes.bytes[end + 1] != '\n' || lrc_of(rtu->bytes, count) != 0)
        return MATCH_DAMAGED;
    crc_append(rtu->bytes, count - 1);
    rtu->length = count - 1 + CRC_LENGTH;
    return MATCH_WHOLE;
}

Frame ascii_as_rtu(Bytes whole_frame)
{
    Frame rtu;
    size_t length = 0;
    if (!ascii_begins(whole_frame) || ascii_unwrap(whole_frame, &rtu, &length) != MATCH_WHOLE) {
        rtu.length = LESSER(whole_frame.count, FRAME_LIMIT);
        memcpy(rtu.bytes, whole_frame.bytes, rtu.length);
    }
    return rtu;
}
