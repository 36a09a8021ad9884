/* A Modbus device at address 7, played by libmodbus. */
#ifndef THERMCON_TESTS_MODBUS_PEER_H
#define THERMCON_TESTS_MODBUS_PEER_H

#include "server.h"

typedef struct ModbusPeer ModbusPeer;

/* The pairs of register and value end with a register of -1. */
ModbusPeer *modbus_peer_on_pty(int registers, const int (*values)[2]);
ModbusPeer *modbus_peer_on_tcp(int registers, const int (*values)[2]);

/* How it takes reads. A zeroed one answers for all of its registers. */
typedef struct {
    int readable[4][2]; /* the first and the last address of each range; any others are holes */
    int range_count;
    bool ignores_holes;
    int longest_read;
    int too_long; /* the exception for a longer one */
    bool has_only_pairs;
    bool is_dead;
} PeerHabits;

void modbus_peer_behave(ModbusPeer *peer, PeerHabits habits);
void modbus_peer_set_input(ModbusPeer *peer, int address, int value);
void modbus_peer_set_coil(ModbusPeer *peer, int address, bool on);
int modbus_peer_times_ignored(ModbusPeer *peer);

/* The requests with another function than the four that read. */
int modbus_peer_other_than_reads(ModbusPeer *peer);

/* For --port. */
const char *modbus_peer_port(const ModbusPeer *peer);
const Server *modbus_peer_server(const ModbusPeer *peer);

int modbus_peer_held(ModbusPeer *peer, int address);
void modbus_peer_set(ModbusPeer *peer, int address, int value);
int modbus_peer_times_used(ModbusPeer *peer, int function);

/* pv 25.0, sp1 40.0, pb 5.5 and ti 120, each read alone, so that all replies look alike. */
extern const int OVEN_VALUES[][2];
enum { OVEN_REGISTERS = 128 };

/* Puts its table among the user's. */
void oven_table(const char *further_keys);

#define TLK_VALUES                                                                                 \
    {0x0200, 2345}, {0x0201, 1}, {0x0202, 4250}, {0x0205, 1}, {0x0208, 2400}, {0x020F, 1},         \
        {0x2802, 2400}, {0x2806, -100}, {0x2807, 4000}, {0x280C, 1},                               \
    {                                                                                              \
        -1, 0                                                                                      \
    }
extern const int TLK41_VALUES[][2];
enum { TLK_REGISTERS = 0x2900 };

#endif
