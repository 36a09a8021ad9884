#include "ui/profile.h"

#include <math.h>

#include "base/text.h"
#include "ui/plot.h"

enum { AXIS_WIDTH = 9, SEGMENTS_NAMED = 8 };

static TimeText spell_minutes(double minutes)
{
    const long whole = lround(minutes);
    TimeText out = {""};
    if (whole < 60)
        text_format(out.text, sizeof out.text, "%ld min", whole);
    else
        text_format(out.text, sizeof out.text, "%ld h %02ld min", whole / 60, whole % 60);
    return out;
}

static void draw_chain(const Chain *chain, Area row)
{
    char text[160] = "";
    /* The end says most, so a long chain loses its middle. */
    for (size_t i = 0; i < chain->count; i++) {
        if (i < SEGMENTS_NAMED / 2 || i + SEGMENTS_NAMED / 2 >= chain->count)
            text_join(text, sizeof text, " → ",
                      decimal_text((Decimal){chain->segments[i], 0}).text);
        else if (i == SEGMENTS_NAMED / 2)
            text_join(text, sizeof text, " → ", "…");
    }
    row = area_columns(row, draw_format(row, STYLE_PLAIN, "Chain: %s", text), 0);
    if (chain->end == CHAIN_LOOPS)
        draw_format(row, STYLE_WARNING, " → LOOP back to %d", (int)chain->beyond);
    else if (chain->end == CHAIN_DEAD_END)
        draw_format(row, STYLE_WARNING, " → DEAD END: no segment %d", (int)chain->beyond);
    else if (chain->end == CHAIN_UNLINKED)
        draw_text(row, STYLE_PLAIN, " alone; this layout has no follow-on numbers");
    else
        draw_text(row, STYLE_PLAIN, chain->end == CHAIN_ENDS ? " → end" : " reading…");
}

void profile_draw_summary(const Values *values, const Chain *chain, Area area)
{
    draw_chain(chain, area_row(area, 0));
    if (chain->end == CHAIN_UNREAD || chain->count == 0)
        return;
    int64_t first_rate = 0;
    values_count(values, model_segment_role(values->model, chain->segments[0], ROLE_RAMP),
                 &first_rate);
    draw_format(area_row(area, 1), STYLE_PLAIN, "%s: %s%s%s",
                chain->end == CHAIN_LOOPS ? "One pass" : "Total time",
                chain->time_is_open ? "at least " : "", spell_minutes(chain->minutes).text,
                first_rate > 0 ? ", plus the first ramp" : "");
}

static void draw_level(Area row, double level)
{
    char text[32];
    text_format(text, sizeof text, "%.5g", level);
    draw_right(area_columns(row, 0, AXIS_WIDTH - 2), STYLE_FAINT, text);
}

void profile_draw_plot(const Chain *chain, int64_t running, const char *unit, Area area)
{
    if (chain->corner_count < 2 || chain->minutes <= 0 || area.height < 3)
        return;
    double lowest = INFINITY;
    double highest = -INFINITY;
    for (size_t i = 0; i < chain->corner_count; i++) {
        lowest = fmin(lowest, chain->corners[i].setpoint);
        highest = fmax(highest, chain->corners[i].setpoint);
    }
    const Area time_axis = area_columns(area_take_bottom(&area, 1), AXIS_WIDTH, 0);
    draw_text(time_axis, STYLE_FAINT, "0");
    draw_right(time_axis, STYLE_FAINT, spell_minutes(chain->minutes).text);
    draw_level(area_row(area, 0), highest);
    draw_right(area_columns(area_row(area, 1), 0, AXIS_WIDTH - 2), STYLE_FAINT, unit);
    if (highest > lowest)
        draw_level(area_row(area, area.height - 1), lowest);
    else
        lowest = highest - 1;
    for (int row = 0; row < area.height; row++)
        draw_text(area_columns(area_row(area, row), AXIS_WIDTH - 1, 1), STYLE_FAINT, "│");

    Plot plot = plot_begin(area_columns(area, AXIS_WIDTH, 0));
    for (const Corner *to = chain->corners + 1; to < chain->corners + chain->corner_count; to++) {
        const Corner *from = to - 1;
        plot_line(
            &plot,
            (Point){from->minutes / chain->minutes, (from->setpoint - lowest) / (highest - lowest)},
            (Point){to->minutes / chain->minutes, (to->setpoint - lowest) / (highest - lowest)},
            to->segment == running ? STYLE_HEADING : STYLE_PLAIN);
    }
    plot_finish(&plot);
}
