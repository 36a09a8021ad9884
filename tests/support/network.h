/* Simulated stations at one end of a veth pair, in a network namespace of the test's own. */
#ifndef THERMCON_TESTS_NETWORK_H
#define THERMCON_TESTS_NETWORK_H

#include "process.h"
#include "rig.h"
#include "sim/station.h"

/* The host is 192.168.0.1/24 on "pc". It skips the test where the kernel forbids the namespace. */
Rig *network_new(const char *scenario);

const char *network_gsdml(void);

/* "--port profinet:pc --gsdml …". */
const char *network_options(void);

/* Runs thermcon with those options. */
#define on_station(...) run("thermcon %s %s", scratch_format(__VA_ARGS__), network_options())

void assert_fails(const Process *process, int status, const char *cause);

StationCounts network_counts(Rig *rig);

/* Sets one of the first station's switches. */
void network_switch(Rig *rig, bool *which, bool on);

/* Waits until the first station has had valid outputs for that long. */
void network_await_outputs(Rig *rig, Micros span);

/* Every setting, switch and count of writes of the first station's zones, as text. */
const char *network_state(Rig *rig);

#endif
