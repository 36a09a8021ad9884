/* The frames that carry alarms, their acknowledgements, and aborts. */
#ifndef THERMCON_PROFINET_ALARM_H
#define THERMCON_PROFINET_ALARM_H

#include "profinet/ether.h"

enum { ALARM_HIGH = 0xFC01, ALARM_LOW = 0xFE01 };
typedef enum { ALARM_DATA = 1, ALARM_ACK = 3, ALARM_ABORT = 4 } AlarmKind;

/* Each side's numbers start so, and then run from 0 to 0x7FFF. */
enum { ALARM_NONE_YET = 0xFFFE, BLOCK_ALARM_HIGH = 0x0001, BLOCK_ALARM_LOW = 0x0002 };

typedef struct {
    uint16_t frame_id;
    uint16_t to;
    uint16_t from;
    uint8_t kind;
    uint16_t sent;  /* the sender's last number */
    uint16_t taken; /* the last that it has received */
    Reader body;
} AlarmFrame;

uint16_t alarm_next_number(uint16_t number);
void alarm_put(Packet *packet, Mac to, Mac from, const AlarmFrame *alarm);
bool alarm_parse(Reader body, AlarmFrame *alarm);

#endif
