/* A log's curves and soaks. Memory depends on its channels and soaks, not on its rows. */
#ifndef THERMCON_JOBS_LOG_SUMMARY_H
#define THERMCON_JOBS_LOG_SUMMARY_H

#include "jobs/envelope.h"
#include "jobs/log_read.h"
#include "jobs/soak.h"

enum { SUMMARY_PAUSE_FACTOR = 3, SUMMARY_PAUSE_MINUTES = 10 };

typedef struct {
    NameText device; /* "" where the file does not say */
    int64_t channel;
    DeviceLabel label;
    UnitText unit;
    Millionths tolerance; /* in that unit */
    uint8_t places;       /* of its finest value */
    Micros longest_gap;   /* without a reading; a whole soak may lie unseen in it */
    Envelope envelope;
    Soaks soaks;
} ChannelSummary;

typedef struct {
    ChannelSummary **items;
    size_t count;
    size_t rows;
    Micros length;
    Logged logged; /* its clock and what was assumed; no samples */
} LogSummary;

typedef struct {
    const char *path;
    const LogFormat *format;
    size_t size;       /* as in LogSelection */
    Decimal tolerance; /* in kelvins, or 0 */
    /* A log of ours has no units. It gives "" where that is not known. */
    UnitText (*unit_of)(const void *context, const char *device, int64_t channel);
    const void *context;
} SummaryRequest;

/* The caller frees it, even after a failure. */
Status log_summarise(const SummaryRequest *request, LogSummary *summary, Error *error);
void log_summary_free(LogSummary *summary);

/* An instant of the log by its own clock: 09:30:00, with 2026-12-20 before it if `with_date`. */
TimeText log_summary_time(const LogSummary *log, Micros time, bool with_date);

/* Takes 2, 0.5 or 2 K. */
Status log_parse_tolerance(const char *text, Decimal *tolerance, Error *error);

#endif
