#include "profinet/packet.h"

#include <string.h>

#include "base/memory.h"
#include "base/text.h"

Reader get_part(Reader *reader, size_t count)
{
    reader->failed = reader->failed || count > reader->left;
    if (reader->failed) {
        reader->left = 0;
        return (Reader){.failed = true};
    }
    const Reader part = {.at = reader->at, .left = count};
    reader->at += count;
    reader->left -= count;
    return part;
}

void get_bytes(Reader *reader, void *out, size_t count)
{
    const Reader part = get_part(reader, count);
    if (part.left > 0)
        memcpy(out, part.at, count);
    else
        memset(out, 0, count);
}

static uint32_t get_number(Reader *reader, size_t width)
{
    uint8_t bytes[sizeof(uint32_t)];
    uint32_t value = 0;
    get_bytes(reader, bytes, width);
    for (size_t i = 0; i < width; i++)
        value = value << 8U | bytes[reader->little ? width - 1 - i : i];
    return value;
}

uint8_t get8(Reader *reader)
{
    return (uint8_t)get_number(reader, 1);
}

uint16_t get16(Reader *reader)
{
    return (uint16_t)get_number(reader, 2);
}

uint32_t get32(Reader *reader)
{
    return get_number(reader, 4);
}

void get_text(Reader *reader, size_t count, char *out, size_t size)
{
    Reader part = get_part(reader, count);
    const size_t kept = LESSER(part.left, size - 1);
    get_bytes(&part, out, kept);
    out[kept] = '\0';
    const char *trimmed = text_trim(out);
    memmove(out, trimmed, strlen(trimmed) + 1);
    text_disarm(out);
}

void put_bytes(Packet *packet, const void *bytes, size_t count)
{
    packet->failed = packet->failed || count > PACKET_LIMIT - packet->length;
    if (packet->failed)
        return;
    if (bytes != NULL)
        memcpy(packet->bytes + packet->length, bytes, count);
    else
        memset(packet->bytes + packet->length, 0, count);
    packet->length += count;
}

static void put_number(Packet *packet, size_t value, size_t width)
{
    uint8_t bytes[sizeof(uint32_t)];
    for (size_t i = 0; i < width; i++)
        bytes[packet->little ? i : width - 1 - i] = (uint8_t)(value >> (8 * i));
    put_bytes(packet, bytes, width);
}

void put8(Packet *packet, uint32_t value)
{
    put_number(packet, value, 1);
}

void put16(Packet *packet, size_t value)
{
    put_number(packet, value, 2);
}

void put32(Packet *packet, size_t value)
{
    put_number(packet, value, 4);
}

size_t put_length(Packet *packet)
{
    put16(packet, 0);
    return packet->length;
}

void put_length_end(Packet *packet, size_t mark)
{
    const size_t end = packet->length;
    if (packet->failed)
        return;
    packet->length = mark - 2;
    put16(packet, end - mark);
    packet->length = end;
}

Reader packet_reader(const Packet *packet)
{
    return (Reader){.at = packet->bytes, .left = packet->length, .failed = packet->failed};
}

size_t put_block(Packet *packet, uint16_t type)
{
    put16(packet, type);
    const size_t mark = put_length(packet);
    put16(packet, 0x0100);
    return mark;
}

bool get_block(Reader *reader, uint16_t *type, Reader *body)
{
    if (reader->left == 0)
        return false;
    *type = get16(reader);
    *body = get_part(reader, get16(reader));
    get16(body);
    reader->failed = reader->failed || body->failed;
    return !reader->failed;
}
