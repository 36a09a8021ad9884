/* What a device's program will do, worked out from the segments that have been read. */
#ifndef THERMCON_SITE_PROGRAM_H
#define THERMCON_SITE_PROGRAM_H

#include "table/value.h"

enum {
    SEGMENT_LIMIT = 256,
    REPEATED_CORNER_LIMIT = 2 * SEGMENT_LIMIT, /* from here on, repeats and calls are only timed */
    CORNER_LIMIT = REPEATED_CORNER_LIMIT + 5 * SEGMENT_LIMIT + 4,
    PROGRAM_NEEDS_LIMIT = TABLE_RECORD_LIMIT + 4,
};

typedef enum {
    CHAIN_ENDS,
    CHAIN_LOOPS,    /* `beyond` is the segment that it goes back to */
    CHAIN_DEAD_END, /* `beyond` is a follow-on number that is no segment */
    CHAIN_UNREAD,
    CHAIN_UNLINKED, /* the layout has no follow-on numbers */
} ChainEnd;

/* A corner of the setpoint profile. For plots and estimates only. */
typedef struct {
    double minutes;
    double setpoint;
    uint32_t segment;
} Corner;

typedef struct {
    const Table *layout;
    uint32_t segments[SEGMENT_LIMIT]; /* each once, and without those of programs that it calls */
    size_t count;
    ChainEnd end;
    int64_t beyond;

    Corner corners[CORNER_LIMIT]; /* with its repeats and calls */
    size_t corner_count;          /* 0 where the layout has no setpoint */
    double minutes;               /* of one pass, where it loops without end */
    bool time_is_open;            /* a segment has no stated length, or repeats */
    bool has_detours;             /* waits, and jumps or calls that cannot be followed */
    bool has_repeats;             /* jumps, calls or repeats that are followed */
    bool is_abridged;             /* the corners lack some of those, and stay level meanwhile */
    bool first_ramp_is_open;      /* it has a rate, and nothing says where it starts */
} Chain;

/* Lists what must have been read to follow a segment. */
size_t program_needs(const Model *model, uint32_t segment, size_t *params);

/* Whether a segment that has been read is none to run, but where a program ends. */
bool program_is_end(const Values *values, uint32_t segment);

/* KIND_COUNT for a segment that has no type. */
SegmentKind program_kind(const Values *values, uint32_t segment);

/* By the minute, or NAN. */
double program_rate(const Values *values, size_t param);

/* The row that limits how fast the setpoint rises or falls outside a program, or NO_PARAM. */
size_t program_ramp_row(const Values *values, bool falls);

/* Follows the segments from the first. The first ramp starts at `from`, where that is a number. */
void program_follow(const Values *values, uint32_t first, double from, Chain *chain);

/* Whether it runs that segment, itself or in a call. */
bool program_runs_through(const Chain *chain, uint32_t segment);

/* Follows a device whose whole program is a ramp to the active setpoint and a dwell. */
void program_follow_ramp(const Values *values, double from, Chain *chain);

/* Goes back along the follow-on numbers, to where the program that holds the segment begins. */
uint32_t program_head(const Values *values, uint32_t segment);

/* No device tells how long it has been in a segment, so that is watched. A zeroed one is new. */
typedef struct {
    bool is_known;
    int64_t segment; /* -1: none */
    double setpoint;
    double seen;         /* when it was last polled, in seconds */
    double steady_since; /* when the segment or the setpoint last changed */
    bool saw_change;     /* otherwise that was before the polls began, or between two far apart */
} ProgramPhase;

void program_note(ProgramPhase *phase, int64_t segment, double setpoint, double time,
                  double patience);

/* Times are minutes, and NAN where the segments do not tell. */
typedef struct {
    size_t place; /* from 1 */
    size_t count; /* 0 while the program has not been read */
    double target;
    bool is_holding;
    bool is_bound; /* the times are upper bounds */
    double segment_left;
    double program_left;
    double share_done; /* of the program */
} ProgramProgress;

/* The phase must have a segment. */
ProgramProgress program_progress(const Values *values, const ProgramPhase *phase, double time);

/* The lowest and highest setpoint. False where there is nothing to plot. */
bool program_extent(const Chain *chain, double *lowest, double *highest);

TimeText program_spell_minutes(double minutes);

/* "Chain: 1 → 2", " → end" and "Total time: 33 min". */
void program_spell_chain(const Chain *chain, char *out, size_t size);
void program_spell_end(const Chain *chain, char *out, size_t size);
void program_spell_time(const Chain *chain, char *out, size_t size);

/* The three in one line. */
Error program_spell_all(const Chain *chain);

#endif
