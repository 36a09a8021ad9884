#include <signal.h>

#include "figures.h"
#include "tests/support/projects.h"

BENCH_SUITE(project);

enum { PORTS = 10, DEVICES = 32 };

Test(project, opening)
{
    const char *file = "[Project]\nFormat=1\n";
    for (int port = 1; port <= PORTS; port++) {
        file = scratch_format("%s[Port %d]\nport=%s\n", file, port, rig_new_paced("")->port);
        for (int address = 1; address <= DEVICES; address++)
            file = scratch_format(
                "%s[tlk:%d@%d]\ntype=TLK41\ntitle=TLK41\nline=9600,8N1\nlabel=Ofen Süd %d.%d\n",
                file, address, port, port, address);
    }
    scratch_file("plant/project.ini", file);
    double starts[9];
    for (size_t i = 0; i < COUNT_OF(starts); i++) {
        const Micros start = clock_now();
        Display *display = display_start("thermcon --project plant");
        starts[i] = display_time_until(display, start, " of 320") * 1000;
        process_end(display->process, SIGTERM);
    }
    figure_at_most("a project of 320 devices on screen, median of 9",
                   median(starts, COUNT_OF(starts)), 100, "ms");
}

/* The limit is the busiest port's frames, with the silence that Modbus needs before each request.
 */
Test(project, check)
{
    const Micros gap = line_time((LineSettings){9600, 8, PARITY_NONE, .stop_bits = 1}, 7) / 2;
    Rig *rigs[4];
    SimCounts before[COUNT_OF(rigs)];
    const char *ports = "";
    for (size_t i = 0; i < COUNT_OF(rigs); i++) {
        rigs[i] = rig_new_paced(
            "[tlk:1]\n[tlk:2]\n[tlk:3]\n[tlk:4]\n[tlk:5]\n[tlk:6]\n[tlk:7]\n[tlk:8]\n");
        ports = scratch_format("%s --port %s", ports, rigs[i]->port);
    }
    assert_exit(run("thermcon project new plant --family tlk --address 1-8%s", ports), 0);
    for (size_t i = 0; i < COUNT_OF(rigs); i++)
        before[i] = rig_counts(rigs[i]);
    const Micros start = clock_now();
    assert_exit(in_project("project check"), 0);
    const double seconds = seconds_since(start);
    Micros needed = 0;
    for (size_t i = 0; i < COUNT_OF(rigs); i++) {
        const SimCounts after = rig_counts(rigs[i]);
        needed = GREATER(needed, after.wire_time - before[i].wire_time +
                                     (Micros)(after.requests - before[i].requests) * gap);
    }
    figure("check of 32 TLKs on 4 ports", seconds, "s");
    figure_at_most("as a multiple of one port's wire time", seconds * SECOND / (double)needed, 1.1,
                   "x");
}
