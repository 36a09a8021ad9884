/* Stands by a simulated serial device, and looks at it after each write that it gets. */
#ifndef THERMCON_TESTS_WITNESS_H
#define THERMCON_TESTS_WITNESS_H

#include "process.h"
#include "rig.h"

/* One device at a time, by its place in the scenario. Each call starts afresh. */
void witness_watch(Rig *rig, size_t device);

/* The highest setpoint in force since then, in °C where the device says that it works in °F. */
double witness_highest(void);

/* The device refuses every write after so many more, until witness_watch is called again. */
void witness_refuse_after(uint32_t writes);

/* Runs the command, which gets SIGINT while it waits for the reply to its nth write there. */
Process *witness_interrupt(const char *command, uint32_t nth);

#endif
