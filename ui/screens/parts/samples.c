#include "ui/screens/parts/samples.h"

#include <math.h>
#include <stdlib.h>

#include "base/text.h"
#include "ui/state/times.h"
#include "ui/widgets/chart.h"

static const double SPARK_SPAN = 600;

void sample_draw(const Sample *sample, bool with_unit, bool stale, Area area, Style style)
{
    char text[sizeof(ValueText)];
    if (!sample->exists)
        return;
    text_format(text, sizeof text, stale ? "(%s)" : "%s",
                with_unit ? sample_text(sample).text : sample->text);
    draw_right(area, style != STYLE_SELECTED && stale ? STYLE_FAINT : style, text);
}

/* Never in the selected row's style, in which a full bar would look empty. */
void sample_draw_gauge(const Sample *output, bool stale, Area area)
{
    const double percent = decimal_to_double(output->value);
    if (!output->has_value || stale)
        return;
    draw_fill(area, STYLE_PLAIN);
    draw_gauge(area, percent < 0 ? STYLE_HEADING : STYLE_GOOD, fabs(percent) / 100);
}

void sample_draw_bar(const Sample *output, bool stale, Area area)
{
    draw_text(area, STYLE_FAINT, draw_has_unicode() ? "▕" : "[");
    draw_right(area, STYLE_FAINT, draw_has_unicode() ? "▏" : "]");
    sample_draw_gauge(output, stale, area_columns(area, 1, area.width - 2));
}

void sample_draw_deviation(const Channel *channel, bool stale, Area area, Style style)
{
    Sample deviation = {.exists = channel->pv.has_value && channel->sp.has_value};
    const int decimals = GREATER(channel->pv.value.places, channel->sp.value.places);
    const double size = decimal_to_double(channel->pv.value) - decimal_to_double(channel->sp.value);
    text_format(deviation.text, sizeof deviation.text, size != 0 ? "%+.*f" : "%.*f", decimals,
                size);
    sample_draw(&deviation, false, stale, area, style);
}

void sample_draw_spark(const Device *device, size_t channel, Area row)
{
    const History *history = device->histories[channel - 1];
    if (history == NULL || row.width <= 0)
        return;
    const double now = site_time(device->port->site);
    const double column =
        fmin(times_span_holding(now - history_begin(history)), SPARK_SPAN) / row.width;
    const double end = ceil(now / column) * column;
    Bucket *buckets = memory_new((size_t)row.width, sizeof *buckets);
    history_spread(history, end - column * row.width, end, buckets, (size_t)row.width);
    draw_fill(row, STYLE_PLAIN);
    chart_draw_spark(buckets, CURVE_PV, STYLE_ACTUAL, row);
    free(buckets);
}

void sample_spell_mode(const Live *live, char *out, size_t size)
{
    static const char *const words[MODE_COUNT] = {"", N_("control off"), N_("control"),
                                                  N_("self-tuning"), N_("manual")};
    if (live->segment >= 0)
        text_format(out, size, live->phase == PHASE_HOLD ? _("segment %s, held") : _("segment %s"),
                    live->segment_name.text);
    else if (live->phase != PHASE_RESET)
        text_copy(out, size, live->phase == PHASE_HOLD ? _("program held") : _("program runs"));
    else
        text_copy(out, size, _(words[live->mode]));
}
