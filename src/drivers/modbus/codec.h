/* Modbus RTU frames: functions 1 to 6, and 16. */
#ifndef THERMCON_DRIVERS_MODBUS_CODEC_H
#define THERMCON_DRIVERS_MODBUS_CODEC_H

#include "bus/protocol.h"

enum {
    MODBUS_READ_COILS = 1,
    MODBUS_READ_DISCRETE = 2,
    MODBUS_READ_HOLDING = 3,
    MODBUS_READ_INPUT = 4,
    MODBUS_WRITE_COIL = 5,
    MODBUS_WRITE_ONE = 6,
    MODBUS_WRITE_MANY = 16,
    MODBUS_WORD_LIMIT = 125,
    MODBUS_COIL_ON = 0xFF00,
};

typedef enum {
    MODBUS_UNKNOWN_FUNCTION = 1,
    MODBUS_BAD_ADDRESS = 2,
    MODBUS_BAD_VALUE = 3,
    MODBUS_IN_PROGRESS = 5,
    MODBUS_NOT_READY = 6,
    MODBUS_NO_PATH = 10,
    MODBUS_NO_TARGET = 11,
} ModbusException;

typedef struct {
    bool is_request;
    uint8_t address;
    uint8_t function;
    uint8_t exception; /* 0: none */
    uint16_t start;    /* not in a read's reply */
    uint16_t count;
    uint16_t words[MODBUS_WORD_LIMIT]; /* of bits that are read, one in each */
} RtuMessage;

/* RTU and ASCII: a frame shows which it is. */
extern const Protocol MODBUS_PROTOCOL;

void rtu_encode(const RtuMessage *message, Frame *frame);

/* A frame does not say which way it goes, so the caller does. */
Match rtu_decode(Bytes bytes, bool is_request, RtuMessage *message, size_t *length);

/* Of the reply to a sound request, where that is no exception. */
size_t rtu_reply_length(const RtuMessage *request);

Match rtu_match_reply(const Frame *request, Bytes bytes, size_t *length);
bool rtu_recognise(Bytes bytes, const Frame *asked, Overheard *frame);

const char *rtu_exception_text(uint8_t exception);

/* Of a sound reply: a gateway's word that the device is not there, or NULL. */
const char *rtu_absence(const Frame *reply);

#endif
