#include "jobs/soak.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

/* A stretch is known for a ramp's step by the two before it and the two after it. */
enum { WINDOW = 5, MIDDLE = 2, LEAST_ROWS = 3 };
static const Millionths RAMP_STEP = MILLION;
static const Millionths NEAR_ENOUGH = MILLION; /* where no tolerance is stated */

/* The figures from some row on. */
typedef struct {
    Soak soak;
    double sum; /* of the deviations, by time */
    Micros gap; /* the one that is running */
    Micros longest_gap;
    Micros idle; /* likewise, with the output at 0 */
    Micros idle_within;
    Micros idle_in_need; /* of that, where the value was not above the setpoint */
    bool was_idle;
    bool was_suspended;
} Tally;

typedef enum {
    STAGE_APPROACH,
    STAGE_ENTERED, /* but only just, so noise may take it out again */
    STAGE_FELL_BACK,
    STAGE_SETTLED,
} Stage;

/* Rows with one setpoint. */
typedef struct {
    Tally tally;
    Interlude whole;    /* all of it, should it be no soak */
    Interlude approach; /* otherwise what comes before the soak */
    Interlude rest; /* and after it, without a setpoint; the soak's only if that is seen again */
    Stage stage;
    Micros entered; /* for the first time */
    bool is_from_above;
    size_t rows;   /* 0: there is no such stretch */
    Micros length; /* for which the setpoint was seen */
} Stretch;

struct SoakFinder {
    Millionths tolerance;
    bool modulates;         /* its output is not just on or off */
    Stretch window[WINDOW]; /* the last is the open one */
    Interlude interlude;    /* since the last soak */
    Soaks soaks;
};

SoakFinder *soak_finder_new(Millionths tolerance)
{
    SoakFinder *finder = memory_new(1, sizeof *finder);
    finder->tolerance = tolerance;
    return finder;
}

/* A log does not say whether control is on, so time without output may prove nothing. */
static void end_idling(const SoakFinder *finder, Tally *tally, bool is_whole_soak)
{
    if (is_whole_soak || tally->idle >= SOAK_IDLE_MINUTES * (60 * SECOND) ||
        (finder->modulates && tally->idle_in_need >= SOAK_IDLE_SECONDS * SECOND)) {
        tally->was_idle = true;
        tally->soak.within -= tally->idle_within;
    }
    tally->idle = tally->idle_within = tally->idle_in_need = 0;
}

static SoakOutcome judge(const Tally *tally, Millionths tolerance)
{
    const Soak *soak = &tally->soak;
    const Micros length = soak->end - soak->begin;
    if (tolerance == 0)
        return SOAK_NO_TOLERANCE;
    if (soak->fault.text[0] != '\0')
        return SOAK_FAULT;
    if (tally->was_suspended)
        return SOAK_SUSPENDED;
    if (soak->readings < SOAK_LEAST_READINGS || soak->measured < SOAK_LEAST_SECONDS * SECOND)
        return SOAK_TOO_LITTLE;
    if (!soak->is_reached)
        return SOAK_NOT_REACHED;
    if (soak->lowest < soak->setpoint - tolerance || soak->highest > soak->setpoint + tolerance)
        return SOAK_OUTSIDE;
    if (length - soak->measured > length / 100 * SOAK_GAP_PERCENT ||
        tally->longest_gap > SOAK_GAP_SECONDS * SECOND)
        return SOAK_GAPS;
    return tally->was_idle ? SOAK_IDLE : SOAK_PASSED;
}

static bool is_staircase(const Stretch *three)
{
    const Millionths first = three[1].tally.soak.setpoint - three[0].tally.soak.setpoint;
    const Millionths second = three[2].tally.soak.setpoint - three[1].tally.soak.setpoint;
    return three[0].rows > 0 && three[2].rows > 0 && (first > 0) == (second > 0) &&
           llabs(first) <= RAMP_STEP && llabs(second) <= RAMP_STEP;
}

/* A slow ramp rests on each digit for minutes, but no longer on one than on its neighbours. */
static bool is_step_of_ramp(const Stretch *window)
{
    for (const Stretch *three = window; three <= window + MIDDLE; three++) {
        const Micros shortest = LESSER(three[0].length, LESSER(three[1].length, three[2].length));
        if (is_staircase(three) && window[MIDDLE].length <= 2 * shortest)
            return true;
    }
    return false;
}

static bool is_soak(const Stretch *window)
{
    const Stretch *own = &window[MIDDLE];
    const bool is_only = own[-1].rows == 0 && own[1].rows == 0;
    return own->rows > 0 &&
           (is_only || (own->rows >= LEAST_ROWS && own->length >= SOAK_LEAST_SECONDS * SECOND &&
                        !is_step_of_ramp(window)));
}

static void add_soak(SoakFinder *finder, Tally *tally)
{
    Soak *soak = &tally->soak;
    end_idling(finder, tally, tally->idle == soak->measured);
    soak->mean = soak->measured > 0 ? (double)soak->setpoint + tally->sum / (double)soak->measured
                                    : (double)(soak->lowest + soak->highest) / 2;
    soak->outcome = judge(tally, finder->tolerance);
    finder->soaks.items = memory_extend(finder->soaks.items, finder->soaks.count, sizeof *soak);
    finder->soaks.items[finder->soaks.count++] = *soak;
}

static void join(Interlude *own, const Interlude *next)
{
    if (next->rows == 0)
        return;
    if (own->rows == 0)
        own->begin = next->begin;
    if (own->readings == 0) {
        own->first = next->first;
        own->lowest = next->lowest;
        own->highest = next->highest;
    } else if (next->readings > 0) {
        own->lowest = LESSER(own->lowest, next->lowest);
        own->highest = GREATER(own->highest, next->highest);
    }
    if (own->fault.text[0] == '\0')
        own->fault = next->fault;
    own->end = next->end;
    own->rows += next->rows;
    own->readings += next->readings;
}

static Interlude interlude_of(const SoakRow *row)
{
    return (Interlude){.rows = 1,
                       .begin = row->time,
                       .end = row->time + row->lasts,
                       .readings = row->kind == SOAK_ROW_READING,
                       .first = row->actual,
                       .lowest = row->actual,
                       .highest = row->actual,
                       .fault = row->fault};
}

static Millionths nearness(const SoakFinder *finder)
{
    return finder->tolerance > 0 ? finder->tolerance : NEAR_ENOUGH;
}

/* It leads to that stretch's setpoint. Where control ends, the value may fall as it will. */
static void end_interlude(SoakFinder *finder, const Stretch *next, const Interlude *approach)
{
    Soaks *soaks = &finder->soaks;
    Interlude *own = &finder->interlude;
    const bool is_plain = own->readings == 0 && own->end - own->begin <= SOAK_GAP_SECONDS * SECOND;
    const bool may_cool = approach == NULL && next->rest.rows > 0;
    if (approach != NULL)
        join(own, approach);
    const Millionths from = soaks->count > 0 ? soaks->items[soaks->count - 1].setpoint : own->first;
    const Millionths to = next->tally.soak.setpoint;
    own->is_excursion =
        own->fault.text[0] != '\0' ||
        (own->readings > 0 && (own->highest > GREATER(from, to) + nearness(finder) ||
                               (!may_cool && own->lowest < LESSER(from, to) - nearness(finder))));
    if (own->is_excursion || !is_plain) {
        soaks->interludes = memory_extend(soaks->interludes, soaks->interlude_count, sizeof *own);
        soaks->interludes[soaks->interlude_count++] = *own;
    }
}

static void move_on(SoakFinder *finder)
{
    Stretch *own = &finder->window[MIDDLE];
    if (is_soak(finder->window)) {
        end_interlude(finder, own, &own->approach);
        add_soak(finder, &own->tally);
        finder->interlude = own->rest;
    } else {
        join(&finder->interlude, &own->whole);
    }
    memmove(finder->window, finder->window + 1, (WINDOW - 1) * sizeof(Stretch));
    finder->window[WINDOW - 1] = (Stretch){.rows = 0};
}

static void begin_soak(Stretch *stretch, const SoakRow *row)
{
    stretch->tally = (Tally){.soak = {.setpoint = row->setpoint,
                                      .is_reached = true,
                                      .start = stretch->tally.soak.start,
                                      .begin = row->time}};
    stretch->approach = stretch->whole;
    stretch->rest = (Interlude){.rows = 0};
    stretch->stage = STAGE_ENTERED;
}

/* The approach ends with the first reading that is near the setpoint, or on its other side. */
static void follow_approach(Stretch *stretch, const SoakRow *row, Millionths near)
{
    const Millionths off = row->actual - row->setpoint;
    const bool is_first = stretch->tally.soak.readings == 0;
    stretch->is_from_above = is_first ? off > 0 : stretch->is_from_above;
    if ((stretch->is_from_above ? off : -off) > near)
        return;
    stretch->entered = row->time;
    begin_soak(stretch, row);
}

/* A slow approach flickers across the limit. That is forgiven only briefly, and only at first. */
static void follow_entry(Stretch *stretch, const SoakRow *row, Millionths near)
{
    const Millionths off = row->actual - row->setpoint;
    const Millionths to_go = stretch->is_from_above ? off : -off;
    if (row->time - stretch->entered > SOAK_FLICKER_MINUTES * (60 * SECOND) || to_go > 2 * near) {
        stretch->stage = STAGE_SETTLED;
        return;
    }
    if (to_go > near)
        stretch->stage = STAGE_FELL_BACK;
    else if (stretch->stage == STAGE_FELL_BACK)
        begin_soak(stretch, row);
    if (to_go <= near / 2)
        stretch->stage = STAGE_SETTLED;
}

static void add_gap(Tally *tally, Micros span)
{
    tally->gap += span;
    tally->longest_gap = GREATER(tally->longest_gap, tally->gap);
}

static void add_reading(const SoakFinder *finder, Tally *tally, const SoakRow *row)
{
    Soak *soak = &tally->soak;
    const Millionths off = row->actual - row->setpoint;
    const Micros within = llabs(off) <= finder->tolerance ? row->lasts : 0;
    soak->lowest = soak->readings == 0 ? row->actual : LESSER(soak->lowest, row->actual);
    soak->highest = soak->readings == 0 ? row->actual : GREATER(soak->highest, row->actual);
    soak->readings++;
    soak->measured += row->lasts;
    soak->within += within;
    tally->sum += (double)off * (double)row->lasts;
    tally->gap = 0;
    if (row->is_idle) {
        tally->idle += row->lasts;
        tally->idle_within += within;
        tally->idle_in_need += off <= 0 ? row->lasts : 0;
    } else {
        end_idling(finder, tally, false);
    }
}

static void add_row(const SoakFinder *finder, Stretch *stretch, const SoakRow *row)
{
    Tally *tally = &stretch->tally;
    add_gap(tally, stretch->rest.end - stretch->rest.begin);
    tally->was_suspended = tally->was_suspended || stretch->rest.rows > 0;
    stretch->rest = (Interlude){.rows = 0};
    if (row->kind == SOAK_ROW_READING)
        add_reading(finder, tally, row);
    else
        add_gap(tally, row->lasts);
    if (tally->soak.fault.text[0] == '\0')
        tally->soak.fault = row->fault;
    tally->soak.end = row->time + row->lasts;
}

static void follow(const SoakFinder *finder, Stretch *open, const SoakRow *row)
{
    const bool is_reading = row->kind == SOAK_ROW_READING;
    if (open->stage != STAGE_APPROACH && (row->kind == SOAK_ROW_FAULT || open->rest.rows > 0))
        open->stage = STAGE_SETTLED;
    if (is_reading && open->stage == STAGE_APPROACH)
        follow_approach(open, row, nearness(finder));
    if (is_reading && open->stage != STAGE_APPROACH && open->stage != STAGE_SETTLED)
        follow_entry(open, row, nearness(finder));
    add_row(finder, open, row);
}

void soak_take(SoakFinder *finder, const SoakRow *row)
{
    const Interlude alone = interlude_of(row);
    Stretch *open = &finder->window[WINDOW - 1];
    finder->modulates = finder->modulates || row->is_modulating;
    if (row->has_setpoint && (open->rows == 0 || row->setpoint != open->tally.soak.setpoint)) {
        move_on(finder);
        open->tally.soak =
            (Soak){.setpoint = row->setpoint, .start = row->time, .begin = row->time};
    }
    if (row->has_setpoint) {
        open->rows++;
        open->length = row->time + row->lasts - open->tally.soak.start;
    }
    /* A device that answers and has no setpoint is not controlling. */
    if (!row->has_setpoint &&
        (open->rows == 0 || open->rest.rows > 0 || row->kind == SOAK_ROW_READING))
        join(&open->rest, &alone);
    else
        follow(finder, open, row);
    join(&open->whole, &alone);
}

Soaks soak_finish(SoakFinder *finder)
{
    const Stretch last = finder->window[WINDOW - 1];
    for (size_t i = MIDDLE; i < WINDOW; i++)
        move_on(finder);
    if (last.rows > 0)
        end_interlude(finder, &last, NULL);
    const Soaks soaks = finder->soaks;
    free(finder);
    return soaks;
}

void soaks_free(Soaks *soaks)
{
    free(soaks->items);
    free(soaks->interludes);
}

Verdict soak_verdict(const Soak *soak)
{
    return soak->outcome == SOAK_PASSED      ? VERDICT_PASS
           : soak->outcome <= SOAK_SUSPENDED ? VERDICT_FAIL
                                             : VERDICT_NONE;
}
