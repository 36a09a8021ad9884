/* What a technician does with each of the other makes, judged at the simulated device's panel. */
#include <math.h>
#include <stdlib.h>

#include "tests/support/plant.h"

SUITE(makes);

static Rig *rig_of(const char *type, const char *keys)
{
    Rig *rig = rig_new(scratch_format("[modbus:1]\ntype=%s\n%s", type, keys));
    assert_exit(on_rig(rig, "status modbus:1 --table %s", type), 0);
    return rig;
}

/* The first write asks, and a backup brings back what has been changed since. */
static void check_round(const char *type, const char *changes)
{
    Rig *rig = rig_of(type, "");
    const char *before = plant_settings(rig, 0);
    assert_exit(on_rig(rig, "backup modbus:1 b.ini"), 0);
    const Process *asked = on_rig(rig, "set modbus:1 %s", changes);
    assert_exit(asked, 2);
    assert_has(asked->error, "never been tried");
    cr_assert_eq(panel_writes(rig, 0), 0);
    assert_exit(on_rig(rig, "set modbus:1 %s --yes", changes), 0);
    assert_holds(rig, 0, changes);
    assert_exit(on_rig(rig, "diff b.ini modbus:1"), 3);
    assert_exit(on_rig(rig, "restore modbus:1 b.ini --yes"), 0);
    cr_assert_str_eq(plant_settings(rig, 0), before);
    assert_exit(on_rig(rig, "undo --yes"), 0);
    assert_holds(rig, 0, changes);
}

#define ROUND(name, type, changes)                                                                 \
    Test(makes, name##_is_edited_saved_and_restored)                                               \
    {                                                                                              \
        check_round(type, changes);                                                                \
    }

ROUND(eurotherm_2200, "Eurotherm-2200", "sp1=123.45 pb=7.50 ti=301 dwell=600")
ROUND(eurotherm_2400, "Eurotherm-2400", "sp1=123.45 td=17 program.4.16.type=step")
ROUND(eurotherm_3200, "Eurotherm-3200", "sp1=123.45 pb=7.50")
ROUND(watlow, "Watlow-PM", "sp1=200.0 ti=301 alarm4-latch=yes program.40.target=99.5")
ROUND(omron, "Omron-E5CC", "sp1=123.4 ti=30.5 alarm4-latch=yes")
ROUND(delta, "Delta-DTB", "sp1=123.4 ti=301 program.7.7.time=900")
ROUND(autonics, "Autonics-TK", "sp1=123.4 ti=301")
ROUND(west, "West-6100", "sp1=123.4 ti=301 ramps=yes")
ROUND(jumo, "JUMO-diraTRON", "xp1=12.5 tn2-b=301.0")

static const char *after(Rig *rig, const char *action, const char *field)
{
    assert_exit(on_rig(rig, "do modbus:1 %s --yes", action), 0);
    return json_at(on_rig(rig, "status modbus:1 --json")->out, field);
}

Test(makes, each_action_brings_its_state_about)
{
    static const char *const states[][2] = {{"off", "\"off\""},         {"on", "\"on\""},
                                            {"manual", "\"manual\""},   {"auto", "\"on\""},
                                            {"autotune", "\"tuning\""}, {"cancel", "\"on\""}};
    static const struct {
        const char *type;
        unsigned has; /* a bit for each of those */
    } makes[] = {{"Eurotherm-2200", 0x3C}, {"Eurotherm-2400", 0x3C}, {"Watlow-PM", 0x3F},
                 {"Omron-E5CC", 0x3F},     {"Delta-DTB", 0x33},      {"Autonics-TK", 0x3F},
                 {"West-6100", 0x3C},      {"JUMO-diraTRON", 0x3C}};
    for (size_t make = 0; make < COUNT_OF(makes); make++) {
        Rig *rig = rig_of(makes[make].type, "");
        for (size_t i = 0; i < COUNT_OF(states); i++) {
            if ((makes[make].has >> i & 1U) == 0)
                continue;
            const char *state = after(rig, states[i][0], "control");
            cr_assert_str_eq(state, states[i][1], "%s after %s: %s", makes[make].type, states[i][0],
                             state);
        }
    }
}

Test(makes, a_broken_sensor_shows_as_no_number)
{
    static const char *const types[] = {"Eurotherm-2200", "Eurotherm-2400", "Eurotherm-3200",
                                        "Watlow-PM",      "Omron-E5CC",     "Delta-DTB",
                                        "Autonics-TK",    "West-6100",      "JUMO-diraTRON"};
    for (size_t i = 0; i < COUNT_OF(types); i++) {
        const char *status =
            on_rig(rig_of(types[i], "faults=sensor\n"), "status modbus:1 --json")->out;
        cr_assert_str_eq(json_at(status, "channels/0/pv"), "null", "%s", status);
    }
}

static void check_program(Rig *rig, const char *start)
{
    cr_assert_str_eq(after(rig, start, "program_state"), "\"run\"");
    rig_advance(rig, 30);
    cr_assert_str_eq(after(rig, "hold", "program_state"), "\"hold\"");
    rig_advance(rig, 600);
    cr_assert_str_eq(after(rig, "resume", "channels/0/sp"), "150.0");
    rig_advance(rig, 60);
    cr_assert_str_eq(json_at(on_rig(rig, "status modbus:1 --json")->out, "channels/0/sp"), "200.0");
    cr_assert_str_eq(after(rig, "reset", "program_state"), "(missing)");
    assert_exit(on_rig(rig, "do modbus:1 hold --yes"), 2);
}

Test(makes, a_eurotherms_program_has_a_type_for_each_segment)
{
    Rig *rig = rig_of("Eurotherm-2400", "");
    assert_exit(on_rig(rig,
                       "set modbus:1 program.2.1.type=time program.2.1.target=200 "
                       "program.2.1.time=60 program.2.2.type=dwell program.2.2.time=3600 --yes"),
                0);
    assert_exit(on_rig(rig, "do modbus:1 start 5 --yes"), 2);
    assert_exit(on_rig(rig, "set modbus:1 program.5.1.type=dwell --yes"), 2);
    check_program(rig, "start 2");
}

Test(makes, a_watlows_program_starts_at_a_step)
{
    check_program(rig_of("Watlow-PM", "program.11.type=time\nprogram.11.target=200\n"
                                      "program.11.minutes=1\nprogram.12.type=dwell\n"
                                      "program.12.hours=1\n"),
                  "start 11");
}

Test(makes, a_deltas_program_lies_in_parallel_arrays)
{
    Rig *rig = rig_of("Delta-DTB", "");
    assert_exit(on_rig(rig, "set modbus:1 program.3.0.target=200 program.3.0.time=10 "
                            "program.3.last=1 --yes --trace t.trace"),
                0);
    const char *sent = run("thermcon decode t.trace")->out;
    assert_has(sent, "write 2000 to 0x2018");
    assert_has(sent, "write 10 to 0x2098");
    assert_has(sent, "write 1 to 0x1043");
    cr_assert_str_eq(after(rig, "start 3", "program_state"), "\"run\"");
    rig_advance(rig, 1);
    assert_holds(rig, 0, "running-pattern=3 method=Program writing=no");
}

Test(makes, the_second_demo_has_all_seven)
{
    const Process *scan =
        run("thermcon scan --demo --scenario mixed --family modbus --address 1-7 --json");
    assert_exit(scan, 0);
    cr_assert_str_eq(json_at(scan->out, "5/table"), "\"West-6100\"");
    cr_assert_str_eq(json_at(scan->out, "6/likely"), "[\"JUMO-diraTRON\"]");
}

Test(makes, setpoint_is_refused_while_another_is_in_force)
{
    static const char *const cases[][2] = {
        {"source=remote\n", "source is remote"},
        {"program.1.1.type=dwell\nprogram.1.1.time=999\n", "the program's"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Rig *rig = rig_of("Eurotherm-2400", cases[i][0]);
        if (i == 1)
            assert_exit(on_rig(rig, "do modbus:1 start 1 --yes"), 0);
        const Process *set = on_rig(rig, "set modbus:1 setpoint=50 --yes");
        assert_exit(set, 2);
        assert_has(set->error, cases[i][1]);
        assert_lacks(on_rig(rig, "get modbus:1 setpoint --json")->out, "\"setpoint\":");
        assert_holds(rig, 0, "sp1=100.00");
        assert_exit(on_rig(rig, "set modbus:1 sp1=50 --yes"), 0);
    }
}

Test(makes, a_new_type_names_the_values_that_it_brings_into_use)
{
    Rig *rig = rig_of("Eurotherm-2400", "program.1.1.type=dwell\n");
    assert_has(on_rig(rig, "set modbus:1 program.1.1.type=rate --dry-run")->error,
               "set them too: program.1.1.target, program.1.1.rate");
    rig->job.consents = CONSENT_TABLE;
    assert_status(rig, rig_set(rig, rig_device(rig, "modbus:1"), "program.1.1.type=rate"),
                  STATUS_CONSENT);
    rig_close_bus(rig);
    const Process *whole = on_rig(
        rig, "set modbus:1 program.1.1.type=rate program.1.1.target=9 program.1.1.rate=1 --yes");
    assert_lacks(whole->error, "set them too");
    assert_holds(rig, 0, "program.1.1.target=9.00 program.1.1.rate=1.00");
}

Test(makes, an_alarm_on_the_output_has_no_degrees)
{
    static const char *const cases[][2] = {{"Omron-E5CC", "alarm1-type=16\nalarm1-level=30\n"},
                                           {"Eurotherm-2400", "alarm1-type=39\nalarm1-level=30\n"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *got =
            on_rig(rig_of(cases[i][0], cases[i][1]), "get modbus:1 alarm1 alarm1-level --json")
                ->out;
        cr_assert_str_eq(json_at(got, "values/alarm1/value"), "null");
        assert_has(json_at(got, "values/alarm1-level/text"), "30");
        assert_lacks(json_at(got, "values/alarm1-level/unit"), "°");
    }
}

Test(makes, a_west_gets_its_setpoints_before_the_limit_that_closes_in_on_them)
{
    Rig *rig = rig_of("West-6100", "sp-select=SP2\nsp2=350\n");
    assert_exit(on_rig(rig, "set modbus:1 sp-high=200 sp2=100 --yes --trace t.trace"), 0);
    const char *sent = strstr(run("thermcon decode t.trace")->out, "write 1000 to 0x001D");
    cr_assert_not_null(sent);
    assert_has(sent, "write 2000 to 0x0016");
}

Test(makes, a_cycle_below_a_second_is_given_as_its_time)
{
    Rig *rig = rig_of("Delta-DTB", "");
    assert_exit(on_rig(rig, "set modbus:1 cycle=0 --yes"), 2);
    assert_exit(on_rig(rig, "set modbus:1 cycle=0.5 --yes"), 0);
    cr_assert_str_eq(panel_get(rig, 0, "cycle"), "0.5 s");
}

Test(makes, a_delta_with_an_analogue_input_shows_no_number)
{
    Rig *rig = rig_new("[modbus:1]\ntype=Delta-DTB\nsensor=16\nplant.start=123.4\n");
    const Process *status = on_rig(rig, "status modbus:1 --table Delta-DTB");
    assert_lacks(status->out, "123.4");
    assert_has(status->error, "analogue input");
}

static const char *tune(Rig *rig)
{
    const Process *process =
        on_rig(rig, "tune step.csv modbus:1 --band-unit K --apply gentle --yes");
    return process->status == 0 ? "applied" : process->error;
}

Test(makes, the_assistant_writes_only_the_set_that_is_in_use)
{
    FILE *log = fopen("step.csv", "we");
    fputs("Time (s),PV (°C),Output (%)\n", log);
    for (int time = 0; time < 1500; time++)
        fprintf(log, "%d,%.2f,%d\n", time, 20 + 60 * (1 - exp(-fmax(time - 120, 0) / 200)),
                time < 100 ? 0 : 30);
    fclose(log);
    Rig *second = rig_of("Eurotherm-2400", "pid-set=1\n");
    assert_has(tune(second), "set 2");
    cr_assert_eq(panel_writes(second, 0), 0);
    static const char *const types[] = {"Eurotherm-2200", "Eurotherm-2400", "Omron-E5CC",
                                        "Delta-DTB", "Autonics-TK"};
    for (size_t i = 0; i < COUNT_OF(types); i++) {
        Rig *rig = rig_of(types[i], "");
        const char *outcome = tune(rig);
        cr_assert_str_eq(outcome, "applied", "%s: %s", types[i], outcome);
        const double integral = strtod(panel_get(rig, 0, "ti"), NULL);
        cr_assert(integral > 61 && integral < 400, "%s: %f", types[i], integral);
    }
}
