#include <modbus.h>

#include "../support/modbus_peer.h"
#include "figures.h"

BENCH_SUITE(gateway);

enum { RUNS = 5 };

static double mbpoll_each_block(const Server *server)
{
    const Model *model = scratch_model("TLK41");
    bool exists[0x80] = {false};
    for (size_t i = model_find(model, "nSP"); i < model->count; i++)
        exists[model->params[i].position - 0x2800] = true;
    const Micros start = clock_now();
    for (int first = 0; first < 0x7C; first++) {
        int count = 0;
        while (count < 4 && exists[first + count])
            count++;
        if (count > 0)
            assert_exit(run("mbpoll -m tcp -p %d -a 7 -0 -1 -r %d -c %d 127.0.0.1",
                            server_number(server), 0x2800 + first, count),
                        0);
        first += GREATER(count, 1) - 1;
    }
    return seconds_since(start);
}

Test(gateway, backup_over_modbus_tcp)
{
    const ModbusPeer *tlk = modbus_peer_on_tcp(TLK_REGISTERS, TLK41_VALUES);
    double own[RUNS];
    double mbpoll[RUNS];
    for (int i = 0; i < RUNS; i++) {
        const Micros start = clock_now();
        assert_exit(run("thermcon backup --port %s tlk:7 a.ini", modbus_peer_port(tlk)), 0);
        own[i] = seconds_since(start);
        mbpoll[i] = mbpoll_each_block(modbus_peer_server(tlk));
    }
    figure("TLK backup over Modbus TCP: thermcon", 1000 * median(own, RUNS), "ms");
    figure("TLK backup over Modbus TCP: mbpoll, once for each block", 1000 * median(mbpoll, RUNS),
           "ms");
    figure_at_most("as a share of mbpoll's time", median(own, RUNS) / median(mbpoll, RUNS), 0.5,
                   "x");
}

static double libmodbus_rate(const Server *server, int reads)
{
    modbus_t *client = modbus_new_tcp("127.0.0.1", server_number(server));
    modbus_set_slave(client, 7);
    cr_assert_eq(modbus_connect(client), 0);
    uint16_t words[4];
    int good = 0;
    const Micros start = clock_now();
    while (good < reads && modbus_read_registers(client, 0, 4, words) == 4)
        good++;
    const double seconds = seconds_since(start);
    modbus_close(client);
    modbus_free(client);
    cr_assert_eq(good, reads);
    return reads / seconds;
}

/* The whole program, with its start and each row's output. */
static double log_rate(ModbusPeer *peer, const char *device, int rows)
{
    const int before = modbus_peer_times_used(peer, 3);
    const Micros start = clock_now();
    assert_exit(run("thermcon log --port %s %s --interval 0 --count %d", modbus_peer_port(peer),
                    device, rows),
                0);
    return (modbus_peer_times_used(peer, 3) - before) / seconds_since(start);
}

/* Returns our rate in percent of libmodbus's. */
static double compare_rates(ModbusPeer *peer, const char *device, int rows)
{
    double own[RUNS];
    double theirs[RUNS];
    for (int i = 0; i < RUNS; i++) {
        own[i] = log_rate(peer, device, rows);
        theirs[i] = libmodbus_rate(modbus_peer_server(peer), 16000);
    }
    figure(scratch_format("reads of a libmodbus TCP server: thermcon log %s", device),
           median(own, RUNS), "/s");
    figure("reads of a libmodbus TCP server: libmodbus", median(theirs, RUNS), "/s");
    return 100 * median(own, RUNS) / median(theirs, RUNS);
}

/* A TLK's row takes several reads. The oven's takes one, so that each read costs a row too. */
Test(gateway, sustained_reads_over_modbus_tcp)
{
    figure_at_least("as a share of libmodbus's rate",
                    compare_rates(modbus_peer_on_tcp(TLK_REGISTERS, TLK41_VALUES), "tlk:7", 4000),
                    90, "%");
    oven_table("Words=4\n");
    figure("the same share, with a row for each read",
           compare_rates(modbus_peer_on_tcp(OVEN_REGISTERS, OVEN_VALUES), "modbus:7", 16000), "%");
}

/* What it costs to make sure that no reply is another client's. */
Test(gateway, backup_through_a_raw_gateway)
{
    Rig *rig = rig_new_listening("paced=yes\n[tlk:1]\ndelay=21\n", "0");
    const Micros start = clock_now();
    assert_exit(run("thermcon backup --port %s tlk:1 a.ini", rig->port), 0);
    figure("TLK backup through a raw gateway", seconds_since(start), "s");
}
