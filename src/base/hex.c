#include "base/hex.h"

#include <string.h>

static const char DIGITS[] = "0123456789ABCDEFabcdef";

bool hex_read(const char *digits, size_t width, uint32_t *value)
{
    *value = 0;
    for (size_t i = 0; i < width; i++) {
        const char *found = digits[i] != '\0' ? strchr(DIGITS, digits[i]) : NULL;
        if (found == NULL)
            return false;
        const uint32_t place = (uint32_t)(found - DIGITS);
        *value = *value << 4U | (place < 16 ? place : place - 6);
    }
    return true;
}

void hex_write(char *digits, size_t width, int64_t value)
{
    uint64_t bits = (uint64_t)value;
    for (size_t i = width; i-- > 0; bits >>= 4U)
        digits[i] = DIGITS[bits & 0xFU];
}
