/* SINGLE's and Elotech's frames: LF, then address, zone, command, data and checksum in hex, CR. */
#ifndef THERMCON_DRIVERS_SSC_CODEC_H
#define THERMCON_DRIVERS_SSC_CODEC_H

#include "base/decimal.h"
#include "bus/protocol.h"

typedef enum {
    SSC_READ = 0x10,
    SSC_READ_GROUP = 0x15,
    SSC_WRITE = 0x20,
    SSC_STORE = 0x21
} SscCommand;

typedef enum {
    SSC_ACCEPTED = 0x00,
    SSC_PARITY_ERROR = 0x01,
    SSC_CHECKSUM_ERROR = 0x02,
    SSC_UNKNOWN_CODE = 0x03,
    SSC_OUT_OF_RANGE = 0x04,
    SSC_NO_SUCH_ZONE = 0x05,
    SSC_READ_ONLY = 0x06,
    SSC_STORE_FAILED = 0xFE,
    SSC_GENERAL_ERROR = 0xFF,
} SscAnswer;

enum {
    SSC_TYPE_CODE = 0x01,
    SSC_VERSION_CODE = 0x02,
    SSC_ACTUAL_CODE = 0x10,
    SSC_VALUE_LIMIT = 32
};

typedef struct {
    uint8_t code;
    uint16_t mantissa;
    int8_t exponent;
} SscValue;

/* Without values, `code` is what a read asks for, or the device's answer: the two look alike. */
typedef struct {
    uint8_t address;
    uint8_t zone;
    uint8_t command;
    uint8_t code;
    size_t value_count;
    SscValue values[SSC_VALUE_LIMIT];
} SscMessage;

extern const Protocol SSC_PROTOCOL;

void ssc_encode(const SscMessage *message, Frame *frame);
Match ssc_decode(Bytes bytes, SscMessage *message, size_t *length);

/* False for an exponent that no real value has. */
bool ssc_step(SscValue value, Decimal *step);
int8_t ssc_exponent(Decimal step);

const char *ssc_answer_text(uint8_t answer);

#endif
