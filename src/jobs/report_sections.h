/* The report's sections, a file each, and what they are written from. */
#ifndef THERMCON_JOBS_REPORT_SECTIONS_H
#define THERMCON_JOBS_REPORT_SECTIONS_H

#include "jobs/html.h"
#include "jobs/log_summary.h"
#include "jobs/report_roster.h"

#define ALARM_PARAGRAPH "p class=\"alarm\""
#define SMALL_PARAGRAPH "p class=\"small\""

typedef struct {
    Error items[4]; /* one of each kind */
    size_t count;
} ReportWarnings;

typedef struct {
    FILE *out;
    const Report *report;
    Roster roster;
    LogSummary log; /* without channels where there is none */
    ReportWarnings warnings;
} ReportPage;

/* Why the writes or the log may be another plant's, or another visit's. */
ReportWarnings report_warnings(const ReportPage *page);
bool report_log_is_old(const ReportPage *page);
bool report_is_logged_as_another(const ReportPage *page, const ChannelSummary *channel);

/* The first page: the plant, the results, the signatures and the list of devices. */
void report_write_front(const ReportPage *page);
void report_write_changes(const ReportPage *page, Baseline baseline);
void report_write_review(const ReportPage *page);
void report_write_log(const ReportPage *page);
void report_write_history(const ReportPage *page);
void report_write_journal(const ReportPage *page);
void report_write_device(const ReportPage *page, const RosterEntry *entry);
void report_write_programs(FILE *out, const Snapshot *device);

typedef struct {
    size_t verdicts[VERDICT_COUNT];
    size_t channels;
    size_t excursions;
    size_t unjudged;  /* the other interludes */
    bool is_in_doubt; /* the log may not be theirs */
    size_t with_gaps; /* those with a setpoint, and a long time without a reading */
    size_t unread;    /* devices of which the log has no reading at all */
} SoakCounts;

/* Of one device, or of all the report's where that is NULL. */
SoakCounts report_count_soaks(const ReportPage *page, const RosterEntry *entry);

/* "" where it has none. */
void report_spell_alarms(const Snapshot *device, char *out, size_t size);

/* A backup that is open as a device has settings only. */
bool report_has_live_values(const Snapshot *device);

#endif
