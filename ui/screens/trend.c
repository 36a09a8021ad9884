/* The Trend screen: a channel over time, others laid over it, and its PID parameters beside it. */

#include <math.h>
#include <stdlib.h>

#include "base/text.h"
#include "jobs/pid_params.h"
#include "site/live.h"
#include "ui/flows/assistant.h"
#include "ui/flows/classroom.h"
#include "ui/flows/editor.h"
#include "ui/screens/parts/limits.h"
#include "ui/screens/parts/shadow.h"
#include "ui/screens/screen.h"
#include "ui/state/times.h"
#include "ui/state/trend_view.h"
#include "ui/terminal/mouse.h"

enum { PANEL_WIDTH = 13, PANEL_ROWS = PID_TERMS + 1 };

static const Pen PEN_SHADOW = {STYLE_FAINT, PATTERN_SOLID, ':'};
static const char SHARE_TAGS[CURVE_COUNT] = {'P', 'I', 'D'};

static List shown;

static NameText name_of(const Trend *trend, Source source)
{
    NameText name = source.device != NULL ? device_short_name(source.device)
                                          : trend->log.items[source.number].device;
    const int channel = source.device != NULL ? (int)source.number + 1
                                              : (int)trend->log.items[source.number].channel;
    if (channel > 1 || trend_channel_count(source.device) > 1)
        text_append(name.text, sizeof name.text, _(" ch %d"), channel);
    return name;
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

/* Returns the columns used of its second row. */
static int draw_readout(Console *console, size_t cursor, Area rows)
{
    const Trend *trend = trend_view();
    const Source own = trend_source(console);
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
    const double time =
        cursor != SIZE_MAX ? trend->cursor : fmin(trend_end(console), trend_latest(console));
    if (!is_present)
        left += draw_text(area_columns(row, left, 0), STYLE_WARNING,
                          times_spell(trend_times(console, time, time).to).text) +
                2;
    draw_format(area_columns(row, left, 0), STYLE_PLAIN, _("Actual %s  Set %s  Output %s"),
                texts[CURVE_PV].text, texts[CURVE_SP].text, texts[CURVE_OUT].text);
    left = assistant_draw_state(console, rows);
    for (size_t i = 0; i < trend->overlay_count; i++)
        left += draw_format(area_columns(rows, left, 0), STYLE_WARNING, "%zu: %s %s   ", i + 1,
                            name_of(trend, trend->overlays[i]).text,
                            spell_value(trend->buckets[i + 1], column, CURVE_PV).text);
    return left;
}

static void find_panel_params(const Device *device, uint8_t channel, size_t *params)
{
    params[0] = values_setpoint(&device->node.values, channel);
    for (PidTerm term = PID_BAND; term < PID_TERMS; term++)
        params[term + 1] = pid_params_find(device->node.values.model, channel, term);
}

static void draw_panel(Console *console, Source source, Area area)
{
    static const char *const labels[PANEL_ROWS] = {N_("Setpoint"), N_("Band"), N_("Integral"),
                                                   N_("Derivative")};
    List *list = &shown;
    size_t params[PANEL_ROWS];
    find_panel_params(source.device, (uint8_t)(source.number + 1), params);
    const size_t select = model_find_role(source.device->node.values.model, ROLE_SP_SELECT, 0);
    console_watch(console, select, true);
    list_fit(list, PANEL_ROWS, PANEL_ROWS);
    for (size_t i = 0; i < PANEL_ROWS; i++) {
        const Area rows = area_take_top(&area, 3);
        const Style style = i == list->cursor ? STYLE_SELECTED : STYLE_PLAIN;
        if (params[i] == NO_PARAM)
            continue;
        console_watch(console, params[i], true);
        mouse_add_row(rows, i);
        draw_format(rows, style, "%s%s", i == list->cursor ? "▶" : " ", _(labels[i]));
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

/* What the legend must name besides. */
typedef struct {
    bool has_limit;
    bool has_shadow;
} Extras;

static Extras draw_values(Console *console, Chart chart, double end, Area area)
{
    Trend *trend = trend_view();
    const Source own = trend_source(console);
    const History *history = own.device != NULL ? own.device->histories[own.number] : NULL;
    Bucket *shadow = memory_new(trend->columns, sizeof *shadow);
    const bool has_shadow = trend->shows_shadow && history != NULL &&
                            shadow_spread(history, end - trend->span, end, shadow, trend->columns);
    ChartLine lines[OVERLAY_LIMIT + 3] = {{shadow, CURVE_PV, PEN_SHADOW, '\0'},
                                          {trend->buckets[0], CURVE_SP, PEN_SETPOINT, '\0'}};
    for (size_t i = 0; i < trend->overlay_count; i++) {
        trend_spread(trend, trend->overlays[i], end, trend->buckets[i + 1]);
        lines[i + 2] = (ChartLine){trend->buckets[i + 1],
                                   CURVE_PV,
                                   {STYLE_WARNING, PATTERN_SOLID, (char)('1' + i)},
                                   (char)('1' + i)};
    }
    lines[trend->overlay_count + 2] = (ChartLine){trend->buckets[0], CURVE_PV, PEN_ACTUAL, '\0'};
    Limits limits = {.count = 0};
    UnitText unit = {""};
    if (own.device != NULL) {
        const size_t pv =
            model_find_role(own.device->node.values.model, ROLE_PV, (uint8_t)(own.number + 1));
        unit = pv != NO_PARAM ? value_unit(&own.device->node.values, pv) : unit;
        limits = limits_watched(console, (uint8_t)(own.number + 1));
    }
    chart.lines = lines;
    chart.line_count = trend->overlay_count + 3;
    chart.limits = limits.levels;
    chart.limit_count = limits.count;
    chart.unit = unit.text;
    const bool has_limit = chart_draw(&chart, area);
    free(shadow);
    return (Extras){has_limit, has_shadow};
}

static void draw_output(Chart chart, double end, Area area)
{
    const Trend *trend = trend_view();
    Moment latest;
    const History *shares = trend->shows_shares ? classroom_shares(&latest) : NULL;
    Bucket *buckets = memory_new(trend->columns, sizeof *buckets);
    if (shares != NULL)
        history_spread(shares, end - trend->span, end, buckets, trend->columns);
    const ChartLine lines[] = {{buckets, CURVE_OUT, {STYLE_WARNING, PATTERN_DOTTED, 'd'}, 'D'},
                               {buckets, CURVE_SP, {STYLE_SETPOINT, PATTERN_DASHED, 'i'}, 'I'},
                               {buckets, CURVE_PV, {STYLE_ACTUAL, PATTERN_DOTTED, 'p'}, 'P'},
                               {trend->buckets[0], CURVE_OUT, PEN_OUTPUT, '\0'}};
    chart.lines = lines;
    chart.line_count = COUNT_OF(lines);
    chart.unit = _("Out %");
    chart.is_percent = true;
    chart_draw(&chart, area);
    free(buckets);
}

static void draw_legend(Extras extras, Area row)
{
    const Trend *trend = trend_view();
    char text[64];
    Moment latest;
    text_format(text, sizeof text, "<- %s ->", clock_span((Micros)trend->span * SECOND).text);
    if (draw_width(text) > row.width)
        return;
    draw_right(row, STYLE_FAINT, text);
    row.width -= draw_width(text) + 2;
    text[0] = '\0';
    for (Curve share = CURVE_PV;
         classroom_shares(&latest) != NULL && !isnan(latest.values[0]) && share < CURVE_COUNT;
         share++)
        text_append(text, sizeof text, "%c %+.0f  ", SHARE_TAGS[share],
                    roundf(latest.values[share]) + 0.0);
    int left = chart_draw_key(PEN_ACTUAL, _("Actual"), row);
    left += chart_draw_key(PEN_SETPOINT, _("Set"), area_columns(row, left, 0));
    left +=
        extras.has_limit ? chart_draw_key(PEN_LIMIT, _("Alarm"), area_columns(row, left, 0)) : 0;
    left +=
        extras.has_shadow ? chart_draw_key(PEN_SHADOW, _("Before"), area_columns(row, left, 0)) : 0;
    if (left + draw_width(text) <= row.width + 2)
        draw_text(area_columns(row, left, 0), STYLE_PLAIN, text_trim(text));
}

static void draw(Console *console, Area body)
{
    Trend *trend = trend_view();
    const Source own = trend_source(console);
    if (!trend_shows_log() &&
        (own.device == NULL || own.device->node.values.model == NULL || own.device->is_offline)) {
        draw_text(area_columns(area_row(body, 1), 1, 0), STYLE_PLAIN,
                  _("There are no live values to draw yet. O opens a saved log."));
        return;
    }
    const Area readout = area_columns(area_take_top(&body, 2), 1, body.width - 2);
    body.width -= own.device != NULL ? PANEL_WIDTH + 1 : 1;
    if (own.device != NULL)
        draw_panel(console, own,
                   (Area){body.top, body.left + body.width + 1, body.height, PANEL_WIDTH - 1});
    trend->columns = chart_columns(body);
    trend_grow(console);
    const double end = trend_end(console);
    const double span = trend->span;
    trend->cursor = isnan(trend->cursor) ? NAN : fmax(trend->cursor, end - span);
    Chart chart = {.has_cursor = !isnan(trend->cursor), .cursor = SIZE_MAX};
    if (chart.has_cursor)
        chart.cursor =
            LESSER((size_t)((trend->cursor - end + span) / span * (double)trend->columns),
                   trend->columns - 1);
    trend_spread(trend, own, end, trend->buckets[0]);
    scale_draw_times(trend_times(console, end - span, end),
                     area_columns(area_take_bottom(&body, 1), CHART_AXIS, 0));
    draw_output(
        chart, end,
        area_take_bottom(&body, trend->shows_shares ? body.height * 2 / 5 : body.height / 4));
    draw_marks(trend, area_take_bottom(&body, 1));
    const Extras extras = draw_values(console, chart, end, body);
    draw_legend(extras, area_columns(area_row(readout, 1),
                                     draw_readout(console, chart.cursor, readout), 0));
}

static bool obey(Console *console, Command command)
{
    Trend *trend = trend_view();
    const Source own = trend_source(console);
    size_t params[PANEL_ROWS];
    if (command == COMMAND_BACK)
        return trend_go_back(console);
    if (command == COMMAND_ZOOM_IN || command == COMMAND_ZOOM_OUT) {
        trend_zoom(console, command == COMMAND_ZOOM_OUT);
    } else if (command == COMMAND_LEFT || command == COMMAND_RIGHT) {
        trend_move_cursor(console, command == COMMAND_LEFT ? -1 : 1);
    } else if (command == COMMAND_PAGE_UP || command == COMMAND_PAGE_DOWN) {
        trend_pan_to(console,
                     trend_end(console) + trend->span / (command == COMMAND_PAGE_UP ? -2 : 2));
    } else if (command == COMMAND_FIRST || command == COMMAND_LAST) {
        trend->cursor = NAN;
        trend_pan_to(console, command == COMMAND_FIRST ? 0 : INFINITY);
    } else if (command == COMMAND_SHADOW) {
        trend->shows_shadow = !trend->shows_shadow;
        console_say(console, STYLE_PLAIN, "%s",
                    trend->shows_shadow
                        ? _("Each step now has the last one in that direction behind it.")
                        : _("The shadow is off."));
    } else if (command == COMMAND_SHARES && *console->setup->sim != NULL) {
        trend->shows_shares = !trend->shows_shares;
    } else if (command == COMMAND_OVERLAY) {
        trend_switch_overlay(console, own);
    } else if (trend_shows_log() && (command == COMMAND_CHANNEL || command == COMMAND_NEXT_DEVICE ||
                                     command == COMMAND_PREVIOUS_DEVICE)) {
        trend->log_channel =
            (trend->log_channel + (command == COMMAND_PREVIOUS_DEVICE ? trend->log.count - 1 : 1)) %
            trend->log.count;
    } else if (command == COMMAND_CHANNEL) {
        trend->channel = own.number + 1;
    } else if (command == COMMAND_EDIT && own.device != NULL &&
               own.device->node.values.model != NULL) {
        find_panel_params(own.device, (uint8_t)(own.number + 1), params);
        if (params[shown.cursor] != NO_PARAM)
            editor_open(console, params[shown.cursor]);
    } else {
        return list_move(&shown, command);
    }
    return true;
}

static bool offers(const Console *console, Command command)
{
    if (command == COMMAND_CHANNEL)
        return trend_shows_log() ? trend_view()->log.count > 1
                                 : trend_channel_count(console->device) > 1;
    return command != COMMAND_EDIT || (!trend_shows_log() && editor_is_offered(console));
}

const Screen TREND_SCREEN = {.name = N_("Trend"),
                             .digit = '6',
                             .list = &shown,
                             .draw = draw,
                             .obey = obey,
                             .offers = offers};
