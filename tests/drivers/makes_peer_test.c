/* The shipped tables of other makes, against libmodbus with the words of manuals and recordings. */
#include <signal.h>

#include "tests/support/modbus_peer.h"
#include "tests/support/plant.h"

SUITE(makes_peer);

static ModbusPeer *peer;

#define on_peer(...)                                                                               \
    run("thermcon %s --port %s", scratch_format(__VA_ARGS__), modbus_peer_port(peer))

static const char *status_of(const char *table, const char *path)
{
    const Process *status =
        on_peer("status modbus:7 --json%s%s", table[0] ? " --table " : "", table);
    assert_exit(status, 0);
    return json_at(status->out, path);
}

/* 72.5 °F, in automatic with PID, and setpoint limits of 0 and 1000. */
static const int WATLOW[][2] = {{361, 0x4291},  {362, 61},    {1880, 10}, {1882, 10},  {1884, 71},
                                {2167, 0x447A}, {2488, 1331}, {2490, 30}, {2494, 106}, {-1, 0}};

Test(makes_peer, a_watlow_speaks_floats_low_word_first)
{
    peer = modbus_peer_on_pty(4600, WATLOW);
    cr_assert_str_eq(status_of("Watlow-PM", "channels/0/pv"), "72.5");
    assert_has(on_peer("status modbus:7")->out, "72.5 °F");
    assert_exit(on_peer("set modbus:7 sp1=200"), 2);
    cr_assert_eq(modbus_peer_other_than_reads(peer), 0);
    assert_exit(on_peer("set modbus:7 sp1=200 --yes"), 0);
    cr_assert(modbus_peer_held(peer, 2160) == 0 && modbus_peer_held(peer, 2161) == 0x4348);
    modbus_peer_set(peer, 362, 65);
    cr_assert_str_eq(status_of("", "channels/0/pv"), "null");
}

Test(makes_peer, a_watlow_with_another_map_or_word_order_is_neither_read_nor_written)
{
    static const int others[][2] = {{1880, 0}, {1884, 0}, {2488, 1330}};
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        peer = modbus_peer_on_pty(4600, WATLOW);
        modbus_peer_set(peer, others[i][0], others[i][1]);
        assert_lacks(on_peer("status modbus:7 --table Watlow-PM")->out, "72.5");
        cr_assert_neq(on_peer("set modbus:7 sp1=200 --table Watlow-PM --yes")->status, 0);
        cr_assert_neq(on_peer("do modbus:7 ack --table Watlow-PM --yes")->status, 0);
        cr_assert_eq(modbus_peer_other_than_reads(peer), 0);
    }
}

Test(makes_peer, a_word_order_that_changes_under_a_log_gives_a_gap_at_once)
{
    peer = modbus_peer_on_pty(4600, WATLOW);
    Process *log = process_start(
        scratch_format("thermcon log --interval 0.5 --table Watlow-PM modbus:7 --port %s",
                       modbus_peer_port(peer)),
        NULL);
    process_await_output(log, "72.5");
    modbus_peer_set(peer, 2488, 1330);
    modbus_peer_set(peer, 361, 0x4000);
    process_await_output(log, "bad reply");
    assert_lacks(process_end(log, SIGINT)->out, ",1,2.0,");
}

/* The words of a reply that a diraTRON gave, kept by SweepMe! GmbH (MIT licence). */
Test(makes_peer, a_jumos_recorded_floats_and_its_manuals_fault)
{
    peer = modbus_peer_on_pty(0x7100, (const int[][2]){{0x7011, 0x42C8},
                                                       {0x7012, 0x1B4C},
                                                       {0x7013, 0x41BB},
                                                       {0x7014, 0x392D},
                                                       {0x7015, 0x4299},
                                                       {0x7017, 0x42C8},
                                                       {0x4B38, 1},
                                                       {0x52E9, 1},
                                                       {-1, 0}});
    cr_assert_str_eq(status_of("JUMO-diraTRON", "channels/0/pv"), "23.4");
    cr_assert_str_eq(status_of("", "channels/0/sp"), "100.0");
    cr_assert_str_eq(status_of("", "channels/0/out"), "100.0");
    modbus_peer_set(peer, 0x7012, 0x8E52);
    modbus_peer_set(peer, 0x7013, 0x7DB4);
    cr_assert_str_eq(status_of("", "channels/0/pv"), "null");
    assert_exit(on_peer("set modbus:7 xp1=25 --yes"), 0);
    cr_assert(modbus_peer_held(peer, 0x1F02) == 0 && modbus_peer_held(peer, 0x1F03) == 0x41C8);
    cr_assert_eq(modbus_peer_held(peer, 0x6D00), 1);
}

Test(makes_peer, a_eurotherm_is_read_from_its_mirror_whatever_its_resolution)
{
    peer = modbus_peer_on_pty(0x8600, (const int[][2]){{122, 0x2260},
                                                       {1, 183},
                                                       {12550, 1},
                                                       {0x8002, 0x4337},
                                                       {0x8003, 0x6666},
                                                       {0x8010, 0x0003},
                                                       {0x8011, 0xA980},
                                                       {0x80DE, 0x43C8},
                                                       {-1, 0}});
    cr_assert_str_eq(status_of("", "channels/0/pv"), "183.4");
    assert_has(on_peer("get modbus:7 integral")->out, "240 s");
    assert_exit(on_peer("set modbus:7 setpoint=200.5 integral=90 --yes"), 0);
    cr_assert(modbus_peer_held(peer, 0x8030) == 0x4348 && modbus_peer_held(peer, 0x8031) == 0x8000);
    cr_assert(modbus_peer_held(peer, 0x8010) == 0x0001 && modbus_peer_held(peer, 0x8011) == 0x5F90);
    modbus_peer_set(peer, 75, 0x20);
    cr_assert_str_eq(status_of("", "channels/0/pv"), "null");
}

Test(makes_peer, an_autonics_has_its_values_in_the_input_registers)
{
    static const int inputs[][2] = {{104, 0x544B}, {1000, 1834}, {1001, 1}, {1003, 2000}};
    peer = modbus_peer_on_pty(1100, (const int[][2]){{1000, 7}, {-1, 0}});
    for (size_t i = 0; i < COUNT_OF(inputs); i++)
        modbus_peer_set_input(peer, inputs[i][0], inputs[i][1]);
    cr_assert_str_eq(status_of("", "channels/0/pv"), "183.4");
    assert_exit(on_peer("set modbus:7 setpoint=150 --yes"), 0);
    cr_assert_eq(modbus_peer_held(peer, 0), 1500);
}

Test(makes_peer, a_west_has_its_faults_in_the_actual_value_and_a_lock_at_its_panel)
{
    peer = modbus_peer_on_pty(
        200, (const int[][2]){{122, 6100}, {1, 0xF800}, {18, 1}, {22, 4000}, {35, 1}, {-1, 0}});
    cr_assert_str_eq(status_of("", "channels/0/pv"), "null");
    assert_has(on_peer("set modbus:7 sp1=50 --yes")->error, "writing");
    cr_assert_eq(modbus_peer_other_than_reads(peer), 0);
    modbus_peer_set_coil(peer, 1, true);
    assert_exit(on_peer("set modbus:7 sp1=50 --yes"), 0);
    cr_assert_eq(modbus_peer_held(peer, 34), 500);
    cr_assert_eq(modbus_peer_times_used(peer, 16), 0);
}

Test(makes_peer, an_omrons_status_has_its_low_word_first)
{
    peer = modbus_peer_on_pty(
        0x3400,
        (const int[][2]){
            {0x2000, 250}, {0x2410, 1}, {0x2407, 0x0100}, {0x2A01, 2330}, {0x3309, 1}, {-1, 0}});
    cr_assert_str_eq(status_of("Omron-E5CC", "control"), "\"off\"");
    cr_assert_str_eq(status_of("", "channels/0/pv"), "25.0");
    assert_has(on_peer("get modbus:7 integral")->out, "233.0 s");
    /* This one takes the command, and its status does not change. */
    assert_exit(on_peer("set modbus:7 integral=100 --yes"), 1);
    cr_assert_eq(modbus_peer_held(peer, 0x2A01), 2330);
    modbus_peer_set(peer, 0x2406, 0x0040);
    cr_assert_str_eq(status_of("", "channels/0/pv"), "null");
}

static void assert_sends(Rig *rig, const char *command, const char *request)
{
    assert_exit(on_rig(rig, "%s --yes --trace t.trace", command), 0);
    assert_has(run("thermcon decode t.trace")->out, request);
}

/* From a CN7500, as recorded for minimalmodbus 0.7 (Apache-2.0). */
Test(makes_peer, a_delta_gets_the_recorded_requests_and_gives_the_recorded_replies)
{
    Rig *rig = rig_new("[modbus:1]\ntype=Delta-DTB\nplant.start=24.6\nprogram.0.3.target=333.3\n"
                       "program.0.3.time=45\nprogram.0.repeats=4\n");
    static const char *const exchanges[][3] = {
        {"registers modbus:1 0x1000", "01 03 10 00 00 01 80 CA", "01 03 02 00 F6 38 02"},
        {"do modbus:1 off", "01 05 08 14 00 00 8F AE", "01 02 01 00 A1 88"},
        {"do modbus:1 on", "01 05 08 14 FF 00 CE 5E", "01 02 08 14 00 01 FB AE"},
        {"get modbus:1 program.0.3.target", "01 03 20 03 00 01 7F CA", "01 03 02 0D 05 7C D7"},
        {"get modbus:1 program.0.3.time", "01 03 20 83 00 01 7E 22", "01 03 02 00 2D 78 59"},
        {"get modbus:1 program.0.repeats", "01 03 10 50 00 01 80 DB", "01 03 02 00 04 B9 87"},
    };
    assert_has(on_rig(rig, "get modbus:1 pv --table Delta-DTB")->out, "24.6 °C");
    for (size_t i = 0; i < COUNT_OF(exchanges); i++) {
        remove("t.trace");
        assert_sends(rig, exchanges[i][0], exchanges[i][1]);
        assert_has(run("thermcon decode t.trace")->out, exchanges[i][2]);
    }
}

Test(makes_peer, the_manuals_frames_of_an_omron_and_of_a_delta_in_ascii)
{
    assert_sends(rig_new("[modbus:1]\ntype=Omron-E5CC\n"), "do modbus:1 off --table Omron-E5CC",
                 "01 06 00 00 01 01 49 9A");
    remove("t.trace");
    Rig *rig = rig_new("[modbus:1]\ntype=Delta-DTB\nline=9600,7E1,ascii\n");
    assert_sends(rig, "set modbus:1 sp1=80 --table Delta-DTB --line 9600,7E1,ascii",
                 ":010610010320C5\\r\\n");
    assert_has(run("thermcon decode t.trace")->out, ":010310010001EA\\r\\n");
    assert_has(run("thermcon decode t.trace")->out, ":0103020320D7\\r\\n");
    assert_holds(rig, 0, "sp1=80.0");
}
