#include "jobs/response.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

enum { FEWEST_AFTER = 15, BEFORE = 30, RAMP_PAUSE = 5, LONGEST_BRIDGE = 20 };
static const double BAND = 0.05;
static const double SMALLEST_OUTPUT_STEP = 0.5;

static int by_size(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* Sorts them. */
static double quantile(double *values, size_t count, double share)
{
    qsort(values, count, sizeof *values, by_size);
    return values[(size_t)((double)(count - 1) * share)];
}

static double value_at(const Series *series, size_t i, Curve curve)
{
    return series->items[i].values[curve];
}

static double mean(const Series *series, size_t first, size_t end, Curve curve)
{
    double sum = 0;
    for (size_t i = first; i < end; i++)
        sum += value_at(series, i, curve);
    return sum / (double)(end - first);
}

/* Returns the usual change of the output. */
static double measure_noise(const Series *samples, Response *response)
{
    const size_t count = samples->count - 2;
    double *room = memory_new(count, sizeof *room);
    double squares = 0;
    for (size_t i = 0; i < count; i++)
        room[i] = samples->items[i + 1].time - samples->items[i].time;
    response->interval = fmax(quantile(room, count, 0.75), 1e-3);
    for (size_t i = 0; i < count; i++)
        squares += pow(value_at(samples, i, CURVE_PV) - 2 * value_at(samples, i + 1, CURVE_PV) +
                           value_at(samples, i + 2, CURVE_PV),
                       2);
    response->noise = sqrt(squares / 6 / (double)count);
    for (size_t i = 0; i < count; i++)
        room[i] = fabs(value_at(samples, i + 1, CURVE_OUT) - value_at(samples, i, CURVE_OUT));
    const double usual = quantile(room, count, 0.9);
    free(room);
    return usual;
}

typedef struct {
    size_t first; /* the first sample after it has begun */
    size_t next;  /* likewise of the next step, or the count */
    double size;
} Jump;

/* A ramp counts as one step. Of two that are equal, the one with more time after it wins. */
static Jump largest_jump(const Series *samples, Curve curve, double least)
{
    Jump best = {0};
    Jump run = {0};
    size_t moved = 0;
    for (size_t i = 1; i <= samples->count; i++) {
        const double change = i < samples->count
                                  ? value_at(samples, i, curve) - value_at(samples, i - 1, curve)
                                  : INFINITY;
        if (!(fabs(change) > least))
            continue;
        if (i < samples->count && run.size * change > 0 && i - moved <= RAMP_PAUSE) {
            run.size += change;
        } else {
            run.next = i;
            const double excess = fabs(run.size) - fabs(best.size);
            if (run.first > 0 && i - run.first >= FEWEST_AFTER &&
                (excess > 1e-3 || (excess > -1e-3 && i - run.first > best.next - best.first)))
                best = run;
            run = (Jump){i, 0, change};
        }
        moved = i;
    }
    return best;
}

/* Leaves only the samples that no long gap parts from the step. */
static void keep_stretch(Series *samples, Jump *jump, double interval)
{
    size_t first = jump->first;
    size_t end = jump->first + 1;
    while (first > 0 &&
           samples->items[first].time - samples->items[first - 1].time < LONGEST_BRIDGE * interval)
        first--;
    while (end < samples->count &&
           samples->items[end].time - samples->items[end - 1].time < LONGEST_BRIDGE * interval)
        end++;
    memmove(samples->items, samples->items + first, (end - first) * sizeof(Moment));
    samples->count = end - first;
    jump->next = LESSER(jump->next, end) - first;
    jump->first -= first;
}

void response_measure(const Series *samples, Response *response)
{
    const size_t first = series_find(samples, response->start);
    const size_t end = series_find(samples, response->start + response->duration + 1e-6);
    const double size = response->to - response->from;
    /* Enough neighbours to bring the noise below 1% of the step. */
    const size_t reach = (size_t)fmin(pow(response->noise / (0.01 * fabs(size)), 2) / 2,
                                      fmin((double)(end - first) / 100, 50));
    double tenth = NAN;
    response->overshoot = 0;
    response->rise_time = response->half_time = response->settling_time = NAN;
    for (size_t i = first; i < end; i++) {
        const double share =
            (mean(samples, i - LESSER(i, reach), LESSER(i + reach + 1, end), CURVE_PV) -
             response->from) /
            size;
        const double time = samples->items[i].time - response->start;
        response->overshoot = fmax(response->overshoot, 100 * (share - 1));
        tenth = isnan(tenth) && share >= 0.1 ? time : tenth;
        if (isnan(response->half_time) && share >= 0.5)
            response->half_time = time;
        if (isnan(response->rise_time) && share >= 0.9)
            response->rise_time = time - tenth;
        response->settling_time = fabs(share - 1) > BAND           ? NAN
                                  : isnan(response->settling_time) ? time
                                                                   : response->settling_time;
    }
    /* One that swings on may be passing through just as the record ends. */
    if (response->settling_time > 0.9 * response->duration)
        response->settling_time = NAN;
}

Status response_find(const Series *series, Series *samples, Response *response, Error *error)
{
    *samples = (Series){0};
    *response = (Response){0};
    for (size_t i = 0; i < series->count; i++)
        if (!isnan(value_at(series, i, CURVE_PV)) && !isnan(value_at(series, i, CURVE_OUT)))
            series_add(samples, series->items[i]);
    if (samples->count <= FEWEST_AFTER)
        return FAIL(error, STATUS_INVALID,
                    "there is no step in the data: only %zu samples have both an actual value and "
                    "an output",
                    samples->count);
    const double usual = measure_noise(samples, response);
    Jump jump = largest_jump(samples, CURVE_SP, 0);
    response->is_of_setpoint = jump.first > 0;
    if (!response->is_of_setpoint)
        jump = largest_jump(samples, CURVE_OUT, fmax(SMALLEST_OUTPUT_STEP, 6 * usual));
    if (jump.first > 0)
        keep_stretch(samples, &jump, response->interval);
    if (jump.first == 0 || jump.next - jump.first < FEWEST_AFTER)
        return FAIL(error, STATUS_INVALID,
                    "there is no step in the data; record a steady loop, change the setpoint, and "
                    "record until it has settled");
    const size_t before = jump.first - LESSER(jump.first, BEFORE);
    response->start = samples->items[jump.first].time;
    response->duration = samples->items[jump.next - 1].time - response->start;
    response->from = mean(samples, before, jump.first, CURVE_PV);
    response->output = mean(samples, before, jump.first, CURVE_OUT);
    response->to =
        response->is_of_setpoint
            ? value_at(samples, jump.first - 1, CURVE_SP) + jump.size
            : mean(samples, jump.next - (jump.next - jump.first) / 10, jump.next, CURVE_PV);
    if (!(fabs(response->to - response->from) > 3 * response->noise))
        return FAIL(
            error, STATUS_INVALID,
            "there is no step in the data that stands out from the noise; make a larger one");
    response_measure(samples, response);
    return STATUS_OK;
}
