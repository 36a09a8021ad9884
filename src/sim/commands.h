/* A simulated device does what its table's actions and steps say that it does. */
#ifndef THERMCON_SIM_COMMANDS_H
#define THERMCON_SIM_COMMANDS_H

#include "sim/device.h"

/* One word or coil, at the address that its table has for it. */
typedef struct {
    RegisterArea area;
    uint32_t address;
    uint16_t value;
} Written;

/* Whether it is a part of an action or a step. */
bool commands_know(const SimDevice *device, Written written);

/* False while it is locked, or outside the mode that the row needs. The row may be NULL. */
bool commands_allow(const SimDevice *device, Written written, const Param *row);

void commands_obey(SimDevice *device, Written written);

/* Just before a setting changes, which may then be in RAM only. */
void commands_note_write(SimDevice *device, size_t param);
void commands_cut_power(SimDevice *device);

/* For each step of the plant: self-tuning goes on, and ends. */
void commands_step(SimDevice *device);

/* Ends the state that it brings about. It takes NULL. */
void commands_end(SimDevice *device, const Procedure *procedure);

#endif
