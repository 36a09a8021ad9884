#include "witness.h"

#include <math.h>
#include <signal.h>

/* Guarded by the simulation's lock. */
typedef struct {
    Sim *sim;
    SimDevice *device;
    const SimFamily *own_family;
    SimFamily family;
    double highest;
    uint32_t until_refusal; /* 0: never */
    uint32_t until_signal;
    pid_t process;
} Witness;

static Witness witness;

static double in_force(const SimDevice *device)
{
    const size_t setpoint = values_setpoint(&device->values, 1);
    const double shown = sim_get(device, setpoint, INFINITY);
    return setpoint != NO_PARAM && strcmp(value_unit(&device->values, setpoint).text, "°F") == 0
               ? (shown - 32) / 1.8
               : shown;
}

static Asked answer(SimDevice *device, Bytes request, Frame *reply)
{
    /* The simulator tells families by their address. */
    device->family = witness.own_family;
    const Asked asked = device->family->answer(device, request, reply);
    device->family = &witness.family;
    if (asked != ASKED_TO_WRITE)
        return asked;
    witness.highest = fmax(witness.highest, in_force(device));
    if (witness.until_refusal > 0 && --witness.until_refusal == 0)
        device->faults[FAULT_REFUSES_WRITES] = true;
    if (witness.until_signal > 0 && --witness.until_signal == 0)
        kill(witness.process, SIGINT);
    return asked;
}

void witness_watch(Rig *rig, size_t device)
{
    if (witness.sim != NULL) {
        pthread_mutex_lock(&witness.sim->lock);
        witness.device->family = witness.own_family;
        witness.device->faults[FAULT_REFUSES_WRITES] = false;
        pthread_mutex_unlock(&witness.sim->lock);
    }
    pthread_mutex_lock(&rig->sim->lock);
    SimDevice *own = rig->sim->devices[device];
    witness = (Witness){rig->sim, own, own->family, *own->family, .highest = in_force(own)};
    witness.family.answer = answer;
    own->family = &witness.family;
    pthread_mutex_unlock(&rig->sim->lock);
}

double witness_highest(void)
{
    pthread_mutex_lock(&witness.sim->lock);
    const double highest = witness.highest;
    pthread_mutex_unlock(&witness.sim->lock);
    return highest;
}

void witness_refuse_after(uint32_t writes)
{
    pthread_mutex_lock(&witness.sim->lock);
    witness.until_refusal = writes;
    pthread_mutex_unlock(&witness.sim->lock);
}

Process *witness_interrupt(const char *command, uint32_t nth)
{
    pthread_mutex_lock(&witness.sim->lock);
    Process *process = process_start(command, NULL);
    witness.process = process->id;
    witness.until_signal = nth;
    pthread_mutex_unlock(&witness.sim->lock);
    process_wait(process);
    pthread_mutex_lock(&witness.sim->lock);
    witness.until_signal = 0;
    pthread_mutex_unlock(&witness.sim->lock);
    return process;
}
