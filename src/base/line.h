#ifndef THERMCON_BASE_LINE_H
#define THERMCON_BASE_LINE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/clock.h"
#include "base/status.h"

/* The longest pause before a request that a user or a table may ask for. */
enum { GAP_LIMIT_MS = 10000 };

typedef enum { PARITY_NONE, PARITY_EVEN, PARITY_ODD } Parity;

/* A serial line's speed and character format. A baud of 0 means "not chosen". */
typedef struct {
    uint32_t baud;
    uint8_t data_bits;
    Parity parity;
    uint8_t stop_bits;
    bool modbus_ascii; /* in place of RTU; it means nothing to the other protocols */
} LineSettings;

typedef struct {
    char text[24];
} LineText;

/* Takes 9600,8N1 or 9600,7E1,ascii. */
Status line_parse(const char *text, LineSettings *line, Error *error);
LineText line_text(LineSettings line);
bool line_equal(LineSettings a, LineSettings b);

/* How long the characters take on the wire. */
Micros line_time(LineSettings line, size_t characters);

/* A 7-bit character as the 8 bits that an 8N1 port must send in its place. */
uint8_t line_with_parity(LineSettings line, uint8_t character);

#endif
