/* The Trend screen: a channel over time, others laid over it, and its PID parameters beside it. */
#include "ui/trend.h"

#include <math.h>
#include <stdlib.h>

#include "base/text.h"
#include "jobs/log_read.h"
#include "jobs/tuning.h"
#include "site/live.h"
#include "ui/assistant.h"
#include "ui/chart.h"
#include "ui/editor.h"
#include "ui/mouse.h"

enum {
    OVERLAY_LIMIT = 4,
    PANEL_WIDTH = 13,
    PANEL_ROWS = PID_TERMS + 1,
    USUAL_ZOOM = 3,
    DAY = 86400
};
static const double SPANS[] = {60, 120, 300, 600, 1200, 1800, 3600, 7200, 14400, 28800, 43200, DAY};

typedef struct {
    Device *device; /* NULL for one of the log's */
    size_t number;  /* of its channels or the log's, from 0 */
} Source;

typedef struct Trend {
    size_t zoom;
    double end;    /* NAN: it follows the present */
    double cursor; /* NAN: none */
    size_t columns;
    size_t channel;
    Source overlays[OVERLAY_LIMIT];
    size_t overlay_count;
    Logged log;
    size_t log_channel;
    Bucket buckets[OVERLAY_LIMIT + 1][CHART_COLUMN_LIMIT];
} Trend;

static Trend *trend_of(Console *console)
{
    if (console->trend == NULL) {
        console->trend = memory_new(1, sizeof(Trend));
        console->trend->zoom = USUAL_ZOOM;
        console->trend->end = console->trend->cursor = NAN;
        console->trend->columns = 2;
    }
    return console->trend;
}

void trend_free(Console *console)
{
    if (console->trend != NULL)
        log_free(&console->trend->log);
    free(console->trend);
    console->trend = NULL;
}

bool trend_shows_log(const Console *console)
{
    return console->trend != NULL && console->trend->log.count > 0;
}

static size_t channel_count(const Device *device)
{
    size_t count = 1;
    while (device != NULL && count < CHANNEL_LIMIT && device->histories[count] != NULL)
        count++;
    return count;
}

static Source own_source(Console *console)
{
    const Trend *trend = trend_of(console);
    return trend_shows_log(console)
               ? (Source){NULL, trend->log_channel}
               : (Source){console->device, trend->channel % channel_count(console->device)};
}

static double latest(Console *console)
{
    const Logged *log = &trend_of(console)->log;
    double time = log->count > 0 ? 0 : site_time(console->site);
    for (size_t i = 0; i < log->count; i++)
        time = fmax(time, log->items[i].series.items[log->items[i].series.count - 1].time);
    return time;
}

/* On a whole column, so that old values keep their shape as they move along. */
static double end_of(Console *console)
{
    const Trend *trend = trend_of(console);
    const double column = SPANS[trend->zoom] / (double)trend->columns;
    return ceil((isnan(trend->end) ? latest(console) : trend->end) / column) * column;
}

Status trend_open_log(Console *console, const char *path, Error *error)
{
    Logged log;
    const Status status = log_read(path, &log, error);
    if (status != STATUS_OK) {
        log_free(&log);
        return status;
    }
    trend_free(console);
    Trend *trend = trend_of(console);
    trend->log = log;
    for (trend->zoom = 0;
         trend->zoom + 1 < COUNT_OF(SPANS) && SPANS[trend->zoom] < latest(console);)
        trend->zoom++;
    console->screen = SCREEN_TREND;
    return STATUS_OK;
}

bool trend_go_back(Console *console)
{
    Trend *trend = trend_of(console);
    const bool has_cursor = !isnan(trend->cursor);
    trend->cursor = NAN;
    if (has_cursor || !trend_shows_log(console))
        return has_cursor;
    trend_free(console);
    return console->site->port_count > 0;
}

Device *trend_subject(Console *console, uint8_t *channel)
{
    const Source source = own_source(console);
    const LoggedChannel *logged =
        trend_shows_log(console) ? &console->trend->log.items[source.number] : NULL;
    *channel = (uint8_t)(logged != NULL ? logged->channel : (int64_t)source.number + 1);
    const Device *device = console->device;
    const bool is_named =
        device != NULL &&
        (logged == NULL || text_equal(logged->device.text, device_label(device).text));
    return is_named && device->node.values.model != NULL ? console->device : NULL;
}

void trend_recall(Console *console, Series *series)
{
    const Trend *trend = trend_of(console);
    const Source source = own_source(console);
    const double end = end_of(console);
    const double start = end - SPANS[trend->zoom];
    *series = (Series){0};
    if (source.device != NULL && source.device->histories[source.number] != NULL)
        history_recall(source.device->histories[source.number], start, end, series);
    const Series *logged =
        trend_shows_log(console) ? &trend->log.items[source.number].series : &(Series){0};
    for (size_t i = series_find(logged, start); i < logged->count && logged->items[i].time <= end;
         i++)
        series_add(series, logged->items[i]);
}

static void spread(Trend *trend, Source source, double end, Bucket *buckets)
{
    for (size_t i = 0; i < trend->columns; i++)
        buckets[i] = (Bucket){.has = 0};
    if (source.device == NULL)
        series_spread(&trend->log.items[source.number].series, end - SPANS[trend->zoom], end,
                      buckets, trend->columns);
    else if (source.device->histories[source.number] != NULL)
        history_spread(source.device->histories[source.number], end - SPANS[trend->zoom], end,
                       buckets, trend->columns);
}

static NameText name_of(const Trend *trend, Source source)
{
    NameText name = source.device != NULL ? device_label(source.device)
                                          : trend->log.items[source.number].device;
    const int channel = source.device != NULL ? (int)source.number + 1
                                              : (int)trend->log.items[source.number].channel;
    if (channel > 1 || channel_count(source.device) > 1)
        text_append(name.text, sizeof name.text, " ch %d", channel);
    return name;
}

/* A log's and a real bus's is the time of day; the demo's counts from its start. */
static TimeText spell_time(Console *console, double time)
{
    TimeText out = {""};
    if (!trend_shows_log(console) && *console->setup->sim == NULL) {
        out = clock_time_of_day(clock_wall() + (int64_t)((time - latest(console)) * SECOND));
        out.text[sizeof "09:30:00" - 1] = '\0';
        return out;
    }
    const int64_t seconds = llround(
        time + (trend_shows_log(console) ? console->trend->log.time_of_day + 10.0 * DAY : 0));
    if (seconds >= 0)
        text_format(out.text, sizeof out.text, "%02d:%02d:%02d", (int)(seconds % DAY / 3600),
                    (int)(seconds / 60 % 60), (int)(seconds % 60));
    return out;
}

/* From the nearest column before it that has a sample or a gap. */
static ValueText spell_value(const Bucket *buckets, size_t column, Curve curve)
{
    while (column > 0 && ((buckets[column].has | buckets[column].gaps) >> curve & 1U) == 0)
        column--;
    const Bucket *bucket = &buckets[column];
    ValueText out = {.text = "-"};
    if ((bucket->has >> curve & 1U) != 0)
        text_format(out.text, sizeof out.text, "%.5g", bucket->lowest[curve]);
    if ((bucket->has >> curve & 1U) != 0 && bucket->highest[curve] > bucket->lowest[curve])
        text_append(out.text, sizeof out.text, "..%.5g", bucket->highest[curve]);
    return out;
}

static void draw_readout(Console *console, size_t cursor, Area rows)
{
    const Trend *trend = console->trend;
    const Source own = own_source(console);
    const size_t column = LESSER(cursor, trend->columns - 1);
    ValueText texts[CURVE_COUNT];
    for (Curve curve = CURVE_PV; curve < CURVE_COUNT; curve++)
        texts[curve] = spell_value(trend->buckets[0], column, curve);
    const bool is_present = own.device != NULL && cursor == SIZE_MAX && isnan(trend->end);
    if (is_present) {
        Live live;
        live_of(own.device, &live);
        const Sample *samples[] = {&live.channels[own.number].pv, &live.channels[own.number].sp,
                                   &live.channels[own.number].out};
        for (Curve curve = CURVE_PV; curve < CURVE_COUNT; curve++)
            text_format(texts[curve].text, sizeof texts[0].text,
                        site_is_stale(own.device) ? "(%s)" : "%s",
                        samples[curve]->exists ? samples[curve]->text : "-");
    }
    const Area row = area_take_top(&rows, 1);
    int left = draw_text(row, STYLE_STRONG, name_of(trend, own).text) + 2;
    if (!is_present)
        left += draw_text(area_columns(row, left, 0), STYLE_WARNING,
                          spell_time(console, cursor != SIZE_MAX
                                                  ? trend->cursor
                                                  : fmin(end_of(console), latest(console)))
                              .text) +
                2;
    draw_format(area_columns(row, left, 0), STYLE_PLAIN, "Actual %s  Set %s  Output %s",
                texts[CURVE_PV].text, texts[CURVE_SP].text, texts[CURVE_OUT].text);
    left = assistant_draw_state(console, rows);
    for (size_t i = 0; i < trend->overlay_count; i++)
        left += draw_format(area_columns(rows, left, 0), STYLE_HEADING, "%zu: %s %s   ", i + 1,
                            name_of(trend, trend->overlays[i]).text,
                            spell_value(trend->buckets[i + 1], column, CURVE_PV).text);
}

static void find_panel_params(const Device *device, uint8_t channel, size_t *params)
{
    params[0] = values_setpoint(&device->node.values, channel);
    tuning_find_params(device->node.values.model, channel, params + 1);
}

static void draw_panel(Console *console, Source source, Area area)
{
    static const char *const labels[PANEL_ROWS] = {"Setpoint", "Band", "Integral", "Derivative"};
    List *list = &console->lists[SCREEN_TREND];
    size_t params[PANEL_ROWS];
    find_panel_params(source.device, (uint8_t)(source.number + 1), params);
    const size_t select = model_find_role(source.device->node.values.model, ROLE_SP_SELECT, 0);
    if (select != NO_PARAM)
        console_watch(console, select, true);
    list_fit(list, PANEL_ROWS, PANEL_ROWS);
    for (size_t i = 0; i < PANEL_ROWS; i++) {
        const Area rows = area_take_top(&area, 3);
        const Style style = i == list->cursor ? STYLE_SELECTED : STYLE_PLAIN;
        if (params[i] == NO_PARAM)
            continue;
        console_watch(console, params[i], true);
        mouse_add_row(rows, i);
        draw_format(rows, style, "%s%s", i == list->cursor ? "▶" : " ", labels[i]);
        editor_draw_value(console, params[i], area_row(rows, 1), STYLE_STRONG, true);
    }
}

static void draw_marks(const Trend *trend, Area row)
{
    row = area_columns(row, CHART_AXIS, 0);
    for (uint8_t mark = MARK_EDIT; mark <= (uint8_t)MARK_ALARM; mark++)
        for (size_t i = 0; i < trend->columns; i++)
            if ((trend->buckets[0][i].marks & mark) != 0)
                draw_text(area_columns(row, (int)(i * (size_t)row.width / trend->columns), 1),
                          mark == MARK_ALARM ? STYLE_ALARM : STYLE_HEADING,
                          mark == MARK_ALARM ? "!" : "e");
}

static void draw(Console *console, Area body)
{
    Trend *trend = trend_of(console);
    const Source own = own_source(console);
    if (!trend_shows_log(console) &&
        (own.device == NULL || own.device->node.values.model == NULL || own.device->is_offline)) {
        draw_text(area_columns(area_row(body, 1), 1, 0), STYLE_PLAIN,
                  "There are no live values to draw yet. O opens a saved log.");
        return;
    }
    const Area readout = area_columns(area_take_top(&body, 2), 1, body.width - 2);
    body.width -= own.device != NULL ? PANEL_WIDTH + 1 : 1;
    if (own.device != NULL)
        draw_panel(console, own,
                   (Area){body.top, body.left + body.width + 1, body.height, PANEL_WIDTH - 1});
    trend->columns = chart_columns(body);
    const double end = end_of(console);
    const double span = SPANS[trend->zoom];
    trend->cursor = isnan(trend->cursor) ? NAN : fmax(trend->cursor, end - span);
    const size_t cursor =
        isnan(trend->cursor)
            ? SIZE_MAX
            : LESSER((size_t)((trend->cursor - end + span) / span * (double)trend->columns),
                     trend->columns - 1);
    ChartLine lines[OVERLAY_LIMIT + 2] = {
        {trend->buckets[0], CURVE_SP, STYLE_FAINT, '.', true, '\0'}};
    spread(trend, own, end, trend->buckets[0]);
    for (size_t i = 0; i < trend->overlay_count; i++) {
        spread(trend, trend->overlays[i], end, trend->buckets[i + 1]);
        lines[i + 1] = (ChartLine){trend->buckets[i + 1], CURVE_PV, STYLE_HEADING,
                                   (char)('1' + i),       false,    (char)('1' + i)};
    }
    lines[trend->overlay_count + 1] =
        (ChartLine){trend->buckets[0], CURVE_PV, STYLE_STRONG, '*', false, '\0'};
    char middle[48];
    text_format(middle, sizeof middle, "<- %s ->", clock_span((Micros)span * SECOND).text);
    const bool follows = isnan(trend->end) && own.device != NULL;
    chart_draw_times(area_take_bottom(&body, 1),
                     (const char *[]){follows ? "" : spell_time(console, end - span).text, middle,
                                      follows ? "now" : spell_time(console, end).text});
    chart_draw(area_take_bottom(&body, body.height / 4),
               &(ChartLine){trend->buckets[0], CURVE_OUT, STYLE_GOOD, '*', false, '\0'}, 1, "Out %",
               (double[]){0, 100}, cursor);
    draw_marks(trend, area_take_bottom(&body, 1));
    const size_t pv = own.device != NULL ? model_find_role(own.device->node.values.model, ROLE_PV,
                                                           (uint8_t)(own.number + 1))
                                         : NO_PARAM;
    const UnitText unit =
        pv != NO_PARAM ? value_unit(&own.device->node.values, pv) : (UnitText){""};
    chart_draw(body, lines, trend->overlay_count + 2, unit.text, (double[]){NAN, NAN}, cursor);
    draw_readout(console, cursor, readout);
}

static void pan_to(Console *console, double end)
{
    const double now = latest(console);
    console->trend->end = end >= now ? NAN : fmax(end, fmin(SPANS[console->trend->zoom], now));
    if (console->trend->cursor > end_of(console))
        console->trend->cursor = end_of(console);
}

static void move_cursor(Console *console, double direction)
{
    Trend *trend = console->trend;
    const double span = SPANS[trend->zoom];
    const double end = end_of(console);
    const double cell = 2 * span / (double)trend->columns;
    trend->cursor = isnan(trend->cursor) ? end - cell / 4 : trend->cursor + direction * cell;
    if (trend->cursor < end - span || trend->cursor > end)
        pan_to(console, end + direction * span / 4);
}

static void zoom(Console *console, bool out)
{
    Trend *trend = console->trend;
    trend->zoom = out ? LESSER(trend->zoom + 1, COUNT_OF(SPANS) - 1) : GREATER(trend->zoom, 1) - 1;
    if (!isnan(trend->cursor))
        pan_to(console, trend->cursor + SPANS[trend->zoom] / 2);
}

static void switch_overlay(Console *console, Source source)
{
    Trend *trend = console->trend;
    size_t kept = 0;
    for (size_t i = 0; i < trend->overlay_count; i++)
        if (trend->overlays[i].device != source.device ||
            trend->overlays[i].number != source.number)
            trend->overlays[kept++] = trend->overlays[i];
    if (kept < trend->overlay_count)
        trend->overlay_count = kept;
    else if (kept == OVERLAY_LIMIT)
        console_say(console, STYLE_WARNING,
                    "At most %d curves can be kept; m on one of them lets it go.", OVERLAY_LIMIT);
    else if (source.device != NULL || trend_shows_log(console))
        trend->overlays[trend->overlay_count++] = source;
}

static bool obey(Console *console, Command command)
{
    Trend *trend = trend_of(console);
    const Source own = own_source(console);
    size_t params[PANEL_ROWS];
    if (command == COMMAND_ZOOM_IN || command == COMMAND_ZOOM_OUT) {
        zoom(console, command == COMMAND_ZOOM_OUT);
    } else if (command == COMMAND_LEFT || command == COMMAND_RIGHT) {
        move_cursor(console, command == COMMAND_LEFT ? -1 : 1);
    } else if (command == COMMAND_PAGE_UP || command == COMMAND_PAGE_DOWN) {
        pan_to(console,
               end_of(console) + SPANS[trend->zoom] / (command == COMMAND_PAGE_UP ? -2 : 2));
    } else if (command == COMMAND_FIRST || command == COMMAND_LAST) {
        trend->cursor = NAN;
        pan_to(console, command == COMMAND_FIRST ? 0 : INFINITY);
    } else if (command == COMMAND_OVERLAY) {
        switch_overlay(console, own);
    } else if (trend_shows_log(console) &&
               (command == COMMAND_CHANNEL || command == COMMAND_NEXT_DEVICE ||
                command == COMMAND_PREVIOUS_DEVICE)) {
        trend->log_channel =
            (trend->log_channel + (command == COMMAND_PREVIOUS_DEVICE ? trend->log.count - 1 : 1)) %
            trend->log.count;
    } else if (command == COMMAND_CHANNEL) {
        trend->channel = own.number + 1;
    } else if (command == COMMAND_EDIT && own.device != NULL &&
               own.device->node.values.model != NULL) {
        find_panel_params(own.device, (uint8_t)(own.number + 1), params);
        if (params[console->lists[SCREEN_TREND].cursor] != NO_PARAM)
            editor_open(console, params[console->lists[SCREEN_TREND].cursor]);
    } else {
        return list_move(&console->lists[SCREEN_TREND], command);
    }
    return true;
}

static bool offers(const Console *console, Command command)
{
    if (command == COMMAND_CHANNEL)
        return trend_shows_log(console) ? console->trend->log.count > 1
                                        : channel_count(console->device) > 1;
    return command != COMMAND_EDIT || (!trend_shows_log(console) && editor_is_offered(console));
}

const Screen TREND_SCREEN = {"Trend", '6', false, draw, obey, offers};
