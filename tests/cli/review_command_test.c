/* The command, the warning of set, and a user's own rules. */
#include <sys/stat.h>

#include "tests/support/network.h"
#include "tests/support/plant.h"
#include "tests/support/script.h"

SUITE(review_command);

static const char BUS[] = "[tlk:1]\nO2F=2.rEg\n[tlk:2]\n[ziehl:3]\ntype=TR600\n";

Test(review_command, findings_are_no_failure_and_nothing_is_written)
{
    Rig *rig = rig_new(BUS);
    const Process *review = on_rig(rig, "review tlk:1-2 --json");
    assert_exit(review, 0);
    cr_assert_str_eq(json_at(review->out, "findings/0/device"), "\"tlk:1\"");
    cr_assert_str_eq(json_at(review->out, "findings/0/severity"), "\"error\"");
    cr_assert_str_eq(json_at(review->out, "findings/0/keys"), "[\"OAL1\",\"O2F\"]");
    cr_assert_str_eq(json_at(review->out, "devices/1/checked"), "true");
    cr_assert_str_eq(json_at(on_rig(rig, "review tlk:2 --json")->out, "findings"), "[]");
    cr_assert_eq(panel_writes(rig, 0) + panel_writes(rig, 1), 0);
}

Test(review_command, a_whole_bus_and_its_backup_read_alike)
{
    Rig *rig = rig_new(BUS);
    assert_exit(on_rig(rig, "backup all bus.ini --address 1-3"), 0);
    const Process *file = run("thermcon review bus.ini");
    assert_exit(file, 0);
    assert_has(file->out, "tlk:1: 1 error\n  error  OAL1, O2F\n");
    assert_has(file->out, "    Cure: ");
    assert_has(file->out, "tlk:2: no findings\n");
    const Process *bus = on_rig(rig, "review all --address 1-3");
    assert_exit(bus, 0);
    assert_has(bus->out, file->out);
    assert_has(bus->out, "ziehl:3: not checked\n");
    assert_has(run("thermcon review bus.ini --lang de")->out, "nicht als Alarm eingerichtet");
}

Test(review_command, what_cannot_be_read_does_not_pass)
{
    Rig *rig = rig_new(BUS);
    const Process *silent = on_rig(rig, "review tlk:9,1 --json --timeout 50");
    assert_exit(silent, 1);
    cr_assert_str_eq(json_at(silent->out, "devices/0/device"), "\"tlk:9\"");
    cr_assert_str_eq(json_at(silent->out, "devices/0/checked"), "false");
    cr_assert_str_eq(json_at(silent->out, "findings/0/device"), "\"tlk:1\"");
    scratch_file("bad.ini", "[Backup\n");
    assert_exit(run("thermcon review bad.ini"), 2);
    assert_exit(run("thermcon review none.ini"), 2);
}

Test(review_command, a_device_that_falls_silent_is_not_checked)
{
    Script *script = script_start((const Cue[]){{"#0502v00C0\r", "<0205=230-000ED7\r", 0}, {0}});
    const Process *review = run("thermcon review --port %s tecon:5 --json", script_port(script));
    assert_exit(review, 1);
    cr_assert_str_eq(json_at(review->out, "devices/0/checked"), "false");
    assert_has(review->error, "not every device could be read");
}

Test(review_command, each_zone_of_a_station_is_reviewed_and_left_as_it_is)
{
    Rig *rig = network_new("[elotech:oven]\nzones=3\n[elotech:oven/2]\ntv=90\n");
    const char *before = network_state(rig);
    const Process *review = on_station("review elotech:oven --json");
    assert_exit(review, 0);
    cr_assert_str_eq(json_at(review->out, "findings/0/device"), "\"elotech:oven/2\"");
    cr_assert_str_eq(json_at(review->out, "findings/0/keys"), "[\"tv\",\"tn\"]");
    cr_assert_str_eq(json_at(review->out, "devices/2/checked"), "true");
    cr_assert_str_eq(network_state(rig), before);
}

Test(review_command, set_warns_of_new_findings_only)
{
    Rig *rig = rig_new("[tlk:1]\nOPE=50\n");
    const Process *dry = on_rig(rig, "set tlk:1 setpoint=390 --dry-run");
    assert_exit(dry, 0);
    assert_has(dry->error, "The high alarm at 380.0 °C (AL1) is not above the setpoint of 390.0");
    const Process *set = on_rig(rig, "set tlk:1 O2F=OFF --json");
    assert_exit(set, 0);
    assert_holds(rig, 0, "SP1=100.0 O2F=OFF");
    assert_has(set->error, "warning: OAL1, O2F: ");
    assert_lacks(set->error, "OPE");
    static const char *const harmless[] = {"OPE=40", "O2F=2.rEg", "SP1=390 AL1=395", "dP=0",
                                           "Unit=F --yes"};
    for (size_t i = 0; i < COUNT_OF(harmless); i++) {
        set = on_rig(rig, "set tlk:1 %s", harmless[i]);
        assert_exit(set, 0);
        assert_lacks(set->error, "warning");
    }
}

Test(review_command, set_sees_a_program_run_into_an_alarm)
{
    Rig *rig = rig_new("[tecon:5]\ntype=230-0012\nprogram.1.01=80\nprogram.1.05=2\n"
                       "program.2.01=300\nprogram.2.03=5\nprogram.9.03=5\n");
    assert_has(on_rig(rig, "set tecon:5 alarm.01=250")->error, "Segment 2 goes to 300.0 °C");
    assert_has(on_rig(rig, "set tecon:5 program.9.01=260")->error, "Segment 9 goes to 260.0 °C");
}

Test(review_command, set_sees_any_segment_that_it_writes)
{
    Rig *rig = rig_new("[tecon:5]\ntype=230-0016\nalarm.01=150\n[modbus:2]\ntype=Eurotherm-2400\n"
                       "alarm1=150\nalarm2-type=absolute low\nalarm2=50\nprogram.3.1.type=dwell\n");
    assert_has(on_rig(rig, "set tecon:5 program.12.01=170 --dry-run")->error,
               "Segment 12 goes to 170");
    assert_has(on_rig(rig, "set tecon:5 program.12.01=170")->error, "Segment 12 goes to 170");
    assert_lacks(on_rig(rig, "set tecon:5 program.13.01=140")->error, "warning");
    assert_lacks(on_rig(rig, "set modbus:2 program.3.2.type=step --dry-run")->error, "goes to");
    assert_exit(on_rig(rig, "set modbus:2 program.3.2.type=step --yes"), 0);
    assert_has(on_rig(rig, "set modbus:2 program.3.2.target=170 --dry-run")->error, "goes to 170");
}

Test(review_command, a_new_limit_is_held_against_all_of_the_first_program)
{
    const char *scenario = "[tecon:5]\ntype=230-0012\nprogram.14.01=300\nprogram.14.03=5\n";
    for (int i = 1; i < 14; i++)
        scenario = scratch_format("%sprogram.%d.01=80\nprogram.%d.05=%d\n", scenario, i, i, i + 1);
    assert_has(on_rig(rig_new(scenario), "set tecon:5 alarm.01=250")->error, "Segment 14 goes to");
}

Test(review_command, set_warns_when_the_last_alarm_is_put_out_of_the_way)
{
    Rig *rig = rig_new("[tlk:1]\n[tlk:2]\nFunc=Cool\n");
    const Process *set = on_rig(rig, "set tlk:1-2 AL1=999.9 --yes");
    assert_exit(set, 0);
    assert_has(set->error, "tlk:1: AL1: In effect there is no over-temperature alarm");
    assert_lacks(set->error, "tlk:2: AL1");
    assert_holds(rig, 1, "AL1=999.9");
}

Test(review_command, a_restore_warns_of_every_program)
{
    Rig *rig =
        rig_new("[tecon:5]\ntype=230-0012\nalarm.01=250\nprogram.12.01=300\nprogram.12.03=5\n"
                "[tecon:6]\ntype=230-0012\nprogram.12.01=300\nprogram.12.03=5\n"
                "[modbus:2]\ntype=Eurotherm-2400\nprogram.3.1.type=dwell\n"
                "program.3.2.type=step\nprogram.3.2.target=390\n[modbus:3]\ntype=Eurotherm-2400\n");
    assert_exit(on_rig(rig, "backup tecon:5 t.ini"), 0);
    assert_has(on_rig(rig, "restore tecon:6 t.ini --dry-run")->error, "Segment 12 goes to 300.0");
    assert_exit(on_rig(rig, "backup modbus:2 e.ini"), 0);
    assert_has(on_rig(rig, "restore modbus:3 e.ini --dry-run")->error, "goes to 390");
    cr_assert_eq(panel_writes(rig, 1) + panel_writes(rig, 3), 0);
    const Process *restore = on_rig(rig, "restore tecon:6 t.ini --yes");
    assert_exit(restore, 0);
    assert_has(restore->error, "Segment 12 goes to 300.0");
}

static void write_backup(const char *lines)
{
    scratch_file(
        "b.ini",
        scratch_format(
            "[Backup]\nFormat=1\n[tlk:1]\ndevice.table=TLK41\ndP=1\nSPAt=1\nSPHL=400.0\n%s[End]\n",
            lines));
}

Test(review_command, a_file_that_breaks_its_own_limits_is_reviewed_but_not_restored)
{
    Rig *rig = rig_new("[tlk:1]\n");
    static const char *const cases[][2] = {{"SP1=500.0\n", "error  SP1, SPHL\n"},
                                           {"SPLL=450.0\n", "error  SPLL, SPHL\n"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_backup(cases[i][0]);
        const Process *review = run("thermcon review b.ini");
        assert_exit(review, 0);
        assert_has(review->out, cases[i][1]);
        assert_exit(on_rig(rig, "restore tlk:1 b.ini --yes"), 2);
        assert_exit(run("thermcon diff b.ini b.ini"), 2);
    }
    cr_assert_eq(panel_writes(rig, 0), 0);
    write_backup("SP1=5000.0\n");
    assert_exit(run("thermcon review b.ini"), 2);
}

Test(review_command, a_row_that_no_rule_has_costs_no_request)
{
    Rig *rig = rig_new("[tlk:1]\n");
    assert_exit(on_rig(rig, "set tlk:1 FiL=2 --dry-run"), 0);
    const uint64_t plain = rig_counts(rig).requests;
    cr_assert_leq(plain, 5);
    assert_exit(on_rig(rig, "set tlk:1 SP1=120 --dry-run"), 0);
    cr_assert_leq(rig_counts(rig).requests - plain, 16);
}

Test(review_command, a_band_that_ends_on_off_control_wakes_the_times)
{
    Rig *rig = rig_new("[tlk:1]\nPb=0\ndEr=90\n");
    assert_has(on_rig(rig, "set tlk:1 band=20")->error, "dEr, Int");
    cr_assert_str_empty(on_rig(rig, "set tlk:1 band=25")->error);
}

static const char KILN[] = "[Review-Mine]\nFor=Registers-TLK-Parameters\n"
                           "slow-relay=warning if tcr{n}>15 while Cont:0\n"
                           "slow-relay.text={key1} is {value1}, and the band {Pb}. | Zu träge.\n"
                           "slow-relay.consequence=It ripples.\nslow-relay.cure=Shorten it.\n";

Test(review_command, a_user_adds_rules)
{
    Rig *rig = rig_new("[tlk:1]\n");
    mkdir(scratch_path("mine"), 0700);
    assert_exit(run("thermcon tables check %s", scratch_file("mine/rules.ini", KILN)), 0);
    const char *json = on_rig(rig, "review tlk:1 --tables mine --json")->out;
    cr_assert_str_eq(json_at(json, "findings/0/keys"), "[\"tcr1\"]");
    assert_has(json, "tcr1 is 20.0 s, and the band 40.0 °C.");
    scratch_file("mine/rules.ini", scratch_format("%sodd=error if OPE=5\n", KILN));
    const char *text = on_rig(rig, "review tlk:1 --tables mine")->out;
    assert_has(text, "It ripples.");
    assert_has(text, "A faulty rule was left out: mine/rules.ini:7: ");
}

Test(review_command, tables_check_names_the_faulty_line)
{
    static const char *const faults[][2] = {
        {"a=fault if OPE>0", "a rule begins with"},
        {"a=error", "has no \"if\""},
        {"a=error if OPE", "\"OPE\" is not understood"},
        {"a=error if OPE>", "is not understood"},
        {"a=error if Auto:x", "not a whole number"},
        {"a=error if OPE>0", "has no a.text="},
        {"slow-relay/b=error if OPA>0", "have no OPA"},
        {"slow-relay/b=error if OPE>OPA", "have no OPA"},
        {"a=unchecked\na.text={value1}", "{value1} stands for no row"},
        {"a=unchecked\na.text=Good. | {Pb", "stands for no row"},
        {"a=sensor SEnS 0:5", "CODE:LOWEST..HIGHEST"},
        {"a=scale SSC", "is not understood"},
        {"slow-relay.kur=x", ".text, .consequence and .cure"},
        {"fast-relay.cure=x", "there is no rule fast-relay"},
    };
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        scratch_file("rules.ini", scratch_format("%s%s\n", KILN, faults[i][0]));
        const Process *check = run("thermcon tables check rules.ini");
        assert_exit(check, 2);
        assert_has(check->error, "rules.ini:7: ");
        assert_has(check->error, faults[i][1]);
    }
}
