/* Against programs that we did not write: libmodbus, mbpoll and ser2net. */
#include <modbus.h>
#include <netinet/in.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

#include "support/display.h"
#include "support/rig.h"

SUITE(peer);

typedef struct {
    Pty pty;
    modbus_t *modbus;
    modbus_mapping_t *map;
    pthread_t thread;
    pthread_mutex_t lock;
    atomic_bool stop;
    int functions[256];
} Server;

static void *serve(void *argument)
{
    Server *server = argument;
    while (!server->stop) {
        uint8_t request[MODBUS_RTU_MAX_ADU_LENGTH];
        const int length = modbus_receive(server->modbus, request);
        pthread_mutex_lock(&server->lock);
        if (length > 0) {
            server->functions[request[1]]++;
            modbus_reply(server->modbus, request, length, server->map);
        }
        pthread_mutex_unlock(&server->lock);
    }
    return NULL;
}

static void stop_server(void *thing)
{
    Server *server = thing;
    server->stop = true;
    pthread_join(server->thread, NULL);
    modbus_mapping_free(server->map);
    modbus_free(server->modbus);
    pty_destroy(&server->pty);
    free(server);
}

/* The pairs of register and value end with a register of -1. */
static Server *start_server(int registers, const int (*values)[2])
{
    Server *server = memory_new(1, sizeof *server);
    Error error;
    cr_assert_eq(pty_create(&server->pty, &error), STATUS_OK);
    pthread_mutex_init(&server->lock, NULL);
    server->modbus = modbus_new_rtu(server->pty.path, 9600, 'N', 8, 1);
    server->map = modbus_mapping_new(0, 0, registers, registers);
    for (; (*values)[0] >= 0; values++)
        server->map->tab_registers[(*values)[0]] = server->map->tab_input_registers[(*values)[0]] =
            (uint16_t)(*values)[1];
    modbus_set_socket(server->modbus, server->pty.master);
    modbus_set_slave(server->modbus, 7);
    modbus_set_indication_timeout(server->modbus, 0, 50000);
    modbus_set_response_timeout(server->modbus, 0, 1000);
    cr_assert_eq(pthread_create(&server->thread, NULL, serve, server), 0);
    scratch_defer(stop_server, server);
    return server;
}

static int held(Server *server, int address)
{
    pthread_mutex_lock(&server->lock);
    const int value = server->map->tab_registers[address];
    pthread_mutex_unlock(&server->lock);
    return value;
}

static int times_used(Server *server, int function)
{
    pthread_mutex_lock(&server->lock);
    const int count = server->functions[function];
    pthread_mutex_unlock(&server->lock);
    return count;
}

#define TLK_VALUES                                                                                 \
    {0x0200, 2345}, {0x0201, 1}, {0x0202, 4250}, {0x0205, 1}, {0x0208, 2400}, {0x020F, 1},         \
        {0x2802, 2400}, {0x2806, -100}, {0x2807, 4000}, {0x280C, 1},                               \
    {                                                                                              \
        -1, 0                                                                                      \
    }

Test(peer, the_tlk_driver_against_libmodbus)
{
    Server *server = start_server(
        0x2900, (const int[][2]){{0x800, 0x544C}, {0x801, 0x4B34}, {0x802, 0x3100}, TLK_VALUES});
    const char *status = run("thermcon status --port %s tlk:7 --json", server->pty.path)->out;
    assert_has(status, "\"channels\":[{\"pv\":234.5,\"sp\":240.0,\"out\":42.5,\"state\":\"ok\"");
    cr_assert_str_eq(json_at(status, "alarms/0/text"), "\"Alarm 1\"");
    assert_has(run("thermcon get --port %s tlk:7 SP1 --json", server->pty.path)->out,
               "{\"device\":\"tlk:7\",\"values\":{\"SP1\":{\"value\":240.0,\"text\":\"240.0\","
               "\"unit\":\"°C\",\"min\":-10.0,\"max\":400.0");
    assert_exit(run("thermcon set --port %s tlk:7 sp1=-0,5 pb=5.1", server->pty.path), 0);
    cr_assert(held(server, 0x2802) == 0xFFFB && held(server, 0x2840) == 51 &&
              held(server, 0x039B) != 0);
    cr_assert_eq(times_used(server, 6), 3);
}

Test(peer, a_tlk_with_one_character_to_a_word)
{
    Server *server = start_server(
        0x2900,
        (const int[][2]){
            {0x800, 'T'}, {0x801, 'L'}, {0x802, 'K'}, {0x803, '4'}, {0x804, '3'}, TLK_VALUES});
    cr_assert_str_eq(
        json_at(run("thermcon status --port %s tlk:7 --json", server->pty.path)->out, "table"),
        "\"TLK43\"");
}

Test(peer, the_example_table_against_libmodbus)
{
    Server *server = start_server(0x200, (const int[][2]){{0x100, 0x4558},
                                                          {0x101, 0x4D50},
                                                          {0, -125},
                                                          {1, 800},
                                                          {3, 1},
                                                          {4, 1},
                                                          {5, 2},
                                                          {0x11, 5000},
                                                          {-1, 0}});
    const char *port = server->pty.path;
    cr_assert_str_eq(
        json_at(
            run("thermcon scan --port %s --family tlk --address 7 --timeout 700 --json", port)->out,
            "0/device"),
        "\"modbus:7\"");
    assert_has(run("thermcon status --port %s modbus:7 --json", port)->out,
               "{\"pv\":-12.5,\"sp\":80.0,");
    cr_assert_str_eq(json_at(run("thermcon get --port %s modbus:7 uptime --json", port)->out,
                             "values/uptime/value"),
                     "65538");
    assert_exit(run("thermcon set --port %s modbus:7 sp1=123.4 service=100000", port), 0);
    assert_exit(run("thermcon do --port %s modbus:7 on", port), 0);
    cr_assert(held(server, 0x10) == 1234 && held(server, 0x17) == 1 &&
              held(server, 0x18) == 34464 && held(server, 0x12) == 1);
    cr_assert(times_used(server, 16) == 3 && times_used(server, 6) == 0);
}

Test(peer, a_users_model_with_input_registers_against_libmodbus)
{
    scratch_file(".config/thermcon/tables/kiln.ini", scratch_read(test_data("table-1.ini")));
    Server *server =
        start_server(0x200, (const int[][2]){{100, 7}, {0, 9001}, {1, 1}, {2, 1}, {3, 1}, {-1, 0}});
    const char *status = run("thermcon status --port %s modbus:7 --json", server->pty.path)->out;
    assert_has(status, "\"table\":\"Kiln\",\"match\":\"exact\",\"line\":\"19200,8E1\"");
    assert_has(status, "{\"pv\":900.1,\"sp\":null,\"out\":null,\"state\":\"ok\",\"unit\":\"°F\"");
    cr_assert(times_used(server, 4) > 0 && times_used(server, 3) == 0);
}

Test(peer, mbpoll_against_the_simulated_tlk)
{
    Rig *rig = rig_new("[tlk:1]\nSP1=240\nunavailable=rEFL\n");
    const char *mbpoll =
        scratch_format("mbpoll -m rtu -b 9600 -P none -a 1 -0 -1 -o 5 %s", rig->port);
    const Process *read = run("%s -r 512 -c 2", mbpoll);
    assert_exit(read, 0);
    assert_has(read->out, "[512]: \t2400\n[513]: \t1\n");
    assert_exit(run("%s -r 10242 1234", mbpoll), 0);
    cr_assert_str_eq(panel_get(rig, 0, "SP1"), "123.4");
    assert_has(run("%s -r 10242 4001", mbpoll)->error, "Illegal data value");
    assert_has(run("%s -r 512 -c 5", mbpoll)->error, "Illegal data value");
    assert_has(run("%s -r 521", mbpoll)->error, "Illegal data address");
    assert_has(run("%s -r 10327", mbpoll)->error, "busy");
    assert_has(run("%s -r 512 -t 3", mbpoll)->error, "Illegal function");
}

static int free_tcp_port(void)
{
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    socklen_t size = sizeof address;
    const int fd = socket(AF_INET, SOCK_STREAM, 0);
    cr_assert(bind(fd, (struct sockaddr *)&address, size) == 0 &&
              getsockname(fd, (struct sockaddr *)&address, &size) == 0);
    close(fd);
    return ntohs(address.sin_port);
}

static Process *start_ser2net(const Rig *rig, const char *accepter, int port)
{
    const char *settings = scratch_file(
        "ser2net.yaml",
        scratch_format(
            "connection: &bus\n  accepter: %stcp,127.0.0.1,%d\n  options:\n    kickolduser: true\n"
            "    chardelay: false\n  connector: serialdev(nouucplock),%s,9600n81,local\n",
            accepter, port, rig->port));
    Process *gateway =
        process_start(scratch_format("/usr/sbin/ser2net -n -u -c %s", settings), NULL);
    assert_soon(strstr(scratch_read("/proc/net/tcp"),
                       scratch_format("0100007F:%04X 00000000:0000 0A", port)) != NULL,
                "ser2net does not listen");
    return gateway;
}

static void check_gateway(const char *kind, const char *accepter)
{
    Rig *rig = rig_new("[tlk:1]\n[tecon:2]\n[ssc:3]\n[ziehl:4]\n");
    const int number = free_tcp_port();
    const char *port = scratch_format("%s:127.0.0.1:%d", kind, number);
    Process *gateway = start_ser2net(rig, accepter, number);
    const Process *scan = run("thermcon scan --port %s --address 1-4 --timeout 150 --json", port);
    assert_exit(scan, 0);
    cr_assert_str_eq(json_at(scan->out, "3/device"), "\"ziehl:4\"");
    /* Its bytes are FF FF, which Telnet must double. */
    assert_exit(run("thermcon set --port %s tlk:1 OFSt=-0.1", port), 0);
    cr_assert_str_eq(panel_get(rig, 0, "OFSt"), "-0.1");

    Display *display = display_start("thermcon --port %s --family tlk --address 1", port);
    display_await(display, "100.0 °C");
    process_end(gateway, SIGKILL);
    display_await(display, "STALE port gone");
    start_ser2net(rig, accepter, number);
    display_await_gone(display, "STALE");
}

Test(peer, a_raw_ser2net_gateway_and_its_restart)
{
    check_gateway("tcp", "");
}

Test(peer, an_rfc2217_ser2net_gateway_and_its_restart)
{
    check_gateway("rfc2217", "telnet(rfc2217),");
}

Test(peer, rfc2217_sets_the_gateways_speed)
{
    Rig *rig = rig_new("[tlk:1]\nline=19200,8N1\n");
    const int number = free_tcp_port();
    start_ser2net(rig, "telnet(rfc2217),", number);
    assert_exit(run("thermcon status --port rfc2217:127.0.0.1:%d tlk:1", number), 1);
    assert_exit(run("thermcon status --port rfc2217:127.0.0.1:%d tlk:1 --line 19200,8N1", number),
                0);
}
