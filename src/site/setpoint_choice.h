/* Which setpoint is in use, as the key `setpoint` needs to know. */
#ifndef THERMCON_SITE_SETPOINT_CHOICE_H
#define THERMCON_SITE_SETPOINT_CHOICE_H

#include "site/device.h"

bool setpoint_choice_rests_on(const Param *param);

/* Reads those rows afresh. */
Status setpoint_choice_read(Device *device, Error *error);

#endif
