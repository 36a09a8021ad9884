/* The real program's screens on a pty, read back through a terminal emulator. */
#include <signal.h>
#include <unistd.h>

#include "tests/support/display.h"
#include "tests/support/rig.h"

SUITE(screen);

#define DOWN "\x1bOB"
#define RIGHT "\x1bOC"
#define ESCAPE "\x1b"

/* The console on one device, once its values are there. */
static Display *open_console(const Rig *rig, const char *family, const char *options)
{
    Display *display = display_start("thermcon --port %s --family %s --address 1 --timeout 300%s",
                                     rig->port, family, options);
    display_await(display, "s Scan");
    display_await_gone(display, "reading…");
    return display;
}

static void find_parameter(Display *display, const char *key, const char *value)
{
    display_type(display, scratch_format("3/%s\r", key));
    display_await(display, scratch_format("Only those with \"%s\"", key));
    display_await(display, value);
}

Test(screen, the_demo_shows_every_family_live)
{
    Display *display = display_start("thermcon --demo --timeout 120");
    display_await(display, "scanning");
    assert_has(display_await(display, "ALARM Sensor 3 open"),
               "ziehl:3    TR 800          8 sensors");
    assert_has(display_await(display, "segment 2"), "tecon:5    Tecon 230");
    assert_has(display_await(display, "240.0"), "tlk:1 ");
    display_type(display, "s");
    display_await(display, "The scan is stopped");
    assert_lacks(display_text(display), "scanning");
    display_type(display, "q");
    cr_assert_eq(display_finish(display), 0);
    assert_lacks(display->text, "thermcon");
}

Test(screen, a_whole_edit)
{
    Rig *rig = rig_new("[tecon:1]\nreports=230-000E\ncontrol.01=12\n");
    Display *display = open_console(rig, "tecon", "");
    find_parameter(display, "proportional", "12.0 °C");
    display_type(display, "\r");
    display_await(display, "Limits: 0.0 to 999.0 °C; steps of 0.1");
    display_type(display, "1500\r");
    display_await(display, "1500 is out of range");
    cr_assert(display_cell(display, "1500 is out").attrs.bold);
    display_type(display, "\x7f\b,0\r");
    display_await(display, "Controller 1: Proportional band  12.0 → 15.0 °C");
    /* Enter does not confirm. */
    display_type(display, "\r\ny");
    display_await(display, "Trust this table?");
    cr_assert_eq(panel_writes(rig, 0), 0);
    display_type(display, "y");
    display_await(display,
                  "tecon:1 Controller 1: Proportional band 12.0 → 15.0 °C, written and read back");
    assert_has(display_await(display, "▶ control.01"), "15.0 °C");
    cr_assert_str_eq(panel_get(rig, 0, "control.01"), "15.0");
    cr_assert_eq(panel_writes(rig, 0), 1);
}

Test(screen, an_edit_can_be_left_at_each_step)
{
    Rig *rig = rig_new("[ssc:1]\n");
    Display *display = open_console(rig, "ssc", "");
    display_type(display, "2\r");
    display_await(display, "Limits: 0 to 400 °C");
    display_type(display, "55" ESCAPE);
    display_await_gone(display, "Limits:");
    display_type(display, "\r");
    display_await(display, "Limits:");
    display_type(display, "55\ry");
    display_await(display, "Switch Remote on");
    display_type(display, "n");
    display_await(display, "Nothing was written.");
    cr_assert_eq(panel_writes(rig, 0), 0);
    display_type(display, "V\r");
    display_await(display, "Limits:");
    display_type(display, "55\ry");
    display_await(display, "100 → 55 °C, written and read back");
    cr_assert(panel_writes(rig, 0) == 1 && panel_stores(rig, 0) == 0);
}

Test(screen, choices_and_check_boxes)
{
    Rig *rig = rig_new("[tlk:1]\nunavailable=rEFL\nHCFG=I\n");
    Display *display = open_console(rig, "tlk", "");
    find_parameter(display, "Ab1", "none");
    display_type(display, "\r");
    display_await(display, "[ ] latched");
    display_type(display, " " DOWN DOWN " \ry");
    display_await(display, "none → start-up+latched, written");
    find_parameter(display, "SEnS", "0.20");
    display_type(display, "\r");
    display_await(display, "0.20  (now)");
    display_type(display, "j\ry");
    display_await(display, "0.20 → 4.20, written");
    cr_assert_str_eq(panel_get(rig, 0, "SEnS"), "4.20");
    find_parameter(display, "rEFL", "unavailable");
    display_type(display, "\r");
    display_await(display, "is not available as the device");
}

Test(screen, a_failed_write_must_be_dismissed)
{
    Rig *rig = rig_new("[tecon:1]\nfaults=ignores-writes\n");
    Display *display = open_console(rig, "tecon", "");
    display_type(display, "2\r");
    display_await(display, "Limits:");
    display_type(display, "55\ry");
    display_await(display, "Enter closes this.");
    display_type(display, "j1");
    display_await(display, "the device holds 100.0 °C");
    display_type(display, "\r");
    display_await_gone(display, "Enter closes this.");
    display_await(display, "[2 Live]");
}

Test(screen, read_only_offers_and_writes_nothing)
{
    Rig *rig = rig_new("[tecon:1]\n");
    Display *display = open_console(rig, "tecon", " --read-only");
    display_type(display, "2\r5\ryfy");
    display_await(display, "read-only");
    display_type(display, "2f");
    display_await(display, "Nothing is written in read-only mode");
    assert_lacks(display->text, "Enter Edit");
    cr_assert_eq(panel_writes(rig, 0), 0);
}

Test(screen, the_program_editor)
{
    Rig *rig = rig_new("[tecon:1]\nprogram.1.01=80\nprogram.1.03=30\nprogram.1.05=2\nprogram.2.01="
                       "120\nprogram.2.02=1\n"
                       "program.2.04=60\n");
    Display *display = open_console(rig, "tecon", "");
    display_type(display, "4");
    display_await(display, "Chain: 1 → 2 → end");
    display_await(display, "Total time: 2 h 10 min");
    assert_has(display_await(display, "120 │"), "⠉");
    display_type(display, "cjj");
    display_await(display, "program.3.01");
    display_type(display, "v");
    display_await(display, "Segment 3: Setpoint  0.0 → 80.0 °C");
    display_type(display, "y");
    display_await(display, "3 of 5 values differed, and were written and read back");
    cr_assert_eq(panel_writes(rig, 0), 1);
    display_type(display, "k" RIGHT RIGHT RIGHT RIGHT "\r");
    display_await(display, "Limits: 0 to 16");
    display_type(display, "3\ry");
    display_await(display, "Chain: 1 → 2 → 3 → LOOP back to 2");
    display_await(display, "written and read back");
    display_type(display, "ry");
    display_await(display, "2 RUN");
    display_await(display, "running segment 2, read back");
    display_type(display, "jxy");
    display_await(display, "Chain: 1 → 2 → 3 → end");
    cr_assert_str_eq(panel_get(rig, 0, "program.3.01"), "0.0");
}

Test(screen, tab_gathers_a_segments_fields_into_one_write)
{
    Rig *rig = rig_new("[tecon:1]\nprogram.1.02=3\n");
    Display *display = open_console(rig, "tecon", "");
    display_type(display, "4");
    display_await(display, "Chain: 1 → end");
    display_type(display, "\r");
    display_await(display, "Limits: -200.0 to 2000.0");
    display_type(display, "120\t\t75\t");
    display_await(display, "75 is out of range");
    display_type(display, "\x15"
                          "30\t600\t2\t");
    display_await(display, "Segment 1: Next segment  0 → 2");
    assert_has(display->text, "Segment 1: Setpoint  0.0 → 120.0 °C");
    cr_assert_eq(panel_writes(rig, 0), 0);
    display_type(display, "y");
    display_await(display, "4 of 4 values differed");
    static const char *const held[] = {"120.0", "3", "30", "600.0", "2"};
    for (size_t i = 0; i < COUNT_OF(held); i++)
        cr_assert_str_eq(panel_get(rig, 0, scratch_format("program.1.0%zu", i + 1)), held[i]);
    cr_assert_eq(panel_writes(rig, 0), 1);
}

Test(screen, segments_load_with_the_visible_ones_first)
{
    Rig *rig =
        rig_new("[tecon:1]\ntype=501-1220\ndelay=100\nprogram.99.06=199\nprogram.99.02=150\n");
    Display *display = open_console(rig, "tecon", "");
    display_type(display, "4");
    display_await(display, "Chain: 1 → end");
    const uint64_t before = rig_counts(rig).requests;
    display_type(display, "G");
    display_await(display, "DEAD END: no segment 150");
    cr_assert_lt(rig_counts(rig).requests - before, 60);
}

Test(screen, a_tlks_ramp_dwell_and_setpoints_are_its_program)
{
    Rig *rig = rig_new("[tlk:1]\nSP1=160\nplant.start=100\nSLor=2\ndur.t=1.30\n");
    Display *display = open_console(rig, "tlk", "");
    display_type(display, "4");
    assert_has(display_await(display, "1.30 h.min"), "dur.t");
    display_await(display, "SP4");
    display_await(display, "2 h 00 min");
}

Test(screen, alarms_come_are_acknowledged_and_stay_in_the_history)
{
    Rig *rig = rig_new("[tecon:1]\n");
    Display *display = open_console(rig, "tecon", "");
    panel_set(rig, 0, "alarm-status", 2);
    display_await(display, "ALARM High limit 1");
    display_type(display, "5");
    assert_has(display_await(display, "ACTIVE"), "High limit 1");
    display_type(display, "ay");
    display_await(display, "acknowledged; no alarm is left");
    assert_has(display_await(display, "went"), "High limit 1");
    display_await(display, "came");
    display_type(display, "1fy");
    display_await(display, "control off");
    display_await(display, "control is off, read back");
    display_type(display, "oy");
    display_await(display, "control is on, read back");
}

Test(screen, a_silent_device_turns_stale_and_returns)
{
    static const char *const families[] = {"ssc", "tecon", "tlk", "ziehl"};
    Rig *rig = rig_new("[ssc:1]\n[tecon:1]\n[tlk:1]\n[ziehl:1]\n[tlk:2]\n");
    Display *display = display_start("thermcon --port %s --address 1-2 --timeout 150", rig->port);
    display_await(display, "s Scan");
    display_await_gone(display, "reading…");
    for (size_t i = 0; i < COUNT_OF(families); i++)
        panel_fault(rig, i, FAULT_SILENT, true);
    for (size_t i = 0; i < COUNT_OF(families); i++)
        assert_soon(strstr(display_await(display, scratch_format("%s:1 ", families[i])),
                           "STALE no reply") != NULL,
                    "%s", display->text);
    assert_has(display_await(display, "tlk:1 "), "(100.0 °C)");
    panel_set(rig, 4, "pv", 1234);
    assert_has(display_await(display, "123.4 °C"), "control");
    for (size_t i = 0; i < COUNT_OF(families); i++)
        panel_fault(rig, i, FAULT_SILENT, false);
    display_await_gone(display, "STALE");
}

Test(screen, an_unplugged_port_is_followed_to_its_new_name)
{
    Process *sim = process_start("thermcon sim --link by-id", NULL);
    process_await_output(sim, "by-id");
    Display *display =
        display_start("thermcon --port by-id --family tlk --address 1 --timeout 300");
    display_await(display, "240.0");
    process_end(sim, SIGTERM);
    display_await(display, "by-id is gone");
    display_await(display, "STALE port gone");
    /* This takes the old number. */
    rig_new("");
    process_start("thermcon sim --link by-id", NULL);
    display_await_gone(display, "STALE");
    assert_lacks(display->text, "GONE");
}

Test(screen, an_unknown_type_is_listed_and_can_be_given_a_table)
{
    Rig *rig = rig_new("[tecon:1]\nreports=777-0001\n");
    Display *display = open_console(rig, "tecon", "");
    assert_has(display_await(display, "unknown type"), "777");
    display_type(display, "t230-0012\r");
    display_await(display, "table 230-0012 (chosen)");
    display_await(display, "100.0 °C");
}

Test(screen, remembered_devices_show_at_once_and_are_checked)
{
    Rig *rig = rig_new("[tlk:200]\nline=19200,8N1\n");
    cr_assert_eq(symlink(rig->port, scratch_path("bus")), 0);
    const char *memory =
        scratch_file(".local/state/thermcon/ports/bus.ini", scratch_read(test_data("port-1.ini")));
    Display *display = display_start("thermcon --port bus");
    assert_has(display_await(display, "100.0 °C"), "tlk:200");
    display_await(display, "here last time, but silent at the start: tecon:90");
    display_type(display, "q");
    cr_assert_eq(display_finish(display), 0);
    assert_has(scratch_read(memory), "[tlk:200]\nLine=19200,8N1\n");
    assert_lacks(scratch_read(memory), "tecon:90");
}

Test(screen, the_bus_screen_counts_explains_and_saves)
{
    Rig *rig = rig_new("echo=yes\n[tlk:1]\n");
    Display *display = open_console(rig, "tlk", "");
    display_type(display, "7");
    display_await(display, "the adapter echoes");
    assert_has(display_await(display, "tlk:1 read 4 words from 0x0205"), "01 03 02 05 00 04");
    rig_faults(rig, (LineFaults){.echoes = true, .damaged = 100});
    display_await(display, "were damaged");
    display_type(display, "w\x15"
                          "bug.trace\r");
    display_await(display, "Saved;");
    assert_has(run("thermcon decode bug.trace")->out, "tlk:1 read 4 words from 0x0800");
}

/* Esc closes whatever a key has opened, so nothing is confirmed. */
static void press_everything(Display *display, const char *screens)
{
    for (; *screens != '\0'; screens++)
        for (int key = '\t'; key <= '~'; key++)
            if ((key >= ' ' || key == '\t' || key == '\r') && strchr("qyY", key) == NULL) {
                display_type(display, (char[]){*screens, (char)key, '\0'});
                display_type(display, "\x1b\x0c");
                display_text(display);
            }
    display_type(display, "\x1b\x0c"
                          "1?");
    display_await(display, "Show this help");
}

Test(screen, no_key_needs_a_device)
{
    press_everything(
        display_start("thermcon --port %s --family tlk --address 1", rig_new("")->port),
        "12345678");
}

Test(screen, no_key_needs_a_table_or_a_wire)
{
    Display *display = display_start("thermcon --port %s --family tecon --address 1",
                                     rig_new("[tecon:1]\nreports=999-0001\n")->port);
    display_await(display, "unknown type");
    press_everything(display, "1236");
    press_everything(display_start("thermcon open %s", test_data("backup-1.ini")), "12467");
}

/* Only the last row, the demo, is ever chosen: the others are this machine's own ports. */
Test(screen, the_picker_offers_the_demo_and_the_help_lists_the_keys)
{
    Display *display = display_start("thermcon");
    display_await(display, "Which port is the bus on?");
    display_type(display, "G");
    display_await(display, "▶Demo");
    display_type(display, "\r");
    display_await(display, "demo (simulated)");
    display_type(display, "?");
    assert_has(display_await(display, "Switch control off"), " f ");
    display_type(display, ESCAPE);
    display_await(display, "[1 Devices]");
}
