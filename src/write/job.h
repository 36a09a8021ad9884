/* A job of writes: what the user asked for once, agrees to once, and can stop or undo as one. */
#ifndef THERMCON_WRITE_JOB_H
#define THERMCON_WRITE_JOB_H

#include "site/device.h"
#include "write/port_name.h"

typedef enum {
    CONSENT_TABLE = 1,
    CONSENT_REMOTE = 2,
    CONSENT_NO_JOURNAL = 4,
    CONSENT_CONTROL = 8,
    CONSENT_DOUBT = 16, /* the manual contradicts itself about a scale */
    CONSENT_LOSS = 32,  /* a value cannot keep its meaning */
    CONSENT_OWNED = 64, /* a PLC is using the station */
    CONSENT_UNLOCK = 128,
    CONSENT_SETUP = 256,
    CONSENT_STORE = 512,
    CONSENT_OPENING = 1024,    /* rows come into use with what they happen to hold */
    CONSENT_RUNNING = 2048,    /* it changes the program that runs */
    CONSENT_OTHER_TYPE = 4096, /* than the project has at its address */
    CONSENT_ALL = 8191,
} Consent;

typedef struct WriteJob {
    bool dry_run;
    bool is_volatile;
    Purpose
        purpose; /* of the reads before the first write; PURPOSE_WRITE where nothing may stop it */
    uint32_t consents;    /* Consent bits that the user has given */
    Consent asked;        /* after STATUS_CONSENT: add it to the consents and call again */
    bool spares_programs; /* it asks before it changes a running one; other jobs only warn */
    Progress progress;
    bool is_cancelled; /* it ends after the record under way; set with the port's lock held */
    const struct WriteJob *whole; /* of which it is one device's share, and ends with; or NULL */

    const char *undoes;
    bool leaves_dependents; /* at a new decimal point or unit, to the device */
    bool is_action;         /* so that undo passes over it */
    uint64_t request;       /* tells the same command run again; 0: by its changes */

    JournalId batch;       /* made at the first write; calls that share it are undone together */
    JournalId group;       /* links the batches of one request to several devices; or "" */
    bool has_sent;         /* a value, so a question that is then declined leaves it half done */
    Error journal_trouble; /* "" unless something could not be recorded */
    char warnings[8 * ERROR_TEXT_SIZE]; /* for the user, a line for each */
    PortName port_name;
    uint32_t depth;
} WriteJob;

/*
 * Takes the port until job_end. The job's own calls may nest; another job, such as one that a poll
 * starts between two records, gets STATUS_DEFERRED and needs no job_end.
 */
Status job_begin(WriteJob *job, Port *port, Error *error);
void job_end(WriteJob *job, Port *port);

PortName *job_port_name(WriteJob *job, const Port *port);

/* STATUS_DEFERRED once the user has stopped it. */
Status job_check_stop(const WriteJob *job, const Port *port, Error *error);

/* True where the user has agreed. Otherwise the caller fails with STATUS_CONSENT and the question.
 */
bool job_has_consent(WriteJob *job, Consent consent);

/* Adds a warning that it does not have yet. It translates the format. */
void job_warn(WriteJob *job, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Adds a text to a request's fingerprint, which starts at 0. */
uint64_t job_fingerprint(uint64_t so_far, const char *text);

#endif
