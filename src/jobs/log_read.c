#include "jobs/log_read.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/stamp.h"
#include "base/text.h"

typedef enum {
    COLUMN_PV,
    COLUMN_SP,
    COLUMN_OUT,
    COLUMN_TIME,
    COLUMN_DEVICE,
    COLUMN_CHANNEL,
    COLUMN_ALARMS,
    COLUMN_COUNT
} Column;
enum {
    SIZE_LIMIT = 1 << 30,
    CELL_LIMIT = 64,
    CHANNEL_COUNT_LIMIT = 4096,
    HEADING_WITHIN = 50,
    DAY = 86400,
    SILENT_ROWS = 10
};

static const char *const COLUMN_NAMES[COLUMN_COUNT] = {"pv",     "sp",      "out",   "time",
                                                       "device", "channel", "alarms"};

typedef struct {
    Logged *logged;
    char separator;
    int places[COLUMN_COUNT]; /* -1: there is none */
    size_t needed;            /* cells */
    char decimal_mark;
    bool alarmed[CHANNEL_COUNT_LIMIT];
    size_t last_channel;

    bool has_rows;
    Stamp first;
    Stamp last;
    double days_passed; /* where only the time of day is given */
    double number_unit;
    double reach[2]; /* the last row's time with the day first, and with the month first; NAN once
                        that cannot be */
} Sheet;

/* In place, and without the quotes. */
static size_t split_cells(char *line, char separator, char **cells)
{
    size_t count = 0;
    for (bool goes_on = true; goes_on && count < CELL_LIMIT; line++) {
        char *start = line;
        char *out = line;
        for (bool quoted = false; *line != '\0' && (quoted || *line != separator); line++) {
            if (*line == '"' && !(quoted && line[1] == '"'))
                quoted = !quoted;
            else
                *out++ = *(line += *line == '"');
        }
        goes_on = *line != '\0';
        *out = '\0';
        cells[count++] = text_trim(start);
    }
    return count;
}

static bool take_heading(Sheet *sheet, const char *line)
{
    for (const char *separator = ",;\t|"; *separator != '\0'; separator++) {
        char copy[1024];
        char *cells[CELL_LIMIT];
        text_copy(copy, sizeof copy, line);
        const size_t count = split_cells(copy, *separator, cells);
        sheet->separator = *separator;
        sheet->needed = 0;
        for (Column column = COLUMN_PV; column < COLUMN_COUNT; column++) {
            sheet->places[column] =
                text_find(COLUMN_NAMES[column], (const char *const *)cells, count);
            if (column != COLUMN_ALARMS)
                sheet->needed = GREATER(sheet->needed, (size_t)(sheet->places[column] + 1));
        }
        if (sheet->places[COLUMN_TIME] >= 0 && sheet->places[COLUMN_PV] >= 0)
            return true;
    }
    return false;
}

static Status take_number(Sheet *sheet, char *cell, float *value, Error *error)
{
    char *mark = strpbrk(cell, ".,");
    char *end = NULL;
    *value = NAN;
    if (cell[0] == '\0')
        return STATUS_OK;
    if (mark != NULL && (strpbrk(mark + 1, ".,") != NULL ||
                         (sheet->decimal_mark != '\0' && *mark != sheet->decimal_mark)))
        return FAIL(error, STATUS_INVALID,
                    "\"%s\" is ambiguous, for the numbers have both points and commas; save them "
                    "without thousands separators",
                    cell);
    if (mark != NULL) {
        sheet->decimal_mark = *mark;
        *mark = '.';
    }
    *value = strtof(cell, &end);
    if (*end != '\0' || !(fabsf(*value) < 1e9F) || strpbrk(cell, "xX") != NULL)
        return FAIL(error, STATUS_INVALID,
                    "\"%s\" is not a number; a missing value is an empty cell", cell);
    return STATUS_OK;
}

/* Only spans matter, so 01/02 is ambiguous only where both ways of reading it work and disagree. */
static Status take_time(Sheet *sheet, const char *cell, double *times, Error *error)
{
    Stamp stamp;
    if (!stamp_parse(cell, &stamp) || (sheet->has_rows && stamp.kind != sheet->first.kind))
        return FAIL(error, STATUS_INVALID,
                    "\"%s\" is no time; save that column as 2026-12-20 09:30:00", cell);
    if (!stamp.has_seconds)
        return FAIL(error, STATUS_INVALID,
                    "the time \"%s\" has lost its seconds; save that column as 2026-12-20 09:30:00",
                    cell);
    if (!sheet->has_rows)
        sheet->first = sheet->last = stamp;
    sheet->has_rows = true;
    const double step = stamp.readings[0] - sheet->last.readings[0];
    sheet->days_passed += stamp.kind == STAMP_TIME_ONLY && step < -DAY / 2.0;
    /* A spreadsheet's own number counts days since 1900. */
    if (stamp.kind == STAMP_NUMBER && sheet->number_unit == 0 && step != 0)
        sheet->number_unit =
            stamp.readings[0] > 30000 && stamp.readings[0] < 80000 && step < 0.01 ? DAY : 1;
    sheet->last = stamp;
    for (size_t i = 0; i < 2; i++) {
        times[i] = (stamp.readings[i] - sheet->first.readings[i]) * fmax(sheet->number_unit, 1) +
                   sheet->days_passed * DAY;
        /* Several devices' rows may be a little out of order. */
        sheet->reach[i] = times[i] > sheet->reach[i] - 60 ? times[i] : NAN;
    }
    if (isnan(sheet->reach[0]) && isnan(sheet->reach[1]))
        return FAIL(error, STATUS_INVALID,
                    "the time runs backwards at \"%s\"; sort the rows by time, oldest first", cell);
    return STATUS_OK;
}

static LoggedChannel *channel_of(Sheet *sheet, char *device, int64_t number)
{
    Logged *logged = sheet->logged;
    text_disarm(device);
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

static Status take_row(Sheet *sheet, char *line, bool is_last, Error *error)
{
    char *split[CELL_LIMIT];
    char nothing[] = "";
    char *cells[COLUMN_COUNT];
    const size_t count = split_cells(line, sheet->separator, split);
    for (Column column = COLUMN_PV; column < COLUMN_COUNT; column++)
        cells[column] = sheet->places[column] >= 0 && (size_t)sheet->places[column] < count
                            ? split[sheet->places[column]]
                            : nothing;
    /* Blank rows, the headings of joined logs, and a last row that was cut off. */
    if ((cells[COLUMN_TIME][0] == '\0' && cells[COLUMN_PV][0] == '\0') ||
        text_equal(cells[COLUMN_TIME], "time") || (is_last && count < sheet->needed))
        return STATUS_OK;
    if (count < sheet->needed)
        return FAIL(error, STATUS_INVALID, "this row has too few cells");
    double times[2] = {0};
    float number = 0;
    Moment moment = {0};
    Status status = take_time(sheet, cells[COLUMN_TIME], times, error);
    for (Curve curve = CURVE_PV; status == STATUS_OK && curve < CURVE_COUNT; curve++)
        status = take_number(sheet, cells[curve], &moment.values[curve], error);
    if (status == STATUS_OK)
        status = take_number(sheet, cells[COLUMN_CHANNEL], &number, error);
    if (status != STATUS_OK)
        return status;
    LoggedChannel *channel =
        channel_of(sheet, cells[COLUMN_DEVICE], isnan(number) ? 1 : (int64_t)number);
    if (channel == NULL)
        return FAIL(error, STATUS_INVALID, "there are more than %d channels", CHANNEL_COUNT_LIMIT);
    Series *series = &channel->series;
    moment.time = fmax(times[isnan(sheet->reach[0])],
                       series->count > 0 ? series->items[series->count - 1].time : 0);
    const bool is_alarmed = cells[COLUMN_ALARMS][0] != '\0';
    moment.marks = is_alarmed && !sheet->alarmed[sheet->last_channel] ? MARK_ALARM : 0;
    sheet->alarmed[sheet->last_channel] = is_alarmed;
    /* Where the log was stopped and started again. */
    const Moment *before = series->count > 2 ? &series->items[series->count - 1] : NULL;
    if (before != NULL &&
        moment.time - before->time > SILENT_ROWS * fmax((before->time - before[-2].time) / 2, 1))
        series_add(series, (Moment){(moment.time + before->time) / 2, {NAN, NAN, NAN}, 0});
    series_add(series, moment);
    return STATUS_OK;
}

static Status take_lines(Sheet *sheet, const char *path, char *rest, Error *error)
{
    uint32_t number = 1;
    for (; rest != NULL && number <= HEADING_WITHIN && !take_heading(sheet, text_cut_line(&rest));
         number++)
        sheet->separator = '\0';
    if (sheet->separator == '\0')
        return FAIL(error, STATUS_INVALID,
                    "%s is no log: it has no heading with the columns time and pv", path);
    while (rest != NULL) {
        char *line = text_cut_line(&rest);
        number++;
        if (take_row(sheet, line, rest == NULL, error) != STATUS_OK)
            return FAIL(error, STATUS_INVALID, "%s:%u: %s", path, number, error->text);
    }
    if (!sheet->has_rows)
        return FAIL(error, STATUS_INVALID, "%s has no rows", path);
    return STATUS_OK;
}

static Status read_sheet(const char *path, bool month_first, Logged *logged, double *reach,
                         Error *error)
{
    char *text = NULL;
    Sheet *sheet = memory_new(1, sizeof *sheet);
    sheet->logged = logged;
    sheet->reach[0] = month_first ? NAN : 0;
    Status status = file_read_text(path, SIZE_LIMIT, &text, error);
    if (status == STATUS_OK)
        status = take_lines(sheet, path, text, error);
    logged->time_of_day = sheet->first.time_of_day;
    memcpy(reach, sheet->reach, sizeof sheet->reach);
    free(sheet);
    free(text);
    return status;
}

Status log_read(const char *path, Logged *logged, Error *error)
{
    double reach[2];
    *logged = (Logged){0};
    const Status status = read_sheet(path, false, logged, reach, error);
    if (status == STATUS_OK && fabs(reach[0] - reach[1]) > 1)
        return FAIL(error, STATUS_INVALID,
                    "%s: its dates are ambiguous, for the day or the month may come first; save "
                    "them as 2026-12-20 09:30:00",
                    path);
    if (status != STATUS_OK || !isnan(reach[0]))
        return status;
    /* The rows before that became clear were read the other way. */
    log_free(logged);
    return read_sheet(path, true, logged, reach, error);
}

void log_free(Logged *logged)
{
    for (size_t i = 0; i < logged->count; i++)
        free(logged->items[i].series.items);
    free(logged->items);
    *logged = (Logged){0};
}
