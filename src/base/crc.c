#include "base/crc.h"

static uint32_t crc_of(const uint8_t *bytes, size_t count)
{
    uint32_t crc = 0xFFFF;
    for (size_t i = 0; i < count; i++) {
        crc ^= bytes[i];
        for (int bit = 0; bit < 8; bit++)
            crc = (crc & 1U) != 0 ? crc >> 1U ^ 0xA001U : crc >> 1U;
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
