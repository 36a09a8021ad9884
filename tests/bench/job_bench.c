#include "figures.h"
#include "jobs/log.h"
#include "write/journal.h"

BENCH_SUITE(job);

static void back_up_and_restore(const char *family, Micros gap, const char *settings)
{
    Rig *rig = rig_new_paced(scratch_format("[%s:1]\n%s[%s:2]\n", family, settings, family));
    figure_against_wire(rig, gap, scratch_format("%s backup", family),
                        scratch_format("backup %s:1 a.ini", family));
    figure_against_wire(rig, gap, scratch_format("%s restore of 4 values", family),
                        scratch_format("restore --yes %s:2 a.ini", family));
}

Test(job, tlk)
{
    back_up_and_restore("tlk",
                        line_time((LineSettings){9600, 8, PARITY_NONE, .stop_bits = 1}, 7) / 2,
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
    figure_against_wire(rig_new_paced("[ziehl:1]\n"), 0, "ziehl backup", "backup ziehl:1 a.ini");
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

enum { JOURNAL_MEBIBYTES = 12 };

/* A thousand of the writes are to tlk:1. The last has no intent, as after an undo. */
static void write_long_journal(const char *port)
{
    enum { ENTRIES = 100000 };
    Error error;
    cr_assert_eq(file_make_parents(journal_path(false).text, &error), STATUS_OK);
    FILE *file = fopen(journal_path(false).text, "we");
    cr_assert_not_null(file);
    for (unsigned line = 0; line <= 2 * ENTRIES; line++)
        fprintf(file,
                "{\"format\":1,\"time\":\"2026-12-20T02:26:15.589+00:00\",\"user\":\"service\","
                "\"port\":\"%s\",\"device\":\"tlk:%u\",\"type\":\"TLK41\",\"kind\":\"value\","
                "\"key\":\"SP1\",\"name\":\"Setpoint 1\",\"old\":\"240.0\",\"old_unit\":\"°C\","
                "\"new\":\"200.5\",\"unit\":\"°C\",\"outcome\":\"%s\",\"old_exact\":\"240.0\","
                "\"id\":\"66307772c7ca5-6bbf-%x\",\"batch\":\"66307772c7864-6bbf-2\"}\n",
                port, 1 + line / 2 % 100,
                line % 2 == 0 && line < 2 * ENTRIES ? "intent" : "written", line / 2);
    fclose(file);
}

Test(job, a_long_journal)
{
    static const char *const listings[] = {"journal", "journal --json", "journal tlk:1",
                                           "journal --since 2026-01-01"};
    const Rig *rig = rig_new("[tlk:1]\n");
    write_long_journal(rig->port);
    double seconds[5];
    for (size_t i = 0; i < COUNT_OF(seconds); i++) {
        const Micros start = clock_now();
        assert_exit(run("thermcon journal --count 5"), 0);
        seconds[i] = seconds_since(start);
    }
    figure_memory("100,000 entries: journal --count 5", "thermcon journal --count 5",
                  JOURNAL_MEBIBYTES);
    figure_at_most("its time", median(seconds, COUNT_OF(seconds)), 0.1, "s");
    for (size_t i = 0; i < COUNT_OF(listings); i++)
        figure("its time",
               figure_memory(scratch_format("100,000 entries: %s", listings[i]),
                             scratch_format("thermcon %s", listings[i]), JOURNAL_MEBIBYTES),
               "s");
    figure("its time",
           figure_memory("100,000 entries: report",
                         scratch_format("thermcon report --port %s r.html tlk:1", rig->port),
                         JOURNAL_MEBIBYTES),
           "s");
    Display *display = display_start("thermcon --port %s --family tlk --address 1", rig->port);
    display_await(display, "TLK41");
    const Micros start = clock_now();
    display_type(display, "8");
    const double until_shown = display_time_until(display, start, "Setpoint 1 240.0");
    figure_at_most("100,000 entries: the Journal screen", peak_mebibytes(display->process->id), 12,
                   "MiB");
    figure("its time", until_shown, "s");
}

Test(job, a_report_on_a_days_log)
{
    enum { DEVICES = 32, DAY = 86400 };
    const Rig *rig = rig_new(mixed_devices(DEVICES));
    static const char *const families[] = {"tlk", "tecon", "ssc", "ziehl"};
    FILE *log = fopen("day.csv", "w");
    fputs(LOG_HEADING, log);
    for (int second = 0; second < DAY; second++) {
        const int setpoint = 100 + 50 * (second / 21600);
        for (int device = 0; device < DEVICES; device++)
            fprintf(log, "2026-12-20T%02d:%02d:%02d.000+01:00,%s:%d,1,%d.%d,%d.0,%d.5,ok,\n",
                    second / 3600, second / 60 % 60, second % 60, families[device % 4], device + 1,
                    setpoint, second * 7 % 10, setpoint, 30 + second % 23);
    }
    fclose(log);
    const double seconds = figure_memory(
        "a day's log of 32 devices: report",
        scratch_format("thermcon report --port %s r.html --family tlk,tecon,ssc,ziehl --address "
                       "1-32 --log day.csv --tolerance 2",
                       rig->port),
        16);
    figure("its time, with the scan", seconds, "s");
    assert_has(scratch_read("r.html"), "passed: 128");
    figure_at_most("its size", (double)strlen(scratch_read("r.html")) / 1e6, 1.5, "MB");
}
