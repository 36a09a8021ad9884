/* Marks, the matrix, and writing to all that are marked. */
#include "tests/support/display.h"
#include "tests/support/network.h"
#include "tests/support/plant.h"

SUITE(matrix_screen);

#define OVENS "[tlk:1]\n[tlk:2]\nPb=25\n[tlk:3]\nSPHL=150\n"

static Display *open_console(const char *options, const char *last)
{
    Display *display = display_start("thermcon %s", options);
    display_await(display, last);
    display_await_gone(display, "scanning");
    return display;
}

static Display *three_tlks(const Rig *rig)
{
    return open_console(scratch_format("--port %s --family tlk --address 1-3", rig->port),
                        "tlk:3 ");
}

static const char *press(Display *display, const char *keys, const char *awaited)
{
    display_type(display, keys);
    return display_await(display, awaited);
}

Test(matrix_screen, marks_show_without_colour_and_on_every_screen)
{
    Display *display = three_tlks(rig_new(OVENS));
    press(display, "*jj", "▶  tlk:3");
    assert_has(display->text, " * tlk:1");
    press(display, "2", "NOT THIS ONE: WRITES GO TO THE 1 MARKED");
    press(display, "1", "▶  tlk:3");
    display_press(display, VTERM_KEY_INS);
    display_await(display, "▶* tlk:3");
    assert_has(press(display, "3", "tlk:3  WRITES GO TO THE 2 MARKED"), "TLK41");
    assert_has(display->text, "*2 marked");
    press(display, "1+", "*3 marked");
    press(display, "/:2\r", "Only those");
    display_type(display, "+");
    display_await_gone(display, "marked");
    press(display, "+", "*1 marked");
}

Test(matrix_screen, one_edit_goes_to_all_marked_and_one_undo_takes_it_back)
{
    Rig *rig = rig_new(OVENS);
    Display *display = three_tlks(rig);
    press(display, "#", "3 TLK41");
    display_await_gone(display, "still reading");
    assert_has(press(display, "=", "Proportional band"), "40.0 °C    !25.0 °C     40.0 °C");
    display_await(display, "2 settings differ");
    assert_lacks(display->text, "Integral");
    press(display, "+/band\r", "tlk:1  Pb");
    press(display, "\r", "Limits");
    press(display, "33\r", "Write to 3 devices?");
    assert_has(display->text, "tlk:2  Pb  Proportional band  25.0 → 33.0 °C");
    press(display, "y", "3 written and read back");
    for (size_t i = 0; i < 3; i++)
        assert_holds(rig, i, "Pb=33.0");
    press(display, "u", "Undo the last write to 3 devices?");
    press(display, "y", "undone: 3 values");
    assert_holds(rig, 0, "Pb=40.0");
    assert_holds(rig, 1, "Pb=25.0");
}

Test(matrix_screen, one_that_refuses_keeps_it_from_all_and_a_failure_tells_who_has_it)
{
    Rig *rig = rig_new(OVENS);
    Display *display = three_tlks(rig);
    press(display, "+2", "40.0 °C");
    display_await(display, "AL1 above");
    press(display, "\r", "Limits");
    press(display, "200\r", "Nothing was written to any of the 3");
    assert_has(display->text, "tlk:3 setpoint: 200.0 is out of range");
    cr_assert_eq(panel_writes(rig, 0), 0);
    panel_fault(rig, 1, FAULT_REFUSES_WRITES, true);
    press(display, "\r\r", "Limits");
    press(display, "120\r", "Write to 3 devices?");
    press(display, "y", "Done: tlk:1 ");
    assert_has(display->text, "Begun but NOT done: tlk:2 ");
    assert_has(display->text, "Not touched: tlk:3 ");
    assert_holds(rig, 0, "SP1=120.0");
    cr_assert_eq(panel_writes(rig, 2), 0);
}

Test(matrix_screen, makes_and_ports_share_one_question_and_one_undo)
{
    Rig *a = rig_new("[tlk:1]\n[tlk:2]\nnSP=2\nSPAt=2\n");
    Rig *b = rig_new("[ssc:1]\n");
    Display *display = open_console(
        scratch_format("--port %s --port %s --family tlk,ssc --address 1-2", a->port, b->port),
        "ssc:1 ");
    press(display, "g+2", "40.0 °C");
    display_await(display, "AL1 above");
    press(display, "\r", "Limits");
    press(display, "77\r", "Write to 3 devices?");
    assert_has(display->text, "ssc:1: it stores a value only in Remote mode");
    press(display, "y", "3 written and read back");
    assert_holds(a, 0, "SP1=77.0");
    assert_holds(a, 1, "SP1=100.0 SP2=77.0");
    assert_holds(b, 0, "sp1=77");
    press(display, "u", "Undo the last write to 3 devices?");
    press(display, "y", "undone: 3 values");
    assert_holds(a, 1, "SP2=100.0");
    assert_holds(b, 0, "sp1=100");

    const uint32_t writes = panel_writes(a, 0);
    press(display, "#/band\r", "tlk:1  Pb");
    press(display, "\r", "Limits");
    press(display, "25\r", "Nothing was written to any of the 3");
    cr_assert_eq(panel_writes(a, 0), writes);
}

Test(matrix_screen, an_action_and_a_restore_go_to_the_marked_only)
{
    Rig *rig = rig_new("[ssc:1]\ntn=77\n[ssc:2]\n[ssc:3]\n");
    Display *display =
        open_console(scratch_format("--port %s --family ssc --address 1-3", rig->port), "ssc:3 ");
    press(display, "j*j*gR", "Give the 2 marked the settings of");
    press(display, "ssc:1\r", "Restore 2 devices?");
    press(display, "y", "2 devices now have the settings of ssc:1");
    assert_holds(rig, 1, "tn=77");
    assert_holds(rig, 2, "tn=77");
    press(display, "f", "Send to 2 devices?");
    press(display, "y", "2 devices: control is off");
    assert_holds(rig, 1, "running=off");
    assert_holds(rig, 2, "running=off");
    cr_assert_eq(panel_writes(rig, 0), 0);
}

Test(matrix_screen, a_silent_devices_values_look_stale)
{
    Rig *rig = rig_new(OVENS);
    Display *display = three_tlks(rig);
    press(display, "#=", "!25.0 °C");
    panel_fault(rig, 1, FAULT_SILENT, true);
    display_await(display, "!(25.0 °C)");
    display_await(display, "1 NOT readable");
}

Test(matrix_screen, it_scrolls_over_32_devices)
{
    const char *scenario = "";
    for (int i = 1; i <= 32; i++)
        scenario = scratch_format("%s[ssc:%d]\n%s", scenario, i, i == 30 ? "tn=77\n" : "");
    Rig *rig = rig_new(scenario);
    Display *display =
        open_console(scratch_format("--port %s --family ssc --address 1-32", rig->port), "of 32");
    press(display, "#", "1 setting differs");
    display_await_gone(display, "still reading");
    assert_has(press(display, "n", "▶!77 s"), "1!");
    assert_has(display->text, "columns 27-30");
    assert_has(display->text, "60 s: 31 of 32; 77 s: ssc:30");
    press(display, "lll", "columns 29-32");
    cr_assert_eq(panel_writes(rig, 29), 0);
}

Test(matrix_screen, zones_are_marked_compared_and_written)
{
    Rig *rig = network_new("[elotech:oven]\nzones=64\nremote=yes\n[elotech:oven/2]\nsp1=90\n");
    Display *display = display_start("thermcon %s", network_options());
    display_await(display, "64 zones");
    press(display, "\r*j*j*", "▶ 3*");
    press(display, "1", "*3 of 64");
    press(display, "#", "3 NOT readable");
    press(display, "C", "Take control?");
    press(display, "y", "!90 °");
    assert_has(display->text, "Zone 3");
    display_await_gone(display, "still reading");
    press(display, "\r", "Limits");
    press(display, "66\r", "Write to 3 zones?");
    press(display, "y", "3 written and read back");
    for (size_t i = 0; i < 4; i++)
        assert_holds(rig, i, i < 3 ? "sp1=66" : "sp1=100");
    press(display, "z+#", "64 marked  ");
    press(display, memset((char[64]){0}, 'l', 63), "columns 61-64");
    assert_has(display->text, "Zone 64");
}
