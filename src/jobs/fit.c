/*
 * The model is run on the recorded output and compared with the recorded value. For each time
 * constant and dead time, the gain and the offset follow by least squares; those two are searched
 * for.
 */
#include "jobs/fit.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"

enum { POINT_LIMIT = 3000, LAG_TRIALS = 14, DELAY_TRIALS = 16, SEARCH_LIMIT = 250 };
static const double LEAST_QUALITY = 0.9;
/* Of the value's spread, what the model may miss besides the noise. */
static const double MOST_MISS = 0.12;

typedef struct {
    const Moment *samples;
    size_t count;
    double *areas; /* under the output, up to each sample */
    double output_before;
    double times[POINT_LIMIT];
    double values[POINT_LIMIT]; /* less their mean */
    size_t points;
    double squares;
    double noise;
    bool starts_moving; /* so a decay from the start is fitted too */
} Window;

typedef struct {
    double log_lag;
    double delay;
    double gain;
    double miss; /* the sum of squares */
} Trial;

/* A jump holds until its sample; anything smaller is taken to have changed evenly. */
static void add_areas(Window *window)
{
    const Moment *samples = window->samples;
    double lowest = INFINITY;
    double highest = -INFINITY;
    for (size_t i = 0; i < window->count; i++) {
        lowest = fmin(lowest, samples[i].values[CURVE_OUT]);
        highest = fmax(highest, samples[i].values[CURVE_OUT]);
    }
    window->areas = memory_new(window->count, sizeof(double));
    for (size_t i = 1; i < window->count; i++) {
        const double change = samples[i].values[CURVE_OUT] - samples[i - 1].values[CURVE_OUT];
        const double level = samples[i - 1].values[CURVE_OUT] - window->output_before +
                             (fabs(change) > (highest - lowest) / 4 ? 0 : change / 2);
        window->areas[i] = window->areas[i - 1] + level * (samples[i].time - samples[i - 1].time);
    }
}

static void open_window(Window *window, const Series *samples, const Response *response,
                        double after)
{
    const size_t step = series_find(samples, response->start);
    const size_t first =
        LESSER(series_find(samples, response->start - after / 3), GREATER(step, 1) - 1);
    free(window->areas);
    *window = (Window){samples->items + first,
                       GREATER(series_find(samples, response->start + after), step + 1) - first,
                       .output_before = 0};
    const size_t calm = LESSER(GREATER(step - first, 1), 30);
    for (size_t i = 0; i < calm; i++)
        window->output_before += window->samples[i].values[CURVE_OUT] / (double)calm;
    add_areas(window);
    const size_t group = window->count / POINT_LIMIT + 1;
    double mean = 0;
    window->points = window->count / group;
    window->noise = response->noise / sqrt((double)group);
    for (size_t i = 0; i < window->points * group; i++) {
        window->times[i / group] += window->samples[i].time / (double)group;
        window->values[i / group] += window->samples[i].values[CURVE_PV] / (double)group;
        mean += window->samples[i].values[CURVE_PV] / (double)(window->points * group);
    }
    for (size_t i = 0; i < window->points; i++) {
        window->values[i] -= mean;
        window->squares += window->values[i] * window->values[i];
    }
}

/* The place only moves forwards. */
static double area_until(const Window *window, double time, size_t *place)
{
    while (*place + 2 < window->count && window->samples[*place + 1].time <= time)
        ++*place;
    const double start = window->samples[*place].time;
    const double width = window->samples[*place + 1].time - start;
    const double share = width > 0 ? fmax(time - start, 0) / width : 0;
    return window->areas[*place] + share * (window->areas[*place + 1] - window->areas[*place]);
}

static Trial try_model(const Window *window, double log_lag, double delay)
{
    const double lag = exp(log_lag);
    const double count = (double)window->points;
    /* x is the lagging output, d the decay from the start, y the value. */
    struct {
        double x, d, xx, xd, dd, xy, dy;
    } sum = {0};
    size_t place = 0;
    double area = area_until(window, window->times[0] - delay, &place);
    double x = 0;
    double d = 1;
    for (size_t i = 0; i < window->points; i++) {
        const double span = i > 0 ? window->times[i] - window->times[i - 1] : 0;
        if (span > 0) {
            const double next = area_until(window, window->times[i] - delay, &place);
            const double kept = exp(-span / lag);
            x = x * kept + (next - area) / span * (1 - kept);
            d = d > 1e-30 ? d * kept : 0;
            area = next;
        }
        sum.x += x;
        sum.d += d;
        sum.xx += x * x;
        sum.xd += x * d;
        sum.dd += d * d;
        sum.xy += x * window->values[i];
        sum.dy += d * window->values[i];
    }
    double xx = sum.xx - sum.x * sum.x / count;
    double xy = sum.xy;
    double miss = window->squares;
    const double dd = sum.dd - sum.d * sum.d / count;
    if (window->starts_moving && dd > 1e-12) {
        const double xd = sum.xd - sum.x * sum.d / count;
        xx -= xd * xd / dd;
        xy -= xd * sum.dy / dd;
        miss -= sum.dy * sum.dy / dd;
    }
    const double gain = xx > 1e-12 ? xy / xx : 0;
    return (Trial){log_lag, delay, gain, fmax(miss - gain * xy, 0)};
}

/* The best time constant near that one, for the two trade against each other along a narrow valley.
 */
static Trial best_lag(const Window *window, Trial best, double stride, double longest)
{
    for (int tried = 0; stride > 2e-3 && tried < SEARCH_LIMIT; tried++) {
        const Trial up = try_model(window, fmin(best.log_lag + stride, longest), best.delay);
        const Trial other =
            up.miss < best.miss ? up : try_model(window, best.log_lag - stride, best.delay);
        if (other.miss < best.miss * (1 - 1e-9))
            best = other;
        else
            stride /= 3;
    }
    return best;
}

static Trial search(const Window *window, double interval, double longest_delay)
{
    const double shortest = log(interval / 2);
    const double longest =
        log(20 * (window->times[window->points - 1] - window->times[0] + interval));
    const double stride = (longest - shortest) / LAG_TRIALS;
    Trial best = {.miss = INFINITY};
    for (int d = 0; d <= DELAY_TRIALS; d++) {
        Trial own = {.miss = INFINITY};
        for (int l = 0; l <= LAG_TRIALS; l++) {
            const Trial trial = try_model(window, shortest + l * stride,
                                          longest_delay * pow((double)d / DELAY_TRIALS, 2));
            own = trial.miss < own.miss ? trial : own;
        }
        own = best_lag(window, own, stride / 2, longest);
        best = own.miss < best.miss ? own : best;
    }
    double shift = longest_delay / DELAY_TRIALS;
    for (int tried = 0; shift > fmax(interval, best.delay) / 200 && tried < SEARCH_LIMIT; tried++) {
        const Trial later =
            best_lag(window, try_model(window, best.log_lag, best.delay + shift), 0.05, longest);
        const Trial other =
            later.miss < best.miss
                ? later
                : best_lag(window, try_model(window, best.log_lag, fmax(best.delay - shift, 0)),
                           0.05, longest);
        if (other.miss < best.miss * (1 - 1e-9))
            best = other;
        else
            shift /= 2;
    }
    return best;
}

/* A loop that was at rest tells its gain best, so a moving start is believed only where it explains
 * much. */
static Trial fit_window(Window *window, const Response *response)
{
    const double longest_delay = isnan(response->half_time)
                                     ? response->duration / 3
                                     : response->half_time + response->interval;
    const Trial resting = search(window, response->interval, longest_delay);
    window->starts_moving = true;
    const Trial moving = search(window, response->interval, longest_delay);
    return moving.miss < 0.7 * resting.miss ? moving : resting;
}

static Status judge(const Window *window, Trial trial, const ProcessModel *model, double recorded,
                    Error *error)
{
    const double count = (double)window->points;
    const double miss = sqrt(fmax(trial.miss / count - window->noise * window->noise, 0) /
                             (window->squares / count));
    if (!(model->quality >= LEAST_QUALITY) || miss > MOST_MISS)
        return FAIL(error, STATUS_INVALID,
                    "poor fit: a model explains only %.0f%% of the curve; repeat with a larger "
                    "step and no disturbance",
                    100 * fmax(model->quality, 0));
    if (model->gain <= 0)
        return FAIL(error, STATUS_INVALID,
                    "poor fit: the value falls as the output rises, so this is no heating loop");
    if (model->time_constant + model->dead_time > recorded)
        return FAIL(error, STATUS_INVALID,
                    "poor fit: the record ends %.0f s after the step, too soon to tell the gain; "
                    "record for longer",
                    recorded);
    return STATUS_OK;
}

Status fit_model(const Series *samples, const Response *response, ProcessModel *model, Error *error)
{
    const double recorded = samples->items[samples->count - 1].time - response->start;
    /* Hours at rest after it would only dilute the step. */
    double after = fmax(isnan(response->half_time) ? recorded : 20 * response->half_time,
                        100 * response->interval);
    Window *window = memory_new(1, sizeof *window);
    open_window(window, samples, response, after);
    Trial trial = fit_window(window, response);
    if (after < recorded && after < 4 * exp(trial.log_lag)) {
        open_window(window, samples, response, 6 * exp(trial.log_lag));
        trial = fit_window(window, response);
    }
    *model = (ProcessModel){trial.gain, exp(trial.log_lag), trial.delay,
                            window->squares > 0 ? 1 - trial.miss / window->squares : 0};
    const Status status = judge(window, trial, model, recorded, error);
    free(window->areas);
    free(window);
    return status;
}
