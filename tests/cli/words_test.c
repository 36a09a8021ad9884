/* Commands as people type them: common keys, units, lists of devices, help and hints. */
#include <stdlib.h>
#include <unistd.h>

#include "base/text.h"
#include "tests/support/display.h"
#include "tests/support/network.h"
#include "tests/support/rig.h"

SUITE(words);

#define MAKES                                                                                      \
    "[tlk:1]\nnSP=2\nSP1=240\nSP2=100\nSPAt=2\nPb=25\n[tecon:5]\n[ssc:12]\n[ziehl:3]\n"            \
    "[ssc:2]\ntype=Elotech-multizone\nzones=2\n"
#define OVENS "[tlk:1]\nSP1=10\n[tlk:2]\nSP1=20\n[tlk:3]\nSP1=30\nSPHL=150\n"

static const Process *on(const Rig *rig, const char *command)
{
    return run("thermcon --port %s %s", rig->port, command);
}

static void assert_refused(Rig *rig, const char *command, const char *cause)
{
    const Process *process = on(rig, command);
    assert_has(process->error, cause);
    assert_exit(process, 2);
    cr_assert_str_empty(process->out, "%s", command);
    for (size_t i = 0; i < rig->sim->device_count; i++)
        cr_assert_eq(panel_writes(rig, i), 0, "%s", command);
}

Test(words, the_common_keys_reach_each_makes_own_rows)
{
    static const char *const makes[][5] = {
        {"tlk:1", "SP2", "Pb", "Int", "dEr"},
        {"tecon:5", "sp1", "control.01", "control.02", "control.03"},
        {"ssc:12", "sp1", "xp", "tn", "tv"},
        {"ssc:2/2", "sp1", "xp", "tn", "tv"}};
    static const char *const keys[] = {"", "Setpoint", "band", "integral", "derivative"};
    static const char *const values[] = {"", "77", "12", "90", "7"};
    Rig *rig = rig_new(MAKES);
    for (size_t make = 0; make < COUNT_OF(makes); make++) {
        const char *const *own = makes[make];
        const Process *set = on(
            rig, scratch_format("set %s setpoint=77 band=12 integral=90s derivative=7 --yes --json",
                                own[0]));
        assert_exit(set, 0);
        cr_assert_str_eq(json_at(set->out, "changes/1/key"), "\"band\"");
        const char *got = on(rig, scratch_format("get %s Setpoint pid %s %s %s %s --json", own[0],
                                                 own[1], own[2], own[3], own[4]))
                              ->out;
        for (size_t i = 1; i < COUNT_OF(keys); i++) {
            const char *value = json_at(got, scratch_format("values/%s/value", own[i]));
            cr_assert_eq(strtod(value, NULL), strtod(values[i], NULL), "%s %s", own[0], own[i]);
            cr_assert_str_eq(json_at(got, scratch_format("values/%s/value", keys[i])), value);
        }
    }
    cr_assert_str_eq(panel_get(rig, 0, "SP1"), "240.0");
    const char *limits = on(rig, "get tlk:1 sp-select sp-low sp-high --json")->out;
    cr_assert_str_eq(json_at(limits, "values/sp-select/value"), "2");
    cr_assert_str_eq(json_at(limits, "values/sp-low/value"), "0.0");
    cr_assert_str_eq(json_at(limits, "values/sp-high/value"), "400.0");
}

Test(words, journal_and_undo_keep_the_real_key)
{
    Rig *rig = rig_new(MAKES);
    assert_has(on(rig, "set tlk:1 setpoint=120")->out, "tlk:1 setpoint (Setpoint 2) 100.0 → 120.0");
    const char *journal = run("thermcon journal --json")->out;
    assert_has(journal, "\"key\":\"SP2\"");
    assert_lacks(journal, "\"setpoint\"");
    panel_set(rig, 0, "SPAt", 1);
    assert_has(on(rig, "undo --yes")->out, "tlk:1 SP2");
    cr_assert_str_eq(panel_get(rig, 0, "SP2"), "100.0");
    cr_assert_str_eq(panel_get(rig, 0, "SP1"), "240.0");
}

Test(words, a_setpoint_that_is_not_clear_is_refused)
{
    Rig *rig = rig_new(MAKES "[ssc:13]\nsp-select=4\n");
    const Process *got = on(rig, "get ssc:13 setpoint --json");
    assert_has(got->error, "external or not known (sp-select is");
    assert_lacks(got->out, "\"setpoint\":");
    assert_has(got->out, "\"sp2\":");
    assert_refused(rig, "set ssc:13 setpoint=50 --yes", "external or not known");
    assert_refused(rig, "set tlk:1 setpoint=50 sp-select=1", "may change which setpoint");
    assert_refused(rig, "set tlk:1 nSP=1 setpoint=50 --yes", "may change which setpoint");
    assert_refused(rig, "set tlk:1 setpoint=50 SP2=60", "given twice");
    assert_refused(rig, "set tlk:1 pid=5", "pid is a group");
    assert_refused(rig, "get ziehl:3 setpoint", "no parameter or group");
    assert_refused(rig, "get ziehl:3 pid", "no parameter or group");
}

Test(words, setpoint_names_its_group_too)
{
    Rig *rig = rig_new(MAKES);
    const char *got = on(rig, "get tlk:1 setpoint --json")->out;
    assert_has(got, "\"setpoint\":");
    assert_has(got, "\"SP2\":");
    assert_has(got, "\"SPHL\":");
    assert_has(on(rig, "get ssc:12 setpoint")->out, "ramp-up");
}

Test(words, a_tables_own_key_comes_first)
{
    Rig *rig = rig_new(MAKES);
    scratch_file(
        "own/own.ini",
        "[Model-TLK41]\nFamily=tlk\nWords=4\nTables=Registers-TLK-Parameters,Registers-Own\n"
        "[Registers-Own]\n1=Own,First,°C,dP,0,4000,0x2802,1,key=setpoint\n"
        "2=Own,Second,°C,dP,0,4000,0x2803,1,key=band\n");
    const char *got = on(rig, "get --tables own tlk:1 setpoint band --json")->out;
    cr_assert_str_eq(json_at(got, "values/setpoint/name"), "\"First\"");
    cr_assert_str_eq(json_at(got, "values/band/name"), "\"Second\"");
}

Test(words, a_value_may_carry_its_own_unit)
{
    static const char *const pairs[][3] = {
        {"SP1", "101°C", "101.0"}, {"SP1", "102,5degC", "102.5"}, {"SP1", "103_°C", "103.0"},
        {"SP1", "104C", "104.0"},  {"SP1", "105°", "105.0"},      {"Pb", "12K", "12.0"},
        {"Int", "90s", "90"},      {"Int", "0_s", "OFF"},         {"HSEt", "2K", "2.0"}};
    Rig *rig = rig_new("[tlk:1]\n");
    Device *device = rig_device(rig, "tlk:1");
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        assert_ok(rig, rig_set(rig, device, scratch_format("%s=%s", pairs[i][0], pairs[i][1])));
        cr_assert_str_eq(panel_get(rig, 0, pairs[i][0]), pairs[i][2]);
    }
}

Test(words, another_unit_is_refused)
{
    static const char *const calls[][2] = {
        {"tlk:1 Pb=5 SP1=100°F", "SP1: \"100°F\" is not a number in °C"},
        {"tlk:1 SP1=300K", "not a number in °C"},
        {"tlk:1 AL1=5K", "not a number in °C"},
        {"tlk:1 band=1k", "not a number in °C"},
        {"tlk:1 band=40%", "not a number in °C"},
        {"tlk:1 integral=2min", "not a number in s"},
        {"tlk:1 SP1=1e2", "is not a number;"},
        {"tlk:1 SP1=°C", "is not a number;"},
        {"tlk:1 SP1=400.1°C", "out of range"},
        {"tlk:1 integral=1,000s", "may mean 1 or 1000"},
        {"tlk:1 Cont=1s", "is not a choice"},
        {"tlk:1 Unit=1 SP1=100°C", "not a number in °F"},
        {"ssc:12 band=5K", "names no unit"},
        {"ssc:2/1 setpoint=100°C", "does not tell whether it counts in °C or °F"}};
    Rig *rig = rig_new(MAKES);
    for (size_t i = 0; i < COUNT_OF(calls); i++)
        assert_refused(rig, scratch_format("set --yes %s", calls[i][0]), calls[i][1]);
    assert_exit(on(rig, "set ssc:2/1 band=40% setpoint=100° --yes"), 0);
}

Test(words, a_unit_is_the_one_that_the_command_leaves)
{
    Rig *rig = rig_new(MAKES);
    assert_exit(on(rig, "set tlk:1 Unit=1 setpoint=200°F --yes"), 0);
    cr_assert_str_eq(panel_get(rig, 0, "SP2"), "200.0");
    assert_has(on(rig, "set tlk:1 band=10K")->error, "not a number in °F");
}

Test(words, status_takes_several_devices)
{
    static const char *const lists[] = {"tlk:1-3", "tlk:1,tlk:2,3", "tlk:1 tlk:2-3",
                                        "all --family tlk --address 1-3"};
    Rig *rig = rig_new(OVENS);
    const char *each = "";
    for (int address = 1; address <= 3; address++)
        each = scratch_format("%s%s", each,
                              on(rig, scratch_format("status tlk:%d --json", address))->out);
    assert_has(each, "\"sp\":30.0");
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        const Process *status = on(rig, scratch_format("status %s --json", lists[i]));
        assert_exit(status, 0);
        cr_assert_str_eq(status->out, each);
    }
    assert_has(on(rig, "status tlk:1-2")->out, "No alarm\n\ntlk:2  ");
    assert_refused(rig, "status tlk:3-1", "no range of addresses");
    assert_refused(rig, "status tlk:1-999", "no range of addresses");
    assert_refused(rig, "get tlk:1-3 setpoint", "give one device here");
    assert_refused(rig, "get tlk:1,tlk:2 setpoint", "give one device here");
    assert_refused(rig, "status tlk:1,oven", "\"oven\" is no device");
    assert_refused(rig, "status ssc:2/1,2", "\"2\" is no device");
}

Test(words, status_goes_on_past_a_silent_device_and_keeps_zones_together)
{
    Rig *rig = rig_new(MAKES);
    const Process *status = on(rig, "status tlk:8-9,ssc:2,tlk:1 --timeout 150");
    assert_exit(status, 1);
    assert_has(status->error, "tlk:8: no reply");
    assert_has(status->error, "tlk:9: no reply");
    assert_has(status->out, "ssc:2  Elotech zone");
    assert_has(status->out, "\ntlk:1  TLK41");
}

Test(words, set_checks_every_device_before_it_writes_to_any)
{
    Rig *rig = rig_new(OVENS "[ssc:12]\n[tecon:5]\nreports=230-000E\n[ziehl:7]\n");
    assert_refused(rig, "set tlk:1-3 setpoint=200", "tlk:3: setpoint: 200 is out of range");
    assert_refused(rig, "set tlk:1,ssc:12 setpoint=50", "or use --volatile");
    assert_refused(rig, "set tlk:1,tecon:5 setpoint=50", "Add --yes");
    assert_refused(rig, "set tlk:1,ziehl:7 setpoint=50", "ziehl:7");
    assert_refused(rig, "set tlk:1-2,2 setpoint=50", "named twice");
    assert_refused(rig, "set tlk:1-2 setpoint=50 --read-only", "read-only mode");
    assert_refused(rig, "set all --family tlk --address 1-3 setpoint=50", "Write these 3 values?");
    assert_exit(on(rig, "set tlk:1-4 setpoint=50 --timeout 150"), 1);
    assert_has(on(rig, "set tlk:1-3 setpoint=50 --dry-run")->out, "30.0 → 50.0 °C, would be");
    cr_assert_eq(panel_writes(rig, 0), 0);
    assert_exit(on(rig, "set tlk:1-3,ssc:12 setpoint=120°C --yes"), 0);
    for (size_t i = 0; i < 3; i++)
        cr_assert_str_eq(panel_get(rig, i, "SP1"), "120.0");
    cr_assert_str_eq(panel_get(rig, 3, "sp1"), "120");
}

Test(words, set_asks_before_the_first_write_and_only_once)
{
    Rig *rig = rig_new("[tlk:1]\n[ssc:12]\n");
    Display *display = display_start("thermcon set --port %s tlk:1,ssc:12 setpoint=55", rig->port);
    display_await(display, "[y/N]");
    cr_assert_eq(panel_writes(rig, 0), 0);
    display_type(display, "y\r");
    cr_assert_eq(display_finish(display), 0);
    cr_assert_str_eq(panel_get(rig, 1, "sp1"), "55");
}

Test(words, set_writes_nothing_but_the_plan_that_was_agreed_to)
{
    static const char *const changes[] = {"SPAt", "Unit"};
    for (size_t i = 0; i < COUNT_OF(changes); i++) {
        Rig *rig = rig_new("[tlk:1]\nnSP=2\nSPAt=2\n");
        Display *display = display_start(
            "thermcon set --port %s all --family tlk --address 1 setpoint=55", rig->port);
        display_await(display, "[y/N]");
        panel_set(rig, 0, changes[i], 1);
        display_type(display, "y\r");
        cr_assert_neq(display_finish(display), 0, "%s", changes[i]);
        cr_assert_eq(panel_writes(rig, 0), 0, "%s", changes[i]);
    }
}

Test(words, set_asks_where_another_make_answers_within_a_range)
{
    assert_refused(rig_new("[tlk:1]\n[modbus:2]\n"), "set tlk:1-2 setpoint=60", "Add --yes");
}

Test(words, a_value_that_a_detour_has_changed_is_not_called_unchanged)
{
    Rig *rig = rig_new("[tlk:1]\nSP1=100\n");
    assert_has(on(rig, "set tlk:1 setpoint=170 dP=0 --yes")->out, "by way of 17.0 °C, written");
    cr_assert_str_eq(panel_get(rig, 0, "SP1"), "170");
}

Test(words, set_stops_at_a_device_that_fails)
{
    Rig *rig = rig_new(OVENS);
    panel_fault(rig, 1, FAULT_REFUSES_WRITES, true);
    const Process *set = on(rig, "set tlk:1-3 setpoint=50");
    assert_exit(set, 1);
    assert_has(set->out, "10.0 → 50.0 °C, written and read back");
    assert_has(set->out, "20.0 → 50.0 °C, FAILED");
    assert_has(set->error, "tlk:3: not touched");
    cr_assert_eq(panel_writes(rig, 2), 0);
}

Test(words, set_asks_before_it_takes_a_controller_for_all_of_its_zones)
{
    Rig *rig = rig_new(MAKES);
    assert_refused(rig, "set ssc:2 setpoint=60", "Add --yes");
    const Process *set = on(rig, "set ssc:2 setpoint=60 --yes");
    assert_exit(set, 0);
    assert_has(set->out, "ssc:2/1 setpoint");
    assert_has(set->out, "ssc:2/2 setpoint");
}

Test(words, set_takes_a_stations_zones_but_not_the_value_that_they_share)
{
    network_new("[elotech:oven]\nzones=4\nremote=yes\n[elotech:dryer]\nzones=2\n");
    const Process *shared = on_station("set --yes elotech:oven/1-4 sp2=80 sp-select=SP2");
    assert_exit(shared, 2);
    assert_has(shared->error, "sp-select is one value for all zones");
    assert_exit(on_station("set --yes elotech:oven/2-3 setpoint=66"), 0);
    const Process *status =
        on_station("status --yes --json elotech:oven/3,elotech:dryer elotech:oven/1");
    assert_exit(status, 0);
    assert_has(status->out, "{\"device\":\"elotech:oven/3\"");
    assert_has(status->out, "{\"device\":\"elotech:dryer\"");
    assert_has(status->out, "{\"device\":\"elotech:oven/1\"");
    for (int zone = 1; zone <= 4; zone++) {
        const Process *get = on_station("get --yes --json elotech:oven/%d sp1", zone);
        cr_assert_str_eq(json_at(get->out, "values/sp1/value"),
                         zone == 2 || zone == 3 ? "66" : "100");
    }
}

Test(words, a_slip_gets_a_hint)
{
    static const char *const calls[][2] = {{"stauts tlk:1", "did you mean status?"},
                                           {"rest tlk:1", "did you mean restore?"},
                                           {"frobnicate", "see thermcon --help"},
                                           {"set tlk:1 SP1=5 --dryrun", "did you mean --dry-run?"},
                                           {"scan -json", "did you mean --json?"},
                                           {"scan --adress=3", "did you mean --address?"},
                                           {"get tlk:1 intergal", "did you mean integral?"},
                                           {"set tlk:1 setpiont=5", "did you mean setpoint?"},
                                           {"set tlk:1 SP9=5", "did you mean sp, SP1, SP2 or SP3?"},
                                           {"set tlk:1 frobnicate=5", "lists the keys"}};
    Rig *rig = rig_new(MAKES);
    for (size_t i = 0; i < COUNT_OF(calls); i++)
        assert_refused(rig, calls[i][0], calls[i][1]);
}

Test(words, a_commands_help_has_only_its_options_and_an_example_that_it_takes)
{
    const char *set = run("thermcon set --help")->out;
    assert_has(set, "--dry-run");
    assert_lacks(set, "--span");
    assert_lacks(set, "restore");
    assert_lacks(run("thermcon get -h")->out, "--dry-run");
    size_t commands = 0;
    for (char *all = (char *)run("thermcon --help")->out; all != NULL;) {
        char *line = text_cut_line(&all);
        if (!text_starts_with(line, "  ") || line[2] == '-')
            continue;
        line[2 + strcspn(line + 2, " ")] = '\0';
        const char *help = run("thermcon %s --help", line + 2)->out;
        assert_has(help, scratch_format("Example:\n  thermcon %s ", line + 2));
        for (const char *option = strstr(strstr(help, "Example:"), " --"); option != NULL;
             option = strstr(option + 1, " --"))
            assert_has(help,
                       scratch_format("\n %.*s ", (int)strcspn(option + 1, " \n") + 1, option));
        for (char *rest = (char *)help; rest != NULL;)
            cr_assert_leq(text_characters(text_cut_line(&rest)), 80, "%s", line);
        commands++;
    }
    cr_assert_geq(commands, 19);
}

Test(words, the_config_files_paths_may_begin_at_home)
{
    Rig *rig = rig_new(MAKES);
    cr_assert_eq(symlink(rig->port, scratch_path("bus")), 0);
    scratch_file(
        "own/own.ini",
        "[Model-TLK41]\nFamily=tlk\nWords=4\nTables=Registers-TLK-Parameters,Registers-Own\n"
        "[Registers-Own]\n1=Own,First,°C,dP,0,4000,0x2802,1,key=mine\n");
    scratch_file(".config/thermcon/config.ini",
                 "[Defaults]\nport=~/bus\ntables=~/own\n[Port ovens]\nport=~/bus\n");
    assert_has(run("thermcon get tlk:1 mine")->out, "240.0");
    assert_has(run("thermcon get --port ovens tlk:1 mine")->out, "240.0");
}
