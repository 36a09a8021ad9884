#include "drivers/elotech/image.h"

#include <string.h>

#include "base/decimal.h"
#include "base/text.h"

enum { SETPOINT_STATUS_SIZE = 2, ZONE_OUTPUT_SIZE = 5 };

static uint16_t word_at(const uint8_t *bytes)
{
    return (uint16_t)(bytes[0] << 8U | bytes[1]);
}

static void put_word(uint8_t *bytes, uint16_t word)
{
    bytes[0] = (uint8_t)(word >> 8U);
    bytes[1] = (uint8_t)word;
}

size_t image_input_at(uint8_t zone)
{
    return SETPOINT_STATUS_SIZE + (size_t)(zone - 1) * ZONE_INPUT_SIZE;
}

ZoneInput image_input(const uint8_t *inputs, uint8_t zone)
{
    const uint8_t *at = inputs + image_input_at(zone);
    return (ZoneInput){(int16_t)word_at(at), (int16_t)word_at(at + 2), at[4], at[5]};
}

void image_put_input(uint8_t *inputs, uint8_t zone, ZoneInput input)
{
    uint8_t *at = inputs + image_input_at(zone);
    put_word(at, (uint16_t)input.actual);
    put_word(at + 2, (uint16_t)input.output);
    at[4] = input.status;
    at[5] = input.alarms;
}

ZoneOutput image_output(const uint8_t *outputs, uint8_t zone)
{
    const uint8_t *at = outputs + (size_t)(zone - 1) * ZONE_OUTPUT_SIZE;
    return (ZoneOutput){(int16_t)word_at(at), at[2]};
}

void image_put_output(uint8_t *outputs, uint8_t zone, ZoneOutput output)
{
    uint8_t *at = outputs + (size_t)(zone - 1) * ZONE_OUTPUT_SIZE;
    put_word(at, (uint16_t)output.setpoint);
    at[2] = output.control;
    put_word(at + 3, 0);
}

uint8_t image_last_zone(const uint8_t *inputs)
{
    static const uint8_t nothing[ZONE_INPUT_SIZE];
    uint8_t zone = ZONE_LIMIT;
    while (zone > 0 && memcmp(inputs + image_input_at(zone), nothing, sizeof nothing) == 0)
        zone--;
    return zone;
}

/* Zones that the controller lacks are zeros, which would read as Remote. */
bool image_is_remote(const uint8_t *inputs)
{
    return (image_input(inputs, 1).status & ZONE_IS_LOCAL) == 0;
}

uint8_t image_zones_on_sp2(const uint8_t *inputs)
{
    uint8_t count = 0;
    for (uint8_t zone = 1; zone <= (uint8_t)ZONE_LIMIT; zone++)
        if ((image_input(inputs, zone).status & ZONE_SP2) != 0)
            count++;
    return count;
}

uint16_t image_switch(const uint8_t *inputs, uint8_t zone, uint8_t code)
{
    if (code == CODE_SP_SELECT)
        return image_zones_on_sp2(inputs) > 0;
    return channel_bit_is_set(code, 1) ==
           ((image_input(inputs, zone).status & channel_control_bit(code)) != 0);
}

ChannelMessage channel_decode(const uint8_t *bytes)
{
    return (ChannelMessage){bytes[0], bytes[1], bytes[2], bytes[4], word_at(bytes + 5), bytes[7]};
}

void channel_encode(ChannelMessage message, uint8_t *bytes)
{
    const uint8_t head[] = {message.sequence, message.zone, message.command, 0, message.code};
    memcpy(bytes, head, sizeof head);
    put_word(bytes + sizeof head, message.value);
    bytes[CHANNEL_SIZE - 1] = message.decimals;
}

const char *channel_error_text(uint8_t code)
{
    switch (code) {
    case CHANNEL_BAD_COMMAND:
        return _("it does not know the command");
    case CHANNEL_OUT_OF_RANGE:
        return _("the value is outside the controller's own range");
    case CHANNEL_NO_SUCH_ZONE:
        return _("it has no such zone");
    case CHANNEL_READ_ONLY:
        return _("the parameter is read-only");
    case CHANNEL_NOT_REMOTE:
        return _("Remote is off; switch it on at the controller, under System, Feldbus, Remote");
    case CHANNEL_UNKNOWN_CODE:
        return _("it has no such parameter");
    case CHANNEL_CANNOT:
        return _("it cannot do that now");
    case CHANNEL_STORE_FAILED:
        return _("its EEPROM could not be written");
    case CHANNEL_GENERAL_ERROR:
        return _("it reports a general error");
    default:
        return _("its manual does not list this error");
    }
}

uint8_t channel_control_bit(uint8_t code)
{
    return code == CODE_RUNNING     ? ZONE_OFF
           : code == CODE_TUNING    ? ZONE_TUNES
           : code == CODE_SP_SELECT ? ZONE_SP2
                                    : 0;
}

bool channel_bit_is_set(uint8_t code, uint16_t value)
{
    return (value != 0) != (code == CODE_RUNNING);
}

static void describe(Bytes bytes, bool is_request, char *out, size_t size)
{
    if (bytes.count != CHANNEL_SIZE)
        return;
    const ChannelMessage message = channel_decode(bytes.bytes);
    const bool reads = message.command == CHANNEL_READ;
    const bool is_error =
        reads ? (message.code >= CHANNEL_BAD_COMMAND && message.code < CODE_ALL_ZONES) ||
                    message.code >= CHANNEL_STORE_FAILED
              : message.code != CHANNEL_ACCEPTED;
    text_format(out, size, _("zone %u "), message.zone);
    if (is_request)
        text_append(out, size, "%s 0x%02X",
                    reads                              ? _("read")
                    : message.command == CHANNEL_STORE ? _("store")
                                                       : _("write"),
                    message.code);
    else if (is_error)
        text_append(out, size, _("error %02X: %s"), message.code, channel_error_text(message.code));
    else if (reads)
        text_append(out, size, "0x%02X", message.code);
    else
        text_append(out, size, _("accepted"));
    if (is_request ? !reads : reads && !is_error)
        text_append(out, size, " = %s",
                    message.decimals <= DECIMAL_MAX_PLACES
                        ? decimal_text((Decimal){(int16_t)message.value, message.decimals}).text
                        : "?");
}

const Protocol ELOTECH_PROTOCOL = {.name = "elotech", .describe = describe};
