/* A simulated RT7000 as a PROFINET device. It is strict where a careless controller could go wrong.
 */
#ifndef THERMCON_SIM_STATION_H
#define THERMCON_SIM_STATION_H

#include "drivers/elotech/image.h"
#include "profinet/blocks.h"
#include "sim/device.h"

/* These are the simulator's own, as in its GSDML file. They are not Elotech's. */
enum {
    SIM_VENDOR = 0xFFF0,
    SIM_DEVICE = 0x0001,
    SIM_ACCESS_POINT = 0x10,
    SIM_MODULE = 0x20,
    SIM_RECORD = 0x10
};

typedef enum { STATION_FREE, STATION_SETTING_UP, STATION_CALLING, STATION_RUNNING } StationPhase;

typedef struct {
    Mac mac;
    uint32_t address;
    uint16_t port;
} Caller;

typedef struct {
    uint32_t connections;
    uint32_t releases;
    uint32_t aborts;
    uint32_t valid_outputs; /* frames */
    uint32_t refused_frames;
    uint32_t alarms_answered;
    uint32_t blinks;
    uint32_t switchings; /* of any zone's control, self-tuning or setpoint 2, by a master */
} StationCounts;

/* The manual leaves open whose bit for setpoint 2 counts where the zones' bits differ. */
typedef enum {
    SP2_BIT_ANY,
    SP2_BIT_EVERY,
    SP2_BIT_FIRST,
    SP2_BIT_LAST,
    SP2_BIT_CHANGED,
    SP2_BIT_COUNT
} Sp2Bit;

/* And whether code 0x9C switches all zones, does so only through zone 1, or is each zone's own. */
typedef enum { SP2_CODE_SHARED, SP2_CODE_FIRST, SP2_CODE_OWN, SP2_CODE_COUNT } Sp2Code;

/* The status bytes, as they were from that time on. */
typedef struct {
    Micros time;
    uint8_t zones[ZONE_LIMIT];
} PastStatus;

/* A change in each cycle of 32 ms, over the longest lag that a scenario takes. */
enum { PAST_STATUS_LIMIT = 2048 };

typedef struct SimStation {
    Station identity;
    SimDevice *zones[ZONE_LIMIT];
    uint8_t zone_count;
    bool is_remote;
    bool is_owned; /* as by a PLC */
    bool is_silent;
    bool is_big_endian;
    bool sends_fragments;
    bool has_diagnosis; /* each change of it is an alarm */
    bool drops_tagged;
    bool hides_owner; /* it has no record of its connections */
    Micros status_lag;
    Sp2Bit sp2_bit;
    Sp2Code sp2_code;
    StationCounts counts;

    int fd;
    StationPhase phase;
    Relation relation;
    Plan plan;
    Caller caller;
    bool has_record;
    bool has_wrong_modules;
    RpcHead last_call;
    Packet last_answer; /* its body */
    RpcHead own_call;
    int call_tries;
    Micros next_call;
    Micros next_cycle;
    Micros watchdog_end;
    bool has_outputs;
    uint16_t counter;
    uint16_t their_counter;

    bool told_diagnosis;
    uint16_t alarm_sent;
    uint16_t alarm_taken;
    bool alarm_was_delivered;
    Micros alarm_deadline; /* 0: none is open */

    uint8_t last_control[ZONE_LIMIT];
    uint16_t bad_setpoints;
    ChannelMessage reply;
    PastStatus past[PAST_STATUS_LIMIT]; /* a ring */
    size_t past_shown;
    size_t past_count;
} SimStation;

extern const SimFamily SIM_ELOTECH;

/* rt7000.c: the controller behind the images. */
void rt7000_take_outputs(SimStation *station, const uint8_t *outputs);
void rt7000_give_inputs(const SimStation *station, uint8_t *inputs);

/* Before the inputs are given, and also without a connection, for the lag runs on. */
void rt7000_note_status(SimStation *station, Micros now);

/* station.c: Ethernet, with an ARP and UDP of its own, so that the host's addresses stay untouched.
 */
SimStation *station_new(const char *name, size_t number);
bool station_is_held(const SimStation *station);
Status station_plug(SimStation *station, const Interface *interface, int fd, Error *error);
void station_take_frame(SimStation *station, const EtherFrame *frame);
void station_send_udp(const SimStation *station, Caller to, uint16_t own_port,
                      const Packet *payload);

/* station_calls.c: RPC. */
void station_take_datagram(SimStation *station, Caller from, Reader datagram);
void station_call_ready(SimStation *station);

/* station_cycle.c: cyclic data and alarms. The first returns when it is due again. */
Micros station_tick(SimStation *station);
void station_take_real_time(SimStation *station, const EtherFrame *frame);
void station_abort(SimStation *station, uint32_t cause);

#endif
