#include "ui/screens/parts/profile.h"

#include "base/text.h"
#include "ui/widgets/plot.h"

enum { AXIS_WIDTH = 9 };

void profile_draw_summary(const Chain *chain, Area area)
{
    char text[160];
    program_spell_chain(chain, text, sizeof text);
    const int used = draw_text(area, STYLE_PLAIN, text);
    program_spell_end(chain, text, sizeof text);
    draw_text(area_columns(area, used, 0),
              chain->end == CHAIN_LOOPS || chain->end == CHAIN_DEAD_END ? STYLE_WARNING
                                                                        : STYLE_PLAIN,
              text);
    if (chain->end == CHAIN_UNREAD || chain->count == 0)
        return;
    program_spell_time(chain, text, sizeof text);
    draw_text(area_row(area, 1), STYLE_PLAIN, text);
}

void profile_watch(Console *console, uint32_t segment, bool visible)
{
    size_t needs[PROGRAM_NEEDS_LIMIT];
    const size_t count = program_needs(console->device->node.values.model, segment, needs);
    for (size_t i = 0; i < count; i++)
        console_watch(console, needs[i], visible);
}

static void draw_level(Area row, double level)
{
    char text[32];
    text_format(text, sizeof text, "%.5g", level);
    draw_right(area_columns(row, 0, AXIS_WIDTH - 2), STYLE_FAINT, text);
}

void profile_draw_plot(const Chain *chain, int64_t running, const char *unit, Area area)
{
    double lowest = 0;
    double highest = 0;
    if (!program_extent(chain, &lowest, &highest) || area.height < 3)
        return;
    const Area time_axis = area_columns(area_take_bottom(&area, 1), AXIS_WIDTH, 0);
    draw_text(time_axis, STYLE_FAINT, "0");
    draw_right(time_axis, STYLE_FAINT, program_spell_minutes(chain->minutes).text);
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
