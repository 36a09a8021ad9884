#ifndef THERMCON_BASE_RANDOM_H
#define THERMCON_BASE_RANDOM_H

#include <stdint.h>

/* SplitMix64: the same seed gives the same numbers everywhere. */
static inline uint64_t random_next(uint64_t *state)
{
    uint64_t mixed = *state += UINT64_C(0x9E3779B97F4A7C15);
    mixed = (mixed ^ mixed >> 30U) * UINT64_C(0xBF58476D1CE4E5B9);
    mixed = (mixed ^ mixed >> 27U) * UINT64_C(0x94D049BB133111EB);
    return mixed ^ mixed >> 31U;
}

/* From 0 up to, but not including, the bound. */
static inline uint32_t random_below(uint64_t *state, uint64_t bound)
{
    return (uint32_t)(random_next(state) % bound);
}

#endif
