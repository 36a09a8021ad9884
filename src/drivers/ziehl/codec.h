/* Ziehl's frames: text in modes 0 and 1, binary in modes 2 and 3. */
#ifndef THERMCON_DRIVERS_ZIEHL_CODEC_H
#define THERMCON_DRIVERS_ZIEHL_CODEC_H

#include "bus/protocol.h"

enum {
    ZIEHL_MODES = 4,
    ZIEHL_VALUES_MODE = 2,
    ZIEHL_CONFIGURATION_MODE = 3,
    ZIEHL_VALUES_SIZE = 28,
    ZIEHL_CONFIGURATION_SIZE = 560,
    ZIEHL_RELAYS_AT = 24, /* within the values */
    ZIEHL_SHORTED = 32767,
    ZIEHL_OPEN = 32766,
    ZIEHL_NOT_CONNECTED = 32748,
    ZIEHL_SIMULATED = 32747, /* the driver's own; no device sends it */
};

#define ZIEHL_PERIOD (3 * SECOND)

/*
 * `values` has the layout of mode 2 whatever the mode: eight times a value and its decimals,
 * then the relays, the sensors in alarm and the error.
 */
typedef struct {
    bool is_request;
    char start; /* s, S or STX; a reply repeats the request's */
    uint8_t number;
    uint8_t mode;
    uint8_t values[ZIEHL_VALUES_SIZE];
    uint8_t configuration[ZIEHL_CONFIGURATION_SIZE]; /* mode 3 only */
} ZiehlMessage;

extern const Protocol ZIEHL_PROTOCOL;

void ziehl_encode(const ZiehlMessage *message, Frame *frame);
Match ziehl_decode(Bytes bytes, ZiehlMessage *message, size_t *length);
size_t ziehl_reply_length(uint8_t mode);

/* The mode that a device of this number sends unasked, or -1. */
int ziehl_unasked_mode(uint8_t number);

#endif
