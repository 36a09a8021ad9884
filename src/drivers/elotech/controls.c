#include "drivers/elotech/controls.h"

#include "base/memory.h"

static const uint8_t CODES[] = {CODE_RUNNING, CODE_TUNING, CODE_SP_SELECT};

/* All zones share the bit for setpoint 2, so it does not matter whose the controller takes. */
static size_t place_of(uint8_t zone, uint8_t code)
{
    return code == CODE_SP_SELECT ? SWITCH_COUNT - 1U
                                  : (code == CODE_TUNING ? ZONE_LIMIT : 0U) + zone - 1U;
}

static void follow(Switch *own, uint16_t shown, bool is_remote, bool is_sent, Micros now)
{
    if (shown == own->value) {
        own->is_awaited = false;
        return;
    }
    /* With Remote off, the status shows the panel's doing and not ours. */
    const bool is_held =
        now < own->held_until ? is_remote || own->is_awaited : is_remote && own->is_awaited;
    if (!is_held)
        *own = (Switch){.value = shown, .held_until = is_sent ? now + LONGEST_STATUS_LAG : 0};
}

void controls_follow(Controls *controls, const uint8_t *inputs, bool are_sent, Micros now)
{
    for (size_t i = 0; i < COUNT_OF(CODES); i++) {
        const uint8_t zones = CODES[i] == CODE_SP_SELECT ? 1 : ZONE_LIMIT;
        for (uint8_t zone = 1; zone <= zones; zone++)
            follow(&controls->switches[place_of(zone, CODES[i])],
                   image_switch(inputs, zone, CODES[i]), image_is_remote(inputs), are_sent, now);
    }
}

void controls_command(Controls *controls, ChannelMessage setting, Micros now)
{
    if (channel_control_bit(setting.code) != 0)
        controls->switches[place_of(setting.zone, setting.code)] =
            (Switch){.value = setting.value != 0,
                     .is_awaited = true,
                     .held_until = now + LONGEST_STATUS_LAG};
}

uint8_t controls_byte(const Controls *controls, uint8_t zone)
{
    uint8_t byte = CONTROL_RAM_ONLY;
    for (size_t i = 0; i < COUNT_OF(CODES); i++)
        if (channel_bit_is_set(CODES[i], controls->switches[place_of(zone, CODES[i])].value))
            byte |= channel_control_bit(CODES[i]);
    return byte;
}
