/* Where in a project a device is: its name, on one of the project's ports. */
#ifndef THERMCON_SITE_SEAT_H
#define THERMCON_SITE_SEAT_H

#include "site/device_name.h"

enum { PROJECT_PORT_LIMIT = 64 };

typedef struct {
    DeviceName name;
    uint32_t port; /* from 1; 0 where none is named */
} Seat;

/* Takes tlk:1, and tlk:1@2 for the second port. */
Status seat_parse(const char *text, Seat *seat, Error *error);

/* Without the port where that is the first. */
NameText seat_text(Seat seat);

/* By the address, for another make that speaks the same protocol takes the same seat. */
bool seat_equal(const Seat *a, const Seat *b);
bool seat_shares_controller(const Seat *a, const Seat *b);

Seat seat_of_controller(Seat seat);

#endif
