/* A connection's thread: cyclic data both ways, the watchdog, and alarms. */
#ifndef THERMCON_PROFINET_CYCLE_H
#define THERMCON_PROFINET_CYCLE_H

#include "profinet/blocks.h"

/* Both are called in the cycle's thread. */
typedef struct {
    /* NULL where the inputs are not valid, or have stopped. */
    void (*take_inputs)(void *context, const uint8_t *image);

    /* Returns whether the outputs are valid. */
    bool (*give_outputs)(void *context, uint8_t *image);
    void *context;
} Application;

typedef struct {
    bool has_ended;
    Error cause;
    uint64_t sent;
    uint64_t received;
    uint64_t ignored;     /* cut short, repeated, or not of this connection */
    Micros longest_pause; /* between two frames of ours */
    bool has_diagnosis;
    uint32_t alarms;
    char last_alarm[64];
} CycleState;

typedef struct Cycle Cycle;

/* It takes over the socket. The plan must outlive it. */
Cycle *cycle_start(int fd, const Relation *relation, const Plan *plan, Application application);
CycleState cycle_state(Cycle *cycle);

/* From now on the outputs are invalid. It returns once the station has been told so. */
void cycle_withdraw(Cycle *cycle);
void cycle_free(Cycle *cycle);

#endif
