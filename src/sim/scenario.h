/* An INI file that says which devices a simulated bus has. thermcon(1) describes it. */
#ifndef THERMCON_SIM_SCENARIO_H
#define THERMCON_SIM_SCENARIO_H

#include "sim/sim.h"

/* Takes a file, or the name of a shipped scenario. The catalogue must outlive the simulation. */
Status scenario_load(Sim *sim, Catalogue *catalogue, const char *name, Error *error);

/* Loads it into a new simulation on a pty. The caller frees *sim, even after a failure. */
Status scenario_start(Catalogue *catalogue, const char *name, Sim **sim, Error *error);

/* Puts another scenario into a running simulation, whose time runs on. After a failure the old one
 * stays. */
Status scenario_exchange(Sim *sim, Catalogue *catalogue, const char *name, Error *error);

/* Lets the events happen whose time has come. */
void scenario_play(Sim *sim);

#define NETWORK_SCENARIO "rt7000"
#define DEMO_SCENARIO "demo"

#endif
