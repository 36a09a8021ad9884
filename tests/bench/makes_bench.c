#include "figures.h"

BENCH_SUITE(makes);

/* The fewest requests that cover the polled rows, by each model's longest read and its holes. */
static const struct {
    const char *type;
    double requests;
} MAKES[] = {{"Eurotherm-2200", 5}, {"Eurotherm-2400", 3}, {"Eurotherm-3200", 3},
             {"Watlow-PM", 6},      {"Omron-E5CC", 3},     {"Delta-DTB", 5},
             {"Autonics-TK", 2},    {"West-6100", 2},      {"JUMO-diraTRON", 6}};

Test(makes, polls)
{
    for (size_t i = 0; i < COUNT_OF(MAKES); i++) {
        Rig *rig = rig_new(scratch_format("[modbus:1]\ntype=%s\n", MAKES[i].type));
        rig->table = MAKES[i].type;
        Device *device = rig_device(rig, "modbus:1");
        rig_poll(device);
        const uint64_t before = rig_counts(rig).requests;
        rig_poll(device);
        figure_at_most(scratch_format("%s: requests of a poll", MAKES[i].type),
                       (double)(rig_counts(rig).requests - before), MAKES[i].requests, "");
        rig_close_bus(rig);
    }
}

Test(makes, backups)
{
    for (size_t i = 0; i < COUNT_OF(MAKES); i++) {
        Rig *rig = rig_new_paced(scratch_format("[modbus:1]\ntype=%s\n", MAKES[i].type));
        const LineSettings line = rig->sim->devices[0]->line;
        figure_against_wire(rig, line_time(line, 7) / 2, scratch_format("%s backup", MAKES[i].type),
                            scratch_format("backup modbus:1 a.ini --table %s", MAKES[i].type));
    }
}
