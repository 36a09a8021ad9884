/* Within the write path: one mode that a device needs for a write, switched on and put back. */
#ifndef THERMCON_WRITE_MODE_H
#define THERMCON_WRITE_MODE_H

#include "write/puts.h"
#include "write/record.h"

/* The caller sets the first three and zeroes the rest. */
typedef struct {
    Device *device;
    WriteJob *job;
    WriteStep step;

    bool is_ours;    /* this batch is to switch it */
    bool is_taken;   /* and has, or may have */
    bool was_left;   /* by a batch that was cut off */
    bool may_follow; /* a switch has not shown, so that the next is sent in any case */
    bool has_sent;
    int64_t found; /* what its row held before */
    Planned back;  /* of a table's step; planned first, so that it needs no read */
} WriteMode;

/*
 * Finds out whether it must be switched, and asks. Where a batch that was cut off has left it on,
 * `left_from` is what that one found; otherwise NULL.
 */
Status mode_prepare(WriteMode *mode, bool is_needed, const int64_t *left_from, Error *error);

/* Does nothing unless it is ours to switch, and stands the other way. */
Status mode_switch(WriteMode *mode, bool on, Error *error);

/* Where it stops control, the job tells that also to one who is not asked. */
void mode_warn(const WriteMode *mode);

#endif
