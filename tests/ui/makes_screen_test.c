/* The other makes in the console. */
#include "tests/support/display.h"
#include "tests/support/modbus_peer.h"
#include "tests/support/plant.h"

SUITE(makes_screen);

static Display *console_on(const char *port, int address)
{
    return display_start("env LC_ALL=C.UTF-8 thermcon --port %s --family tlk --address %d", port,
                         address);
}

Test(makes_screen, m_finds_another_line_and_t_offers_the_likely_table_first)
{
    Rig *rig = rig_new("[modbus:1]\ntype=Watlow-PM\nline=4800,8N1\nsp1=302\n");
    Display *display = console_on(rig->port, 1);
    display_answer(display, "m looks there", "m");
    display_answer(display, "maybe Watlow-PM", "t\r");
    display_await(display, "302.0");
}

#define TWO_PROGRAMS                                                                               \
    "[modbus:1]\ntype=Eurotherm-2400\nprograms=2\nsegments=2\nprogram.1.per=min\n"                 \
    "program.2.per=h\nprogram.1.1.type=rate\nprogram.1.1.rate=5\nprogram.1.2.type=call\n"          \
    "program.2.1.type=rate\nprogram.2.1.rate=60\n"

Test(makes_screen, programs_in_different_units_show_them_and_take_no_copy_of_each_other)
{
    Rig *rig = rig_new(TWO_PROGRAMS);
    Display *display = console_on(rig->port, 1);
    display_answer(display, "Eurotherm 2400", "4");
    display_await(display, "60.00 °C/h");
    display_await(display, "calls NOT counted");
    display_answer(display, "°C/min", "cjjv");
    display_await(display, "The copy is in °C/min, and this segment in °C/h");
    cr_assert_eq(panel_writes(rig, 0), 0);
}

Test(makes_screen, a_program_is_run_held_and_reset)
{
    Rig *rig = rig_new("[modbus:1]\ntype=Eurotherm-2400\nprogram.1.1.type=dwell\n"
                       "program.1.1.time=999\n");
    Display *display = console_on(rig->port, 1);
    display_answer(display, "Eurotherm 2400", "4");
    display_answer(display, "999", "ry");
    display_answer(display, "never been tried", "y");
    display_await(display, "running program 1");
    display_answer(display, "H Hold", "Hy");
    display_await(display, "the program is held");
    assert_holds(rig, 0, "program-state=held");
    display_type(display, "Xy");
    display_await(display, "the program is reset");
    cr_assert_str_eq(panel_get(rig, 0, "program-state"), "at rest");
}

Test(makes_screen, a_make_that_takes_anothers_place_is_not_shown_as_that)
{
    ModbusPeer *peer = modbus_peer_on_pty(
        0x8100, (const int[][2]){{122, 0x2460}, {0x8002, 0x4337}, {1, 555}, {18, 1}, {-1, 0}});
    Display *display = console_on(modbus_peer_port(peer), 7);
    display_await(display, "183.00");
    modbus_peer_set(peer, 122, 6100);
    modbus_peer_behave(peer, (PeerHabits){{{0, 999}}, 1, .ignores_holes = false});
    display_await(display, "West 6100");
    display_await(display, "55.5");
}
