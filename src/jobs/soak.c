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
    bool was_disturbed;
} Tally;

typedef enum {
    STAGE_APPROACH,
    STAGE_ENTERED, /* but only just, so noise may take it out again */
    STAGE_FELL_BACK,
    STAGE_REENTERED,
    STAGE_SETTLED,
} Stage;

/* Rows with one setpoint. */
typedef struct {
    Tally tally;
    Tally retry; /* from the last entry; it takes the other's place once the value has settled */
    Stage stage;
    bool is_from_above;
    size_t rows;   /* 0: there is no such stretch */
    Micros length; /* for which the setpoint was seen */
    /* Time that is the soak's only if its setpoint is seen again. */
    Micros pending;
    bool is_suspended;
} Stretch;

struct SoakFinder {
    Millionths tolerance;
    bool modulates;         /* its output is not just on or off */
    Stretch window[WINDOW]; /* the last is the open one */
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
    if (tally->was_disturbed)
        return SOAK_DISTURBED;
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

static void move_on(SoakFinder *finder)
{
    if (is_soak(finder->window))
        add_soak(finder, &finder->window[MIDDLE].tally);
    memmove(finder->window, finder->window + 1, (WINDOW - 1) * sizeof(Stretch));
    finder->window[WINDOW - 1] = (Stretch){.rows = 0};
}

static Tally tally_from(const Stretch *stretch, const SoakRow *row)
{
    return (Tally){.soak = {.setpoint = row->setpoint,
                            .is_reached = true,
                            .start = stretch->tally.soak.start,
                            .begin = row->time}};
}

/* The approach ends with the first reading that is near the setpoint, or on its other side. */
static void follow_approach(Stretch *stretch, const SoakRow *row, Millionths near)
{
    const Millionths off = row->actual - row->setpoint;
    const bool is_first = stretch->tally.soak.readings == 0;
    stretch->is_from_above = is_first ? off > 0 : stretch->is_from_above;
    if ((stretch->is_from_above ? off : -off) > near)
        return;
    stretch->tally = tally_from(stretch, row);
    stretch->stage = STAGE_ENTERED;
}

/* A slow approach flickers across the limit. That is forgiven only if the value then settles. */
static void follow_entry(Stretch *stretch, const SoakRow *row, Millionths near)
{
    const Millionths off = row->actual - row->setpoint;
    const Millionths to_go = stretch->is_from_above ? off : -off;
    if (to_go > near) {
        stretch->stage = to_go > 2 * near ? STAGE_SETTLED : STAGE_FELL_BACK;
        return;
    }
    if (stretch->stage == STAGE_FELL_BACK) {
        stretch->retry = tally_from(stretch, row);
        stretch->stage = STAGE_REENTERED;
    }
    const Tally *latest = stretch->stage == STAGE_REENTERED ? &stretch->retry : &stretch->tally;
    if (to_go > near / 2 && row->time - latest->soak.begin < SOAK_SETTLING_MINUTES * (60 * SECOND))
        return;
    if (stretch->stage == STAGE_REENTERED)
        stretch->tally = stretch->retry;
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

static void add_row(const SoakFinder *finder, const Stretch *stretch, Tally *tally,
                    const SoakRow *row)
{
    /* What came before a soak's first row was its approach. */
    const bool has_begun = row->time > tally->soak.begin;
    add_gap(tally, has_begun ? stretch->pending : 0);
    if (row->kind == SOAK_ROW_READING)
        add_reading(finder, tally, row);
    else
        add_gap(tally, row->lasts);
    tally->was_disturbed =
        tally->was_disturbed || row->kind == SOAK_ROW_FAULT || (has_begun && stretch->is_suspended);
    tally->soak.end = row->time + row->lasts;
}

void soak_take(SoakFinder *finder, const SoakRow *row)
{
    const Millionths near = finder->tolerance > 0 ? finder->tolerance : NEAR_ENOUGH;
    const bool is_reading = row->kind == SOAK_ROW_READING;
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
    } else if (open->rows == 0 || open->is_suspended || is_reading) {
        /* A device that answers and has no setpoint is not controlling. */
        open->is_suspended = true;
        open->pending += row->lasts + row->silence;
        return;
    }
    if (is_reading && open->stage == STAGE_APPROACH)
        follow_approach(open, row, near);
    if (is_reading && open->stage != STAGE_APPROACH && open->stage != STAGE_SETTLED)
        follow_entry(open, row, near);
    add_row(finder, open, &open->tally, row);
    if (open->stage == STAGE_REENTERED)
        add_row(finder, open, &open->retry, row);
    open->pending = row->silence;
    open->is_suspended = false;
}

Soaks soak_finish(SoakFinder *finder)
{
    for (size_t i = MIDDLE; i < WINDOW; i++)
        move_on(finder);
    const Soaks soaks = finder->soaks;
    free(finder);
    return soaks;
}

Verdict soak_verdict(const Soak *soak)
{
    return soak->outcome == SOAK_PASSED      ? VERDICT_PASS
           : soak->outcome <= SOAK_DISTURBED ? VERDICT_FAIL
                                             : VERDICT_NONE;
}
