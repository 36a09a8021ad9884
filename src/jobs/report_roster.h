/* Each device of a report once: as the project has it, as it was found and as it is left. */
#ifndef THERMCON_JOBS_REPORT_ROSTER_H
#define THERMCON_JOBS_REPORT_ROSTER_H

#include "jobs/compare.h"
#include "jobs/report.h"
#include "jobs/review.h"

typedef enum {
    FATE_NOT_COMPARED,
    FATE_SAME,
    FATE_CHANGED,
    FATE_NEW,
    FATE_OTHER_TYPE,
    FATE_MISSING,
    FATE_COUNT
} Fate;

/* The earlier states with which a device is compared. */
typedef enum { BASELINE_FOUND, BASELINE_ACCEPTED, BASELINE_COUNT } Baseline;

typedef struct {
    const Snapshot *before; /* or NULL */
    Fate fate;
    Comparison comparison;
    Error why; /* its settings were not compared, or "" */
} Since;

typedef struct {
    NameText name;
    const char *port; /* or NULL */
    DeviceLabel label;
    const char *note;
    NameText id;        /* as the project names it, or else as a log does */
    NameText logged_as; /* with its port, where another has its name */
    Caption caption;
    const Snapshot *left; /* NULL: it is missing */
    Since since[BASELINE_COUNT];
    Review review;
} RosterEntry;

typedef struct {
    RosterEntry *items;
    size_t count;
} Roster;

/* NULL where the report has no such state. */
const Snapshots *roster_baseline(const Report *report, Baseline baseline);

Roster roster_of(const Report *report);
void roster_free(Roster *roster);

/* By the name in a log or in the alarm history, which may have a port. NULL where none or several
 * fit. */
const RosterEntry *roster_find(const Roster *roster, const char *id);

const char *roster_fate_text(Fate fate);

#endif
