/* Modbus TCP: an RTU frame without its CRC, behind a transaction number and a length. */
#ifndef THERMCON_DRIVERS_MODBUS_TCP_CODEC_H
#define THERMCON_DRIVERS_MODBUS_TCP_CODEC_H

#include "bus/protocol.h"

extern const Protocol MODBUS_TCP_PROTOCOL;

/* Makes a Modbus TCP frame of an RTU frame. */
void mbap_wrap(Frame *frame, uint16_t transaction);

/* The RTU frame that the first Modbus TCP frame among the bytes stands for. */
Match mbap_unwrap(Bytes bytes, Frame *rtu, uint16_t *transaction, size_t *length);

#endif
