#ifndef THERMCON_DRIVERS_MODBUS_DRIVER_H
#define THERMCON_DRIVERS_MODBUS_DRIVER_H

#include "drivers/driver.h"

enum { TLK_NAME_REGISTER = 0x0800, TLK_SALES_CODE_REGISTER = 0x080A, TLK_SALES_CODE_WORDS = 15 };

/* The two differ only in how a device is recognised: by its name, or as its table says. */
extern const Driver TLK_DRIVER;
extern const Driver MODBUS_DRIVER;

#endif
