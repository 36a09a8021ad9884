#include "figures.h"

#include <stdlib.h>

static void print(const char *what, double value, const char *unit, const char *relation,
                  double target)
{
    printf("%-64s %9.3f %-4s", what, value, unit);
    if (relation != NULL)
        printf(" (at %s %g)", relation, target);
    printf("\n");
    fflush(stdout);
}

void figure(const char *what, double value, const char *unit)
{
    print(what, value, unit, NULL, 0);
}

void figure_at_most(const char *what, double value, double most, const char *unit)
{
    print(what, value, unit, "most", most);
    cr_expect(value <= most, "%s", what);
}

void figure_at_least(const char *what, double value, double least, const char *unit)
{
    print(what, value, unit, "least", least);
    cr_expect(value >= least, "%s", what);
}

double seconds_since(Micros start)
{
    return (double)(clock_now() - start) / SECOND;
}

static int ascending(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

double median(double *values, size_t count)
{
    qsort(values, count, sizeof *values, ascending);
    return values[count / 2];
}

double processor_seconds(const Process *process)
{
    clockid_t clock = 0;
    struct timespec used = {0};
    cr_assert(clock_getcpuclockid(process->id, &clock) == 0 && clock_gettime(clock, &used) == 0);
    return (double)used.tv_sec + (double)used.tv_nsec / 1e9;
}

double peak_mebibytes(pid_t process)
{
    const char *line =
        strstr(scratch_read(scratch_format("/proc/%d/status", (int)process)), "VmHWM:");
    return line != NULL ? strtod(line + strlen("VmHWM:"), NULL) / 1024 : 1e9;
}

const char *mixed_devices(int count)
{
    static const char *const families[] = {"tlk", "tecon", "ssc", "ziehl"};
    const char *text = "";
    for (int i = 0; i < count; i++)
        text = scratch_format("%s[%s:%d]\n", text, families[i % 4], i + 1);
    return text;
}

void watch_for(Display *display, Micros span)
{
    for (const Micros end = clock_now() + span; clock_now() < end; clock_sleep(50 * MILLISECOND))
        display_text(display);
}

/* The peak is gone when the process ends, so the last one seen counts. */
double figure_memory(const char *what, const char *command, double most)
{
    const Micros start = clock_now();
    Process *process = process_start(command, NULL);
    double memory = 1e9;
    for (double peak; (peak = peak_mebibytes(process->id)) < 1e9; clock_sleep(2 * MILLISECOND))
        memory = peak;
    const double seconds = seconds_since(start);
    assert_exit(process_wait(process), 0);
    figure_at_most(what, memory, most, "MiB");
    return seconds;
}

void figure_against_wire(Rig *rig, Micros gap, const char *what, const char *command)
{
    const SimCounts before = rig_counts(rig);
    const Micros start = clock_now();
    assert_exit(run("thermcon %s --port %s", command, rig->port), 0);
    const double seconds = seconds_since(start);
    const SimCounts after = rig_counts(rig);
    const Micros needed =
        after.wire_time - before.wire_time + (Micros)(after.requests - before.requests) * gap;
    figure(scratch_format("%s, %d exchanges", what, (int)(after.requests - before.requests)),
           seconds, "s");
    figure("as a multiple of their wire time", seconds * SECOND / (double)needed, "x");
    /* The first exchange stays open for a scan's window, in case a second device has the address.
     */
    const Micros window = rig->sim->devices[0]->family->driver->protocol->probe_window;
    figure_at_most("the same, with the wait for a twin",
                   seconds * SECOND / (double)(needed + window), 1.1, "x");
}
