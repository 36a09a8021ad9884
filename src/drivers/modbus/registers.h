/* Single requests to a Modbus device. */
#ifndef THERMCON_DRIVERS_MODBUS_REGISTERS_H
#define THERMCON_DRIVERS_MODBUS_REGISTERS_H

#include "drivers/driver.h"
#include "drivers/modbus/codec.h"

/* An exception is STATUS_REFUSED, with its code in the reply. */
Status registers_ask_once(const Node *node, Purpose purpose, RtuMessage message, RequestKind kind,
                          RtuMessage *reply, Error *error);

/* The same, and again for a while as long as the device is busy. */
Status registers_ask(const Node *node, Purpose purpose, RtuMessage message, RequestKind kind,
                     RtuMessage *reply, Error *error);

bool registers_is_busy(uint8_t exception);

RtuMessage registers_request(RegisterArea area, uint32_t start, uint32_t count);

Status registers_read_raw(Node *node, Purpose purpose, RawRead *read, Error *error);
Status registers_write(Node *node, const Assignment *changes, size_t count, bool store,
                       Error *error);
Status registers_write_raw(Node *node, Place place, uint16_t value, Error *error);

#endif
