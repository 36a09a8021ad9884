/* Telling apart devices that have one name on two ports. */
#ifndef THERMCON_SITE_NAMESAKES_H
#define THERMCON_SITE_NAMESAKES_H

#include "site/device.h"

/* "tlk:1@/dev/ttyUSB0". */
NameText namesake_at_port(NameText name, const char *port);

/* Its id, with its port where another of the devices has that id too. */
NameText namesake_id(const Device *device, Device *const *devices, size_t count);

#endif
