/* The RT7000's two process images, and the configuration channel at their ends. */
#ifndef THERMCON_DRIVERS_ELOTECH_IMAGE_H
#define THERMCON_DRIVERS_ELOTECH_IMAGE_H

#include "bus/protocol.h"

enum {
    ZONE_LIMIT = 64,
    INPUT_SIZE = 394,
    OUTPUT_SIZE = 328,
    CHANNEL_SIZE = 8,
    ZONE_INPUT_SIZE = 6
};

/* The first two bits and ZONE_SP2 mean the same in the control byte and in the status byte. */
enum { ZONE_OFF = 0x01, ZONE_TUNES = 0x02, ZONE_SP2 = 0x08, CONTROL_RAM_ONLY = 0x04 };
enum { ZONE_IS_LOCAL = 0x04, ZONE_RAMPS = 0x20, ZONE_SENSOR_FAULT = 0x40 };

/* Out of every range, so the controller keeps its own. */
#define NO_SETPOINT INT16_MIN

enum { CHANNEL_READ = 0x10, CHANNEL_WRITE = 0x20, CHANNEL_STORE = 0x21 };

enum {
    CODE_ALL_ZONES = 0x09,
    CODE_ACTUAL = 0x10,
    CODE_ACTIVE_SETPOINT = 0x20,
    CODE_SETPOINT = 0x21,
    CODE_SETPOINT_2 = 0x22,
    CODE_OUTPUT = 0x60,
    CODE_TUNING = 0x88,
    CODE_MODE = 0x8B,
    CODE_RUNNING = 0x8F,
    CODE_SP_SELECT = 0x9C,
};

enum {
    CHANNEL_ACCEPTED = 0x00,
    CHANNEL_BAD_COMMAND = 0x03,
    CHANNEL_OUT_OF_RANGE = 0x04,
    CHANNEL_NO_SUCH_ZONE = 0x05,
    CHANNEL_READ_ONLY = 0x06,
    CHANNEL_NOT_REMOTE = 0x07,
    CHANNEL_UNKNOWN_CODE = 0x08,
    CHANNEL_CANNOT = 0x09,
    CHANNEL_STORE_FAILED = 0xFE,
    CHANNEL_GENERAL_ERROR = 0xFF,
};

/* In tenths. */
typedef struct {
    int16_t actual;
    int16_t output;
    uint8_t status;
    uint8_t alarms;
} ZoneInput;

typedef struct {
    int16_t setpoint;
    uint8_t control;
} ZoneOutput;

typedef struct {
    uint8_t sequence;
    uint8_t zone;
    uint8_t command;
    uint8_t code; /* in a reply, an error's in place of the parameter's */
    uint16_t value;
    uint8_t decimals;
} ChannelMessage;

/* Zones count from 1. */
size_t image_input_at(uint8_t zone);
ZoneInput image_input(const uint8_t *inputs, uint8_t zone);
void image_put_input(uint8_t *inputs, uint8_t zone, ZoneInput input);
ZoneOutput image_output(const uint8_t *outputs, uint8_t zone);
void image_put_output(uint8_t *outputs, uint8_t zone, ZoneOutput output);

/* The last zone that is not all zeros, or 0. */
uint8_t image_last_zone(const uint8_t *inputs);

bool image_is_remote(const uint8_t *inputs);

/*
 * What the status shows for a code that has a control bit. Setpoint 2 is the whole controller's,
 * and is selected if any zone shows it: one whose second setpoint is OFF never does.
 */
uint16_t image_switch(const uint8_t *inputs, uint8_t zone, uint8_t code);
uint8_t image_zones_on_sp2(const uint8_t *inputs);

ChannelMessage channel_decode(const uint8_t *bytes);
void channel_encode(ChannelMessage message, uint8_t *bytes);
const char *channel_error_text(uint8_t code);

/* The bit of the control byte that sets the same as that parameter, or 0. */
uint8_t channel_control_bit(uint8_t code);
bool channel_bit_is_set(uint8_t code, uint16_t value);

/* Only for the trace: the channel's messages are on no serial line. */
extern const Protocol ELOTECH_PROTOCOL;

#endif
