/* A simulated Modbus device as the line sees it. */
#ifndef THERMCON_SIM_MODBUS_H
#define THERMCON_SIM_MODBUS_H

#include "sim/device.h"

Asked modbus_answer(SimDevice *device, Bytes request, Frame *reply);

#endif
