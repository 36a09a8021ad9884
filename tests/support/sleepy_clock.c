/* The program's clocks on a machine that has slept for two hours once the file "slept" exists. */
#include <time.h>
#include <unistd.h>

/* As in the kernel, only CLOCK_MONOTONIC leaves the sleep out. */
static int sleepy_clock_gettime(clockid_t id, struct timespec *now)
{
    const int result = clock_gettime(id, now);
    if (id != CLOCK_MONOTONIC && access("slept", F_OK) == 0)
        now->tv_sec += 7200;
    return result;
}

#define clock_gettime sleepy_clock_gettime
/* NOLINTNEXTLINE(bugprone-suspicious-include) */
#include "base/clock.c"
