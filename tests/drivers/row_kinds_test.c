/* Each kind of row that a Modbus table can have, on a device that libmodbus plays. */
#include "tests/support/modbus_peer.h"
#include "tests/support/process.h"

SUITE(row_kinds);

static ModbusPeer *peer;

#define on_peer(...)                                                                               \
    run("thermcon %s --port %s", scratch_format(__VA_ARGS__), modbus_peer_port(peer))

static void start(const char *model_keys, const char *rows, const int (*values)[2])
{
    scratch_file(".config/thermcon/tables/own.ini",
                 scratch_format("[Model-Own]\nFamily=modbus\nIdentify=100:4711\n"
                                "Tables=Registers-Own\n%s[Registers-Own]\n%s",
                                model_keys, rows));
    peer = modbus_peer_on_pty(1700, values);
    modbus_peer_set(peer, 100, 4711);
}

static const char *got(const char *key, const char *field)
{
    const Process *get = on_peer("get modbus:7 %s --json", key);
    assert_exit(get, 0);
    return json_at(get->out, scratch_format("values/%s/%s", key, field));
}

static void hold_words(int address, uint32_t words)
{
    modbus_peer_set(peer, address, (int)(words >> 16U));
    modbus_peer_set(peer, address + 1, (int)(words & 0xFFFFU));
}

static uint32_t held_words(int address)
{
    return (uint32_t)modbus_peer_held(peer, address) << 16U |
           (uint32_t)modbus_peer_held(peer, address + 1);
}

static const int NOTHING[][2] = {{-1, 0}};

#define FLOATS                                                                                     \
    "1=, Actual, °C, 0.1, , , 0, 2, key=pv, type=float, access=r, role=pv, faults=8e37:break\n"   \
    "2=, High, °C, 0.1, -50, 600, 2, 2, key=high, type=float, role=sp\n"                          \
    "3=, Low, °C, 0.001, -50, 600, 4, 2, key=low, type=float, order=low-first\n"

Test(row_kinds, a_typed_value_becomes_the_nearest_float_in_either_order)
{
    start("", FLOATS, NOTHING);
    assert_exit(on_peer("set modbus:7 high=200 low=0.1"), 0);
    cr_assert_eq(held_words(2), 0x43480000);
    cr_assert_eq(held_words(4), 0xCCCD3DCC);
    assert_exit(on_peer("set modbus:7 high=-12.3 low=599.999"), 0);
    cr_assert_eq(held_words(2), 0xC144CCCD);
    cr_assert_eq(held_words(4), 0xFFF04415);
    cr_assert_str_eq(got("high", "text"), "\"-12.3\"");
    cr_assert_str_eq(got("low", "text"), "\"599.999\"");
    cr_assert_eq(modbus_peer_times_used(peer, 16), 4);
    assert_exit(on_peer("set modbus:7 high=600.1"), 2);
    assert_exit(on_peer("set modbus:7 high=20.05"), 2);
    cr_assert_eq(modbus_peer_times_used(peer, 16), 4);
}

Test(row_kinds, a_float_that_is_no_number_is_a_fault)
{
    static const struct {
        uint32_t words;
        const char *state;
    } cases[] = {{0x7E70BDC2, "\"break\""},
                 {0x7FC00000, "\"not a number\""},
                 {0xFF800000, "\"not a number\""},
                 {0x7DB48E52, "\"not a number\""}};
    start("", FLOATS, NOTHING);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        hold_words(0, cases[i].words);
        const char *status = on_peer("status modbus:7 --json")->out;
        cr_assert_str_eq(json_at(status, "channels/0/pv"), "null", "%s", status);
        cr_assert_str_eq(json_at(status, "channels/0/state"), cases[i].state, "%s", status);
    }
}

Test(row_kinds, a_float_between_the_steps_comes_back_to_the_bit)
{
    start("", FLOATS, NOTHING);
    hold_words(2, 0x42910F5C);
    assert_exit(on_peer("backup modbus:7 b.ini"), 0);
    assert_exit(on_peer("set modbus:7 high=72.5"), 0);
    cr_assert_eq(held_words(2), 0x42910000);
    assert_exit(on_peer("diff b.ini modbus:7"), 3);
    assert_exit(on_peer("undo --yes"), 0);
    cr_assert_eq(held_words(2), 0x42910F5C);
    hold_words(2, 0);
    assert_exit(on_peer("restore modbus:7 b.ini --yes"), 0);
    cr_assert_eq(held_words(2), 0x42910F5C);
}

Test(row_kinds, whole_numbers_of_two_words_and_32_status_bits)
{
    start("Order=low-first\n",
          "1=, Count, , 1, -100000, 100000, 0, 2, key=low\n"
          "2=, Count, , 1, -100000, 100000, 2, 2, key=high, order=high-first\n"
          "3=, Status, , 1, , , 4, 2, key=status, access=r, role=status, "
          "bits=17:stopped|26:by hand|31:too hot, flags=17:stopped|26:manual|31:alarm\n",
          NOTHING);
    assert_exit(on_peer("set modbus:7 low=-70000 high=70000"), 0);
    cr_assert_eq(held_words(0), 0xEE90FFFE);
    cr_assert_eq(held_words(2), 0x00011170);
    hold_words(4, 0x00008400);
    assert_has(on_peer("status modbus:7")->out, "too hot");
    cr_assert_str_eq(json_at(on_peer("status modbus:7 --json")->out, "control"), "\"manual\"");
    hold_words(4, 0x00000002);
    cr_assert_str_eq(json_at(on_peer("status modbus:7 --json")->out, "control"), "\"off\"");
}

Test(row_kinds, the_four_areas_share_their_numbers)
{
    start("Words=8\n",
          "1=, Held, , 1, 0, 999, 5, 1, key=held\n"
          "2=, Input, , 1, 0, 999, 5, 1, key=input, area=input, access=r\n"
          "3=, Coil, , 1, 0, 1, 5, 1, key=coil, area=coil\n"
          "4=, Discrete, , 1, 0, 1, 5, 1, key=discrete, area=discrete, access=r\n",
          NOTHING);
    modbus_peer_set_input(peer, 5, 77);
    assert_exit(on_peer("set modbus:7 held=12 coil=1"), 0);
    const char *all = on_peer("get modbus:7 --json")->out;
    cr_assert_str_eq(json_at(all, "values/held/text"), "\"12\"");
    cr_assert_str_eq(json_at(all, "values/input/text"), "\"77\"");
    cr_assert_str_eq(json_at(all, "values/coil/text"), "\"1\"");
    cr_assert_str_eq(json_at(all, "values/discrete/text"), "\"0\"");
    cr_assert_eq(modbus_peer_held(peer, 5), 12);
    cr_assert_eq(modbus_peer_times_used(peer, 5), 1);
}

Test(row_kinds, a_code_chooses_a_factor_and_an_unknown_one_chooses_none)
{
    start("",
          "1=, Step, , 1, 0, 9, 0, 1, key=step, access=r, factors=3:1|7:0.1\n"
          "2=, Integral, s, step, 0, 9999, 1, 1, key=ti\n",
          (const int[][2]){{0, 3}, {1, 240}, {-1, 0}});
    cr_assert_str_eq(got("ti", "text"), "\"240\"");
    modbus_peer_set(peer, 0, 7);
    cr_assert_str_eq(got("ti", "text"), "\"24.0\"");
    assert_exit(on_peer("set modbus:7 ti=30"), 0);
    cr_assert_eq(modbus_peer_held(peer, 1), 300);
    modbus_peer_set(peer, 0, 5);
    cr_assert_str_eq(got("ti", "value"), "null");
    cr_assert_neq(on_peer("set modbus:7 ti=40")->status, 0);
    cr_assert_eq(modbus_peer_held(peer, 1), 300);
}

Test(row_kinds, an_alarm_whose_none_is_61_and_a_fault_in_hex)
{
    start("",
          "1=, Actual, °C, 0.1, , , 0, 1, key=pv, access=r, role=pv, faults=0x8003:no sensor\n"
          "2=, Limit, , 1, 0, , 1, 1, key=alarm, access=r, role=alarm, none=61, "
          "choices=61:none|7:high\n",
          (const int[][2]){{0, 0x8003}, {1, 61}, {-1, 0}});
    const char *status = on_peer("status modbus:7 --json")->out;
    cr_assert_str_eq(json_at(status, "channels/0/state"), "\"no sensor\"");
    cr_assert_str_eq(json_at(status, "alarms"), "[]");
    modbus_peer_set(peer, 1, 7);
    assert_has(json_at(on_peer("status modbus:7 --json")->out, "alarms"), "high");
    modbus_peer_set(peer, 1, 0);
    cr_assert_str_neq(json_at(on_peer("status modbus:7 --json")->out, "alarms"), "[]");
}

#define TWO_LOOPS                                                                                  \
    "1=, Actual 1, °C, 1, , , 0, 1, key=pv1, access=r, role=pv 1\n"                               \
    "2=, Actual 2, °C, 1, , , 1, 1, key=pv2, access=r, role=pv 2\n"                               \
    "3=, Run 1, , 1, 0, 1, 2, 1, key=run1, role=status 1, modes=0:off|1:on\n"                      \
    "4=, Run 2, , 1, 0, 1, 3, 1, key=run2, role=status 2, modes=0:off|1:on\n"

Test(row_kinds, an_action_reaches_the_loop_that_is_named)
{
    start("On.1=run1:1\nOff.1=run1:0\nOn.2=run2:1\nOff.2=run2:0\n", TWO_LOOPS, NOTHING);
    assert_exit(on_peer("do modbus:7 on 3 --yes"), 2);
    cr_assert_eq(held_words(2), 0);
    assert_exit(on_peer("do modbus:7 on 2 --yes"), 0);
    cr_assert_eq(held_words(2), 0x00000001);
    const char *status = on_peer("status modbus:7 --json")->out;
    cr_assert_str_eq(json_at(status, "channels/0/control"), "\"off\"");
    cr_assert_str_eq(json_at(status, "channels/1/control"), "\"on\"");
    assert_has(on_peer("do modbus:7 on --yes")->out, "in all loops");
    cr_assert_eq(held_words(2), 0x00010001);
}

Test(row_kinds, an_action_that_does_not_show_has_failed)
{
    start("On=9:0x0100, shows=run1:1\n", TWO_LOOPS, NOTHING);
    const Process *on = on_peer("do modbus:7 on --yes");
    assert_exit(on, 1);
    assert_has(on->error, "did not obey");
    cr_assert_eq(modbus_peer_held(peer, 9), 0x0100);
}

Test(row_kinds, an_exception_has_the_meaning_that_its_table_gives)
{
    start("Exceptions=2:the key switch is off\n",
          "1=, Far, , 1, 0, 9, 2000, 1, key=far, access=w\n", NOTHING);
    const Process *set = on_peer("set modbus:7 far=1 --yes");
    assert_exit(set, 1);
    assert_has(set->error, "the key switch is off");
}

/* A Fuji PXG: too little is known of it to ship this, but all of that can be said. */
static const char FUJI[] =
    "[Model-PXG]\nFamily=modbus\nWords=37\nWrite=6\nOn=standby:0\nOff=standby:1\n"
    "Autotune=autotune:1\nCancel=autotune:0\nManual=manual:1\nAuto=manual:0\n"
    "Start=program:1\nHold=program:2\nReset=program:0\n"
    "Tables=Registers-PXG, Registers-PXG-Segments\n[Registers-PXG]\n"
    "1=, Actual, {unit}, dp, , , 1000, 1, key=pv, area=input, access=r, role=pv\n"
    "2=, Setpoint, {unit}, dp, , , 1001, 1, key=sp, area=input, access=r, role=sp\n"
    "3=, Output, %, 0.01, , , 1041, 1, key=out, area=input, access=r, role=out\n"
    "4=, Of the range, %, 0.01, , , 0, 1, key=share, area=input, access=r\n"
    "5=, Standby, , 1, 0, 1, 1003, 1, key=standby, role=status, modes=0:on|1:off\n"
    "6=, Tuning, , 1, 0, 2, 1004, 1, key=autotune, role=status, modes=1..2:tuning\n"
    "7=, Integral, s, 0.1, 0, 3200, 1006, 1, key=ti, role=integral\n"
    "8=, Decimals, , 1, 0, 2, 1019, 1, key=dp\n"
    "9=, Manual, , 1, 0, 1, 1120, 1, key=manual, role=status, modes=1:manual\n"
    "10=, Unit, , 1, 0, 1, 1344, 1, key=unit, units=0:°C|1:°F\n"
    "11=, Program, , 1, 0, 3, 1081, 1, key=program, role=status, phases=1:run|2:hold\n"
    "12=, Times in, , 1, 0, 1, 1561, 1, key=times, units=0:min|1:s\n"
    "[Registers-PXG-Segments]\nSegments=16, 3\n"
    "1=, Target, {unit}, dp, -1999, 9999, 1580, 1, key=target, role=target\n"
    "2=, Ramp, {times}, 1, 0, 5999, 1581, 1, key=ramp, role=time\n"
    "3=, Soak, {times}, 1, 0, 5999, 1582, 1, key=soak, role=dwell\n";

Test(row_kinds, a_fuji_can_be_described)
{
    scratch_file(".config/thermcon/tables/fuji.ini", FUJI);
    assert_exit(run("thermcon tables check .config/thermcon/tables/fuji.ini"), 0);
    peer = modbus_peer_on_pty(1700, (const int[][2]){{1019, 1}, {-1, 0}});
    modbus_peer_set_input(peer, 0, 0x0346);
    modbus_peer_set_input(peer, 1000, 335);
    assert_has(on_peer("status modbus:7 --table PXG")->out, "33.5 °C");
    cr_assert_str_eq(got("share", "text"), "\"8.38\"");
    assert_exit(on_peer("set modbus:7 ti=10 program.16.target=80 program.2.soak=5 --yes"), 0);
    cr_assert_eq(modbus_peer_held(peer, 1006), 100);
    cr_assert_eq(modbus_peer_held(peer, 1625), 800);
    cr_assert_eq(modbus_peer_held(peer, 1585), 5);
    assert_exit(on_peer("do modbus:7 off --yes"), 0);
    cr_assert_eq(modbus_peer_held(peer, 1003), 1);
}

Test(row_kinds, a_limit_holds_to_the_bit_and_one_that_is_no_number_stops_a_write)
{
    start("",
          "1=, Limit, °F, 0.1, , , 0, 2, key=high, type=float\n"
          "2=, Setpoint, °F, 0.1, 0, high, 2, 2, key=sp1, type=float\n",
          NOTHING);
    hold_words(0, 0x440671C7);
    assert_exit(on_peer("set modbus:7 sp1=537.8"), 2);
    scratch_file("b.ini",
                 "[Backup]\nFormat=1\n[modbus:7]\ndevice.type=\"Own\"\ndevice.version=\"\"\n"
                 "device.table=Own\nsp1=exactly 537.79\n[End]\n");
    assert_exit(on_peer("restore modbus:7 b.ini --yes"), 2);
    cr_assert_eq(held_words(2), 0);
    hold_words(2, 0x440671C7);
    assert_exit(on_peer("set modbus:7 sp1=537.7"), 0);
    assert_exit(on_peer("undo --yes"), 0);
    cr_assert_eq(held_words(2), 0x440671C7);
    hold_words(0, 0x7FC00000);
    assert_has(on_peer("set modbus:7 sp1=9000")->error, "its limit high is no number");
    cr_assert_eq(held_words(2), 0x440671C7);
}

Test(row_kinds, a_row_that_cannot_be_read_still_heeds_its_word_its_gate_and_its_factor)
{
    start("Ack=ack:1\n",
          "1=, Word, , 1, 0, , 0, 1, key=word\n"
          "2=, Ack, , 1, 0, 1, 0, 1, key=ack, part-of=word:0x80, access=w\n"
          "3=, Pair, , 1, , , 0, 1, key=pair, part-of=word:0x30\n"
          "4=, Step, , 1, 0, 9, 1, 1, key=step, factors=0:1|1:0.1\n"
          "5=, Gated, , 1, 0, 9, 2, 1, key=gated, access=w, if=step:1\n"
          "6=, Scaled, , step, 0, 999, 3, 1, key=scaled, access=w\n",
          (const int[][2]){{0, 0x0105}, {1, 5}, {-1, 0}});
    on_peer("do modbus:7 ack");
    cr_assert_eq(modbus_peer_held(peer, 0), 0x0185);
    assert_exit(on_peer("set modbus:7 pair=6"), 2);
    assert_exit(on_peer("set modbus:7 gated=3"), 2);
    assert_exit(on_peer("set modbus:7 scaled=30"), 2);
    cr_assert_eq(modbus_peer_other_than_reads(peer), 1);
}

Test(row_kinds, an_address_in_an_action_takes_the_value_of_its_row)
{
    start("On=1:5\nOff=2:1, 1:6\n", "1=, Level, , 0.1, 0, 99, 1, 1, key=level\n", NOTHING);
    assert_exit(on_peer("do modbus:7 on"), 0);
    cr_assert_eq(modbus_peer_held(peer, 1), 50);
    assert_exit(on_peer("do modbus:7 off"), 0);
    cr_assert_eq(held_words(1), 60U << 16U | 1U);
}

Test(row_kinds, a_commit_is_one_word_whatever_row_has_its_register)
{
    start("Write=16\nCommit=40\n",
          "1=, Setpoint, , 1, 0, 99, 1, 1, key=sp1\n2=, Save, , 1, 0, 99, 40, 2, key=save\n",
          NOTHING);
    assert_exit(on_peer("backup modbus:7 b.ini"), 0);
    assert_has(scratch_read("b.ini"), "\nsave=");
    modbus_peer_behave(peer, (PeerHabits){{{0, 1}, {100, 100}}, 2, .ignores_holes = false});
    assert_exit(on_peer("set modbus:7 sp1=50"), 0);
    cr_assert_eq(held_words(40), 0x00010000);
}

Test(row_kinds, a_step_is_put_back_though_its_state_can_no_longer_be_read)
{
    start("Setup=mode:2\nFits=map:0\n",
          "1=, Mode, , 1, 0, 2, 1, 1, key=mode\n2=, Map, , 1, 0, 1, 2, 1, key=map, needs=setup\n",
          NOTHING);
    assert_exit(on_peer("set modbus:7 map=1 --yes"), 1);
    cr_assert_eq(held_words(1), 0x00000001);
}

Test(row_kinds, alarms_that_cannot_be_read_are_not_said_to_be_absent)
{
    start("",
          "1=, Actual, °C, 1, , , 0, 1, key=pv, access=r, role=pv\n"
          "2=, Alarm, , 1, 0, 1, 2000, 1, key=alarm, access=r, role=alarm\n",
          NOTHING);
    assert_has(on_peer("status modbus:7")->out, "Alarms not known");
}
