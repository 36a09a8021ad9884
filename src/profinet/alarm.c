#include "profinet/alarm.h"

enum {
    VERSION_1 = 0x10,
    WINDOW_OF_1 = 0x01,
    WANTS_ACK = 0x10,
    HIGH_PRIORITY = 6,
    LOW_PRIORITY = 5
};

uint16_t alarm_next_number(uint16_t number)
{
    return number == ALARM_NONE_YET ? UINT16_MAX : (uint16_t)((number + 1U) & 0x7FFFU);
}

void alarm_put(Packet *packet, Mac to, Mac from, const AlarmFrame *alarm)
{
    ether_begin(packet, to, from, alarm->frame_id == ALARM_HIGH ? HIGH_PRIORITY : LOW_PRIORITY,
                ETHER_PROFINET);
    put16(packet, alarm->frame_id);
    put16(packet, alarm->to);
    put16(packet, alarm->from);
    put8(packet, VERSION_1 | alarm->kind);
    put8(packet, WINDOW_OF_1 | (alarm->kind == ALARM_DATA ? WANTS_ACK : 0U));
    put16(packet, alarm->sent);
    put16(packet, alarm->taken);
    put16(packet, alarm->body.left);
    put_bytes(packet, alarm->body.at, alarm->body.left);
}

bool alarm_parse(Reader body, AlarmFrame *alarm)
{
    alarm->frame_id = get16(&body);
    alarm->to = get16(&body);
    alarm->from = get16(&body);
    alarm->kind = get8(&body) & 0x0FU;
    get8(&body);
    alarm->sent = get16(&body);
    alarm->taken = get16(&body);
    alarm->body = get_part(&body, get16(&body));
    return !body.failed && (alarm->frame_id == ALARM_HIGH || alarm->frame_id == ALARM_LOW);
}
