/* Reading a table's rows in as few requests as the device allows. */
#ifndef THERMCON_DRIVERS_MODBUS_BLOCKS_H
#define THERMCON_DRIVERS_MODBUS_BLOCKS_H

#include "drivers/driver.h"

Status blocks_read(Node *node, Purpose purpose, Reading *fresh, Error *error);

#endif
