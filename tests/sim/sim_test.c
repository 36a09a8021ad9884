#include <math.h>

#include "site/program.h"
#include "tests/support/process.h"
#include "tests/support/rig.h"

SUITE(sim);

static double actual(Device *device)
{
    return decimal_to_double(rig_poll(device)->channels[0].pv.value);
}

Test(sim, an_edit_changes_how_each_family_controls)
{
    static const char *const cases[][3] = {{"tlk:1", "SP1=200", "Int=OFF"},
                                           {"tecon:2", "sp1=200", "control.02=0"},
                                           {"ssc:3", "sp1=200", "tn=0"},
                                           {"modbus:4", "sp1=200", "ti=off"}};
    Rig *rig = rig_new("[tlk:1]\n[tecon:2]\n[ssc:3]\n[modbus:4]\n");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Device *device = rig_device(rig, cases[i][0]);
        assert_ok(rig, rig_set(rig, device, cases[i][1]));
        rig_advance(rig, 2);
        cr_assert_float_eq(actual(device), 100, 0.01, "%s has no dead time", cases[i][0]);
        rig_advance(rig, 600);
        cr_assert_float_eq(actual(device), 200, 0.5, "%s", cases[i][0]);
        /* A band of 40 and a gain of 4 leave an eleventh of the rise of 180. */
        assert_ok(rig, rig_set(rig, device, cases[i][2]));
        rig_advance(rig, 600);
        cr_assert_float_eq(actual(device), 200 - 180.0 / 11, 0.6, "%s: %g", cases[i][0],
                           actual(device));
    }
}

#define PROGRAM                                                                                    \
    "[tecon:5]\nprogram.1.01=100\nprogram.1.03=2\nprogram.1.05=3\n"                                \
    "program.3.01=160\nprogram.3.03=5\nprogram.3.04=360\n"

Test(sim, a_tecon_runs_its_program_to_the_end)
{
    Rig *rig = rig_new(PROGRAM);
    Device *device = rig_device(rig, "tecon:5");
    assert_ok(rig, rig_do(rig, device, ACTION_START, "1"));
    rig_advance(rig, 120 + 300);
    cr_assert_eq(rig_poll(device)->segment, 3);
    cr_assert_str_eq(rig_poll(device)->channels[0].sp.text, "130.0");
    rig_advance(rig, 300 + 300 + 5);
    cr_assert_eq(rig_poll(device)->segment, -1);
    cr_assert_str_eq(rig_poll(device)->alarms[0].text, "End of program");
    assert_ok(rig, rig_do(rig, device, ACTION_ACK, NULL));
    rig_advance(rig, 1);
    cr_assert_eq(rig_poll(device)->alarm_count, 0);
}

static const Chain *chain_of(const char *scenario, uint32_t first)
{
    static Chain chain;
    program_follow(&rig_new(scenario)->sim->devices[0]->values, first, NAN, &chain);
    return &chain;
}

Test(sim, a_chain_ends_loops_or_leads_nowhere)
{
    const Chain *chain = chain_of(PROGRAM, 1);
    cr_assert(chain->end == CHAIN_ENDS && chain->count == 2 && !chain->time_is_open);
    cr_assert_float_eq(chain->minutes, 2 + 10 + 5, 1e-9);
    chain = chain_of(PROGRAM "program.3.05=1\n", 1);
    cr_assert(chain->end == CHAIN_LOOPS && chain->beyond == 1);
    chain = chain_of("[tecon:5]\ntype=501-1220\nprogram.1.02=150\n", 1);
    cr_assert(chain->end == CHAIN_DEAD_END && chain->beyond == 150);
    chain = chain_of("[tecon:5]\ntype=590-0012\nprogram.1.04=-1\n", 1);
    cr_assert(chain->time_is_open);
    chain = chain_of("[tecon:5]\ntype=530A4170\nprogram.0.02=1\n", 0);
    cr_assert(chain->end == CHAIN_LOOPS && chain->beyond == 0 && chain->count == 2);
    cr_assert_eq(chain_of("[tecon:5]\ntype=131-0021\n", 1)->end, CHAIN_UNLINKED);
    /* The time is that of the ramp to the setpoint at the segment's end. */
    chain =
        chain_of("[tecon:5]\ntype=501-1300\nprogram.1.02=2\nprogram.2.04=1\nprogram.2.06=50\n", 1);
    cr_assert(chain->minutes == 60 && chain->corners[3].setpoint == 50 &&
              chain->corners[2].setpoint == 0);
}

Test(sim, the_parameters_raise_the_alarms)
{
    static const char *const cases[][3] = {{"tlk:1", "AL1t=HidE AL1=-5 AL1d=10", "Alarm 1"},
                                           {"tecon:2", "alarm.06=90", "High limit 2"},
                                           {"tecon:3", "alarm.04=5 sp1=300", "Below band 1"},
                                           {"ssc:4", "alarm-film=90", "Film temperature"}};
    Rig *rig = rig_new("[tlk:1]\n[tecon:2]\n[tecon:3]\n[ssc:4]\n");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Device *device = rig_device(rig, cases[i][0]);
        cr_assert_eq(rig_poll(device)->alarm_count, 0);
        assert_ok(rig, rig_set(rig, device, cases[i][1]));
        rig_advance(rig, 11);
        const Live *live = rig_poll(device);
        cr_assert_gt(live->alarm_count, 0, "%s", cases[i][0]);
        cr_assert_str_eq(live->alarms[live->alarm_count - 1].text, cases[i][2]);
    }
}

/* Past the write path, which would refuse first. */
Test(sim, each_device_enforces_its_own_limits)
{
    static const char *const cases[][3] = {{"tlk:1", "SP1", "exception 3"},
                                           {"tecon:2", "control.01", "error 06"},
                                           {"ssc:3", "sp1", "error 04"},
                                           {"ssc:3", "pv", "error 06"}};
    Rig *rig = rig_new("[tlk:1]\n[tecon:2]\n[ssc:3]\n");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Node *node = &rig_device(rig, cases[i][0])->node;
        const Assignment change = {model_find(node->values.model, cases[i][1]),
                                   {READING_OK, 20000, .step = {1, 0}}};
        assert_status(rig, node->driver->write(node, &change, 1, false, &rig->error),
                      STATUS_REFUSED);
        assert_has(rig->error.text, cases[i][2]);
    }
}

Test(sim, a_wrong_scenario_names_its_line)
{
    static const char *const cases[][2] = {
        {"[tlk:1]\n\nSP1=9999\n", "s.ini:3: 9999 is out of range"},
        {"[tlk:1]\ntype=230-0012\n", "s.ini:2: there is no tlk type"},
        {"[tlk:1]\nplant.lag=0\n", "s.ini:2: plant.lag= takes a number"},
        {"[tlk:1]\nfaults=sensor 2\n", "s.ini:2: \"sensor\" is no fault"},
        {"[oven]\n", "s.ini:1: \"oven\" is no device"},
        {"[Scenario]\nformat=99\n", "s.ini:2: format 99 needs a newer thermcon"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const Process *sim = run("thermcon sim %s", scratch_file("s.ini", cases[i][0]));
        assert_exit(sim, 2);
        assert_has(sim->error, cases[i][1]);
    }
}

Test(sim, a_scenario_of_the_first_format_still_runs)
{
    const Process *sim = process_start(
        scratch_format("thermcon sim %s --link bus --json", test_data("scenario-1.ini")), NULL);
    process_await_output(sim,
                         "{\"port\":\"bus\",\"devices\":[\"tecon:5\",\"ssc:2/1\",\"ssc:2/2\"]}");
    const char *status = run("thermcon status --port bus tecon:5 --json")->out;
    assert_has(status, "{\"pv\":50.0,\"sp\":55.0,");
    cr_assert_str_eq(json_at(status, "channels/1/state"), "\"sensor break\"");
}
