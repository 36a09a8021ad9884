/* Live values as CSV, a row for each channel. */
#ifndef THERMCON_JOBS_LOG_H
#define THERMCON_JOBS_LOG_H

#include <stdio.h>

#include "site/live.h"

#define LOG_COLUMNS "time,device,channel,pv,sp,out,state,alarms"
#define LOG_HEADING LOG_COLUMNS "\n"
#define LOG_HEADING_WITH_LABELS LOG_COLUMNS ",label\n"

/* Ticks that keep their distance from the first, and times that never jump with the system's clock.
 */
typedef struct {
    Micros start;
    int64_t start_wall;
    Micros next;
    Micros asleep; /* the machine's, when the last tick began */
} Metronome;

Metronome metronome_start(void);
int64_t metronome_wall(const Metronome *metronome, Micros instant);

/* True where the next tick lies so far back that it was slept through: values of now are not its.
 */
bool metronome_has_overslept(Metronome *metronome);

/* Sets the next tick that lies ahead. False where ticks were missed. */
bool metronome_advance(Metronome *metronome, Micros interval);

typedef struct {
    size_t channel;
    const Sample *samples[3]; /* pv, sp and out; NULL for an empty cell */
    const char *state;
    const char *alarms;
    const DeviceLabel *label;
} LogRow;

typedef void (*LogWriter)(FILE *out, const char *time, const char *device, const LogRow *row);

void log_write_csv(FILE *out, const char *time, const char *device, const LogRow *row);
void log_write_labelled_csv(FILE *out, const char *time, const char *device, const LogRow *row);

/* With a `gap`, which says why, the cells are empty. */
void log_device(FILE *out, LogWriter write, int64_t wall, const Device *device, const char *name,
                const char *gap);

#endif
