/* Finding and judging the soaks in one channel's rows, which it sees once each. */
#ifndef THERMCON_JOBS_SOAK_H
#define THERMCON_JOBS_SOAK_H

#include <stddef.h>

#include "base/clock.h"

/* Of the channel's unit. Whole numbers, so that a value on a limit is within it. */
typedef int64_t Millionths;
#define MILLION INT64_C(1000000)

/* The report states each of these. */
enum {
    SOAK_LEAST_SECONDS = 60,
    SOAK_LEAST_READINGS = 10,
    SOAK_GAP_PERCENT = 1,
    SOAK_GAP_SECONDS = 60,
    SOAK_FLICKER_MINUTES = 2,
    SOAK_IDLE_MINUTES = 5,
    SOAK_IDLE_SECONDS = 30,
};

typedef enum { SOAK_ROW_READING, SOAK_ROW_GAP, SOAK_ROW_FAULT } SoakRowKind;

typedef struct {
    char text[32];
} FaultText;

typedef struct {
    SoakRowKind kind;
    FaultText fault; /* as the log has it */
    Micros time;
    Micros lasts; /* until the next row; a silence is a row of its own */
    Millionths actual;
    Millionths setpoint;
    bool has_setpoint;
    bool is_idle;       /* its output is 0 */
    bool is_modulating; /* it is neither off nor fully on */
} SoakRow;

typedef enum {
    SOAK_PASSED,
    SOAK_OUTSIDE,
    SOAK_NOT_REACHED,
    SOAK_FAULT,
    SOAK_SUSPENDED,
    SOAK_TOO_LITTLE,
    SOAK_GAPS,
    SOAK_IDLE,
    SOAK_NO_TOLERANCE,
} SoakOutcome;

typedef enum { VERDICT_PASS, VERDICT_FAIL, VERDICT_NONE, VERDICT_COUNT } Verdict;

/* The figures count from `begin`, which is `start` where the setpoint was never reached. */
typedef struct {
    Millionths setpoint;
    bool is_reached;
    Micros start; /* of that setpoint */
    Micros begin;
    Micros end;
    size_t readings;
    double mean;
    Millionths lowest;
    Millionths highest;
    Micros measured;
    Micros within;
    FaultText fault; /* the first */
    SoakOutcome outcome;
} Soak;

/* All the time before, between or after soaks: ramps, brief setpoints, none, and the approach. */
typedef struct {
    size_t rows;
    Micros begin;
    Micros end;
    size_t readings;
    Millionths first;
    Millionths lowest;
    Millionths highest;
    FaultText fault;
    /* It has a fault, or its value is not on the way from the soak before to the one after. */
    bool is_excursion;
} Interlude;

typedef struct {
    Soak *items;
    size_t count;
    Interlude *interludes; /* but for those that are only a plain approach */
    size_t interlude_count;
} Soaks;

typedef struct SoakFinder SoakFinder;

/* With a tolerance of 0 nothing is judged. */
SoakFinder *soak_finder_new(Millionths tolerance);
void soak_take(SoakFinder *finder, const SoakRow *row);

/* Frees the finder. */
Soaks soak_finish(SoakFinder *finder);
void soaks_free(Soaks *soaks);

Verdict soak_verdict(const Soak *soak);

#endif
