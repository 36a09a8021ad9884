#include "figures.h"
#include "jobs/matrix.h"

BENCH_SUITE(matrix);

enum { PORTS = 4, DEVICES = 8 };

static Rig *port_of_tlks(void)
{
    const char *scenario = "";
    for (int i = 1; i <= DEVICES; i++)
        scenario = scratch_format("%s[tlk:%d]\nPb=%d\n", scenario, i, i);
    return rig_new_paced(scenario);
}

/* A TLK needs 3.5 characters of silence, and 20 ms after a request to another. */
static Micros wire_limit(Rig *rig, SimCounts before, int turns)
{
    const Micros gap = line_time((LineSettings){9600, 8, PARITY_NONE, .stop_bits = 1}, 7) / 2;
    const SimCounts after = rig_counts(rig);
    return after.wire_time - before.wire_time + (Micros)(after.requests - before.requests) * gap +
           turns * (20 * MILLISECOND - gap);
}

Test(matrix, ports_are_read_side_by_side)
{
    Rig *rigs[PORTS];
    SimCounts before[PORTS];
    Device *devices[PORTS * DEVICES];
    for (size_t port = 0; port < PORTS; port++) {
        rigs[port] = port_of_tlks();
        for (size_t i = 0; i < DEVICES; i++)
            devices[port * DEVICES + i] = rig_device(rigs[port], scratch_format("tlk:%zu", i + 1));
        before[port] = rig_counts(rigs[port]);
    }
    const Micros start = clock_now();
    Matrix matrix = matrix_new(devices, COUNT_OF(devices));
    matrix_add_settings(&matrix);
    assert_ok(rigs[0], matrix_read(&matrix, (Progress){0}, &rigs[0]->error));
    const double seconds = seconds_since(start);
    for (size_t i = 0; i < matrix.column_count; i++)
        cr_assert_eq(matrix.columns[i].status, STATUS_OK, "%s", matrix.columns[i].error.text);
    matrix_free(&matrix);
    Micros slowest = 0;
    for (size_t port = 0; port < PORTS; port++)
        slowest = GREATER(slowest, wire_limit(rigs[port], before[port], DEVICES));
    figure("matrix of 32 TLKs on 4 ports, once they are found", seconds, "s");
    figure_at_most("as a multiple of one port's wire time", seconds * SECOND / (double)slowest, 1.1,
                   "x");
}

/* Each device is turned to for the scan, when it is opened, and when it is read. */
Test(matrix, the_whole_command)
{
    Rig *rigs[PORTS];
    const char *ports = "";
    for (size_t port = 0; port < PORTS; port++) {
        rigs[port] = port_of_tlks();
        ports = scratch_format("%s --port %s", ports, rigs[port]->port);
    }
    const Micros start = clock_now();
    assert_exit(run("thermcon matrix all --family tlk --address 1-%d%s", DEVICES, ports), 0);
    const double seconds = seconds_since(start);
    Micros slowest = 0;
    for (size_t port = 0; port < PORTS; port++)
        slowest = GREATER(slowest, wire_limit(rigs[port], (SimCounts){0}, 3 * DEVICES));
    figure("thermcon matrix all, 32 TLKs on 4 ports", seconds, "s");
    figure_at_most("as a multiple of one port's wire time", seconds * SECOND / (double)slowest, 1.1,
                   "x");
}
