#include "ui/screens/parts/faceplate.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "jobs/pid_params.h"
#include "ui/flows/editor.h"
#include "ui/screens/parts/limits.h"
#include "ui/screens/parts/samples.h"
#include "ui/state/times.h"
#include "ui/widgets/chart.h"
#include "ui/widgets/digits.h"

enum {
    DIGITS_WIDTH = 25,
    UNIT_WIDTH = 4,
    LABEL_WIDTH = 12,
    VALUE_WIDTH = 12,
    COLUMN_WIDTH = LABEL_WIDTH + VALUE_WIDTH,
    LEAST_TREND = 4,
    LONGEST_SPAN = 1800
};

/* NO_PARAM too where the device lacks it as it is configured. */
static size_t term_of(const Device *device, uint8_t channel, PidTerm term)
{
    const size_t param = pid_params_find(device->node.values.model, channel, term);
    return param != NO_PARAM && device->node.values.readings[param].state != READING_UNAVAILABLE
               ? param
               : NO_PARAM;
}

size_t faceplate_fields(const Device *device, uint8_t channel, size_t *params)
{
    const Limits limits = limits_known(device, channel);
    size_t count = 0;
    params[count++] = NO_PARAM;
    for (PidTerm term = PID_BAND; term < PID_TERMS; term++) {
        params[count] = term_of(device, channel, term);
        count += params[count] != NO_PARAM;
    }
    for (size_t i = 0; i < limits.count; i++)
        params[count++] = limits.items[i].param;
    return count;
}

typedef struct {
    Console *console;
    uint8_t channel;
    const size_t *marked;
} Face;

static bool is_marked(const Face *face, size_t param)
{
    return face->marked != NULL && *face->marked == param && editor_is_offered(face->console);
}

static Style begin_field(const Face *face, size_t param, Area area)
{
    if (!is_marked(face, param))
        return STYLE_PLAIN;
    draw_fill(area, STYLE_SELECTED);
    draw_text(area, STYLE_SELECTED, "▶");
    return STYLE_SELECTED;
}

static Area labelled(const char *label, Style style, Area row)
{
    draw_text(area_columns(row, 1, LABEL_WIDTH - 1), style, label);
    return area_columns(row, LABEL_WIDTH, VALUE_WIDTH);
}

static void draw_state(const Device *device, const Live *live, Area row)
{
    char mode[48];
    int left = 0;
    sample_spell_mode(live, mode, sizeof mode);
    if (mode[0] != '\0')
        left = draw_format(row, STYLE_STRONG,
                           site_is_stale(device) ? _("State: (%s)") : _("State: %s"), mode) +
               3;
    char alarms[ERROR_TEXT_SIZE] = "";
    for (size_t i = 0; i < device->alarm_count; i++)
        text_join(alarms, sizeof alarms, ", ", device->alarms[i].text);
    if (device->alarm_count > 0)
        draw_format(area_columns(row, left, 0), STYLE_ALARM, "ALARM %s", alarms);
    else if (!site_is_stale(device))
        draw_text(area_columns(row, left, 0), live->knows_alarms ? STYLE_GOOD : STYLE_FAINT,
                  live_all_clear(live));
}

/* A value that is stale or a fault is never large. */
static void draw_large(const Console *console, const Channel *channel, Area area)
{
    const bool stale = site_is_stale(console->device);
    const Area digits = area_columns(area, 0, area.width - UNIT_WIDTH);
    if (!stale && channel->pv.has_value &&
        digits_draw(channel->pv.text, console->is_slow, STYLE_ACTUAL, digits))
        draw_text(area_columns(area_row(area, area.height * 3 / 4 - 1), digits.width, 0),
                  STYLE_ACTUAL, channel->pv.unit.text);
    else
        sample_draw(&channel->pv, true, stale, area_columns(area_row(area, 1), 0, area.width - 2),
                    channel->is_fault ? STYLE_ALARM : STYLE_STRONG);
}

static void draw_loop(const Face *face, const Channel *channel, Area area)
{
    Console *console = face->console;
    const size_t setpoint = values_setpoint(&console->device->node.values, face->channel);
    const bool stale = site_is_stale(console->device);
    if (channel->pv.has_value)
        sample_draw(&channel->pv, true, stale,
                    labelled(_("Actual"), STYLE_PLAIN, area_row(area, 0)), STYLE_STRONG);
    if (!channel->sp.exists)
        return;
    const Style style = begin_field(face, NO_PARAM, area_row(area, 1));
    const Area value = labelled(_("Setpoint"), style, area_row(area, 1));
    if (setpoint != NO_PARAM && editor_param(console) == setpoint)
        editor_draw_value(console, setpoint, value, style, true);
    else
        sample_draw(&channel->sp, true, stale, value,
                    style == STYLE_PLAIN ? STYLE_SETPOINT : style);
    sample_draw_deviation(channel, stale, labelled(_("Deviation"), STYLE_PLAIN, area_row(area, 2)),
                          STYLE_PLAIN);
    if (channel->out.exists)
        sample_draw(&channel->out, true, stale,
                    labelled(_("Output"), STYLE_PLAIN, area_row(area, 3)), STYLE_PLAIN);
}

static void draw_terms(const Face *face, Area area)
{
    static const char *const labels[PID_TERMS] = {N_("Band"), N_("Integral"), N_("Derivative")};
    for (PidTerm term = PID_BAND; term < PID_TERMS; term++) {
        const size_t param = term_of(face->console->device, face->channel, term);
        if (param == NO_PARAM)
            continue;
        const Area row = area_row(area, (int)term);
        const Style style = begin_field(face, param, row);
        console_watch(face->console, param, true);
        editor_draw_value(face->console, param, labelled(_(labels[term]), style, row), style, true);
    }
}

/* Where it trips, though the row behind it may be a deviation. A numbered key would tell nothing.
 */
static ValueText spell_limit(const Device *device, const AlarmLimit *limit)
{
    const char *key = device->node.values.model->params[limit->param].key;
    const bool stale = site_reading_is_stale(device, limit->param) ||
                       (limit->follows_setpoint && site_is_stale(device));
    ValueText out = {.text = ""};
    if (strchr(key, '.') == NULL)
        text_format(out.text, sizeof out.text, "%s ", key);
    text_append(out.text, sizeof out.text, stale ? "%s (%s)" : "%s %s",
                limit->is_high ? _("above") : _("below"), decimal_text(limit->trips).text);
    return out;
}

static void draw_limits(const Face *face, const Limits *limits, Area row)
{
    const Device *device = face->console->device;
    int left =
        limits->count > 0 ? draw_text(area_columns(row, 1, 0), STYLE_PLAIN, _("Alarm")) + 2 : 0;
    size_t first = 0;
    int needed = left + 1;
    /* The marked one is always in view. */
    for (size_t i = 0; i < limits->count; i++) {
        needed += draw_width(spell_limit(device, &limits->items[i]).text) + 2;
        first = needed > row.width && is_marked(face, limits->items[i].param) ? i : first;
    }
    for (size_t i = first; i < limits->count; i++) {
        const ValueText text = spell_limit(device, &limits->items[i]);
        const Area place = area_columns(row, left, draw_width(text.text) + 2);
        left += draw_width(text.text) + 2;
        if (left >= row.width) {
            draw_text(place, STYLE_FAINT, "…");
            return;
        }
        draw_text(area_columns(place, 1, 0), begin_field(face, limits->items[i].param, place),
                  text.text);
    }
}

void faceplate_draw_head(Console *console, const Live *live, uint8_t channel, const size_t *marked,
                         Area *area)
{
    const Channel *own = &live->channels[channel - 1];
    const Limits limits = limits_watched(console, channel);
    console_watch(console, model_find_role(console->device->node.values.model, ROLE_SP_SELECT, 0),
                  true);
    const int scale = area->width >= 110 && area->height >= 30 ? 2 : 1;
    draw_state(console->device, live, area_columns(area_take_top(area, scale), 1, 0));
    const Area head = area_take_top(area, DIGITS_HEIGHT * scale + 1);
    const int left = scale * DIGITS_WIDTH + UNIT_WIDTH;
    draw_large(console, own,
               area_columns((Area){head.top, head.left, head.height - 1, head.width}, 0, left));
    const Area fields = area_columns(
        (Area){head.top + scale - 1, head.left, DIGITS_HEIGHT + 1, head.width}, left, 0);
    const Area right = area_columns(fields, COLUMN_WIDTH + 2 * scale, COLUMN_WIDTH);
    const Face face = {console, channel, marked};
    draw_loop(&face, own, area_columns(fields, 0, COLUMN_WIDTH));
    draw_terms(&face, right);
    if (own->out.exists)
        sample_draw_bar(&own->out, site_is_stale(console->device),
                        area_columns(area_row(right, 3), 1, 0));
    draw_limits(&face, &limits, area_row(head, head.height - 1));
}

void faceplate_draw_trend(const Console *console, uint8_t channel, Area area)
{
    const History *history = console->device->histories[channel - 1];
    if (history == NULL || area.height < LEAST_TREND || console->is_slow)
        return;
    area.width--;
    const size_t columns = chart_columns(area);
    const double now = site_time(console->site);
    const double span = fmin(times_span_holding(now - history_begin(history)), LONGEST_SPAN);
    /* On a whole column, so that old values keep their shape as they move along. */
    const double end = ceil(now / span * (double)columns) * span / (double)columns;
    const Limits limits = limits_known(console->device, channel);
    Bucket *buckets = memory_new(columns, sizeof *buckets);
    history_spread(history, end - span, end, buckets, columns);
    const ChartLine lines[] = {{buckets, CURVE_SP, PEN_SETPOINT, '\0'},
                               {buckets, CURVE_PV, PEN_ACTUAL, '\0'}};
    scale_draw_times(times_of_site(console, end - span, end),
                     area_columns(area_take_bottom(&area, 1), CHART_AXIS, 0));
    chart_draw(&(Chart){lines, COUNT_OF(lines), limits.levels, .limit_count = limits.count}, area);
    free(buckets);
}
