#include "ui/state/trend_view.h"

#include <math.h>
#include <stdlib.h>

#include "base/text.h"
#include "ui/state/times.h"

static Trend *view;

Trend *trend_view(void)
{
    if (view == NULL) {
        view = memory_new(1, sizeof *view);
        view->end = view->cursor = NAN;
        view->columns = 2;
        view->span = times_span_holding(0);
    }
    return view;
}

void trend_free(void)
{
    if (view != NULL)
        log_free(&view->log);
    free(view);
    view = NULL;
}

bool trend_shows_log(void)
{
    return view != NULL && view->log.count > 0;
}

size_t trend_channel_count(const Device *device)
{
    size_t count = 1;
    while (device != NULL && count < CHANNEL_LIMIT && device->histories[count] != NULL)
        count++;
    return count;
}

Source trend_source(Console *console)
{
    const Trend *trend = trend_view();
    return trend_shows_log()
               ? (Source){NULL, trend->log_channel}
               : (Source){console->device, trend->channel % trend_channel_count(console->device)};
}

double trend_latest(Console *console)
{
    const Logged *log = &trend_view()->log;
    double time = log->count > 0 ? 0 : site_time(console->site);
    for (size_t i = 0; i < log->count; i++)
        time = fmax(time, log->items[i].series.items[log->items[i].series.count - 1].time);
    return time;
}

/* On a whole column, so that old values keep their shape as they move along. */
double trend_end(Console *console)
{
    const Trend *trend = trend_view();
    const double column = trend->span / (double)trend->columns;
    return ceil((isnan(trend->end) ? trend_latest(console) : trend->end) / column) * column;
}

Status trend_open_log(Console *console, const char *path, const LogFormat *format, Error *error)
{
    Logged log;
    const Status status = log_read(path, format, &(LogSelection){.device = NULL}, &log, error);
    if (status != STATUS_OK) {
        log_free(&log);
        return status;
    }
    trend_free();
    Trend *trend = trend_view();
    trend->log = log;
    trend->span = times_span_holding(trend_latest(console));
    if (log.assumed.text[0] != '\0')
        console_say(console, STYLE_WARNING, "In this log, %s.", log.assumed.text);
    console->screen = SCREEN_TREND;
    return STATUS_OK;
}

bool trend_go_back(Console *console)
{
    Trend *trend = trend_view();
    const bool has_cursor = !isnan(trend->cursor);
    trend->cursor = NAN;
    if (has_cursor || !trend_shows_log())
        return has_cursor;
    trend_free();
    return console->site->port_count > 0;
}

Device *trend_subject(Console *console, uint8_t *channel)
{
    const Source source = trend_source(console);
    const LoggedChannel *logged = trend_shows_log() ? &view->log.items[source.number] : NULL;
    *channel = (uint8_t)(logged != NULL ? logged->channel : (int64_t)source.number + 1);
    const Device *device = console->device;
    const bool is_named = device != NULL && (logged == NULL || text_equal(logged->device.text,
                                                                          device_id(device).text));
    return is_named && device->node.values.model != NULL ? console->device : NULL;
}

void trend_recall(Console *console, Series *series)
{
    const Trend *trend = trend_view();
    const Source source = trend_source(console);
    const double end = trend_end(console);
    const double start = end - trend->span;
    *series = (Series){0};
    if (source.device != NULL && source.device->histories[source.number] != NULL)
        history_recall(source.device->histories[source.number], start, end, series);
    const Series *logged =
        trend_shows_log() ? &trend->log.items[source.number].series : &(Series){0};
    for (size_t i = series_find(logged, start); i < logged->count && logged->items[i].time <= end;
         i++)
        series_add(series, logged->items[i]);
}

void trend_spread(Trend *trend, Source source, double end, Bucket *buckets)
{
    for (size_t i = 0; i < trend->columns; i++)
        buckets[i] = (Bucket){.has = 0};
    if (source.device == NULL)
        series_spread(&trend->log.items[source.number].series, end - trend->span, end, buckets,
                      trend->columns);
    else if (source.device->histories[source.number] != NULL)
        history_spread(source.device->histories[source.number], end - trend->span, end, buckets,
                       trend->columns);
}

void trend_grow(Console *console)
{
    const Source source = trend_source(console);
    const History *history = source.device != NULL ? source.device->histories[source.number] : NULL;
    if (history != NULL && !view->is_zoomed && isnan(view->end) && isnan(view->cursor))
        view->span = times_span_holding(trend_latest(console) - history_begin(history));
}

TimeScale trend_times(Console *console, double from, double to)
{
    const Logged *log = &trend_view()->log;
    return trend_shows_log() ? (TimeScale){log->start + from, log->start + to, log->has_date}
                             : times_of_site(console, from, to);
}

void trend_pan_to(Console *console, double end)
{
    const double now = trend_latest(console);
    view->end = end >= now ? NAN : fmax(end, fmin(view->span, now));
    if (view->cursor > trend_end(console))
        view->cursor = trend_end(console);
}

void trend_move_cursor(Console *console, double direction)
{
    Trend *trend = view;
    const double span = trend->span;
    const double end = trend_end(console);
    const double cell = 2 * span / (double)trend->columns;
    trend->cursor = isnan(trend->cursor) ? end - cell / 4 : trend->cursor + direction * cell;
    if (trend->cursor < end - span || trend->cursor > end)
        trend_pan_to(console, end + direction * span / 4);
}

void trend_zoom(Console *console, bool out)
{
    Trend *trend = view;
    trend->is_zoomed = true;
    trend->span = times_zoomed(trend->span, out);
    if (!isnan(trend->cursor))
        trend_pan_to(console, trend->cursor + trend->span / 2);
}

void trend_switch_overlay(Console *console, Source source)
{
    Trend *trend = view;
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
    else if (source.device != NULL || trend_shows_log())
        trend->overlays[trend->overlay_count++] = source;
}
