/* What the open project says of a device. */
#ifndef THERMCON_SITE_MEMBERSHIP_H
#define THERMCON_SITE_MEMBERSHIP_H

#include "site/device.h"
#include "site/project.h"

/* Its port is 0 unless that is a project's. */
Seat membership_seat(const Device *device);

/* Its controller's entry, or NULL. */
const ProjectDevice *membership_of(const Device *device);

void membership_take_label(Device *device);

/* Its own, or else its controller's; or "". */
const char *membership_note(const Device *device);

/* It is on a project's port, and has never been accepted. */
bool membership_is_new(const Device *device);

/* It belongs to the project, and has not answered since the start. */
bool membership_is_missing(const Device *device);

/* The title of what the project has at its address, where that is another type. Otherwise NULL. */
const char *membership_other_type(const Device *device);

/* Takes up what this or another program has changed in the project's file. */
Status membership_refresh(Site *site, Error *error);

#endif
