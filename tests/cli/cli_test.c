#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#include "site/scan.h"
#include "tests/support/display.h"
#include "tests/support/rig.h"

SUITE(cli);

#define MIXED "[tlk:1]\nSP1=240\n[ziehl:3]\n[tecon:5]\nreports=230-000E\n[ssc:12]\n"

Test(cli, a_wrong_call_gets_one_line_and_no_write)
{
    static const struct {
        const char *command;
        int status;
        const char *cause;
    } calls[] = {
        {"sacn --port %s", 2, "no command \"sacn\""},
        {"scan --prot %s", 2, "no option --prot"},
        {"scan --por %s", 2, "no option --por"},
        {"scan", 2, "no port is given"},
        {"scan --port", 2, "--port needs a value"},
        {"scan --port %s --family tlc", 2, "\"tlc\" is no family"},
        {"scan --port %s --address 9-3", 2, "no list of addresses"},
        {"scan --port %s --family tecon --address 99", 2, "no such address"},
        {"scan --port %s --line 9600", 2, "no line setting"},
        {"scan --port %s --line 9601,8N1", 2, "no standard baud rate"},
        {"scan --port %s --timeout 0", 2, "--timeout takes milliseconds"},
        {"scan --port %s --volatile", 2, "--volatile does not go with scan"},
        {"scan --port %s --tables nowhere", 2, "nowhere: No such file"},
        {"scan --port %s --rs485 rts", 2, "has no RTS line"},
        {"scan --port nowhere", 1, "nowhere: No such file"},
        {"scan --port tables", 2, "not a serial port"},
        {"scan --port /dev/null", 2, "not a serial port"},
        {"scan --port tcp:127.0.0.1", 2, "expected HOST:PORT"},
        {"scan --port udp:x:1", 2, "is no port"},
        {"status --port %s", 2, "too few arguments"},
        {"status --port %s tlk", 2, "\"tlk\" is no device"},
        {"status --port %s tecon:99", 2, "run from 0 to 98"},
        {"status --port %s tlk:1/2", 2, "have no zones"},
        {"status --port %s tlk:9", 1, "tlk:9: no reply"},
        {"get --port %s tlk:1 SP9", 2, "no parameter or group \"SP9\""},
        {"set --port %s tlk:1 SP1", 2, "is no pair"},
        {"set --port %s tlk:1 Pb=5 SP1=400.1", 2,
         "SP1: 400.1 is out of range; give 0.0 to 400.0 °C"},
        {"set --port %s tlk:1 Cont=fuzzy", 2, "use Pid, On.FA, On.FS, nr"},
        {"set --port %s tlk:1 SP1=\x1b[2J", 2, "\"?[2J\" is not a number"},
        {"set --port %s tlk:1 SP1=5 --read-only", 2, "read-only mode"},
        {"set --port %s tlk:1 SP1=5 --volatile", 2, "leave out --volatile"},
        {"set --port %s tecon:5 sp1=5", 2, "Add --yes"},
        {"set --port %s tecon:5 sp1=5 --table 1", 2, "no tecon table \"1\""},
        {"set --port %s ssc:12 sp1=5", 2, "or use --volatile"},
        {"do --port %s tecon:5 explode", 2, "is no action"},
        {"do --port %s tecon:5 start", 2, "needs a segment"},
        {"do --port %s tecon:5 off 2", 2, "takes no argument"},
        {"do --port %s tlk:1 on", 2, "has no action \"on\""},
        {"tables chek", 2, "use: thermcon tables"},
        {"tables show nowhere.ini", 2, "nowhere.ini: No such file"},
        {"sim nowhere.ini", 2, "nowhere.ini: No such file"},
        {"sim --link tables", 2, "File exists"},
        {"decode scenario.ini", 2, "is no trace"},
        {"--port %s", 2, "needs a terminal"},
    };
    Rig *rig = rig_new(MIXED);
    for (size_t i = 0; i < COUNT_OF(calls); i++) {
        const Process *process = run("thermcon %s", scratch_format(calls[i].command, rig->port));
        assert_has(process->error, calls[i].cause);
        assert_exit(process, calls[i].status);
        cr_assert_eq(strchr(process->error, '\n'), process->error + strlen(process->error) - 1,
                     "%s", process->error);
        cr_assert_str_empty(process->out);
    }
    for (size_t i = 0; i < rig->sim->device_count; i++)
        cr_assert_eq(panel_writes(rig, i), 0);
}

Test(cli, a_scan_asks_low_addresses_of_all_families_first)
{
    Scan scan = {0};
    scan_start(&scan, &(ScanOptions){0}, 0);
    cr_assert_eq(scan.count, 255 + 255 + 100 + 99);
    for (size_t i = 0; i < 32; i++)
        cr_assert_eq(scan.probes[i].address, 1 + i / 4);
    scan_start(&scan, &(ScanOptions){.all_lines = true}, 0);
    cr_assert(scan.probes[31].address == 8 && scan.probes[31].line.baud == 0);
    scan_free(&scan);
}

Test(cli, a_scan_lists_each_family_on_its_line_and_changes_nothing)
{
    Rig *rig = rig_new(MIXED "[ssc:2]\ntype=Elotech-multizone\nzones=2\n[tecon:6]\ntype=238-0015\n["
                             "ssc:4]\nreports=9999\n");
    const Process *scan = run("thermcon scan --port %s --address 1-9,12 --timeout 150", rig->port);
    assert_exit(scan, 0);
    cr_assert_str_eq(scan->out,
                     "Device   Type          Version  Table              Match     Line\n"
                     "tlk:1    TLK41                  TLK41              exact     9600,8N1\n"
                     "ssc:2/1  Elotech zone  112      Elotech-multizone  inferred  9600,7E1\n"
                     "ssc:2/2  Elotech zone  112      Elotech-multizone  inferred  9600,7E1\n"
                     "ziehl:3  TR 800                 TR800              exact     9600,8E1\n"
                     "ssc:4    9999          112      -                  unknown   9600,7E1\n"
                     "tecon:5  Tecon 230     1.4      230-0012           inferred  9600,7O1\n"
                     "tecon:6  Tecon 238     1.5      238-0015           exact     9600,7O1\n"
                     "ssc:12   SSC 8401      112      SSC-8401           exact     9600,7E1\n");
    for (size_t i = 0; i < rig->sim->device_count; i++)
        cr_assert_eq(panel_writes(rig, i), 0);
}

Test(cli, a_stopped_scan_prints_what_it_has)
{
    Rig *rig = rig_new(MIXED);
    Process *scan = process_start(
        scratch_format("thermcon scan --port %s --timeout 150 --json", rig->port), NULL);
    assert_soon(rig_counts(rig).requests > 4, "the scan did not start");
    assert_exit(process_end(scan, SIGINT), 128 + SIGINT);
    cr_assert_str_eq(json_at(scan->out, "0/device"), "\"tlk:1\"");
    assert_has(scan->error, "the scan was stopped");
}

Test(cli, get_takes_keys_and_groups)
{
    Rig *rig = rig_new(MIXED);
    const char *tecon =
        run("thermcon get --port %s tecon:5 ALARM program.2 --json", rig->port)->out;
    cr_assert_str_eq(json_at(tecon, "values/alarm.12/name"), "\"Threshold\"");
    cr_assert_str_eq(json_at(tecon, "values/program.2.04/max"), "999.9");
    cr_assert_str_eq(json_at(tecon, "values/program.3.01"), "(missing)");
    const char *ssc = run("thermcon get --port %s ssc:12 0x40 sp1 --json", rig->port)->out;
    assert_has(ssc,
               "\"0x40\":{\"value\":10,\"text\":\"10\",\"unit\":\"\",\"min\":null,\"max\":null");
    cr_assert_str_eq(json_at(ssc, "values/sp1/max"), "400");
    assert_has(run("thermcon get --port %s tlk:1 AL1t --json", rig->port)->out,
               "\"AL1t\":{\"value\":1,\"text\":\"HiAb\"");
    assert_has(run("env LC_ALL=C thermcon get --port %s tlk:1 SP1", rig->port)->out,
               "SP1  240.0 degC");
}

Test(cli, set_and_do_report_what_happened)
{
    Rig *rig = rig_new(MIXED);
    cr_assert_str_eq(
        run("thermcon set --port %s tlk:1 SP1=250 --dry-run --read-only", rig->port)->out,
        "tlk:1 SP1 (Setpoint 1) 240.0 → 250.0 °C, would be written\n");
    cr_assert_str_eq(run("thermcon set --port %s tlk:1 SP1=250,5 --json", rig->port)->out,
                     "{\"device\":\"tlk:1\",\"changes\":[{\"key\":\"SP1\",\"old\":{\"value\":240.0,"
                     "\"text\":\"240.0\"},"
                     "\"new\":{\"value\":250.5,\"text\":\"250.5\"},\"read_back\":{\"value\":250.5,"
                     "\"text\":\"250.5\"},"
                     "\"unit\":\"°C\",\"outcome\":\"written\"}],\"implied\":[]}\n");
    cr_assert_str_eq(run("thermcon do --port %s tecon:5 off --json", rig->port)->out,
                     "{\"device\":\"tecon:5\",\"action\":\"off\",\"outcome\":\"written\",\"text\":"
                     "\"control is off, read back\"}\n");
    cr_assert_str_eq(run("thermcon do --port %s tecon:5 off", rig->port)->out,
                     "tecon:5 control is off already\n");
    panel_fault(rig, 0, FAULT_IGNORES_WRITES, true);
    const Process *failed = run("thermcon set --port %s tlk:1 SP1=1 SP2=2 --json", rig->port);
    assert_exit(failed, 1);
    cr_assert_str_eq(json_at(failed->out, "changes/0/outcome"), "\"failed\"");
    cr_assert_str_eq(json_at(failed->out, "changes/1/outcome"), "\"not written\"");
}

Test(cli, a_terminal_is_asked_for_consent)
{
    Rig *rig = rig_new(MIXED);
    static const char *const answers[] = {"\r", "y\r"};
    for (size_t i = 0; i < COUNT_OF(answers); i++) {
        Display *display = display_start("thermcon set --port %s tecon:5 sp1=5", rig->port);
        display_await(display, "[y/N]");
        display_type(display, answers[i]);
        cr_assert_eq(display_finish(display), i == 0 ? 2 : 0);
        cr_assert_eq(panel_writes(rig, 2), i);
    }
}

Test(cli, an_interrupt_ends_a_batch_after_one_record_and_stores_it)
{
    Rig *rig = rig_new("[tlk:1]\ndelay=100\n");
    Process *set = process_start(
        scratch_format("thermcon set --port %s tlk:1 Int=1 dEr=2 OPE=3", rig->port), NULL);
    assert_soon(panel_writes(rig, 0) > 0, "nothing was written");
    assert_exit(process_end(set, SIGINT), 130);
    cr_assert(panel_writes(rig, 0) < 4 && panel_stores(rig, 0) == 1);
    cr_assert_str_eq(panel_get(rig, 0, "Int"), "1");
    cr_assert_str_eq(panel_get(rig, 0, "OPE"), "0");
}

/* The locale is made here, for few machines have it. */
Test(cli, a_german_locale_changes_no_number)
{
    assert_exit(run("localedef -i de_DE -f UTF-8 %s", scratch_path("de_DE.UTF-8")), 0);
    const char *german = scratch_format("env LOCPATH=%s LC_ALL=de_DE.UTF-8", getenv("HOME"));
    cr_assert_str_eq(run("%s locale decimal_point", german)->out, ",\n");
    Rig *rig = rig_new(MIXED);
    assert_exit(run("%s thermcon set --port %s tlk:1 SP1=12,5 Pb=0.1", german, rig->port), 0);
    const char *values =
        run("%s thermcon get --port %s tlk:1 SP1 Pb --json", german, rig->port)->out;
    assert_has(values, "\"value\":12.5,\"text\":\"12.5\"");
    assert_has(values, "\"value\":0.1,\"text\":\"0.1\"");
}

Test(cli, a_users_table_overrides_and_a_broken_one_stops_only_its_own_devices)
{
    Rig *rig = rig_new(MIXED);
    scratch_file("own/broken.ini", "[ReglerParameter-402]\nDef=R,r\n");
    scratch_file(
        "own/limit.ini",
        "[Model-TLK41]\nFamily=tlk\nWords=4\nTables=Registers-TLK-Parameters,Registers-Own\n"
        "[Registers-Own]\n1=Own,Setpoint,°C,dP,0,2500,0x2802,1,key=SP1\n");
    const Process *limited = run("thermcon set --port %s --tables own tlk:1 SP1=251", rig->port);
    assert_exit(limited, 2);
    assert_has(limited->error, "0.0 to 250.0 °C");
    assert_has(limited->error, "warning: not loaded: own/broken.ini:2");
    const Process *broken =
        run("thermcon set --port %s --tables own tecon:5 sp1=5 --yes", rig->port);
    assert_exit(broken, 2);
    assert_has(broken->error,
               "thermcon: tecon:5: its table is broken: own/broken.ini:2: Def= takes");
    assert_lacks(broken->error, "warning");
}

Test(cli, the_simulator_listens_on_loopback)
{
    Process *sim = process_start("thermcon sim --listen 0", NULL);
    process_await_output(sim, "\n");
    char *port = (char *)scratch_read(sim->out_path);
    port[strcspn(port, "\n")] = '\0';
    assert_has(port, "tcp:127.0.0.1:");
    assert_has(run("thermcon status --port %s tecon:5", port)->out, "Segment: 2");
    assert_exit(process_end(sim, SIGTERM), 0);
}

Test(cli, a_trace_is_saved_and_decoded_again)
{
    Rig *rig = rig_new(MIXED);
    assert_exit(run("thermcon set --port %s ssc:12 sp1=80 --volatile --trace bug.trace", rig->port),
                0);
    const Process *decoded = run("thermcon decode bug.trace");
    assert_exit(decoded, 0);
    assert_has(decoded->out, "sent    ssc:12 write 0x21=80");
    assert_has(decoded->out, "reply   ssc:12 accepted");
}

Test(cli, a_trace_of_the_first_format_still_decodes)
{
    const Process *decoded = run("env TZ=UTC thermcon decode %s", test_data("trace-1.trace"));
    assert_exit(decoded, 0);
    assert_has(decoded->out,
               "08:30:00.250 sent    tecon:5 read type and version                #0502v00C0\\r\n");
    assert_has(decoded->out, "silence no reply");
}

Test(cli, the_monitor_decodes_all_four_protocols_and_sends_nothing)
{
    static const char traffic[] =
        "#0502W01FF869C\r<0205=40\r"
        "\x11\x06\x00\x01\x00\x03\x9A\x9B\x11\x06\x00\x01\x00\x03\x9A\x9B"
        "\xEE\n0C011002E1\r\n0C011002E1\r"
        "s01r0048\r\nsTR600;01;0;+154;-055;+268;+999;+980;-999;1;0;0;1;0;0;1;02;119\r\n";
    static const char *const expected[] = {"request tecon:5 write setpoint 1",
                                           "answer  tecon:5 understood",
                                           "request tlk:17 write 3 to 0x0001",
                                           "answer  tlk:17 write to 0x0001 accepted",
                                           "noise ",
                                           "request ssc:12 read 0x02",
                                           "answer  ssc:12 error 02",
                                           "request ziehl:1 read values, mode 0",
                                           "answer  ziehl:1 values, mode 0"};
    Pty pty;
    Error error;
    cr_assert_eq(pty_create(&pty, &error), STATUS_OK);
    Process *monitor = process_start(
        scratch_format("thermcon monitor --port %s --line 19200,8N1 --count 9", pty.path), NULL);
    assert_soon(pty_baud(&pty) == 19200, "it did not open the port");
    cr_assert_eq(write(pty.master, traffic, sizeof traffic - 1), (ssize_t)sizeof traffic - 1);
    assert_exit(process_wait(monitor), 0);
    for (size_t i = 0; i < COUNT_OF(expected); i++)
        assert_has(monitor->out, expected[i]);
    char byte = 0;
    cr_assert_eq(read(pty.master, &byte, 1), -1);
    pty_destroy(&pty);
}

Test(cli, the_manual_has_the_consoles_own_keys)
{
    assert_has(scratch_read(SOURCE_DIRECTORY "/man/thermcon.1"),
               scratch_format(".Bd -literal\n%s.Ed\n", run("thermcon keys")->out));
}

Test(cli, the_config_file_names_ports_and_gives_defaults)
{
    Rig *rig = rig_new("[tlk:1]\nline=19200,8N1\nSP1=77\n");
    const char *config = scratch_format("%s[Port ovens]\nport=%s\nline=19200,8N1\n",
                                        scratch_read(test_data("config-1.ini")), rig->port);
    scratch_file(".config/thermcon/config.ini", config);
    assert_has(run("thermcon get tlk:1 SP1")->out, "77.0");
    assert_has(run("thermcon scan --port ovens")->out, "19200,8N1");
    assert_has(run("thermcon set tlk:1 SP1=5")->error, "read-only mode");
    assert_exit(run("thermcon get tlk:1 SP1 --line 9600,8N1"), 1);
    assert_exit(run("thermcon set --demo tlk:1 SP1=5"), 0);
    static const char *const faults[][2] = {
        {"[Defaults]\nyes=yes\n", "config.ini:2: \"yes\" cannot be set here"},
        {"[Defaults]\ntimeout=soon\n", "config.ini:2: --timeout takes"},
        {"[Port ovens]\nline=9600,8N1\n", "config.ini:1: it needs port="},
        {"[Ovens]\nport=x\n", "config.ini:1: a section is [Defaults] or [Port NAME]"}};
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        scratch_file(".config/thermcon/config.ini", faults[i][0]);
        const Process *scan = run("thermcon scan --port ovens");
        assert_has(scan->error, faults[i][1]);
        assert_exit(scan, 2);
    }
}

Test(cli, bash_completes_commands_options_and_ports)
{
    static const char *const lines[][2] = {{"res", "restore"},
                                           {"get --gs", "--gsdml"},
                                           {"get --ga", "--gap"},
                                           {"get --rs485 rts-", "rts-low"},
                                           {"scan --family z", "ziehl"},
                                           {"get --timeout re", ""},
                                           {"do tlk:1 au", "auto autotune"},
                                           {"get --port ov", "ovens"},
                                           {"set --dr", "--dry-run"},
                                           {"get --dr", ""},
                                           {"set tlk:1 int", "integral="},
                                           {"get tlk:1 pi", "pid"}};
    scratch_file(".config/thermcon/config.ini", "[Port ovens]\nport=x\n");
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        scratch_file(
            "try", scratch_format(
                       ". %s/completion/thermcon; COMP_WORDS=(%s %s); "
                       "COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _thermcon; echo \"${COMPREPLY[*]}\"",
                       SOURCE_DIRECTORY, thermcon_path(), lines[i][0]));
        cr_assert_str_eq(run("bash try")->out, scratch_format("%s\n", lines[i][1]));
    }
}

Test(cli, a_config_file_of_remarks_alone_sets_nothing)
{
    scratch_file(".config/thermcon/config.ini", "; [Defaults]\n; port=ovens\n");
    assert_exit(run("thermcon tables list"), 0);
    scratch_file(".config/thermcon/config.ini", "port=ovens\n");
    assert_has(run("thermcon tables list")->error, "config.ini:1: this row stands before");
}
