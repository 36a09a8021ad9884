/* Writes between random states that are cut off after each write, judged at the device's panel. */
#ifndef THERMCON_TESTS_CUTS_H
#define THERMCON_TESTS_CUTS_H

#include <stddef.h>
#include <stdint.h>

typedef enum { CUTS_TLK, CUTS_MODBUS, CUTS_SSC, CUTS_TECON, CUTS_ELOTECH } CutsFamily;

typedef struct {
    size_t cases;
    size_t writes; /* after each of which the setpoint in force was looked at */
} CutsTried;

/* Takes new pairs of states until it has tried that many cases. It fails the test at a fault. */
CutsTried cuts_try(CutsFamily family, uint64_t seed, size_t cases);

#endif
