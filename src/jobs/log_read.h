/* Reading a log: our own, also after a spreadsheet has saved it, or another program's. */
#ifndef THERMCON_JOBS_LOG_READ_H
#define THERMCON_JOBS_LOG_READ_H

#include "base/series.h"
#include "jobs/log_layout.h"
#include "site/device.h"

/* What the user says of a file. A zeroed one says nothing. */
typedef struct {
    const char *columns[NAMED_COLUMNS]; /* a heading or a number from 1 */
    double time_unit;                   /* in seconds */
    double full_scale;                  /* of the output */
} LogFormat;

/* One row, for a reader that keeps no samples. Its texts last as long as the call. */
typedef struct {
    bool is_first; /* a file with dates such as 12/20 is begun twice */
    size_t place;  /* of its channel */
    double time;
    double values[CURVE_COUNT]; /* NAN for an empty cell; the output as the file has it */
    const char *state;          /* "" in another program's log */
    const char *label;
} LogSample;

/* Which of its channels to read. A zeroed one takes all. */
typedef struct {
    const char *device;
    int64_t channel;
    size_t skipped; /* of those that match */
    size_t room;    /* for samples; channels that do not fit are left for another reading */
    bool needs_output;
    size_t size; /* of a log that is growing: only rows that end within it, in bytes */
    /* Where this is given it gets each row, and the series stay empty. */
    void (*take)(void *context, const LogSample *sample);
    void *context;
} LogSelection;

typedef struct {
    NameText device; /* "" where the file does not say */
    int64_t channel;
    Series series; /* in seconds from the file's first row */
} LoggedChannel;

typedef struct {
    LoggedChannel *items;
    size_t count;
    bool has_more; /* that did not fit */
    double start;  /* of the first row on its own clock, in seconds since 1970 or since midnight */
    double offset; /* of that clock from UTC; 0 also where the file does not say */
    bool has_date;
    const char *degrees; /* the actual value's unit, or "" */
    bool is_own;         /* it has thermcon's columns */
    bool assumes_seconds;
    Error assumed; /* what the user should be told, or "" */
} Logged;

/* The caller frees it, even after a failure. */
Status log_read(const char *path, const LogFormat *format, const LogSelection *selection,
                Logged *logged, Error *error);
void log_free(Logged *logged);

/* Whether its first rows can be read, before minutes are spent on something else. */
Status log_check(const char *path, const LogFormat *format, Error *error);

/* Whether it has dates, and begins before that instant of the wall clock. */
bool log_begins_before(const Logged *logged, int64_t wall);

/* The same from a file's first rows. */
bool log_file_begins_before(const char *path, const LogFormat *format, int64_t wall);

/* By its name, or as a text that is no backup. */
bool log_is_in(const char *path);

#endif
