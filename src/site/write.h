/* The one way by which anything is changed on a device. */
#ifndef THERMCON_SITE_WRITE_H
#define THERMCON_SITE_WRITE_H

#include "site/device.h"
#include "site/journal.h"

typedef enum {
    OUTCOME_NOT_WRITTEN,
    OUTCOME_PLANNED, /* in a dry run */
    OUTCOME_UNCHANGED,
    OUTCOME_WRITTEN, /* and read back */
    OUTCOME_FAILED,
    OUTCOME_UNCONFIRMED, /* sent, but not read back */
    OUTCOME_COUNT,
} Outcome;

extern const char *const OUTCOME_NAMES[OUTCOME_COUNT];

/* A value, put into words while its unit and choices were at hand. */
typedef struct {
    Reading reading;
    ValueText text;
    ValueText exact;
    UnitText unit;
} Stated;

typedef struct {
    const char *key;
    const char *text;
    const char *agreed_unit; /* the unit that the user saw, or NULL */

    const char *origin; /* "file:line", or NULL */

    size_t param;
    JournalId id;
    Stated original; /* before any of the batch was written */
    const char *label;
    Stated before;
    Stated wanted;
    Stated after;
    Outcome outcome;
} Change;

typedef enum {
    CONSENT_TABLE = 1,
    CONSENT_REMOTE = 2,
    CONSENT_NO_JOURNAL = 4,
    CONSENT_CONTROL = 8,
    CONSENT_ALL = 15
} Consent;

typedef struct {
    bool dry_run;
    bool is_volatile;
    uint32_t consents; /* Consent bits that the user has given */
    Consent asked;     /* after STATUS_CONSENT: add it to the consents and call again */
    Progress progress;
    const char *undoes;
    bool is_action; /* so that undo passes over it */

    JournalId batch;       /* made at the first write; calls that share it are undone together */
    Error journal_trouble; /* "" unless something could not be recorded */
} WriteOptions;

/*
 * Checks every change against the device as it is now, and only then writes them, each read back.
 * After STATUS_INVALID, STATUS_UNSUPPORTED and STATUS_CONSENT nothing has been sent.
 */
Status write_changes(Device *device, Change *changes, size_t count, WriteOptions *options,
                     Error *error);

/* As a dry run, but against the values last read. */
Status write_check(const Device *device, Change *changes, size_t count, const WriteOptions *options,
                   Error *error);

Status write_check_mode(const Device *device, const WriteOptions *options, Error *error);

/* Refuses in read-only mode, and makes sure that it is still the same device. */
Status write_admit(Device *device, const WriteOptions *options, Error *error);

/* "12.0 → 15.0 °C". */
void write_spell_step(const Stated *before, const Stated *after, char *out, size_t size);

/* The step and how it ended. */
void write_spell_outcome(const Change *change, char *out, size_t size);

Stated write_state(const Values *values, size_t param, const Reading *reading);

#endif
