/* Elotech's RT7000 and RS71X0, over PROFINET. */
#ifndef THERMCON_DRIVERS_ELOTECH_DRIVER_H
#define THERMCON_DRIVERS_ELOTECH_DRIVER_H

#include "drivers/driver.h"

extern const Driver ELOTECH_DRIVER;

#endif
