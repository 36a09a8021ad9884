/* Modbus ASCII: an RTU frame in hex digits, with an LRC for its CRC, between a colon and CR LF. */
#ifndef THERMCON_DRIVERS_MODBUS_ASCII_CODEC_H
#define THERMCON_DRIVERS_MODBUS_ASCII_CODEC_H

#include "bus/protocol.h"

/* No RTU frame begins so: its second byte would be no function. */
bool ascii_begins(Bytes bytes);

/* Makes an ASCII frame of an RTU frame. */
void ascii_wrap(Frame *frame);

/* The RTU frame that the ASCII frame at the start of the bytes stands for. */
Match ascii_unwrap(Bytes bytes, Frame *rtu, size_t *length);

/* The frame itself where it is RTU. */
Frame ascii_as_rtu(Bytes whole_frame);

#endif
