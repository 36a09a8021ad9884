/* Which table a device is read with: its own, or one that the user chooses. */
#ifndef THERMCON_SITE_DEVICE_TABLE_H
#define THERMCON_SITE_DEVICE_TABLE_H

#include "site/device.h"

/* In place of a table's name: the device's own again, or none. */
#define NO_TABLE "none"

/* Before it is asked what it is: a table that the user names, or with NULL the one chosen before.
 */
void device_expect_table(Device *device, const char *name);

/* It has turned out to be this device, and no longer what it was. */
void device_take_identity(Device *device, const Identity *identity);

/* Whether a device that has been asked again still shows the signs of its chosen table. */
bool device_keeps_its_table(const Device *device, const Identity *found);

/* For one that does not say what it is, the choice is remembered. */
Status device_choose_table(Device *device, const char *name, Error *error);

/* The tables that can be chosen for it, likely ones and the user's first, in room for all of the
 * catalogue's. */
size_t device_list_tables(const Device *device, const DeviceType **tables);

/* "Watlow-PM or Delta-DTB": the other tables that it shows signs of, or "". */
NameText device_likely_tables(const Device *device);

#endif
