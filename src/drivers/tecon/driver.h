#ifndef THERMCON_DRIVERS_TECON_DRIVER_H
#define THERMCON_DRIVERS_TECON_DRIVER_H

#include "drivers/driver.h"

extern const Driver TECON_DRIVER;

#endif
