/* The real program on a rig's port, and what a simulated device holds afterwards. */
#ifndef THERMCON_TESTS_PLANT_H
#define THERMCON_TESTS_PLANT_H

#include "process.h"
#include "rig.h"

#define on_rig(rig, ...) run("thermcon %s --port %s", scratch_format(__VA_ARGS__), (rig)->port)

/* Takes pairs such as "SP1=20.0 Pb=3.0". */
#define assert_holds(rig, device, pairs)                                                           \
    do {                                                                                           \
        const char *held_ = plant_pairs((rig), (device), (pairs));                                 \
        cr_assert_str_eq(held_, (pairs), "it holds %s, not %s", held_, (pairs));                   \
    } while (0)

/* The same keys, with the values that the device holds. */
const char *plant_pairs(Rig *rig, size_t device, const char *pairs);

/* Every setting of the device, as such pairs. */
const char *plant_settings(Rig *rig, size_t device);

#endif
