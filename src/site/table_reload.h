/* Bringing a device up to date with a table that has been loaded anew. */
#ifndef THERMCON_SITE_TABLE_RELOAD_H
#define THERMCON_SITE_TABLE_RELOAD_H

#include "site/device.h"

/*
 * Does nothing unless its model is out of date. Only its port's thread may call it, between two
 * pieces of work; until then the old model stays valid.
 */
void table_reload(Device *device);

#endif
