/* The one way by which anything is changed on a device. */
#ifndef THERMCON_WRITE_WRITE_H
#define THERMCON_WRITE_WRITE_H

#include "write/change.h"
#include "write/job.h"
#include "write/send.h"

/*
 * Checks every change against the device as it is now, adds those that keep the other values'
 * meaning, and only then writes them, each read back. After STATUS_INVALID, STATUS_UNSUPPORTED and
 * STATUS_CONSENT nothing has been sent.
 */
Status write_changes(Device *device, Changes *changes, WriteJob *job, Error *error);

/* The same for one value, without telling of any that follow from it. */
Status write_change(Device *device, Change *change, WriteJob *job, Error *error);

/* All the checks and questions of write_changes, and no write: for a job on several devices. */
Status write_prepare(Device *device, Changes *changes, WriteJob *job, Error *error);

/* As a dry run, but against the values last read, which must be all that the changes bear on. */
Status write_check(Device *device, Changes *changes, WriteJob *job, Error *error);

/* Of changes that have been checked: whether they switch the setpoint of all zones at once. */
bool write_switches_all_zones(const Device *device, const Changes *changes);

/*
 * Before such a switch, each zone gets all that is safe under its present setpoint. Those changes
 * are then settled, and write_changes does the rest.
 */
Status write_before_switch(Device *device, Changes *changes, WriteJob *job, Error *error);

Status write_check_mode(const Device *device, const WriteJob *job, Error *error);

/* Refuses in read-only mode, beside another client and against a guard, and makes sure that it is
 * the same device. */
Status write_admit(Device *device, const WriteJob *job, Error *error);

#endif
