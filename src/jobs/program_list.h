/* The programs that a device holds: where each begins, and which segments are its. */
#ifndef THERMCON_JOBS_PROGRAM_LIST_H
#define THERMCON_JOBS_PROGRAM_LIST_H

#include "site/program.h"

typedef struct {
    uint32_t *items; /* the caller frees them */
    size_t count;
} SegmentList;

/* The place of a segment, or the count. */
size_t segment_list_find(const SegmentList *list, int64_t segment);

/*
 * A program's segments in their order, with that of the type "end". Where no manual says how it
 * goes on, the following segment counts too if it is in use; without follow-on numbers, all later
 * ones do.
 */
SegmentList program_segments(const Values *values, uint32_t first);

/* As the device is built and configured. */
bool program_has_segment(const Values *values, uint32_t segment);

/* Whether it holds anything. */
bool program_is_used(const Values *values, uint32_t segment);

/* The first segment of each program, in the order of their numbers. */
SegmentList program_list(const Values *values);

/* As `do start` counts: a program's number or, where there are none, a segment's. */
uint32_t program_number(const Model *model, uint32_t first);
Status program_find(const Values *values, const char *number, uint32_t *first, Error *error);

/* "program 2", or "the program at segment 5". */
Error program_name(const Model *model, uint32_t first);

#endif
