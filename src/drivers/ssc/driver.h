#ifndef THERMCON_DRIVERS_SSC_DRIVER_H
#define THERMCON_DRIVERS_SSC_DRIVER_H

#include "drivers/driver.h"

extern const Driver SSC_DRIVER;

#endif
