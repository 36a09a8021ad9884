/* Tecon's frames: #ssmmLnn data qs CR from the master, <mmss= data qs CR back. */
#ifndef THERMCON_DRIVERS_TECON_CODEC_H
#define THERMCON_DRIVERS_TECON_CODEC_H

#include "bus/protocol.h"

enum {
    TECON_MASTER = 2,
    TECON_LAST_ADDRESS = 98, /* 99 is the broadcast, which every device obeys and none answers */
    TECON_DATA_LIMIT = 250,
    TECON_FRAME_OVERHEAD = 9,
    TECON_VERSION_LENGTH = 8,
    /* In protocol C's request, counted from 1. The tables place the other fields. */
    TECON_C_ACKNOWLEDGE = 17,
    TECON_C_RUNNING = 19,
};

typedef enum {
    TECON_UNKNOWN_LETTER = 4,
    TECON_WRONG_LENGTH = 5,
    TECON_BAD_CHARACTER = 6,
    TECON_UNKNOWN_NUMBER = 7,
} TeconError;

typedef struct {
    bool is_request;
    uint8_t slave;
    uint8_t master;
    char letter; /* in a reply '=', or '?' with an error code for data */
    uint8_t number;
    char data[TECON_DATA_LIMIT + 1];
} TeconMessage;

extern const Protocol TECON_PROTOCOL;

void tecon_encode(const TeconMessage *message, Frame *frame);
Match tecon_decode(Bytes bytes, TeconMessage *message, size_t *length);

/* True where the request alters the device. Lower case alone does not say so. */
bool tecon_changes_device(const TeconMessage *request);
const char *tecon_error_text(uint32_t code);

#endif
