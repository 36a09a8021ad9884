#include "jobs/log_summary.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "table/unit.h"

/* Whether a pause is a gap is told by the pauses on either side of it. */
enum { AROUND = 4, RING = 2 * AROUND + 2, TOLERANCE_PLACES = 3, LARGEST_TOLERANCE = 1000 };
static const Micros ALWAYS_IN_TIME = 5 * SECOND;
static const double LONGEST_LOG = 1e10; /* seconds */

/* What a row of ours says where the line failed, and not the plant. */
static const char *const GAP_STATES[] = {"no reply",   "bad reply", "port gone",
                                         "not polled", "no table",  "stale"};

typedef struct {
    SoakRow row;
    double values[CURVE_COUNT];
} Waiting;

typedef struct {
    SoakFinder *finder;
    Waiting ring[RING];
    size_t taken;
    size_t passed;
    Micros read_until;
} Queue;

typedef struct {
    const SummaryRequest *request;
    LogSummary *summary;
    Queue *queues; /* one for each channel */
} Summing;

/* The third longest nearby: a change of the interval makes no gap, and two gaps hide no third. */
static Micros usual_pause(const Queue *queue)
{
    Micros longest[3] = {0};
    const size_t first = queue->passed > AROUND ? queue->passed - AROUND : 0;
    for (size_t i = first; i + 1 < queue->taken; i++) {
        Micros pause = queue->ring[(i + 1) % RING].row.time - queue->ring[i % RING].row.time;
        for (size_t rank = 0; rank < COUNT_OF(longest); rank++) {
            const Micros lesser = LESSER(pause, longest[rank]);
            longest[rank] = GREATER(pause, longest[rank]);
            pause = lesser;
        }
    }
    return longest[2] > 0 ? longest[2] : longest[1] > 0 ? longest[1] : longest[0];
}

/* A time without rows counts as rows of "no reply" do. */
static void pass_silence(Queue *queue, ChannelSummary *channel, Micros from, Micros until)
{
    envelope_add_gap(&channel->envelope, from, until);
    channel->longest_gap = GREATER(channel->longest_gap, until - queue->read_until);
    soak_take(queue->finder, &(SoakRow){.kind = SOAK_ROW_GAP, .time = from, .lasts = until - from});
}

static bool is_silence(const Queue *queue, Micros pause)
{
    return pause > ALWAYS_IN_TIME && (pause > SUMMARY_PAUSE_MINUTES * (60 * SECOND) ||
                                      pause > SUMMARY_PAUSE_FACTOR * usual_pause(queue));
}

/* A channel's rows may begin later than the log, and stop before its `end`. */
static void pass_on(Queue *queue, ChannelSummary *channel, Micros end)
{
    Waiting *own = &queue->ring[queue->passed % RING];
    SoakRow *row = &own->row;
    const bool is_last = queue->passed + 1 == queue->taken;
    const Micros next = is_last ? end : queue->ring[(queue->passed + 1) % RING].row.time;
    const bool falls_silent = is_silence(queue, next - row->time);
    if (queue->passed == 0 && is_silence(queue, row->time))
        pass_silence(queue, channel, 0, row->time);
    else if (queue->passed == 0)
        queue->read_until = row->time;
    row->lasts = falls_silent || is_last ? 0 : next - row->time;
    envelope_add(&channel->envelope, row->time, own->values);
    if (row->kind == SOAK_ROW_GAP)
        envelope_add_gap(&channel->envelope, row->time, row->time + row->lasts);
    if (row->kind == SOAK_ROW_READING)
        queue->read_until = row->time + row->lasts;
    channel->longest_gap =
        GREATER(channel->longest_gap, row->time + row->lasts - queue->read_until);
    soak_take(queue->finder, row);
    if (falls_silent)
        pass_silence(queue, channel, row->time, next);
    queue->passed++;
}

static void add_channel(Summing *summing)
{
    const SummaryRequest *request = summing->request;
    LogSummary *summary = summing->summary;
    const LoggedChannel *logged = &summary->logged.items[summary->count];
    ChannelSummary *channel = memory_new(1, sizeof *channel);
    channel->device = logged->device;
    channel->channel = logged->channel;
    text_copy(channel->unit.text, sizeof channel->unit.text, summary->logged.degrees);
    if (channel->unit.text[0] == '\0')
        channel->unit = request->unit_of(request->context, logged->device.text, logged->channel);
    channel->tolerance = decimal_count_down(request->tolerance, (Decimal){1, DECIMAL_MAX_PLACES});
    if (strcmp(channel->unit.text, "°F") == 0)
        channel->tolerance = channel->tolerance * 9 / 5;
    summing->queues = memory_extend(summing->queues, summary->count, sizeof(Queue));
    summing->queues[summary->count] = (Queue){.finder = soak_finder_new(channel->tolerance)};
    summary->items = memory_extend(summary->items, summary->count, sizeof(ChannelSummary *));
    summary->items[summary->count++] = channel;
}

static void end_channels(Summing *summing)
{
    for (size_t i = 0; i < summing->summary->count; i++) {
        ChannelSummary *channel = summing->summary->items[i];
        Queue *queue = &summing->queues[i];
        while (queue->passed < queue->taken)
            pass_on(queue, channel, summing->summary->length);
        channel->soaks = soak_finish(queue->finder);
    }
    free(summing->queues);
    summing->queues = NULL;
}

static void drop_channels(LogSummary *summary)
{
    for (size_t i = 0; i < summary->count; i++) {
        soaks_free(&summary->items[i]->soaks);
        free(summary->items[i]);
    }
    free(summary->items);
    *summary = (LogSummary){.logged = summary->logged};
}

static SoakRowKind kind_of(const LogSample *sample)
{
    if (sample->state[0] == '\0' || text_equal(sample->state, "ok"))
        return isnan(sample->values[CURVE_PV]) ? SOAK_ROW_GAP : SOAK_ROW_READING;
    return text_find(sample->state, GAP_STATES, COUNT_OF(GAP_STATES)) >= 0 ? SOAK_ROW_GAP
                                                                           : SOAK_ROW_FAULT;
}

static Millionths exactly(double value, ChannelSummary *channel)
{
    static const Millionths steps[] = {MILLION, 100000, 10000, 1000, 100, 10, 1};
    const Millionths exact = isnan(value) ? 0 : llround(value * (double)MILLION);
    while (exact % steps[channel->places] != 0)
        channel->places++;
    return exact;
}

static Waiting row_of(const LogSample *sample, Micros earliest, ChannelSummary *channel)
{
    const Micros time = llround(fmin(fmax(sample->time, 0), LONGEST_LOG) * 1000) * MILLISECOND;
    Waiting own = {.row = {.kind = kind_of(sample), .time = GREATER(time, earliest)}};
    memcpy(own.values, sample->values, sizeof own.values);
    if (own.row.kind != SOAK_ROW_READING)
        own.values[CURVE_PV] = NAN;
    if (own.row.kind == SOAK_ROW_FAULT)
        text_copy(own.row.fault.text, sizeof own.row.fault.text, sample->state);
    own.row.actual = exactly(own.values[CURVE_PV], channel);
    own.row.setpoint = exactly(own.values[CURVE_SP], channel);
    own.row.has_setpoint = !isnan(own.values[CURVE_SP]);
    own.row.is_idle = own.values[CURVE_OUT] == 0;
    own.row.is_modulating = fabs(own.values[CURVE_OUT]) > 1 && fabs(own.values[CURVE_OUT]) < 100;
    return own;
}

static void take(void *context, const LogSample *sample)
{
    Summing *summing = context;
    LogSummary *summary = summing->summary;
    if (sample->is_first) {
        end_channels(summing);
        drop_channels(summary);
    }
    if (sample->place == summary->count)
        add_channel(summing);
    ChannelSummary *channel = summary->items[sample->place];
    Queue *queue = &summing->queues[sample->place];
    const Micros earliest = queue->taken > 0 ? queue->ring[(queue->taken - 1) % RING].row.time : 0;
    const Waiting own = row_of(sample, earliest, channel);
    queue->ring[queue->taken++ % RING] = own;
    if (queue->taken - queue->passed > AROUND + 1)
        pass_on(queue, channel, summary->length);
    if (sample->label[0] != '\0' && strcmp(sample->label, channel->label.text) != 0)
        text_copy(channel->label.text, sizeof channel->label.text, sample->label);
    summary->rows++;
    summary->length = GREATER(summary->length, own.row.time);
}

Status log_summarise(const SummaryRequest *request, LogSummary *summary, Error *error)
{
    Summing summing = {.request = request, .summary = summary};
    const LogSelection selection = {.size = request->size, .take = take, .context = &summing};
    *summary = (LogSummary){.count = 0};
    const Status status =
        log_read(request->path, request->format, &selection, &summary->logged, error);
    end_channels(&summing);
    return status;
}

void log_summary_free(LogSummary *summary)
{
    drop_channels(summary);
    log_free(&summary->logged);
}

TimeText log_summary_time(const LogSummary *log, Micros time, bool with_date)
{
    const time_t whole = (time_t)floor(log->logged.start + (double)time / (double)SECOND + 1e-4);
    TimeText out = {""};
    struct tm parts;
    if (!log->logged.has_date)
        text_format(out.text, sizeof out.text, "%02lld:%02d:%02d", (long long)whole / 3600,
                    (int)(whole / 60 % 60), (int)(whole % 60));
    else if (gmtime_r(&whole, &parts) != NULL)
        strftime(out.text, sizeof out.text, with_date ? "%Y-%m-%d %H:%M:%S" : "%H:%M:%S", &parts);
    return out;
}

Status log_parse_tolerance(const char *text, Decimal *tolerance, Error *error)
{
    const char *unit = text + unit_start(text);
    return unit_parse_number(text, tolerance) && (unit[0] == '\0' || text_equal(unit, "K")) &&
                   tolerance->units > 0 && tolerance->places <= TOLERANCE_PLACES &&
                   decimal_compare(*tolerance, (Decimal){LARGEST_TOLERANCE, 0}) <= 0
               ? STATUS_OK
               : FAIL(error, STATUS_INVALID,
                      "\"%s\" is no tolerance; give the kelvins on either side of the setpoint, "
                      "such as 2 or 0.5",
                      text);
}
