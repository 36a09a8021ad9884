#include <malloc.h>

#include <math.h>
#include <signal.h>

#include "base/file.h"
#include "figures.h"

BENCH_SUITE(console);

Test(console, first_screen_and_keys)
{
    Rig *silent = rig_new_paced("");
    double starts[9];
    for (size_t i = 0; i < COUNT_OF(starts); i++) {
        const Micros start = clock_now();
        Display *display = display_start("thermcon --port %s", silent->port);
        starts[i] = display_time_until(display, start, "q Quit") * 1000;
        process_end(display->process, SIGTERM);
    }
    figure_at_most("first screen, median of 9", median(starts, COUNT_OF(starts)), 100, "ms");

    Display *display = display_start("thermcon --port %s --timeout 2000", silent->port);
    display_await(display, "q Quit");
    double slowest = 0;
    for (int i = 0; i < 100; i++) {
        const Micros start = clock_now();
        display_type(display, i % 2 == 0 ? "5" : "1");
        slowest = fmax(
            slowest, display_time_until(display, start, i % 2 == 0 ? "[5 Alarms]" : "[1 Devices]"));
        watch_for(display, 20 * MILLISECOND);
    }
    figure_at_most("key to screen while the bus times out, slowest of 100", slowest * 1000, 20,
                   "ms");
}

static double time_until_all_live(const char *port)
{
    const Micros start = clock_now();
    Display *display = display_start("thermcon --port %s", port);
    static const char *const rows[] = {"tlk:2      TLK41            100.0", "8 sensors",
                                       "ssc:6      SSC 8401           100",
                                       "tecon:8    Tecon 230        100.0"};
    double seconds = 0;
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        seconds = display_time_until(display, start, rows[i]);
    process_end(display->process, SIGTERM);
    return seconds;
}

Test(console, devices_on_screen)
{
    Rig *rig = rig_new_paced("[tlk:2]\n[ziehl:4]\n[ssc:6]\n[tecon:8]\n");
    figure_at_most("four families at addresses to 8, with values: cold",
                   time_until_all_live(rig->port), 5, "s");
    const Micros start = clock_now();
    Display *display = display_start("thermcon --port %s", rig->port);
    figure_at_most("the same on a remembered port: listed",
                   display_time_until(display, start, "tecon:8"), 1, "s");
    process_end(display->process, SIGTERM);
    figure_at_most("the same on a remembered port: checked, with values",
                   time_until_all_live(rig->port), 1, "s");
}

typedef struct {
    double percent;
    double mebibytes;
} Cost;

static Cost cost_of_polling(int ports)
{
    const char *command = "thermcon --address 1-32";
    for (int i = 0; i < ports; i++)
        command = scratch_format("%s --port %s", command, rig_new_paced(mixed_devices(32))->port);
    Display *display = display_start("%s", command);
    display_await(display, "scanning");
    while (strstr(display_text(display), "scanning") != NULL)
        watch_for(display, SECOND);
    watch_for(display, 15 * SECOND);
    assert_has(display->text, scratch_format("of %d", 32 * ports));
    const Micros start = clock_now();
    const double before = processor_seconds(display->process);
    watch_for(display, 30 * SECOND);
    const Cost cost = {100 * (processor_seconds(display->process) - before) / seconds_since(start),
                       peak_mebibytes(display->process->id)};
    process_end(display->process, SIGTERM);
    return cost;
}

Test(console, processor_and_memory)
{
    const Cost one = cost_of_polling(1);
    figure_at_most("processor, polling 32 devices", one.percent, 1, "%");
    figure_at_most("resident memory, 32 devices", one.mebibytes, 12, "MiB");
    const Cost ten = cost_of_polling(10);
    figure_at_most("processor, 320 devices on ten ports", ten.percent, 10 * one.percent, "%");
    figure_at_most("resident memory, 320 devices on ten ports", ten.mebibytes, 10 * one.mebibytes,
                   "MiB");
}

static double time_to_load(const char *directory)
{
    double times[15];
    for (size_t i = 0; i < COUNT_OF(times); i++) {
        Error error;
        const Micros start = clock_now();
        Catalogue *catalogue = catalogue_new();
        cr_assert_eq(catalogue_add_directory(catalogue, directory, &error), STATUS_OK);
        times[i] = seconds_since(start) * 1000;
        cr_assert_eq(catalogue->findings.count, 0);
        catalogue_free(catalogue);
        /* As at a start, the next one gets its memory from the kernel. */
        malloc_trim(0);
    }
    return median(times, COUNT_OF(times));
}

/* The copies' sections get names of their own, so that none overrides another. */
Test(console, loading_tables)
{
    const Path shipped = file_shipped("tables");
    const char *script = scratch_file(
        "copy.sh",
        "for n in 0 1 2 3 4 5 6 7 8 9; do for f in \"$1\"/*.ini; do\n"
        "sed \"s/^\\[\\([A-Za-z]*-\\)/[\\1$n/\" \"$f\" >\"tables/$n-${f##*/}\"\ndone; done\n");
    assert_exit(run("sh %s %s", script, shipped.text), 0);
    const double once = time_to_load(shipped.text);
    figure_at_most("loading the shipped tables", once, 20, "ms");
    figure_at_most("ten times as many, as a multiple", time_to_load(scratch_path("tables")) / once,
                   13, "x");
}

static void measure_slow_line(const char *terminal)
{
    Display *display = display_start("env TERM=%s thermcon --demo --slow", terminal);
    double steadiest = 0;
    double largest = 0;
    watch_for(display, 10 * SECOND);
    for (const char *key = "2345678?1"; *key != '\0'; key++) {
        size_t before = display->bytes_seen;
        display_type(display, (char[]){*key, '\0'});
        watch_for(display, 200 * MILLISECOND);
        largest = GREATER(largest, (double)(display->bytes_seen - before));
        watch_for(display, 4 * SECOND);
        before = display->bytes_seen;
        watch_for(display, 10 * SECOND);
        steadiest = GREATER(steadiest, (double)(display->bytes_seen - before) / 10);
    }
    figure_at_most(scratch_format("slow %s: live updates", terminal), steadiest, 240, "B/s");
    figure_at_most(scratch_format("slow %s: change of screen", terminal), largest, 2000, "B");
}

Test(console, a_slow_vt100)
{
    measure_slow_line("vt100 LC_ALL=C");
}

/* Colours, UTF-8 and German all cost bytes. */
Test(console, a_slow_xterm)
{
    measure_slow_line("xterm-256color LANGUAGE=de");
}
