#include "modbus_peer.h"

#include <errno.h>
#include <modbus.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

#include "link/pty.h"
#include "scratch.h"

const int OVEN_VALUES[][2] = {{0, 250}, {1, 400}, {2, 55}, {3, 120}, {100, 4711}, {-1, 0}};
const int TLK41_VALUES[][2] = {{0x800, 0x544C}, {0x801, 0x4B34}, {0x802, 0x3100}, TLK_VALUES};

enum { PEER_BITS = 64 };

struct ModbusPeer {
    Pty pty;
    Server *server;
    const char *port;
    modbus_t *modbus;
    modbus_mapping_t *map;
    pthread_t thread;
    pthread_mutex_t lock;
    atomic_bool stop;
    int functions[256];
    PeerHabits habits;
    int ignored;
};

void oven_table(const char *further_keys)
{
    scratch_file(
        ".config/thermcon/tables/oven.ini",
        scratch_format("[Model-Oven]\nFamily=modbus\nIdentify=100:4711\nTables=Registers-Oven\n%s"
                       "[Registers-Oven]\n"
                       "01=Process, Actual, °C, 0.1, , , 0, 1, key=pv, access=r, role=pv\n"
                       "02=Control, Setpoint, °C, 0.1, 0, 600, 1, 1, key=sp1, role=sp\n"
                       "03=Control, Band, °C, 0.1, 0, 999, 2, 1, key=pb\n"
                       "04=Control, Integral, s, 1, 0, 9999, 3, 1, key=ti\n",
                       further_keys));
}

static bool touches_hole(const PeerHabits *habits, int start, int count)
{
    for (int i = 0; i < habits->range_count; i++)
        if (start >= habits->readable[i][0] && start + count - 1 <= habits->readable[i][1])
            return false;
    return habits->range_count > 0;
}

static void reply(ModbusPeer *peer, const uint8_t *request, int length)
{
    const PeerHabits *habits = &peer->habits;
    const uint8_t *body = request + modbus_get_header_length(peer->modbus);
    const bool is_read = body[0] <= MODBUS_FC_READ_INPUT_REGISTERS;
    const int start = body[1] * 256 + body[2];
    const int count = body[3] * 256 + body[4];
    const bool has_hole = is_read && touches_hole(habits, start, count);
    if (habits->is_dead || (has_hole && habits->ignores_holes))
        peer->ignored++;
    else if (is_read && habits->longest_read > 0 && count > habits->longest_read)
        modbus_reply_exception(peer->modbus, request, (unsigned)habits->too_long);
    else if (has_hole || (is_read && habits->has_only_pairs && (start % 2 != 0 || count % 2 != 0)))
        modbus_reply_exception(peer->modbus, request, MODBUS_EXCEPTION_ILLEGAL_DATA_ADDRESS);
    else
        modbus_reply(peer->modbus, request, length, peer->map);
}

/* False where the client has gone. */
static bool answer(ModbusPeer *peer)
{
    uint8_t request[MODBUS_TCP_MAX_ADU_LENGTH];
    const int length = modbus_receive(peer->modbus, request);
    if (length <= 0)
        return length == 0 || errno == ETIMEDOUT;
    pthread_mutex_lock(&peer->lock);
    peer->functions[request[modbus_get_header_length(peer->modbus)]]++;
    reply(peer, request, length);
    pthread_mutex_unlock(&peer->lock);
    return true;
}

static void *serve_pty(void *argument)
{
    ModbusPeer *peer = argument;
    while (!peer->stop)
        answer(peer);
    return NULL;
}

static void serve_client(Server *server, int fd, void *context)
{
    ModbusPeer *peer = context;
    modbus_set_socket(peer->modbus, fd);
    while (!server_is_stopping(server) && answer(peer)) {
    }
}

static void free_peer(void *thing)
{
    ModbusPeer *peer = thing;
    peer->stop = true;
    if (peer->server == NULL) {
        pthread_join(peer->thread, NULL);
        pty_destroy(&peer->pty);
    }
    modbus_mapping_free(peer->map);
    modbus_free(peer->modbus);
    free(peer);
}

static ModbusPeer *new_peer(modbus_t *modbus, int registers, const int (*values)[2])
{
    ModbusPeer *peer = memory_new(1, sizeof *peer);
    pthread_mutex_init(&peer->lock, NULL);
    peer->modbus = modbus;
    peer->map = modbus_mapping_new(PEER_BITS, PEER_BITS, registers, registers);
    for (; (*values)[0] >= 0; values++)
        modbus_peer_set(peer, (*values)[0], (*values)[1]);
    modbus_set_slave(modbus, 7);
    modbus_set_indication_timeout(modbus, 0, 50000);
    modbus_set_response_timeout(modbus, 0, 1000);
    scratch_defer(free_peer, peer);
    return peer;
}

ModbusPeer *modbus_peer_on_pty(int registers, const int (*values)[2])
{
    Pty pty;
    Error error;
    cr_assert_eq(pty_create(&pty, &error), STATUS_OK);
    ModbusPeer *peer = new_peer(modbus_new_rtu(pty.path, 9600, 'N', 8, 1), registers, values);
    peer->pty = pty;
    peer->port = peer->pty.path;
    modbus_set_socket(peer->modbus, pty.master);
    cr_assert_eq(pthread_create(&peer->thread, NULL, serve_pty, peer), 0);
    return peer;
}

ModbusPeer *modbus_peer_on_tcp(int registers, const int (*values)[2])
{
    ModbusPeer *peer = new_peer(modbus_new_tcp("127.0.0.1", 0), registers, values);
    peer->server = server_start(serve_client, peer);
    peer->port = server_port(peer->server, "modbus-tcp");
    return peer;
}

const char *modbus_peer_port(const ModbusPeer *peer)
{
    return peer->port;
}

const Server *modbus_peer_server(const ModbusPeer *peer)
{
    return peer->server;
}

int modbus_peer_held(ModbusPeer *peer, int address)
{
    pthread_mutex_lock(&peer->lock);
    const int value = peer->map->tab_registers[address];
    pthread_mutex_unlock(&peer->lock);
    return value;
}

void modbus_peer_set(ModbusPeer *peer, int address, int value)
{
    pthread_mutex_lock(&peer->lock);
    peer->map->tab_registers[address] = peer->map->tab_input_registers[address] = (uint16_t)value;
    pthread_mutex_unlock(&peer->lock);
}

int modbus_peer_times_used(ModbusPeer *peer, int function)
{
    pthread_mutex_lock(&peer->lock);
    const int count = peer->functions[function];
    pthread_mutex_unlock(&peer->lock);
    return count;
}

void modbus_peer_behave(ModbusPeer *peer, PeerHabits habits)
{
    pthread_mutex_lock(&peer->lock);
    peer->habits = habits;
    pthread_mutex_unlock(&peer->lock);
}

void modbus_peer_set_input(ModbusPeer *peer, int address, int value)
{
    pthread_mutex_lock(&peer->lock);
    peer->map->tab_input_registers[address] = (uint16_t)value;
    pthread_mutex_unlock(&peer->lock);
}

void modbus_peer_set_coil(ModbusPeer *peer, int address, bool on)
{
    pthread_mutex_lock(&peer->lock);
    peer->map->tab_bits[address] = on;
    pthread_mutex_unlock(&peer->lock);
}

int modbus_peer_times_ignored(ModbusPeer *peer)
{
    pthread_mutex_lock(&peer->lock);
    const int count = peer->ignored;
    pthread_mutex_unlock(&peer->lock);
    return count;
}

int modbus_peer_other_than_reads(ModbusPeer *peer)
{
    int count = modbus_peer_times_used(peer, 0);
    for (int function = MODBUS_FC_READ_INPUT_REGISTERS + 1; function <= UINT8_MAX; function++)
        count += modbus_peer_times_used(peer, function);
    return count;
}
