/* The registers command against libmodbus, with the habits that real devices have. */
#include <signal.h>

#include "tests/support/modbus_peer.h"
#include "tests/support/process.h"
#include "tests/support/rig.h"

SUITE(registers);

/* 183.4 as tenths, as hundredths, and as a float in both orders. */
static const int VALUES[][2] = {{0, 250},     {1, 0xFFFB}, {2, 0x4F4B}, {3, 0x1B07}, {4, 1834},
                                {5, 9},       {6, 0x4337}, {7, 0x6666}, {8, 7},      {20, 0x6666},
                                {21, 0x4337}, {22, 18344}, {23, 9},     {-1, 0}};

static ModbusPeer *device(PeerHabits habits)
{
    ModbusPeer *peer = modbus_peer_on_pty(0x10000, VALUES);
    modbus_peer_behave(peer, habits);
    return peer;
}

static const char *read_json(const ModbusPeer *peer, const char *arguments)
{
    const Process *process =
        run("thermcon registers --json --port %s modbus:7 %s", modbus_peer_port(peer), arguments);
    assert_exit(process, 0);
    return process->out;
}

/* "0-9 20-29" */
static const char *ranges_in(const char *json, const char *name)
{
    json_t *result = json_loads(json, 0, NULL);
    const json_t *ranges = json_object_get(result, name);
    const char *text = "";
    for (size_t i = 0; i < json_array_size(ranges); i++)
        text = scratch_format(
            "%s%s%d-%d", text, i > 0 ? " " : "",
            (int)json_integer_value(json_object_get(json_array_get(ranges, i), "first")),
            (int)json_integer_value(json_object_get(json_array_get(ranges, i), "last")));
    json_decref(result);
    return text;
}

Test(registers, each_word_is_shown_in_every_form)
{
    const ModbusPeer *peer = device((PeerHabits){0});
    const char *json = read_json(peer, "0x6-7 0-3 2");
    assert_has(json, "{\"device\":\"modbus:7\",\"area\":\"holding\",\"registers\":[{\"address\":0,"
                     "\"value\":250,");
    assert_has(json, "\"address\":1,\"value\":65531,\"signed\":-5,\"hex\":\"0xFFFB\"");
    assert_has(json, "\"hex\":\"0x4337\",\"float_high_first\":183.4,");
    assert_has(json, "\"hex\":\"0x6666\",\"float_high_first\":null,");
    cr_assert_str_eq(ranges_in(json, "ranges"), "0-3 6-7");
    const Process *plain = run("thermcon registers --port %s modbus:7 2-3", modbus_peer_port(peer));
    assert_has(plain->out, "  OK\n");
    assert_has(plain->out, "  ..\n");
}

Test(registers, every_area_is_read_and_nothing_but_reads_go_out)
{
    ModbusPeer *peer = device((PeerHabits){0});
    modbus_peer_set_input(peer, 0, 77);
    modbus_peer_set_coil(peer, 9, true);
    assert_has(read_json(peer, "0 --area input"), "\"address\":0,\"value\":77,");
    assert_has(read_json(peer, "8-9 --area coil"),
               "[{\"address\":8,\"value\":0},{\"address\":9,\"value\":1}]");
    cr_assert_str_eq(ranges_in(read_json(peer, "60-70 --area discrete"), "ranges"), "60-63");
    assert_has(read_json(peer, "--shows 183.4 --count 2 --interval 0"), "may mean nothing");
    for (int function = 1; function <= 4; function++)
        cr_assert_gt(modbus_peer_times_used(peer, function), 0);
    cr_assert_eq(modbus_peer_other_than_reads(peer), 0);
}

Test(registers, holes_are_left_out_whatever_the_longest_read)
{
    const int limits[][2] = {{0, 0}, {8, 2}, {8, 3}, {1, 3}};
    ModbusPeer *peer = device((PeerHabits){0});
    for (size_t i = 0; i < COUNT_OF(limits); i++) {
        modbus_peer_behave(peer, (PeerHabits){{{1, 40}, {43, 43}, {57, 120}},
                                              3,
                                              .longest_read = limits[i][0],
                                              .too_long = limits[i][1]});
        cr_assert_str_eq(ranges_in(read_json(peer, "0-99"), "ranges"), "1-40 43-43 57-99");
    }
    assert_has(read_json(peer, "200-203"), "\"registers\":[]");
}

Test(registers, half_of_a_32_bit_value_is_read_with_its_other_half)
{
    const ModbusPeer *peer = device((PeerHabits){{{0, 9}, {20, 23}}, 2, .has_only_pairs = true});
    cr_assert_str_eq(ranges_in(read_json(peer, "1-22"), "ranges"), "1-9 20-22");
    assert_has(read_json(peer, "7"), "[{\"address\":7,\"value\":26214,");
}

Test(registers, a_device_that_ignores_all_questions_about_its_type_is_read)
{
    ModbusPeer *peer = device((PeerHabits){{{5001, 5004}}, 1, .ignores_holes = true});
    modbus_peer_set(peer, 5002, 42);
    const char *json = read_json(peer, "5000-5005 --line 9600,8N1");
    cr_assert_str_eq(ranges_in(json, "ranges"), "5001-5004");
    assert_has(json, "\"address\":5002,\"value\":42,");
}

Test(registers, silences_are_rationed_and_the_rest_is_said_to_be_unasked)
{
    ModbusPeer *peer = modbus_peer_on_tcp(OVEN_REGISTERS, OVEN_VALUES);
    modbus_peer_behave(peer,
                       (PeerHabits){{{0, 3}, {30, 33}, {100, 100}}, 3, .ignores_holes = true});
    oven_table("");
    const char *json = read_json(peer, "0-999 --timeout 100");
    assert_has(ranges_in(json, "ranges"), "0-3");
    assert_has(ranges_in(json, "unasked"), "-999");
    assert_has(json, "\"key\":\"sp1\"");
    cr_assert_leq(modbus_peer_times_ignored(peer), 30);
}

Test(registers, without_a_range_it_finds_them)
{
    ModbusPeer *peer = modbus_peer_on_tcp(0x10000, VALUES);
    modbus_peer_behave(peer, (PeerHabits){{{1, 9}, {347, 365}, {0x1001, 0x1200}, {0xA100, 0xA101}},
                                          4,
                                          .longest_read = 8,
                                          .too_long = 2});
    const char *json = read_json(peer, "--area holding");
    cr_assert_str_eq(ranges_in(json, "ranges"), "1-9 347-365 4097-4608 41216-41217");
    assert_has(json, "\"covered\":\"tried ");
}

Test(registers, a_search_that_is_stopped_tells_what_it_has)
{
    ModbusPeer *peer = device((PeerHabits){{{0, 9}}, 1, .ignores_holes = false});
    Process *process =
        process_start(scratch_format("thermcon registers --area input --gap 20 --port %s modbus:7",
                                     modbus_peer_port(peer)),
                      NULL);
    assert_soon(modbus_peer_times_used(peer, 4) > 60, "it does not search");
    process_end(process, SIGINT);
    assert_has(process->error, "readable: 0-9\n");
    assert_has(process->error, "stopped after");
    assert_has(process->out, "1834");
}

Test(registers, the_display_s_value_is_found_in_every_form)
{
    const ModbusPeer *peer = device((PeerHabits){0});
    cr_assert_str_eq(
        json_at(read_json(peer, "0-23 --shows 183,4"), "matches"),
        "[{\"address\":4,\"length\":1,\"type\":\"signed\",\"order\":null,\"factor\":0.1,"
        "\"value\":183.4},"
        "{\"address\":6,\"length\":2,\"type\":\"float\",\"order\":\"high-first\",\"factor\":0.1,"
        "\"value\":183.4},"
        "{\"address\":20,\"length\":2,\"type\":\"float\",\"order\":\"low-first\",\"factor\":0.1,"
        "\"value\":183.4},"
        "{\"address\":22,\"length\":1,\"type\":\"signed\",\"order\":null,\"factor\":0.01,"
        "\"value\":183.44}]");
    assert_has(read_json(peer, "0-23 --shows -0.5"), "\"matches\":[{\"address\":1,\"length\":1,");
    assert_has(read_json(peer, "0-23 --shows 655.31"), "\"type\":\"unsigned\"");
    /* 9 * 65536 + 1834 */
    assert_has(read_json(peer, "0-23 --shows 591.658"),
               "{\"address\":4,\"length\":2,\"type\":\"signed\",\"order\":\"low-first\"");
    assert_has(read_json(peer, "0-23 --shows 183.6"), "\"matches\":[]");
}

Test(registers, live_it_marks_changes_and_never_repeats_a_lost_value)
{
    ModbusPeer *peer = device((PeerHabits){0});
    Process *process =
        process_start(scratch_format("thermcon registers --interval 0.1 --port %s modbus:7 0-1",
                                     modbus_peer_port(peer)),
                      NULL);
    process_await_output(process, "no change");
    modbus_peer_set(peer, 0, 251);
    process_await_output(process, "* was 250");
    modbus_peer_behave(peer, (PeerHabits){{{0, 0}}, 1, .ignores_holes = false});
    process_await_output(process, "not read");
    modbus_peer_behave(peer, (PeerHabits){.is_dead = true});
    process_await_output(process, "no values: no reply");
    assert_exit(process_end(process, SIGINT), 0);
}

Test(registers, a_tlk_is_read_through_a_gateway_with_its_keys)
{
    const Rig *rig = rig_new_listening("[tlk:1]\n", "0");
    const Process *process =
        run("thermcon registers --json --port %s tlk:1 0x2800-0x2807", rig->port);
    assert_exit(process, 0);
    assert_has(process->out, "\"address\":10242,\"value\":1000,");
    assert_has(process->out, "\"key\":\"SP1\"");
}

Test(registers, a_dead_device_fails_and_wrong_calls_send_nothing)
{
    ModbusPeer *peer = modbus_peer_on_tcp(OVEN_REGISTERS, OVEN_VALUES);
    const char *port = modbus_peer_port(peer);
    const char *const wrong[] = {"modbus:7 9-3",
                                 "modbus:7 65536",
                                 "modbus:7 1-",
                                 "modbus:7 1-2-3",
                                 "modbus:7 0 --area x",
                                 "modbus:7 0 --shows warm",
                                 "modbus:7 0 --area coil --shows 1"};
    for (size_t i = 0; i < COUNT_OF(wrong); i++)
        assert_exit(run("thermcon registers --port %s %s", port, wrong[i]), 2);
    const Process *other = run("thermcon registers --port %s tecon:5 0", port);
    assert_exit(other, 2);
    assert_has(other->error, "the tecon family has no registers");
    cr_assert_eq(modbus_peer_times_used(peer, 3), 0);
    modbus_peer_behave(peer, (PeerHabits){.is_dead = true});
    const Process *dead = run("thermcon registers --timeout 20 --port %s modbus:7 0-99", port);
    assert_exit(dead, 1);
    cr_assert_str_empty(dead->out);
}

Test(registers, live_the_first_matches_are_followed)
{
    ModbusPeer *peer = device((PeerHabits){0});
    Process *process = process_start(
        scratch_format("thermcon registers --interval 0.1 --shows 183.4 --port %s modbus:7 0-5",
                       modbus_peer_port(peer)),
        NULL);
    process_await_output(process, "183.4");
    modbus_peer_set(peer, 4, 1900);
    process_await_output(process, "190.0");
    assert_lacks(process_end(process, SIGINT)->error, "nothing");
}
