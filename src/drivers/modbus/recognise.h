/* Which of the tables a Modbus device is for. */
#ifndef THERMCON_DRIVERS_MODBUS_RECOGNISE_H
#define THERMCON_DRIVERS_MODBUS_RECOGNISE_H

#include "drivers/driver.h"

/* For one that has answered on its present line. It leaves the identity alone unless one matches.
 */
Status recognise_on_line(Node *node, Purpose purpose, const Catalogue *catalogue,
                         Identity *identity, Error *error);

/* The same, but it first looks for the device: on the models' usual lines, unless its own is fixed.
 */
Status recognise_anywhere(Node *node, Purpose purpose, Catalogue *catalogue, Identity *identity,
                          Error *error);

#endif
