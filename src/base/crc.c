#include "base/crc.h"

/* For the polynomial 0xA001, a byte's eight steps come to two shifts and its parity. */
static uint32_t crc_of(const uint8_t *bytes, size_t count)
{
    uint32_t crc = 0xFFFF;
    for (size_t i = 0; i < count; i++) {
        const uint32_t low = (crc ^ bytes[i]) & 0xFFU;
        crc = crc >> 8U ^ low << 6U ^ low << 7U ^ (uint32_t)__builtin_parity(low) * 0xC001U;
    }
    return crc;
}

void crc_append(uint8_t *bytes, size_t count)
{
    const uint32_t crc = crc_of(bytes, count);
    bytes[count] = (uint8_t)crc;
    bytes[count + 1] = (uint8_t)(crc >> 8U);
}

bool crc_holds(const uint8_t *bytes, size_t count)
{
    return crc_of(bytes, count) == 0;
}
