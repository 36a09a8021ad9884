/* The tables that the user has chosen for devices: in the open project, or else port by port. */
#ifndef THERMCON_SITE_CHOICES_H
#define THERMCON_SITE_CHOICES_H

#include "site/device_name.h"
#include "site/port.h"

typedef struct {
    DeviceType *table; /* NULL: none was chosen, or it is gone */
    LineSettings line;
    bool showed_signs; /* the device looked like that table's then */
} TableChoice;

TableChoice choices_recall(const Port *port, DeviceName name, const Catalogue *catalogue);

/* Without a table, it forgets the choice. */
Status choices_remember(const Port *port, DeviceName name, TableChoice choice, Error *error);

#endif
