#ifndef THERMCON_BASE_HEX_H
#define THERMCON_BASE_HEX_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Exactly `width` digits, at most eight, with no terminator. */
bool hex_read(const char *digits, size_t width, uint32_t *value);

/* The lowest `width` digits of the value in two's complement, in capitals, with no terminator. */
void hex_write(char *digits, size_t width, int64_t value);

#endif
