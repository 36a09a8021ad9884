#include "base/line.h"

#include <string.h>

#include "base/decimal.h"
#include "base/memory.h"
#include "base/text.h"

static bool is_standard_baud(int64_t baud)
{
    static const int64_t rates[] = {300, 600, 1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200};
    for (size_t i = 0; i < COUNT_OF(rates); i++)
        if (baud == rates[i])
            return true;
    return false;
}

Status line_parse(const char *text, LineSettings *line, Error *error)
{
    static const char parities[] = "NEOneo";
    char copy[32];
    text_copy(copy, sizeof copy, text);
    char *rest = copy;
    const char *speed = text_split(&rest, ',');
    const char *format = rest != NULL ? text_split(&rest, ',') : "";
    const char *framing = rest != NULL ? text_trim(rest) : "rtu";
    int64_t baud = 0;
    if (!integer_parse(speed, 1, UINT32_MAX, &baud) || strlen(format) != 3 ||
        strchr("78", format[0]) == NULL || strchr(parities, format[1]) == NULL ||
        strchr("12", format[2]) == NULL)
        return FAIL(error, STATUS_INVALID,
                    "\"%s\" is no line setting; give baud, data bits (7, 8), parity (N, E, O) and "
                    "stop bits (1, 2), such as 9600,8N1",
                    text);
    if (!text_equal(framing, "rtu") && !text_equal(framing, "ascii"))
        return FAIL(error, STATUS_INVALID, "\"%s\": only ascii or rtu may follow the format", text);
    if (!is_standard_baud(baud))
        return FAIL(error, STATUS_INVALID,
                    "%s is no standard baud rate; use one from 300 to 115200, such as 9600", speed);
    *line = (LineSettings){.baud = (uint32_t)baud,
                           .data_bits = (uint8_t)(format[0] - '0'),
                           .parity = (Parity)((strchr(parities, format[1]) - parities) % 3),
                           .stop_bits = (uint8_t)(format[2] - '0'),
                           .modbus_ascii = text_equal(framing, "ascii")};
    return STATUS_OK;
}

LineText line_text(LineSettings line)
{
    LineText out = {""};
    text_format(out.text, sizeof out.text, "%u,%u%c%u%s", line.baud, line.data_bits,
                "NEO"[line.parity], line.stop_bits, line.modbus_ascii ? ",ascii" : "");
    return out;
}

bool line_equal(LineSettings a, LineSettings b)
{
    return a.baud == b.baud && a.data_bits == b.data_bits && a.parity == b.parity &&
           a.stop_bits == b.stop_bits && a.modbus_ascii == b.modbus_ascii;
}

Micros line_time(LineSettings line, size_t characters)
{
    const int64_t bits = 1 + line.data_bits + (line.parity != PARITY_NONE) + line.stop_bits;
    return line.baud == 0 ? 0 : (int64_t)characters * bits * SECOND / line.baud;
}

uint8_t line_with_parity(LineSettings line, uint8_t character)
{
    const uint32_t data = character & 0x7FU;
    const bool odd_ones = __builtin_parity(data) != 0;
    /* Without parity, the eighth bit is the first stop bit. */
    const bool eighth = line.parity == PARITY_NONE || (line.parity == PARITY_EVEN) == odd_ones;
    return (uint8_t)(eighth ? data | 0x80U : data);
}
