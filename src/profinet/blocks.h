/* The blocks of the calls that make, set up and end a connection. */
#ifndef THERMCON_PROFINET_BLOCKS_H
#define THERMCON_PROFINET_BLOCKS_H

#include "profinet/plan.h"
#include "profinet/rpc.h"

/* An answer's type has BLOCK_ANSWER added. */
enum {
    BLOCK_WRITE = 0x0008,
    BLOCK_READ = 0x0009,
    BLOCK_CONNECTIONS = 0x0018,
    BLOCK_MAINTENANCE = 0x0020,
    BLOCK_RELATION = 0x0101,
    BLOCK_CYCLIC = 0x0102,
    BLOCK_ALARMS = 0x0103,
    BLOCK_MODULES = 0x0104,
    BLOCK_PARAMETERS_END = 0x0110,
    BLOCK_READY = 0x0112,
    BLOCK_RELEASE = 0x0114,
    BLOCK_ANSWER = 0x8000,
};

enum { CONTROL_PARAMETERS_END = 1, CONTROL_READY = 2, CONTROL_RELEASE = 4, CONTROL_DONE = 8 };
enum { RECORD_MAINTENANCE = 0xAFF0, RECORD_CONNECTIONS = 0xF820, CYCLIC_PRIORITY = 6 };

/* What the two sides have agreed on. */
typedef struct {
    Uuid id;
    uint16_t key;
    Mac controller;
    Mac device;
    Uuid controller_object;
    uint16_t frame_ids[FLOW_COUNT];
    uint16_t controller_alarms; /* each side's reference for alarms */
    uint16_t device_alarms;
} Relation;

void blocks_put_connect(Packet *packet, const Relation *relation, const Plan *plan);

/*
 * Completes the relation. `differences` gets the modules that are not as planned, or "".
 * STATUS_MISMATCH where the image is among them.
 */
Status blocks_take_connect(Reader blocks, Relation *relation, const Plan *plan, Error *differences,
                           Error *error);

void blocks_put_control(Packet *packet, uint16_t type, const Relation *relation, uint16_t command);

/* The command of the first block where that is of this type and relation, or else 0. */
uint16_t blocks_control_of(Reader blocks, uint16_t type, const Relation *relation);

typedef struct {
    uint16_t sequence;
    Uuid relation;
    uint32_t api;
    uint16_t slot;
    uint16_t subslot;
    uint16_t index;
    uint32_t length;
} RecordHead;

/* The record's own bytes follow it. */
void blocks_put_record(Packet *packet, uint16_t type, const RecordHead *head);
bool blocks_get_record(Reader *blocks, uint16_t type, RecordHead *head);

/* I&M0. */
typedef struct {
    char order[24];
    char serial[20];
    char software[16];
    uint16_t hardware;
} Maintenance;

bool blocks_get_maintenance(Reader blocks, Maintenance *maintenance);

/* ARData, which is empty where there is none. */
bool blocks_get_connections(Reader blocks, uint16_t *count);

#endif
