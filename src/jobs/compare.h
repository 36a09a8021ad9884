#ifndef THERMCON_JOBS_COMPARE_H
#define THERMCON_JOBS_COMPARE_H

#include "jobs/snapshot.h"
#include "write/write.h"

typedef struct {
    NameText device; /* the first side's */
    const char *key;
    const char *name;
    Stated sides[2];
    DeviceLabel label;
} Difference;

typedef struct {
    Difference *items;
    size_t count;
    size_t pairs; /* of devices */
    size_t compared;
    size_t one_sided; /* settings that only one of the two has, which is no difference */
} Comparison;

/*
 * Two whole buses are paired by name, and two controllers by zone. A single device is compared with
 * the other side's only one, with the one that `from` names, or with its namesake. It fails where
 * two layouts differ.
 */
Status compare_all(const Snapshots *a, const Snapshots *b, const char *from, Comparison *comparison,
                   Error *error);

/* A new, empty one at the end. */
Difference *comparison_add(Comparison *comparison);

/* Adds what differs between these two. */
Status compare_pair(const Snapshot *a, const Snapshot *b, Comparison *comparison, Error *error);

/* The value with its unit. */
ValueText compare_side(const Difference *difference, size_t side);
void compare_summarise(const Comparison *comparison, char *out, size_t size);

#endif
