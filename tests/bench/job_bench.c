#include "figures.h"

BENCH_SUITE(job);

/* A TLK needs silence before each request, and a Tecon a pause. */
static void time_against_wire(Rig *rig, Micros gap, const char *what, const char *command)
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

static void back_up_and_restore(const char *family, Micros gap, const char *settings)
{
    Rig *rig = rig_new_paced(scratch_format("[%s:1]\n%s[%s:2]\n", family, settings, family));
    time_against_wire(rig, gap, scratch_format("%s backup", family),
                      scratch_format("backup %s:1 a.ini", family));
    time_against_wire(rig, gap, scratch_format("%s restore of 4 values", family),
                      scratch_format("restore --yes %s:2 a.ini", family));
}

Test(job, tlk)
{
    back_up_and_restore("tlk", line_time((LineSettings){9600, 8, PARITY_NONE, 1}, 7) / 2,
                        "SP1=11\nPb=7\nInt=77\nAL1=17\n");
}

Test(job, tecon)
{
    back_up_and_restore("tecon", 5 * MILLISECOND,
                        "sp1=44\ncontrol.01=33\nprogram.1.01=70\nprogram.9.01=70\n");
}

Test(job, ssc)
{
    back_up_and_restore("ssc", 0, "sp1=44\nsp2=33\ntn=70\ntv=7\n");
}

Test(job, ziehl)
{
    time_against_wire(rig_new_paced("[ziehl:1]\n"), 0, "ziehl backup", "backup ziehl:1 a.ini");
}

Test(job, a_long_log)
{
    Rig *rig = rig_new("[tlk:1]\n[ssc:2]\n[tecon:3]\n[ziehl:4]\n");
    Process *log = process_start(
        scratch_format("thermcon log --port %s --interval 0 tlk:1 ssc:2 tecon:3 ziehl:4",
                       rig->port),
        NULL);
    double memory[2];
    for (uint64_t half = 0; half < 2; half++) {
        while (rig_counts(rig).requests < 2000 * (half + 1))
            clock_sleep(100 * MILLISECOND);
        memory[half] = peak_mebibytes(log->id);
    }
    figure_at_most("log: growth from 2,000 to 4,000 exchanges", memory[1] - memory[0], 0.05, "MiB");
}
