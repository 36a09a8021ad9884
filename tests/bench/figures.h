/* Each benchmark prints its figures, and fails where one misses its target. */
#ifndef THERMCON_TESTS_FIGURES_H
#define THERMCON_TESTS_FIGURES_H

#include "tests/support/display.h"
#include "tests/support/rig.h"

#define BENCH_SUITE(name) TestSuite(name, .init = scratch_open, .fini = scratch_close)

void figure(const char *what, double value, const char *unit);
void figure_at_most(const char *what, double value, double most, const char *unit);
void figure_at_least(const char *what, double value, double least, const char *unit);

double seconds_since(Micros start);
double median(double *values, size_t count);

/* Of a running process. */
double processor_seconds(const Process *process);
double peak_mebibytes(pid_t process);

/* Runs the command, and returns its seconds. */
double figure_memory(const char *what, const char *command, double most);

/* Runs the command on the rig. The gap is the silence that its device needs before a request. */
void figure_against_wire(Rig *rig, Micros gap, const char *what, const char *command);

/* A scenario of devices at the addresses from 1 on, of the four families in turn. */
const char *mixed_devices(int count);

/* Keeps reading the screen, so that the program never waits for it. */
void watch_for(Display *display, Micros span);

#endif
