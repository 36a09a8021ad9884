#ifndef THERMCON_BASE_CRC_H
#define THERMCON_BASE_CRC_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Modbus's CRC-16, which Ziehl uses too. It goes after the bytes, low byte first. */
void crc_append(uint8_t *bytes, size_t count);

/* The count includes the two CRC bytes. */
bool crc_holds(const uint8_t *bytes, size_t count);

#endif
