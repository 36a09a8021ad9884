#ifndef THERMCON_BASE_CLOCK_H
#define THERMCON_BASE_CLOCK_H

#include <stdbool.h>
#include <stdint.h>
#include <time.h>

/* A span, or an instant on a clock that never jumps, and that runs on while the machine sleeps. */
typedef int64_t Micros;

#define MILLISECOND INT64_C(1000)
#define SECOND INT64_C(1000000)

Micros clock_now(void);

/* How long the machine has been suspended since it started. */
Micros clock_asleep(void);

/* Whether it has been suspended since clock_asleep gave that. */
bool clock_has_slept(Micros asleep_before);

/* For waits that take an instant of CLOCK_MONOTONIC. */
struct timespec clock_monotonic_at(Micros instant);

void clock_sleep(Micros span);
struct timespec clock_timespec(Micros span);

/* Microseconds since 1970, for what people read. Never used for deadlines. */
int64_t clock_wall(void);

typedef struct {
    char text[40];
} TimeText;

TimeText clock_time_of_day(int64_t wall); /* 09:30:00.250 */
TimeText clock_iso(int64_t wall);         /* 2026-12-20T09:30:00.250+01:00 */

TimeText clock_span(Micros span); /* 45 s, 3 min, 2 h 05 min */

/* Makes 2026-12-20 09:30:00 of what clock_iso gives. */
TimeText clock_to_the_second(const char *iso);

/* From 0 to a day, to the millisecond. */
bool clock_parse_seconds(const char *text, Micros *span);

/* A whole number within bounds. */
bool clock_parse_milliseconds(const char *text, int64_t lowest, int64_t highest, Micros *span);

/* Takes 2026-12-20, and gives the local midnight that starts it. */
bool clock_parse_day(const char *text, int64_t *wall);

/* Takes what clock_iso gives. */
bool clock_parse_iso(const char *text, int64_t *wall);

#endif
