/* What plants do to a line, each for all four families. */
#include "base/random.h"
#include "drivers/modbus/codec.h"
#include "tests/support/process.h"
#include "tests/support/rig.h"
#include "tests/support/script.h"

SUITE(line_fault);

static const struct {
    const char *name;
    const char *keys[2];
    const char *values[2];
} FAMILIES[] = {
    {"tlk:1", {"Int", "tcr1"}, {"60 s", "20.0 s"}},
    {"tecon:2", {"program.1.01", "program.2.01"}, {"11.0 °C", "22.0 °C"}},
    {"ssc:3", {"tn", "version"}, {"60 s", "112"}},
    {"ziehl:4", {"sensor.1.pv", "sensor.1.alarm1-on"}, {"40.0 °C", "150.0 °C"}},
};

enum { WRITABLE_FAMILIES = 3 };

#define FOR_EACH_FAMILY(i) for (size_t i = 0; (i) < COUNT_OF(FAMILIES); (i)++)

static Rig *mixed_rig(const char *bus, const char *device)
{
    return rig_new(scratch_format(
        "%s[tlk:1]\n%s[tecon:2]\nprogram.1.01=11\nprogram.2.01=22\n%s[ssc:3]\n%s[ziehl:4]\n%s", bus,
        device, device, device, device));
}

static void check_reads_and_writes(Rig *rig)
{
    FOR_EACH_FAMILY(i)
    {
        Device *device = rig_device(rig, FAMILIES[i].name);
        cr_assert_str_eq(rig_get(device, FAMILIES[i].keys[0]), FAMILIES[i].values[0]);
        cr_assert_str_eq(rig_get(device, FAMILIES[i].keys[1]), FAMILIES[i].values[1]);
        if (i < WRITABLE_FAMILIES) {
            assert_ok(rig, rig_set(rig, device, scratch_format("%s=77", FAMILIES[i].keys[0])));
            assert_has(panel_get(rig, i, FAMILIES[i].keys[0]), "77");
        }
    }
}

static const Process *scan(const Rig *rig, const char *options)
{
    const Process *process = run("thermcon scan --port %s --json %s", rig->port, options);
    assert_exit(process, 0);
    return process;
}

static void assert_all_found(const Process *process)
{
    FOR_EACH_FAMILY(i)
    {
        cr_assert_str_eq(json_at(process->out, scratch_format("%zu/device", i)),
                         scratch_format("\"%s\"", FAMILIES[i].name));
    }
    cr_assert_str_eq(json_at(process->out, "4"), "(missing)");
}

Test(line_fault, an_echo_is_detected_without_an_option)
{
    Rig *rig = mixed_rig("echo=yes\n", "");
    const Process *process = scan(rig, "--address 1-6 --timeout 150");
    assert_all_found(process);
    assert_has(process->error, "the adapter echoes");
    check_reads_and_writes(rig);
}

Test(line_fault, an_echo_is_no_device_and_no_write)
{
    Rig *empty = rig_new("echo=yes\n");
    cr_assert_str_eq(scan(empty, "--address 1-3")->out, "[]\n");
    Rig *rig = mixed_rig("echo=yes\n", "");
    rig_bus(rig)->late_horizon = 100 * MILLISECOND;
    for (size_t i = 0; i < WRITABLE_FAMILIES; i++) {
        Device *device = rig_device(rig, FAMILIES[i].name);
        const Assignment change = {model_find(device->node.values.model, FAMILIES[i].keys[0]),
                                   {READING_OK, 7, .step = {1, 0}}};
        rig_get(device, FAMILIES[i].keys[0]);
        panel_fault(rig, i, FAULT_SILENT, true);
        assert_status(rig, device->node.driver->write(&device->node, &change, 1, true, &rig->error),
                      STATUS_TIMEOUT);
    }
}

/* For one address in 256, the first seven bytes of this request are a sound reply. */
Test(line_fault, the_start_of_an_echo_is_not_taken_for_a_reply)
{
    Rig *rig = rig_new("echo=yes\n");
    Request request = {.kind = REQUEST_READ, .reply_length = 7};
    Peer peer = {
        .protocol = &MODBUS_PROTOCOL, .line = MODBUS_PROTOCOL.factory_line, .doubtful = true};
    size_t length = 0;
    for (uint32_t guess = 0; guess < 255 * 256; guess++) {
        peer.address = (uint8_t)(1 + guess / 256);
        rtu_encode(&(RtuMessage){true, peer.address, 3, .start = (uint16_t)(0x0200 + guess % 256),
                                 .count = 1},
                   &request.frame);
        if (MODBUS_PROTOCOL.match_reply(&request.frame, frame_bytes(&request.frame), &length) ==
            MATCH_WHOLE)
            break;
    }
    cr_assert_eq(MODBUS_PROTOCOL.match_reply(&request.frame, frame_bytes(&request.frame), &length),
                 MATCH_WHOLE);
    Frame reply;
    assert_status(rig, bus_exchange(rig_bus(rig), &peer, &request, &reply, &rig->error),
                  STATUS_TIMEOUT);
}

Test(line_fault, stray_bytes_around_a_reply)
{
    Rig *rig = mixed_rig("strays=yes\n", "");
    assert_all_found(scan(rig, "--address 1-5 --timeout 150"));
    check_reads_and_writes(rig);
}

Test(line_fault, a_reply_in_pieces)
{
    Rig *rig = mixed_rig("pieces=30\n", "");
    check_reads_and_writes(rig);
}

Test(line_fault, long_replies_at_1200_baud)
{
    Rig *rig = mixed_rig("paced=yes\n", "line=1200,8N1\n");
    FOR_EACH_FAMILY(i)
    {
        const Process *get = run("thermcon get --port %s --line 1200,8N1 %s %s", rig->port,
                                 FAMILIES[i].name, FAMILIES[i].keys[1]);
        assert_exit(get, 0);
        assert_has(get->out, FAMILIES[i].values[1]);
    }
}

static Status read_key(Rig *rig, Device *device, const char *key)
{
    const size_t param = model_find(device->node.values.model, key);
    return node_read(&device->node, PURPOSE_USER, &param, 1, READ_LIVE, &rig->error);
}

/* The first read's replies come while the second is waiting, and have the same shape as its own. */
Test(line_fault, a_late_reply_is_never_another_parameters_value)
{
    Rig *rig = mixed_rig("", "");
    FOR_EACH_FAMILY(i)
    {
        Device *device = rig_device(rig, FAMILIES[i].name);
        rig_faults(rig, (LineFaults){.late = 100, .late_by = SECOND});
        read_key(rig, device, FAMILIES[i].keys[0]);
        rig_faults(rig, (LineFaults){.piece_pause = 0});
        pthread_mutex_lock(&rig->sim->lock);
        rig->sim->devices[i]->delay = 150 * MILLISECOND;
        pthread_mutex_unlock(&rig->sim->lock);
        for (int again = 0; again < 8; again++)
            cr_assert_str_eq(rig_get(device, FAMILIES[i].keys[1]), FAMILIES[i].values[1]);
        cr_assert_gt(bus_counts(rig->bus, &device->node.peer)->late, 0, "%s", FAMILIES[i].name);
    }
}

Test(line_fault, retries_are_bounded_and_counted)
{
    Rig *rig = mixed_rig("", "");
    rig_bus(rig)->late_horizon = 100 * MILLISECOND;
    FOR_EACH_FAMILY(i)
    {
        rig_faults(rig, (LineFaults){0});
        Device *device = rig_device(rig, FAMILIES[i].name);
        PeerCounts *counts = bus_counts(rig->bus, &device->node.peer);
        *counts = (PeerCounts){0};
        rig_faults(rig, (LineFaults){.damaged = 100});
        assert_status(rig, read_key(rig, device, FAMILIES[i].keys[0]), STATUS_GARBLED);
        rig_faults(rig, (LineFaults){.lost = 100});
        assert_status(rig, read_key(rig, device, FAMILIES[i].keys[0]), STATUS_TIMEOUT);
        cr_assert(counts->requests == 6 && counts->retries == 4 && counts->damaged == 3 &&
                      counts->timeouts == 3,
                  "%s: %u %u %u %u", FAMILIES[i].name, counts->requests, counts->retries,
                  counts->damaged, counts->timeouts);
    }
}

Test(line_fault, a_poor_line_gives_no_wrong_value)
{
    Rig *rig = mixed_rig("", "");
    Device *devices[COUNT_OF(FAMILIES)];
    FOR_EACH_FAMILY(i)
    {
        devices[i] = rig_device(rig, FAMILIES[i].name);
    }
    rig->bus->options.window = 30 * MILLISECOND;
    rig->bus->late_horizon = 600 * MILLISECOND;
    rig_faults(rig, (LineFaults){.damaged = 5, .lost = 3, .late = 5, .late_by = 90 * MILLISECOND});
    uint64_t seed = 5;
    int good = 0;
    for (int tried = 0; tried < 400; tried++) {
        const size_t i = random_below(&seed, COUNT_OF(FAMILIES));
        const size_t which = random_below(&seed, 2);
        const Values *values = &devices[i]->node.values;
        if (read_key(rig, devices[i], FAMILIES[i].keys[which]) != STATUS_OK)
            continue;
        const size_t param = model_find(values->model, FAMILIES[i].keys[which]);
        cr_assert_str_eq(value_with_unit(values, param, &values->readings[param]).text,
                         FAMILIES[i].values[which]);
        good++;
    }
    cr_assert_gt(good, 350);
    cr_assert_gt(rig_counts(rig).spoiled, 30);
}

static void check_twins(const char *fault)
{
    Rig *rig = mixed_rig("", fault);
    const Process *process = scan(rig, "--address 1-5 --timeout 150");
    cr_assert_str_eq(process->out, "[]\n");
    FOR_EACH_FAMILY(i)
    {
        assert_has(process->error, scratch_format("two devices answer at address %zu", i + 1));
        assert_exit(run("thermcon set --port %s %s %s=77 --yes --timeout 150", rig->port,
                        FAMILIES[i].name, FAMILIES[i].keys[0]),
                    1);
        cr_assert_eq(panel_writes(rig, i), 0);
    }
}

Test(line_fault, two_devices_that_collide_are_named)
{
    check_twins("faults=twin\n");
}

Test(line_fault, two_devices_that_answer_in_turn_are_named)
{
    check_twins("faults=slow-twin\n");
}

Test(line_fault, only_noise_points_to_the_baud_rate)
{
    assert_has(scan(rig_new("noise=yes\n"), "--address 1-3")->error,
               "only noise: check the baud rate and A/B");
}

Test(line_fault, a_slow_device_is_never_listed_under_the_next_address)
{
    Rig *rig = mixed_rig("", "delay=550\n");
    const Process *process = scan(rig, "--address 1-7");
    cr_assert_str_eq(process->out, "[]\n");
    FOR_EACH_FAMILY(i)
    {
        assert_has(process->error, scratch_format("%s answers late, after", FAMILIES[i].name));
    }
    assert_all_found(scan(rig, "--address 1-5 --timeout 800"));
}

Test(line_fault, another_make_is_unknown_and_a_gateways_answer_is_no_device)
{
    Rig *rig = rig_new("gateway=yes\n[modbus:2]\nreports=other\n[modbus:3]\n");
    const char *found = scan(rig, "--address 1-4 --family tlk --timeout 150")->out;
    assert_has(found, "[{\"device\":\"modbus:2\",\"type\":\"Modbus "
                      "device\",\"version\":null,\"table\":null,\"match\":\"unknown\"");
    cr_assert_str_eq(json_at(found, "1/device"), "\"modbus:3\"");
    cr_assert_str_eq(json_at(found, "2"), "(missing)");
    assert_exit(run("thermcon set --port %s tlk:2 SP1=5 --yes", rig->port), 2);
    assert_exit(run("thermcon set --port %s modbus:2 sp1=5 --yes", rig->port), 2);
    cr_assert_eq(panel_writes(rig, 0), 0);
}

Test(line_fault, another_master_is_warned_of_and_its_replies_are_not_ours)
{
    Rig *rig = mixed_rig("master=300\npaced=yes\n", "");
    assert_has(scan(rig, "--address 1-4 --timeout 150")->error, "another master is on the bus");
    /* Its reads are of four words from the same device, like ours. */
    Device *device = NULL;
    assert_soon(rig_try_device(rig, "tlk:1", &device) == STATUS_OK, "%s", rig->error.text);
    size_t params[4];
    for (size_t i = 0; i < COUNT_OF(params); i++)
        params[i] = model_find(device->node.values.model, "nSP") + i;
    int good = 0;
    for (int tried = 0; tried < 40; tried++) {
        if (node_read(&device->node, PURPOSE_USER, params, COUNT_OF(params), READ_LIVE,
                      &rig->error) != STATUS_OK)
            continue;
        cr_assert_str_eq(value_text(&device->node.values, params[0]).text, "1");
        good++;
    }
    cr_assert_gt(good, 10);
}

Test(line_fault, a_unit_that_sends_unasked_is_listed_and_kept_clear_of)
{
    Rig *rig = rig_new("paced=yes\n[ziehl:93]\n[tlk:1]\n");
    cr_assert_str_eq(json_at(scan(rig, "--address 93 --family ziehl")->out, "0/device"),
                     "\"ziehl:93\"");
    rig_device(rig, "ziehl:93");
    Device *device = rig_device(rig, "tlk:1");
    const uint64_t frames_before =
        rig->bus->sound_frames - bus_counts(rig->bus, &device->node.peer)->replies;
    assert_soon(rig_poll(device) != NULL &&
                    rig->bus->sound_frames - bus_counts(rig->bus, &device->node.peer)->replies >=
                        frames_before + 2,
                "it was not heard again");
    cr_assert_eq(rig_counts(rig).collisions, 0);
}

Test(line_fault, parity_can_be_made_in_software)
{
    Rig *rig = mixed_rig("eight-bits=yes\n", "");
    assert_exit(run("thermcon status --port %s tecon:2", rig->port), 1);
    assert_all_found(scan(rig, "--address 1-4 --timeout 150 --soft-parity"));
    rig->options.link.soft_parity = true;
    check_reads_and_writes(rig);
}

/* "#0502v00C0" with odd parity, worked out by hand. */
Test(line_fault, software_parity_on_the_wire)
{
    Script *script =
        script_start((const Cue[]){{"hex:23 B0 B5 B0 32 76 B0 B0 43 B0 0D",
                                    "hex:BC B0 32 B0 B5 3D 32 B3 B0 AD B0 B0 B0 45 C4 37 0D", 0},
                                   {0}});
    assert_has(
        run("thermcon scan --port %s --family tecon --address 5 --soft-parity", script_port(script))
            ->out,
        "Tecon 230");
}

Test(line_fault, all_lines_finds_other_speeds)
{
    Rig *rig = rig_new("[tlk:1]\nline=19200,8N1\n[ziehl:1]\nline=4800,8E1\n");
    cr_assert_str_eq(scan(rig, "--address 1 --timeout 150")->out, "[]\n");
    const char *found = scan(rig, "--address 1 --family tlk,ziehl --all-lines --timeout 150")->out;
    cr_assert_str_eq(json_at(found, "0/line"), "\"19200,8N1\"");
    cr_assert_str_eq(json_at(found, "1/line"), "\"4800,8E1\"");
    cr_assert_str_eq(json_at(found, "2"), "(missing)");
}
