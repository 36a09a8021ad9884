/* PROFINET's status codes and alarm types, in words. */
#ifndef THERMCON_PROFINET_REFUSAL_H
#define THERMCON_PROFINET_REFUSAL_H

#include <stdint.h>

#include "base/status.h"

#define REFUSAL_HELD UINT32_C(0xDB814004)
#define REFUSAL_ABORT(cause) (UINT32_C(0xCF81FD00) | (cause))

enum {
    ABORT_WATCHDOG = 0x05,
    ABORT_NO_OUTPUTS = 0x06,
    ABORT_ALARM = 0x08,
    ABORT_NOT_READY = 0x18,
    ABORT_RENAMED = 0x1F
};

/* It always ends with the code itself. */
Error refusal_text(uint32_t status);

/* Adds the usual cause where calls reach a station, but our cyclic frames seem not to. */
void refusal_suspect_tag(Error *error);
const char *refusal_alarm_name(uint16_t type);

#endif
