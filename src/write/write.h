/* The one way by which anything is changed on a device. */
#ifndef THERMCON_WRITE_WRITE_H
#define THERMCON_WRITE_WRITE_H

#include "site/device.h"
#include "write/change.h"

typedef enum {
    CONSENT_TABLE = 1,
    CONSENT_REMOTE = 2,
    CONSENT_NO_JOURNAL = 4,
    CONSENT_CONTROL = 8,
    CONSENT_DOUBT = 16,
    CONSENT_LOSS = 32,
    CONSENT_OWNED = 64,
    CONSENT_ALL = 127
} Consent;

typedef struct {
    bool dry_run;
    bool is_volatile;
    Purpose
        purpose; /* of the reads before the first write; PURPOSE_WRITE where no stop may end them */
    uint32_t consents; /* Consent bits that the user has given */
    Consent asked;     /* after STATUS_CONSENT: add it to the consents and call again */
    Progress progress;
    const char *undoes;
    bool is_action; /* so that undo passes over it */

    JournalId batch;       /* made at the first write; calls that share it are undone together */
    Error journal_trouble; /* "" unless something could not be recorded */
} WriteJob;

/*
 * Checks every change against the device as it is now, and only then writes them, each read back.
 * After STATUS_INVALID, STATUS_UNSUPPORTED and STATUS_CONSENT nothing has been sent.
 */
Status write_changes(Device *device, Change *changes, size_t count, WriteJob *job, Error *error);

/* As a dry run, but against the values last read. */
Status write_check(const Device *device, Change *changes, size_t count, const WriteJob *job,
                   Error *error);

Status write_check_mode(const Device *device, const WriteJob *job, Error *error);

/*
 * A device may acknowledge at once and show the result later. This pauses, and is true while it is
 * worth looking again. `first_look` starts at 0.
 */
bool write_await_effect(const Device *device, Micros *first_look);

/* Refuses in read-only mode and beside another client, and makes sure that it is the same device.
 */
Status write_admit(Device *device, const WriteJob *job, Error *error);

#endif
