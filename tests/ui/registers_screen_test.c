/* The Registers screen, and the walk from an unknown device to its faceplate. */
#include "tests/support/display.h"
#include "tests/support/modbus_peer.h"
#include "tests/support/rig.h"

SUITE(registers_screen);

static const int VALUES[][2] = {{0, 7}, {1, 1834},      {2, 9},         {3, 2000},
                                {4, 9}, {1000, 0x0000}, {1001, 0x422A}, {-1, 0}};
static const char TABLE[] = ".config/thermcon/tables/Acme.ini";

static ModbusPeer *unknown_device(void)
{
    ModbusPeer *peer = modbus_peer_on_pty(2000, VALUES);
    modbus_peer_behave(peer, (PeerHabits){{{0, 4}, {1000, 1001}}, 2, .ignores_holes = false});
    return peer;
}

static Display *console_on(const char *port, const char *addresses)
{
    return display_start("env LC_ALL=C.UTF-8 thermcon --port %s --family tlk --address %s", port,
                         addresses);
}

static Display *browse(const ModbusPeer *peer)
{
    Display *display = console_on(modbus_peer_port(peer), "7");
    display_answer(display, "unknown type", "\r");
    display_await(display, "0x072A");
    return display;
}

/* Ends the search once the match is there, and opens its menu. */
static void pick_match(Display *display, const char *says, const char *match, const char *kind)
{
    display_type(display, scratch_format("=%s\r", says));
    display_await(display, scratch_format("The display says %s.", says));
    display_answer(display, match, scratch_format("\r%s\r", kind));
}

Test(registers_screen, values_are_live_marked_when_they_change_and_stale_when_lost)
{
    ModbusPeer *peer = unknown_device();
    Display *display = browse(peer);
    assert_has(display->text, "3 0x0003      2000");
    display_await(display, "5 0x0005            refused");
    modbus_peer_set(peer, 3, 2001);
    display_await(display, "3 0x0003 *    2001");
    modbus_peer_behave(peer, (PeerHabits){.is_dead = true});
    display_await(display, "(2001)");
    assert_lacks(display->text, "0x072A");
    modbus_peer_behave(peer, (PeerHabits){0});
    display_await(display, "0x072A");
}

Test(registers_screen, it_finds_ranges_and_goes_to_areas_and_addresses_with_reads_alone)
{
    ModbusPeer *peer = unknown_device();
    modbus_peer_set_input(peer, 1001, 4321);
    modbus_peer_set_coil(peer, 2, true);
    Display *display = browse(peer);
    display_type(display, "f");
    display_answer(display, "0-4, 1000-1001", "f");
    display_answer(display, "stopped after", "n");
    assert_has(display_await(display, "42.5"), "1000 0x03E8");
    display_type(display, "a");
    display_answer(display, "4321", "a/0x2\r");
    display_await(display, "2 0x0002         1");
    display_type(display, "q");
    cr_assert_eq(display_finish(display), 0);
    cr_assert_eq(modbus_peer_other_than_reads(peer), 0);
}

Test(registers_screen, an_unknown_device_gets_a_faceplate_that_is_remembered)
{
    ModbusPeer *peer = unknown_device();
    const char *port = modbus_peer_port(peer);
    Display *display = browse(peer);
    pick_match(display, "183.4", "16 bits signed, factor 0.1", "Actual");
    display_answer(display, "Its unit?", "\r");
    display_answer(display, "called?", "TLK41\r");
    display_answer(display, "another table is called", "\025Acme\r");
    display_answer(display, "Add this row?", "y");
    display_await(display, "pv is now a row");
    pick_match(display, "200.0", "16 bits signed, factor 0.1", "Setpoint");
    display_answer(display, "Its unit?", "\rLet\r0..4000\r");
    display_answer(display, "and so not 4000", "\0250..400\ry");
    display_await(display, "sp is now a row");
    pick_match(display, "42.5", "float, low-first", "Output");
    display_answer(display, "Its unit?", "\ry");
    display_answer(display, "out is now a row", "2");
    display_await(display, "200.0 °C");
    display_await(display, "42.5 %");
    modbus_peer_set(peer, 3, 2105);
    display_answer(display, "210.5 °C", "q");
    cr_assert_eq(display_finish(display), 0);
    cr_assert_eq(modbus_peer_other_than_reads(peer), 0);

    const char *table = scratch_read(scratch_path(TABLE));
    assert_has(table, "[Model-Acme]\nFamily=modbus\nLine=9600,8N1\n");
    assert_has(table, "01=Process, Actual value, °C, 0.1, , , 1, 1, key=pv, access=r,");
    assert_exit(run("thermcon tables check"), 0);
    assert_has(run("thermcon status --json --port %s modbus:7", port)->out,
               "\"pv\":183.4,\"sp\":210.5,\"out\":42.5");
    assert_exit(run("thermcon set --yes --port %s modbus:7 setpoint=401", port), 2);
    assert_exit(run("thermcon set --yes --port %s modbus:7 setpoint=150", port), 0);
    cr_assert_eq(modbus_peer_held(peer, 3), 1500);
}

static void add_named(Display *display, const char *says, const char *name)
{
    pick_match(display, says, "16 bits signed", "Another");
    display_answer(display, "Its name?", scratch_format("%s\r\r\r", name));
}

Test(registers_screen, what_was_written_by_hand_stays_and_no_key_or_register_comes_twice)
{
    static const char head[] = "; mine\r\n[Model-Acme]\r\nFamily=modbus\r\nIdentify=0:7\r\n"
                               "Tables=Registers-A ; the only one\r\n[Registers-A]\r\n"
                               "07=P, Ist, °C, 0.1, , , 1, 1, key=limit, access=r, role=pv\r\n";
    static const char tail[] = "; the end";
    const char *path = scratch_file(TABLE, scratch_format("%s%s", head, tail));
    Display *display = console_on(modbus_peer_port(unknown_device()), "7");
    display_answer(display, "183.4", "r=183.4\r");
    display_answer(display, "16 bits signed", "\r");
    display_await(display, "has that register already");
    scratch_file(TABLE, scratch_format("%s%s, and more", head, tail));
    add_named(display, "200.0", "Limit");
    display_answer(display, "Add this row?", "y");
    display_answer(display, "limit-2 is now a row", "3");
    display_await(display, "200.0");
    cr_assert_str_eq(scratch_read(path),
                     scratch_format("%s08=Values, Limit, , 0.1, , , 3, 1, key=limit-2, access=r, "
                                    "area=holding, type=signed\r\n%s, and more\r\n",
                                    head, tail));
}

Test(registers_screen, a_file_that_has_been_broken_meanwhile_is_left_alone)
{
    static const char text[] = "[Model-Acme]\nFamily=modbus\nIdentify=0:7\nTables=Registers-A ; x\n"
                               "[Registers-A]\nRows=1\n"
                               "1=P, Ist, °C, 0.1, , , 1, 1, key=pv, access=r, role=pv\n";
    scratch_file(TABLE, text);
    Display *display = console_on(modbus_peer_port(unknown_device()), "7");
    display_answer(display, "183.4", "r");
    const char *broken = scratch_format("%snonsense\n", text);
    const char *path = scratch_file(TABLE, broken);
    add_named(display, "200.0", "Limit");
    display_answer(display, "Add this row?", "y");
    display_answer(display, "the row was not added", "\r");
    cr_assert_str_eq(scratch_read(path), broken);

    scratch_file(TABLE, text);
    add_named(display, "200.0", "Limit");
    display_answer(display, "Add this row?", "y");
    display_await(display, "limit is now a row");
    assert_has(scratch_read(path), "Tables=Registers-A, Registers-Acme ; x\n[Registers-A]\n");
    assert_exit(run("thermcon tables check"), 0);
}

Test(registers_screen, a_shipped_table_gains_a_row_for_all_of_its_devices)
{
    static const int values[][2] = {
        {0x800, 0x544C}, {0x801, 0x4B34}, {0x802, 0x3100}, {5, 7777}, TLK_VALUES};
    ModbusPeer *peers[] = {modbus_peer_on_pty(TLK_REGISTERS, values),
                           modbus_peer_on_pty(TLK_REGISTERS, values)};
    modbus_peer_set(peers[1], 5, 8888);
    modbus_peer_set(peers[1], 0x200, 1111);
    Display *display = console_on(
        scratch_format("%s --port %s", modbus_peer_port(peers[0]), modbus_peer_port(peers[1])),
        "7");
    display_await(display, "111.1");
    display_answer(display, "234.5", "r");
    add_named(display, "7777", "Hours run");
    display_answer(display, "stands in for the shipped", "y");
    display_answer(display, "hours-run is now a row", "3n/hours\r");
    display_await(display, "8888");
    assert_exit(run("thermcon tables check"), 0);
}

Test(registers_screen, the_other_devices_are_polled_during_a_search)
{
    Rig *rig = rig_new("[tlk:1]\n[tlk:2]\n");
    Display *display = console_on(rig->port, "1-2");
    display_answer(display, "tlk:2", "rf");
    display_await(display, "looking for ranges");
    assert_lacks(display->text, "alarm");
    panel_fault(rig, 1, FAULT_SILENT, true);
    display_await(display, " alarm");
    assert_has(display_text(display), "looking for ranges");
}

Test(registers_screen, a_device_that_no_scan_finds_is_reached_by_its_name)
{
    ModbusPeer *peer = unknown_device();
    modbus_peer_behave(peer, (PeerHabits){{{0, 4}}, 1, .ignores_holes = true});
    Display *display = console_on(modbus_peer_port(peer), "7");
    display_answer(display, "No device has answered", "U7\r");
    display_await(display, "0x072A");
    pick_match(display, "183.4", "16 bits signed, factor 0.1", "Actual");
    display_answer(display, "Its unit?", "F\rAcme\ry");
    display_answer(display, "pv is now a row", "1");
    display_await(display, " 183.4 °F");
    assert_lacks(display->text, "check cable");
}

Test(registers_screen, half_of_a_32_bit_value_does_not_become_a_row)
{
    static const int values[][2] = {{1, 1834}, {-1, 0}};
    ModbusPeer *peer = modbus_peer_on_pty(2, values);
    modbus_peer_behave(peer, (PeerHabits){.has_only_pairs = true});
    Display *display = browse(peer);
    display_type(display, "=183.4\r");
    display_await(display, "32 bits signed, factor 0.1, high-first");
    display_await_gone(display, "16 bits");
    display_type(display, "\r");
    display_await(display, "What is register 0?");
}

Test(registers_screen, a_round_float_is_not_written_until_its_registers_are_certain)
{
    ModbusPeer *peer =
        modbus_peer_on_pty(8, (const int[][2]){{0, 0xC148}, {2, 0x437A}, {6, 1834}, {-1, 0}});
    Display *display = browse(peer);
    pick_match(display, "250.0", "float, low-first?", "Setpoint");
    display_answer(display, "Its unit?", "\rLet\r");
    display_answer(display, "which a write would", "\x1b");
    display_await_gone(display, "which a write would");
    modbus_peer_set(peer, 3, 0x4CCD);
    display_await(display, "250.3");
    display_await_gone(display, "high-first?");
    display_answer(display, "low-first?", "\rSetpoint\r\rLet\r0..1.200\r");
    display_answer(display, "mark for thousands", "\0250..400\rAcme\ry");
    display_await(display, "sp is now a row");
    assert_has(scratch_read(scratch_path(TABLE)), "0, 400, 2, 2, key=sp, access=rw");
}

Test(registers_screen, an_unknown_device_does_not_get_the_rows_of_another_by_its_name)
{
    static const char text[] = "[Model-Acme]\nFamily=modbus\nTables=Registers-A\n[Registers-A]\n"
                               "1=P, Ist, °C, 0.1, , , 3, 1, key=pv, access=r, role=pv\n";
    const char *path = scratch_file(TABLE, text);
    Display *display = browse(unknown_device());
    pick_match(display, "183.4", "16 bits signed, factor 0.1", "Actual");
    display_answer(display, "Its unit?", "\rAcme\r");
    display_await(display, "another table is called Acme");
    cr_assert_str_eq(scratch_read(path), text);
}
