/* What an earlier batch did to a device, by the journal, and whether it is still there. */
#ifndef THERMCON_WRITE_TRAIL_H
#define THERMCON_WRITE_TRAIL_H

#include "site/device.h"
#include "write/port_name.h"

/* One parameter of the batch. The entries point into the journal. */
typedef struct {
    const JournalEntry *first; /* it has what the value was */
    const JournalEntry *plan;  /* what it was to end as; or NULL */
    const JournalEntry *last;  /* the last write that may have happened, an undo's too; or NULL */
} TrailItem;

typedef struct {
    const Journal *journal;
    const char *batch;
    const char *device;
    TrailItem *items;
    size_t count;
    bool has_plan;
    bool is_complete; /* the plan was carried out to its end, and nothing has been undone */
} Trail;

/* A write whose outcome is not known, or that failed without a refusal, may have happened. */
bool trail_may_have_changed(const JournalEntry *entry);

/* The caller frees its items. */
Trail trail_of(const Journal *journal, const char *batch, const char *device);

/* Reads each of its parameters afresh. */
Status trail_read(const Trail *trail, Device *device, Purpose purpose, Error *error);

/* Whether the device holds what the batch left, or may have left, of that parameter. */
bool trail_explains(const Trail *trail, const TrailItem *item, const Values *values);

/* Its entry whose new value the device must hold, or NULL where that is not certain. */
const JournalEntry *trail_certain(const Trail *trail, const TrailItem *item, const Model *model);

/*
 * The key of a row whose write had given it a new meaning before it could first be read, or NULL.
 * A device may keep the count or the value at that, so what it was is not known.
 */
const char *trail_obscured_by(const Trail *trail, const TrailItem *item, const Model *model);

/* Whether none of its writes was ever seen on the device, and the device holds what it held before.
 */
bool trail_never_showed(const Trail *trail, const Values *values);

#endif
