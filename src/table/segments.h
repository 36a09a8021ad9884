/* How segments are numbered. Inside, those of all programs form one sequence; users see each
 * program's own numbers. */
#ifndef THERMCON_TABLE_SEGMENTS_H
#define THERMCON_TABLE_SEGMENTS_H

#include "table/value.h"

typedef struct {
    uint32_t program; /* 0 too where there is only one */
    uint32_t step;
} SegmentPlace;

bool segments_have_programs(const Table *program);
SegmentPlace segments_place(const Table *program, uint32_t segment);

/* -1 where there is no such segment. */
int64_t segments_at(const Table *program, int64_t number, int64_t step);

/* The first segment of the program that has this one, or of all where there are no programs. */
uint32_t segments_first_of(const Table *program, uint32_t segment);

/* "5", or "2.5" for the fifth of program 2. The table may be NULL. */
DecimalText segments_name(const Table *program, int64_t segment);

/* A row that holds for the whole program which has that segment, or NO_PARAM. */
size_t segments_program_role(const Model *model, uint32_t segment, Role role);

/* The segment that a row is part of or, where it holds for a whole program, that one's first. -1
 * for any other row. */
int64_t segments_of_param(const Model *model, size_t param);

/* Each row that tells of the program must have it running or held. False where there is none. */
bool segments_phase(const Values *values, Phase *phase);

#endif
