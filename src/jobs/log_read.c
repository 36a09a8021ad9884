#include "jobs/log_read.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "base/text.h"
#include "base/text_lines.h"
#include "jobs/backup.h"
#include "jobs/cells.h"
#include "jobs/log_clock.h"
#include "tuning/samples.h"

enum { CHANNEL_COUNT_LIMIT = 4096, SAMPLE_LIMIT = 1 << 25, HEADING_WITHIN = 52, SILENT_ROWS = 10 };

/* Of a plain number that is taken for seconds. */
static const double SHORTEST_INTERVAL = 0.09;
static const double LONGEST_INTERVAL = 61;

typedef struct {
    const char *path;
    const LogFormat *format;
    const LogSelection *selection;
    Logged *logged;

    Arena arena;
    char *top[HEADING_WITHIN]; /* the first lines wait until the layout is known */
    size_t top_count;
    bool has_layout;
    LogLayout layout;
    size_t needed; /* cells */

    LogClock clock;
    char decimal_mark;
    bool alarmed[CHANNEL_COUNT_LIMIT];
    size_t last_channel;
    size_t kept_end; /* of the channels */
    size_t samples;
    size_t bytes;
    size_t first_rows; /* of the first channel, where no series is kept */
    double first_span;
} Sheet;

static LoggedChannel *channel_of(Sheet *sheet, const char *device, int64_t number)
{
    Logged *logged = sheet->logged;
    /* Rows come round in the same order, so the search starts after the last. */
    for (size_t tried = 0; tried < logged->count; tried++) {
        sheet->last_channel = (sheet->last_channel + 1) % logged->count;
        LoggedChannel *channel = &logged->items[sheet->last_channel];
        if (channel->channel == number && text_equal(channel->device.text, device))
            return channel;
    }
    if (logged->count == CHANNEL_COUNT_LIMIT)
        return NULL;
    logged->items = memory_extend(logged->items, logged->count, sizeof(LoggedChannel));
    sheet->last_channel = logged->count++;
    LoggedChannel *channel = &logged->items[sheet->last_channel];
    channel->channel = number;
    text_copy(channel->device.text, sizeof channel->device.text, device);
    return channel;
}

static void make_room(Sheet *sheet)
{
    Logged *logged = sheet->logged;
    const size_t last = LESSER(sheet->kept_end, logged->count) - 1;
    if (sheet->selection->room == 0 || sheet->samples <= sheet->selection->room ||
        last <= sheet->selection->skipped)
        return;
    sheet->samples -= logged->items[last].series.count;
    free(logged->items[last].series.items);
    logged->items[last].series = (Series){0};
    sheet->kept_end = last;
}

static void add_moment(Sheet *sheet, Series *series, Moment moment, bool is_alarmed)
{
    const size_t count = series->count;
    moment.time = fmax(moment.time, count > 0 ? series->items[count - 1].time : 0);
    moment.marks = is_alarmed && !sheet->alarmed[sheet->last_channel] ? MARK_ALARM : 0;
    sheet->alarmed[sheet->last_channel] = is_alarmed;
    /* Where the log was stopped and started again. */
    const Moment *before = count > 2 ? &series->items[count - 1] : NULL;
    if (before != NULL &&
        moment.time - before->time > SILENT_ROWS * fmax((before->time - before[-2].time) / 2, 1))
        series_add(series, (Moment){(moment.time + before->time) / 2, {NAN, NAN, NAN}, 0});
    series_add(series, moment);
    sheet->samples += series->count - count;
    make_room(sheet);
}

static bool is_own(const LogLayout *layout)
{
    return layout->places[COLUMN_DEVICE] >= 0 && layout->places[COLUMN_STATE] >= 0;
}

static void hand_on(Sheet *sheet, char **cells, const Moment *moment)
{
    char *label = cells[COLUMN_LABEL];
    text_disarm(label);
    /* The apostrophe only keeps a spreadsheet from taking it for a formula. */
    label += label[0] == '\'' && label[1] != '\0' && strchr("=+-@", label[1]) != NULL;
    LogSample sample = {.is_first = sheet->clock.rows == 1,
                        .place = sheet->last_channel,
                        .time = moment->time,
                        .state = is_own(&sheet->layout) ? cells[COLUMN_STATE] : "",
                        .label = label};
    /* A float has too few digits to tell whether a value lies on a limit or just beyond it. */
    for (Curve curve = CURVE_PV; curve < CURVE_COUNT; curve++)
        sample.values[curve] =
            isnan(moment->values[curve]) || strpbrk(cells[curve], "0123456789") == NULL
                ? moment->values[curve]
                : strtod(cells[curve], NULL);
    if (sample.place == 0) {
        sheet->first_rows++;
        sheet->first_span = sample.time;
    }
    sheet->selection->take(sheet->selection->context, &sample);
}

static Status take_cells(Sheet *sheet, char **cells, Error *error)
{
    const LogSelection *selection = sheet->selection;
    float number = 0;
    Status status = cell_number(cells[COLUMN_CHANNEL], &sheet->decimal_mark, &number, error);
    const int64_t own = isnan(number) ? 1 : (int64_t)number;
    text_disarm(cells[COLUMN_DEVICE]);
    if (status != STATUS_OK || (selection->channel != 0 && own != selection->channel) ||
        (selection->device != NULL && cells[COLUMN_DEVICE][0] != '\0' &&
         !text_equal(selection->device, cells[COLUMN_DEVICE])))
        return status;
    LoggedChannel *channel = channel_of(sheet, cells[COLUMN_DEVICE], own);
    if (channel == NULL || sheet->samples >= SAMPLE_LIMIT)
        return FAIL(error, STATUS_INVALID, "there are more than %d channels or %d samples",
                    CHANNEL_COUNT_LIMIT, SAMPLE_LIMIT);
    if (sheet->last_channel < selection->skipped || sheet->last_channel >= sheet->kept_end)
        return STATUS_OK;
    Moment moment = {0};
    status = log_clock_take(&sheet->clock, cells[COLUMN_TIME], &moment.time, error);
    for (Curve curve = CURVE_PV; status == STATUS_OK && curve < CURVE_COUNT; curve++)
        status = cell_number(cells[curve], &sheet->decimal_mark, &moment.values[curve], error);
    if (status == STATUS_OK && selection->take != NULL)
        hand_on(sheet, cells, &moment);
    else if (status == STATUS_OK)
        add_moment(sheet, &channel->series, moment, cells[COLUMN_ALARMS][0] != '\0');
    return status;
}

/* Half of "ok" would be taken for a fault. */
static bool may_lack_state(const Sheet *sheet, size_t cells)
{
    const int *places = sheet->layout.places;
    return sheet->selection->take != NULL && places[COLUMN_ALARMS] > places[COLUMN_STATE] &&
           cells <= (size_t)places[COLUMN_ALARMS];
}

static Status take_row(Sheet *sheet, TextLine line, Error *error)
{
    const LogLayout *layout = &sheet->layout;
    if (line.text[0] == '#')
        return STATUS_OK;
    char *split[CELL_LIMIT];
    char nothing[] = "";
    char *cells[COLUMN_COUNT];
    const size_t count = cells_split(line.text, layout->separator, split);
    for (Column column = COLUMN_PV; column < COLUMN_COUNT; column++)
        cells[column] = layout->places[column] >= 0 && (size_t)layout->places[column] < count
                            ? split[layout->places[column]]
                            : nothing;
    /* Blank rows, the headings of joined logs, and a last row that was cut off. */
    if ((cell_is_missing(cells[COLUMN_TIME]) && cell_is_missing(cells[COLUMN_PV])) ||
        text_equal(cells[COLUMN_TIME], layout->time_heading) ||
        (line.is_last && (count < sheet->needed || may_lack_state(sheet, count))))
        return STATUS_OK;
    if (count < sheet->needed)
        error_format(error, "this row has too few cells");
    else if (take_cells(sheet, cells, error) == STATUS_OK)
        return STATUS_OK;
    return FAIL(error, STATUS_INVALID, "%s:%u: %s", sheet->path, line.number, error->text);
}

static Status take_top(Sheet *sheet, bool is_whole, Error *error)
{
    const LogLayout *layout = &sheet->layout;
    Status status =
        layout_find(sheet->top, sheet->top_count, sheet->format->columns, &sheet->layout, error);
    if (status == STATUS_OK && sheet->selection->needs_output)
        status = layout_require(layout, COLUMN_OUT, error);
    if (status != STATUS_OK)
        return FAIL(error, status, "%s: %s", sheet->path, error->text);
    sheet->has_layout = true;
    sheet->logged->degrees = heading_degrees(layout->units[COLUMN_PV].text);
    for (Column column = COLUMN_PV; column < COLUMN_ALARMS; column++)
        sheet->needed = GREATER(sheet->needed, (size_t)(layout->places[column] + 1));
    sheet->clock.unit = sheet->format->time_unit > 0
                            ? sheet->format->time_unit
                            : heading_seconds(layout->units[COLUMN_TIME].text);
    for (size_t i = layout->first_row; status == STATUS_OK && i < sheet->top_count; i++)
        status = take_row(
            sheet,
            (TextLine){sheet->top[i], (uint32_t)i + 1, is_whole && i + 1 == sheet->top_count},
            error);
    return status;
}

static Status take_line(void *context, TextLine line, Error *error)
{
    Sheet *sheet = context;
    const size_t size = sheet->selection->size > 0 ? sheet->selection->size : SIZE_MAX;
    if (sheet->bytes > size)
        return STATUS_OK;
    sheet->bytes += strlen(line.text) + 1;
    if (sheet->bytes > size) {
        line.text[0] = '\0';
        line.is_last = true;
    }
    if (sheet->has_layout)
        return take_row(sheet, line, error);
    sheet->top[sheet->top_count++] = arena_text(&sheet->arena, line.text);
    return line.is_last || sheet->top_count == HEADING_WITHIN ? take_top(sheet, line.is_last, error)
                                                              : STATUS_OK;
}

static Status check_interval(const Sheet *sheet, Error *error)
{
    Logged *logged = sheet->logged;
    const Series *series = &logged->items[0].series;
    logged->assumes_seconds = sheet->clock.unit_is_assumed;
    if (!logged->assumes_seconds)
        return STATUS_OK;
    const char *unit = sheet->layout.units[COLUMN_TIME].text;
    if (unit[0] != '\0')
        return FAIL(error, STATUS_INVALID,
                    "the time's unit \"%s\" is not known; give --time-unit ms, s, min or h, or the "
                    "seconds of one count",
                    unit);
    text_join(logged->assumed.text, sizeof logged->assumed.text, "; ",
              _("the time is taken to be in seconds"));
    const double interval = series->count > 2 ? samples_grain(series).interval
                            : sheet->first_rows > 2
                                ? sheet->first_span / (double)(sheet->first_rows - 1)
                                : 1;
    if (interval >= SHORTEST_INTERVAL && interval <= LONGEST_INTERVAL)
        return STATUS_OK;
    return FAIL(
        error, STATUS_INVALID,
        "the time has no unit, and a sample every %.3g s is not plausible; give --time-unit "
        "ms, s, min or h, or a heading such as \"time (min)\"",
        interval);
}

/* To percent. Our own logs have a device, and need no check. */
static Status scale_output(const Sheet *sheet, Error *error)
{
    Logged *logged = sheet->logged;
    const char *unit = sheet->layout.units[COLUMN_OUT].text;
    const double scale = sheet->format->full_scale;
    double largest = 0;
    for (LoggedChannel *channel = logged->items; channel < logged->items + logged->count;
         channel++) {
        for (size_t i = 0; i < channel->series.count; i++) {
            float *output = &channel->series.items[i].values[CURVE_OUT];
            largest = fmax(largest, fabsf(*output));
            *output = scale > 0 ? (float)(100 / scale * *output) : *output;
        }
    }
    if (largest == 0 || (scale == 0 && sheet->layout.places[COLUMN_DEVICE] >= 0))
        return STATUS_OK;
    const bool is_percent = scale > 0 || strcmp(unit, "%") == 0;
    if (largest > 1.005 * (scale > 0 ? scale : 100) || (!is_percent && unit[0] != '\0') ||
        (scale == 0 && largest <= 1))
        return FAIL(error, STATUS_INVALID,
                    "the output reaches %g%s%s; give --full-scale with its value at full power, "
                    "such as 1, 100 or 255",
                    largest, unit[0] != '\0' ? " " : "", unit);
    if (!is_percent)
        text_join(logged->assumed.text, sizeof logged->assumed.text, "; ",
                  _("the output is taken to be in percent"));
    return STATUS_OK;
}

static Status finish(Sheet *sheet, Error *error)
{
    Logged *logged = sheet->logged;
    const size_t end = LESSER(sheet->kept_end, logged->count);
    if (end <= sheet->selection->skipped)
        return sheet->selection->device != NULL || sheet->selection->channel != 0
                   ? FAIL(error, STATUS_INVALID, "it has no such device or channel")
                   : FAIL(error, STATUS_INVALID, "it has no rows");
    logged->has_more = end < logged->count;
    logged->count = end - sheet->selection->skipped;
    memmove(logged->items, logged->items + sheet->selection->skipped,
            logged->count * sizeof *logged->items);
    const Stamp *first = &sheet->clock.first;
    logged->has_date = first->kind == STAMP_DATED;
    logged->start = logged->has_date ? first->readings[isnan(sheet->clock.reach[0])] + first->offset
                                     : first->time_of_day;
    logged->offset = first->offset;
    logged->is_own = is_own(&sheet->layout);
    if (fabs(sheet->clock.reach[0] - sheet->clock.reach[1]) > 1)
        return FAIL(error, STATUS_INVALID,
                    "its dates are ambiguous, for the day or the month may come first; save "
                    "them as 2026-12-20 09:30:00");
    text_copy(logged->assumed.text, sizeof logged->assumed.text, sheet->layout.chosen);
    const Status status = check_interval(sheet, error);
    return status == STATUS_OK ? scale_output(sheet, error) : status;
}

Status log_read(const char *path, const LogFormat *format, const LogSelection *selection,
                Logged *logged, Error *error)
{
    Sheet *sheet = memory_new(1, sizeof *sheet);
    Status status = STATUS_OK;
    *logged = (Logged){0};
    /* Where the month turns out to come first, the rows before that were read the other way. */
    for (int reading = 0; status == STATUS_OK && reading < (isnan(sheet->clock.reach[0]) ? 2 : 1);
         reading++) {
        log_free(logged);
        *sheet = (Sheet){path,
                         format,
                         selection,
                         logged,
                         .clock.reach[0] = sheet->clock.reach[0],
                         .kept_end = SIZE_MAX};
        status = text_lines_read(path, take_line, sheet, error);
        arena_free(&sheet->arena);
    }
    if (status == STATUS_OK && finish(sheet, error) != STATUS_OK)
        status = FAIL(error, STATUS_INVALID, "%s: %s", path, error->text);
    free(sheet);
    return status;
}

static Status take_first_line(void *context, TextLine line, Error *error)
{
    return ((Sheet *)context)->has_layout ? STATUS_DEFERRED : take_line(context, line, error);
}

Status log_check(const char *path, const LogFormat *format, Error *error)
{
    Sheet *sheet = memory_new(1, sizeof *sheet);
    Logged logged = {0};
    const LogSelection all = {.device = NULL};
    *sheet = (Sheet){
        .path = path, .format = format, .selection = &all, .logged = &logged, .kept_end = SIZE_MAX};
    const Status status = text_lines_read(path, take_first_line, sheet, error);
    arena_free(&sheet->arena);
    log_free(&logged);
    free(sheet);
    return status == STATUS_DEFERRED ? STATUS_OK : status;
}

bool log_begins_before(const Logged *logged, int64_t wall)
{
    /* A log may have whole seconds only, and a clock that names no zone is taken for ours. */
    const time_t whole = (time_t)(wall / SECOND);
    struct tm parts;
    const double ours = localtime_r(&whole, &parts) != NULL ? (double)parts.tm_gmtoff : 0;
    return logged->has_date &&
           logged->start - (logged->offset != 0 ? logged->offset : ours) < (double)whole;
}

bool log_file_begins_before(const char *path, const LogFormat *format, int64_t wall)
{
    const LogSelection beginning = {.size = 1 << 16};
    Logged logged;
    Error error;
    const bool is_before = log_read(path, format, &beginning, &logged, &error) == STATUS_OK &&
                           log_begins_before(&logged, wall);
    log_free(&logged);
    return is_before;
}

void log_free(Logged *logged)
{
    for (size_t i = 0; i < logged->count; i++)
        free(logged->items[i].series.items);
    free(logged->items);
    *logged = (Logged){0};
}

bool log_is_in(const char *path)
{
    static const char *const endings[] = {".txt", ".dat", ".csv", ".tsv", ".log"};
    const int ending =
        strrchr(path, '.') != NULL ? text_find(strrchr(path, '.'), endings, COUNT_OF(endings)) : -1;
    return ending >= 2 || (ending >= 0 && !backup_is_in(path));
}
