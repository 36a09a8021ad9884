/* The report's sections, a file each, and what they are written from. */
#ifndef THERMCON_JOBS_REPORT_SECTIONS_H
#define THERMCON_JOBS_REPORT_SECTIONS_H

#include "jobs/html.h"
#include "jobs/log_summary.h"
#include "jobs/report_roster.h"

#define ALARM_PARAGRAPH "p class=\"alarm\""
#define SMALL_PARAGRAPH "p class=\"small\""

typedef struct {
    FILE *out;
    const Report *report;
    Roster roster;
    LogSummary log; /* without channels where there is none */
} ReportPage;

/* The first page: the plant, the results, the signatures and the list of devices. */
void report_write_front(const ReportPage *page);
void report_write_found(const ReportPage *page);
void report_write_review(const ReportPage *page);
void report_write_log(const ReportPage *page);
void report_write_history(const ReportPage *page);
void report_write_journal(const ReportPage *page);
void report_write_device(const ReportPage *page, const RosterEntry *entry);
void report_write_programs(FILE *out, const Snapshot *device);

typedef struct {
    size_t verdicts[VERDICT_COUNT];
    size_t channels;
    size_t with_gaps; /* those with a setpoint, and a long time without a reading */
    size_t unread;    /* devices of which the log has no reading at all */
} SoakCounts;

/* Of one device, or of all that are shown where that is NULL. */
SoakCounts report_count_soaks(const ReportPage *page, const RosterEntry *entry);

/* "" where it has none. */
void report_spell_alarms(const Snapshot *device, char *out, size_t size);

/* A backup that is open as a device has settings only. */
bool report_has_live_values(const Snapshot *device);

#endif
