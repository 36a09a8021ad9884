/* Projects, through the real program. */
#include <glob.h>
#include <signal.h>
#include <unistd.h>

#include "tests/support/edit.h"
#include "tests/support/network.h"
#include "tests/support/plant.h"
#include "tests/support/projects.h"
#include "write/journal.h"

SUITE(project);

#define TLKS "--family tlk --address 1-3"

static size_t count_files(const char *pattern)
{
    glob_t files = {0};
    glob(pattern, 0, NULL, &files);
    const size_t count = files.gl_pathc;
    globfree(&files);
    return count;
}

Test(project, a_check_tells_what_is_missing_new_of_another_type_or_changed)
{
    Rig *before = rig_new("[tlk:1]\nSP1=240\n[tlk:2]\n[tlk:3]\n[tlk:4]\n[tlk:9]\n");
    projects_new(before, "--family tlk --address 1-5");
    assert_exit(in_project("project check"), 0);
    cr_assert_eq(panel_writes(before, 0), 0);

    Rig *later = rig_new("[tlk:1]\nSP1=250\n[tlk:3]\ntype=TLK43\n[tlk:4]\n[tlk:5]\n[tlk:9]\n");
    const char *file = scratch_read("plant/project.ini");
    const Process *check = in_project("project check --json --port %s", later->port);
    assert_exit(check, 3);
    static const char *const states[] = {"\"changed\"", "\"missing\"", "\"other type\"", "\"same\"",
                                         "\"new\""};
    for (size_t i = 0; i < COUNT_OF(states); i++) {
        cr_assert_str_eq(json_at(check->out, scratch_format("devices/%zu/device", i)),
                         scratch_format("\"tlk:%zu\"", i + 1));
        cr_assert_str_eq(json_at(check->out, scratch_format("devices/%zu/state", i)), states[i]);
    }
    assert_lacks(check->out, "tlk:9");
    cr_assert_str_eq(json_at(check->out, "devices/0/differences/0/key"), "\"SP1\"");
    cr_assert_str_eq(json_at(check->out, "devices/0/differences/0/reference/text"), "\"240.0\"");
    cr_assert_str_eq(json_at(check->out, "devices/0/differences/0/now/text"), "\"250.0\"");
    cr_assert_str_eq(scratch_read("plant/project.ini"), file);

    const Process *accept = in_project("project accept --port %s", later->port);
    assert_exit(accept, 0);
    assert_has(accept->error, "tlk:2 is missing, and keeps its reference");
    assert_has(in_project("project check --port %s", later->port)->out,
               "5 devices: 4 same, 1 missing");
    assert_has(scratch_read("plant/as-found/tlk-1.ini"), "SP1=240.0");
    cr_assert_eq(count_files("plant/backups/*"), 2);
    assert_exit(in_project("project forget tlk:2"), 0);
    assert_exit(in_project("project check --port %s", later->port), 0);
    cr_assert_eq(count_files("plant/backups/tlk-2-*"), 2);
}

Test(project, a_device_outside_the_scan_or_on_its_own_line_is_still_asked)
{
    Rig *rig = rig_new("[tlk:1]\n[tlk:40]\nline=19200,8N1\n");
    projects_new(rig, TLKS);
    assert_exit(in_project("project accept tlk:40 --line 19200,8N1"), 0);
    assert_has(in_project("project check")->out, "2 devices: 2 same");
    assert_exit(in_project("get tlk:40 SP1"), 0);
    scratch_file(".config/thermcon/config.ini", "[Defaults]\nport=nowhere\nline=4800,8N1\n");
    assert_exit(in_project("project check"), 0);
}

Test(project, a_replaced_controller_gets_the_accepted_settings_back)
{
    Rig *rig = rig_new("[tlk:1]\n[tlk:2]\n");
    projects_new(rig, TLKS);
    assert_exit(in_project("label tlk:2 Dryer"), 0);
    assert_exit(in_project("set dryer SP1=77 Pb=9 OFSt=1.5"), 0);
    assert_exit(in_project("project accept"), 0);
    Rig *replaced = rig_new("[tlk:1]\nSP1=11\n[tlk:2]\n");
    assert_exit(in_project("restore DRYER --port %s", replaced->port), 2);
    cr_assert_eq(panel_writes(replaced, 1), 0);
    assert_exit(in_project("restore DRYER --yes --port %s", replaced->port), 0);
    assert_holds(replaced, 1, "SP1=77.0 Pb=9.0 OFSt=1.5");
    assert_holds(replaced, 0, "SP1=11.0");
    cr_assert_eq(count_files("plant/backups/tlk-2-2*"), 1);
    assert_exit(run("thermcon restore --port %s tlk:2", rig->port), 2);
}

Test(project, a_write_to_another_type_than_the_projects_asks_first)
{
    projects_new(rig_new("[tlk:1]\n"), TLKS);
    Rig *other = rig_new("[tlk:1]\ntype=TLK43\nSP1=50\n");
    const Process *set = in_project("set tlk:1 SP1=300 --port %s", other->port);
    assert_exit(set, 2);
    assert_has(set->error, "TLK41");
    cr_assert_eq(panel_writes(other, 0), 0);
    assert_exit(in_project("set tlk:1 SP1=300 --yes --port %s", other->port), 0);
    assert_holds(other, 0, "SP1=300.0");
}

Test(project, two_plants_on_one_port_have_their_own_journals)
{
    Rig *rig = rig_new("[tlk:1]\nSP1=240\n");
    projects_new(rig, TLKS);
    assert_exit(run("thermcon project new other --port %s " TLKS, rig->port), 0);
    assert_exit(run("thermcon set --project other tlk:1 Pb=17.7"), 0);
    assert_exit(in_project("undo --yes"), 2);
    assert_exit(in_project("set tlk:1 SP1=123.4"), 0);
    assert_lacks(in_project("journal")->out, "17.7");
    cr_assert_neq(access(journal_path(false).text, F_OK), 0);

    /* On another laptop the folder and the port have other names. */
    Rig *same = rig_new("[tlk:1]\nSP1=123.4\n");
    cr_assert_eq(rename("plant", "copy"), 0);
    assert_exit(run("thermcon undo --yes --project copy --port %s", same->port), 0);
    assert_holds(same, 0, "SP1=240.0");
}

Test(project, namesakes_on_two_ports_are_told_apart)
{
    Rig *first = rig_new("[tlk:1]\nSP1=10\n[tlk:2]\n");
    Rig *second = rig_new("[tlk:1]\nSP1=20\n");
    projects_new(first, scratch_format("--port %s " TLKS, second->port));
    assert_has(in_project("set tlk:1 SP1=30")->error, "tlk:1@1 and tlk:1@2");
    assert_exit(in_project("label tlk:1@2 Far"), 0);
    assert_exit(in_project("set far SP1=30"), 0);
    assert_holds(first, 0, "SP1=10.0");
    assert_holds(second, 0, "SP1=30.0");
    assert_exit(in_project("set tlk:1-2@1,far Pb=5"), 0);
    assert_holds(first, 1, "Pb=5.0");
    assert_exit(in_project("undo --yes"), 0);
    assert_holds(first, 0, "Pb=40.0");
    assert_holds(second, 0, "SP1=30.0 Pb=40.0");
    assert_exit(in_project("undo --yes tlk:1@1"), 2);
    assert_has(in_project("set tlk:1@1 OFSt=3.3")->out, "tlk:1@1 OFSt");
    assert_exit(in_project("restore far tlk:1@1 --yes"), 0);
    assert_exit(in_project("backup all@1 first.ini"), 0);
    assert_exit(in_project("restore far first.ini --yes"), 0);
    assert_holds(second, 0, "SP1=10.0 OFSt=0.0");
    cr_assert_str_eq(json_at(in_project("get far SP1 --json")->out, "project_port"), "2");
    assert_exit(in_project("restore all --yes"), 0);
    assert_holds(first, 0, "OFSt=0.0");
    assert_holds(first, 0, "SP1=10.0");
    assert_holds(second, 0, "SP1=20.0");

    Rig *third = rig_new("[tlk:1]\nSP1=99\n");
    assert_has(in_project("get far SP1 --port %s", third->port)->error, "say which");
    assert_has(in_project("get far SP1 --port 2=%s", third->port)->out, "99.0");
    assert_has(in_project("get far SP1 --port 2=%s", first->port)->error, "both port 1 and port 2");
    const Process *check = in_project("project check --json --port 2=nowhere");
    assert_exit(check, 1);
    cr_assert_str_eq(json_at(check->out, "devices/2/state"), "\"not read\"");
}

Test(project, any_text_is_a_label_in_any_letter_case)
{
    static const char *const labels[][2] = {
        {"Ofen Süd #1", "OFEN SÜD #1"}, {"a ; b, \"c\"", "A ; B, \"C\""},
        {"\"quoted\"", "\"QUOTED\""},   {"=1+1", "=1+1"},
        {"Печь 3", "пЕЧЬ 3"},           {"Straße", "STRASSE"},
        {"[End] %s%n", "[end] %S%N"},   {"101", "101"}};
    Rig *rig = rig_new("[tlk:1]\n[tlk:2]\nSP1=222\n");
    projects_new(rig, TLKS);
    for (size_t i = 0; i < COUNT_OF(labels); i++) {
        assert_exit(
            projects_shell(scratch_format("t label --project plant tlk:2 '%s'", labels[i][0])), 0);
        const Process *get =
            projects_shell(scratch_format("t status --project plant '%s'", labels[i][1]));
        assert_exit(get, 0);
        assert_has(get->out, scratch_format("%s (tlk:2)", labels[i][0]));
        assert_exit(
            projects_shell(scratch_format("t label --project plant tlk:1 '%s'", labels[i][1])), 2);
    }
    assert_has(in_project("set tlk:1,101 SP1=5")->error, "a label or an address");
    static const char *const bad[] = {"tlk:1", "ALL", "a\x1b[2J", "a\nb",
                                      "12345678901234567890123456789012345678901"};
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        assert_exit(in_project("label tlk:2 %s", bad[i]), 2);
    assert_exit(in_project("label tlk:3 Absent"), 2);
    assert_lacks(scratch_read("plant/project.ini"), "tlk:3");
    assert_exit(projects_shell("t label --project plant 101 ''"), 0);
    assert_lacks(scratch_read("plant/project.ini"), "label");
}

Test(project, logs_and_json_only_gain_a_field)
{
    Rig *rig = rig_new("[tlk:1]\n[ssc:2]\ntype=Elotech-multizone\nzones=3\n");
    projects_new(rig, "--family tlk,ssc --address 1-2");
    assert_exit(in_project("label tlk:1 =cmd"), 0);
    assert_exit(in_project("label ssc:2 Extruder"), 0);
    assert_exit(in_project("label extruder/3 Nozzle"), 0);
    const char *log = in_project("log all --count 1")->out;
    assert_has(log, "time,device,channel,pv,sp,out,state,alarms,label\n");
    assert_has(log, ",ok,,'=cmd\n");
    assert_has(log, ",Extruder/2\n");
    const char *get = in_project("get nozzle sp1 --json")->out;
    cr_assert_str_eq(json_at(get, "device"), "\"ssc:2/3\"");
    cr_assert_str_eq(json_at(get, "label"), "\"Nozzle\"");
    cr_assert_str_eq(json_at(in_project("status extruder --json")->out, "label"), "\"Extruder\"");
    assert_lacks(run("thermcon status tlk:1 --json --port %s", rig->port)->out, "label");
    assert_has(run("thermcon log tlk:1 --count 1 --port %s", rig->port)->out, "alarms\n");
}

Test(project, accepting_one_zone_keeps_the_others_reference)
{
    Rig *rig = rig_new("[ssc:2]\ntype=Elotech-multizone\nzones=3\n");
    projects_new(rig, "--family ssc --address 2");
    assert_exit(in_project("set ssc:2 sp1=55 --yes"), 0);
    assert_exit(in_project("project accept ssc:2/2"), 0);
    assert_has(in_project("project check")->out, "3 devices: 1 same, 2 changed");
    Rig *fewer = rig_new("[ssc:2]\ntype=Elotech-multizone\nzones=2\n");
    assert_has(in_project("project check --port %s", fewer->port)->out, "ssc:2/3: missing");
    assert_fails(in_project("set all sp1=66 --yes --port %s", fewer->port), 1, "zone 3 is missing");
    cr_assert_eq(panel_writes(fewer, 0), 0);
    assert_has(in_project("project accept --port %s", fewer->port)->error, "only 2 of the 3 zones");
    assert_has(in_project("project check --port %s", fewer->port)->out,
               "3 devices: 2 same, 1 missing");
}

Test(project, another_make_at_an_address_takes_its_place_and_keeps_the_label)
{
    projects_new(rig_new("[tlk:1]\n"), TLKS);
    assert_exit(in_project("label tlk:1 Kiln"), 0);
    Rig *other = rig_new("[modbus:1]\ntype=Watlow-PM\n");
    assert_has(in_project("project check --port %s", other->port)->out, "Kiln (tlk:1): other type");
    assert_exit(in_project("project accept kiln --table Watlow-PM --port %s", other->port), 0);
    assert_exit(in_project("project check --port %s", other->port), 0);
    assert_has(in_project("status kiln --port %s", other->port)->out, "Kiln (modbus:1)");
    cr_assert_eq(count_files("plant/reference/*"), 1);
    /* The choice of table is the project's, and not this machine's. */
    assert_exit(run("thermcon get modbus:1 sp1 --port %s", other->port), 2);
}

Test(project, a_device_without_a_table_gets_its_state_as_found_as_the_hint_says)
{
    const Rig *rig = rig_new("[modbus:1]\ntype=Delta-DTB\nline=9600,8N1\n");
    const Process *made =
        run("thermcon project new plant --port %s --family modbus --address 1", rig->port);
    assert_exit(made, 0);
    assert_has(made->error, "project accept DEVICE --table NAME");
    assert_exit(in_project("project accept modbus:1 --table Delta-DTB"), 0);
    assert_exit(in_project("project visit"), 0);
    assert_has(scratch_read("plant/as-found/modbus-1.ini"), "Delta-DTB");
}

Test(project, it_takes_the_users_table_along)
{
    scratch_file("tables/own.ini",
                 "[Model-Own]\nFamily=modbus\nTitle=Own\nTables=Registers-Own\n[Registers-Own]\n"
                 "01=Values,Setpoint,°C,1,0,500,1,1,key=sp,access=rw\n");
    Rig *rig = rig_new("[modbus:1]\ntype=Own\nsp=77\n");
    assert_exit(run("thermcon get modbus:1 sp --table Own --tables tables --port %s", rig->port),
                0);
    projects_new(rig, TLKS " --tables tables");
    cr_assert_eq(unlink("tables/own.ini"), 0);
    assert_has(in_project("get modbus:1 sp")->out, "77");
    assert_exit(in_project("project check"), 0);
}

Test(project, programs_at_once_lose_no_label_and_no_remark)
{
    projects_new(rig_new("[tlk:1]\n[tlk:2]\n[tlk:3]\n"), TLKS);
    edit_line("plant/project.ini", "[tlk:2]", "; by the door\n[TLK:02] ; upstairs");
    assert_exit(projects_shell("for i in 1 2 3; do t label --project plant tlk:$i L$i & t note "
                               "--project plant tlk:$i N$i & done; wait"),
                0);
    const char *file = scratch_read("plant/project.ini");
    for (int i = 1; i <= 3; i++) {
        assert_has(file, scratch_format("label=L%d\n", i));
        assert_has(file, scratch_format("note=N%d\n", i));
    }
    assert_has(file, "; by the door\n[TLK:02] ; upstairs\n");
}

Test(project, a_full_disk_loses_nothing)
{
    Rig *rig = rig_new("[tlk:1]\nSP1=240\n");
    const char *make = scratch_format("t project new plant --port %s " TLKS, rig->port);
    cr_assert_neq(projects_shell(scratch_format("ulimit -f 2; %s", make))->status, 0);
    cr_assert_neq(access("plant/project.ini", F_OK), 0);
    assert_exit(projects_shell(make), 0);
    assert_exit(projects_shell(make), 2);
    const char *file = scratch_read("plant/project.ini");
    const char *reference = scratch_read("plant/reference/tlk-1.ini");
    panel_set(rig, 0, "SP1", 1000);
    cr_assert_neq(projects_shell("ulimit -f 2; t project accept plant")->status, 0);
    cr_assert_neq(projects_shell("ulimit -f 0; t label --project plant tlk:1 Oven")->status, 0);
    cr_assert_str_eq(scratch_read("plant/project.ini"), file);
    cr_assert_str_eq(scratch_read("plant/reference/tlk-1.ini"), reference);
    cr_assert_eq(count_files("plant/*.part") + count_files("plant/reference/*"), 1);
}

Test(project, a_kill_during_an_accept_leaves_the_old_reference)
{
    Rig *rig = rig_new_paced("[tlk:1]\nSP1=240\n");
    projects_new(rig, "--family tlk --address 1");
    panel_set(rig, 0, "SP1", 1000);
    const uint64_t requests = rig_counts(rig).requests;
    Process *accept = process_start("thermcon project accept plant", NULL);
    assert_soon(rig_counts(rig).requests > requests + 5, "it reads nothing");
    process_end(accept, SIGKILL);
    assert_has(in_project("project check")->out, "240.0 °C  →  100.0 °C");
}

Test(project, a_fault_in_its_file_is_told_with_its_line)
{
    static const char *const faults[][2] = {
        {"[Project]\nFormat=2\nfuture=1\n", ":2: format 2 needs a newer"},
        {"[Backup]\nFormat=1\n", ":2: this is no project"},
        {"", ":1: this is no project"},
        {"[Project]\nFormat=1\n", "has no [Port 1]"},
        {"[Project]\nFormat=1\n[Port 1]\nport=x\ntimeout=soon\n", ":5: --timeout takes"},
        {"[Project]\nFormat=1\n[Port 1]\nport=x\n[tlk:1]\nlable=A\n",
         ":6: \"lable\" cannot be set"},
        {"[Project]\nFormat=1\n[Port 1]\nport=x\n[tlk:1@2]\n", ":5: the project has no [Port 2]"},
        {"[Project]\nFormat=1\n[Port 1]\nport=x\n[tlk:1]\n[modbus:1]\n",
         ":6: [tlk:1] has the same address"},
        {"[Project]\nFormat=1\n[Port 1]\nport=x\n[tlk:1]\nlabel=A\n[tlk:2]\nlabel=a\n",
         ":8: tlk:1 has the label"},
        {"[Project]\nFormat=1\n[Port 1]\nport=x\n<<<<<<< HEAD\n", ":5: expected KEY=VALUE"},
    };
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        scratch_file("plant/project.ini", faults[i][0]);
        assert_fails(in_project("label tlk:1 B"), 2, faults[i][1]);
        cr_assert_str_eq(scratch_read("plant/project.ini"), faults[i][0]);
    }
}

Test(project, the_first_format_opens_whole)
{
    Rig *rig = rig_new("[tlk:1]\nSP1=240\nPb=12\n");
    assert_exit(run("cp -r --no-preserve=mode %s plant", test_data("project-1")), 0);
    const char *shown = in_project("project show --json")->out;
    cr_assert_str_eq(json_at(shown, "name"), "\"Bakery #2\"");
    cr_assert_str_eq(json_at(shown, "customer"), "\"Example GmbH\"");
    cr_assert_str_eq(json_at(shown, "devices/0/note"), "\"New door seal ; December\"");
    cr_assert_str_eq(json_at(shown, "devices/2/label"), "\"Düse\"");
    cr_assert_str_eq(json_at(shown, "devices/3/table"), "\"Watlow-PM\"");
    cr_assert_str_eq(json_at(shown, "devices/3/port"), "\"modbus-tcp:127.0.0.1:1\"");
    assert_exit(in_project("restore tlk:1 --yes --port 1=%s", rig->port), 0);
    assert_holds(rig, 0, "SP1=180.0 Pb=25.0");
}

Test(project, a_station_belongs_to_it_with_its_description)
{
    network_new("[elotech:oven]\nzones=2\nremote=yes\n");
    const Process *made = on_station("project new plant");
    assert_exit(made, 1);
    assert_has(made->out, "not read");
    assert_exit(in_project("label elotech:oven Tunnel"), 0);
    assert_exit(in_project("project accept --yes"), 0);
    assert_exit(in_project("set tunnel/2 xp=7 --yes"), 0);
    const char *check = in_project("project check --yes")->out;
    assert_has(check, "Tunnel/2 (elotech:oven/2): changed");
    assert_has(check, "2 devices: 1 same, 1 changed");
    assert_exit(in_project("restore tunnel --yes"), 0);
    assert_has(in_project("get tunnel/2 xp --yes")->out, "10.0");
    assert_has(scratch_read("plant/project.ini"), "gsdml=tables/");
}

Test(project, its_report_has_this_plant_and_this_visit)
{
    Rig *rig = rig_new("[tlk:1]\nSP1=240\n[tlk:2]\n");
    projects_new(rig, TLKS " --name <b>Hall --customer A&B");
    assert_exit(in_project("label tlk:1 <script>"), 0);
    assert_exit(run("thermcon set --port %s tlk:2 Int=777", rig->port), 0);
    assert_exit(run("thermcon undo --yes --port %s", rig->port), 0);
    assert_exit(in_project("set tlk:1 SP1=123.4"), 0);
    panel_fault(rig, 1, FAULT_SILENT, true);
    const Process *report = in_project("report a.html");
    assert_exit(report, 0);
    assert_lacks(report->error, "name alone");
    const char *page = scratch_read("a.html");
    static const char *const parts[] = {"&#60;b&#62;Hall", "A&#38;B", "&#60;script&#62;",
                                        "240.0 → 123.4", "missing"};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        assert_has(page, parts[i]);
    assert_lacks(page, "<script");
    assert_lacks(page, "777");

    panel_set(rig, 0, "SP1", 3333);
    assert_exit(in_project("project visit"), 2);
    assert_exit(in_project("project visit --yes"), 3);
    assert_exit(in_project("set tlk:1 SP1=55.5"), 0);
    assert_exit(in_project("report b.html"), 0);
    assert_has(scratch_read("b.html"), "333.3");
    assert_lacks(scratch_read("b.html"), "123.4");
}

Test(project, a_label_that_reads_as_other_devices_takes_no_write)
{
    Rig *rig = rig_new("[tlk:1]\n[tlk:2]\n[tlk:3]\n[ssc:4]\ntype=Elotech-multizone\nzones=3\n");
    projects_new(rig, "--family tlk,ssc --address 1-4");
    static const char *const labels[] = {"tlk:1 A", "tlk:2 Extruder/3", "tlk:3 A,B",
                                         "ssc:4 Extruder"};
    for (size_t i = 0; i < COUNT_OF(labels); i++)
        assert_exit(in_project("label %s", labels[i]), 0);
    assert_fails(in_project("set a,b band=7"), 2, "reads as other devices");
    assert_fails(in_project("set extruder/3 integral=7"), 2, "reads as other devices");
    cr_assert_eq(panel_writes(rig, 1) + panel_writes(rig, 2), 0);
}

Test(project, a_setting_on_one_side_only_is_not_passed_over)
{
    projects_new(rig_new("[tlk:1]\nunavailable=Int\n"), TLKS);
    const Process *gained = in_project("project check --port %s", rig_new("[tlk:1]\n")->port);
    assert_exit(gained, 0);
    assert_has(gained->out, "one side has no value: Int");
    const Process *lost =
        in_project("project check --port %s", rig_new("[tlk:1]\nunavailable=Int,AL1\n")->port);
    assert_exit(lost, 3);
    assert_has(lost->out, "380.0 °C  →  unavailable");
}

Test(project, a_port_that_the_config_file_guards_stays_read_only)
{
    Rig *rig = rig_new("[tlk:1]\n");
    scratch_file(".config/thermcon/config.ini",
                 scratch_format("[Port ovens]\nport=%s\nread-only=yes\n", rig->port));
    assert_exit(run("thermcon project new plant --port ovens " TLKS), 0);
    assert_fails(in_project("set tlk:1 SP1=54"), 2, "read-only");
    cr_assert_eq(panel_writes(rig, 0), 0);
}

Test(project, a_controller_is_followed_to_another_address)
{
    projects_new(rig_new("[tlk:1]\n[tlk:2]\nSP1=222\n"), TLKS);
    assert_exit(in_project("label tlk:2 Dryer"), 0);
    assert_fails(in_project("project move dryer tlk:1"), 2, "already");
    assert_fails(in_project("project move dryer ssc:6"), 2, "family");
    assert_exit(in_project("project move dryer tlk:6"), 0);
    Rig *moved = rig_new("[tlk:1]\n[tlk:6]\n");
    assert_has(in_project("project check --port %s", moved->port)->out, "Dryer (tlk:6): changed");
    assert_exit(in_project("restore dryer --yes --port %s", moved->port), 0);
    assert_holds(moved, 1, "SP1=222.0");
    cr_assert_eq(count_files("plant/reference/*"), 2);
}
