/* A simulated bus on a pty, with its plants' time held still, and devices opened on it. */
#ifndef THERMCON_TESTS_RIG_H
#define THERMCON_TESTS_RIG_H

#include "scratch.h"
#include "sim/sim.h"
#include "site/live.h"
#include "write/action.h"

typedef struct {
    Sim *sim;
    const char *port;
    Port *own_port; /* opened by the first rig_device */
    Bus *bus;
    PortOptions options;
    const char *table; /* that the user chooses for each device, or NULL */
    WriteJob job;      /* agrees to everything, unless the test says otherwise */
    uint64_t requests_seen;
    Error error;
} Rig;

/* The text follows the [Scenario] heading. Devices answer at once unless it gives a delay. */
Rig *rig_new(const char *scenario);
/* The same with the devices' usual delays, and bytes that take their time. */
Rig *rig_new_paced(const char *scenario);
/* The same as rig_new behind a gateway on loopback: "0" for a raw one, or "modbus-tcp:0". NULL is a
 * pty. */
Rig *rig_new_listening(const char *scenario, const char *address);
/* One that is not started yet. */
Rig *rig_load(const char *scenario);
/* In this process, a device of that type is back from its setup mode at once. */
void rig_hurry(const char *type);
Bus *rig_bus(Rig *rig);
void rig_close_bus(Rig *rig);
Status rig_try_device(Rig *rig, const char *name, Device **device);
Device *rig_device(Rig *rig, const char *name);

/* The value's text, read afresh. */
const char *rig_get(Device *device, const char *key);
const Live *rig_poll(Device *device);

/* Takes pairs such as "SP1=20 Pb=3", with _ for a space. */
Status rig_set(Rig *rig, Device *device, const char *pairs);
Status rig_do(Rig *rig, Device *device, Action action, const char *argument);

/* The simulated device by its place in the scenario: what it holds, as if at its front panel. */
const char *panel_get(Rig *rig, size_t device, const char *key);
void panel_set(Rig *rig, size_t device, const char *key, int64_t count);
void panel_fault(Rig *rig, size_t device, DeviceFault fault, bool on);
uint32_t panel_writes(Rig *rig, size_t device);
uint32_t panel_stores(Rig *rig, size_t device);
void rig_advance(Rig *rig, double seconds);
void rig_faults(Rig *rig, LineFaults faults);
SimCounts rig_counts(Rig *rig);

/* The requests since the last call, one to a line, in words or as their bytes. */
const char *rig_requests(Rig *rig, bool as_bytes);

#define assert_status(rig, call, expected)                                                         \
    do {                                                                                           \
        const Status status_ = (call);                                                             \
        cr_assert_eq(status_, (expected), "status %d: %s", status_, (rig)->error.text);            \
    } while (0)

#define assert_ok(rig, call) assert_status(rig, call, STATUS_OK)

#endif
