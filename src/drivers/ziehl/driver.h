#ifndef THERMCON_DRIVERS_ZIEHL_DRIVER_H
#define THERMCON_DRIVERS_ZIEHL_DRIVER_H

#include "drivers/driver.h"

extern const Driver ZIEHL_DRIVER;

#endif
