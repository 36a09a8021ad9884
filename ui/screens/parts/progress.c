#include "ui/screens/parts/progress.h"

#include <math.h>

#include "base/text.h"
#include "table/segments.h"
#include "ui/screens/parts/profile.h"
#include "ui/screens/parts/samples.h"
#include "ui/state/times.h"

enum { BAR_WIDTH = 22, DAY = 86400 };

/* Each segment that is read names the next to read. */
static void watch_segments(Console *console, uint32_t running)
{
    const Values *values = &console->device->node.values;
    Chain chain;
    program_follow(values, running, NAN, &chain);
    for (size_t i = 0; i < chain.count; i++)
        profile_watch(console, chain.segments[i], i == 0);
    if (chain.end == CHAIN_UNREAD)
        profile_watch(console, (uint32_t)chain.beyond, true);
    const Table *program = values->model->program;
    for (uint32_t earlier = running;
         earlier-- > program->first_record &&
         segments_place(program, earlier).program == segments_place(program, running).program;)
        profile_watch(console, earlier, false);
}

static TimeText spell_left(double minutes)
{
    TimeText out = {""};
    const int64_t seconds = llround(60 * minutes);
    if (seconds < 3600)
        text_format(out.text, sizeof out.text, "%d:%02d min", (int)(seconds / 60),
                    (int)(seconds % 60));
    else
        out = program_spell_minutes(minutes);
    return out;
}

static void draw_segment(const ProgramProgress *progress, const Live *live, const char *unit,
                         Area row)
{
    char text[ERROR_TEXT_SIZE];
    text_format(text, sizeof text, _("Segment %s"), live->segment_name.text);
    if (progress->place > 0)
        text_append(text, sizeof text,
                    (int64_t)progress->place == live->segment ? _(" of %zu")
                                                              : _(", of %zu in a row"),
                    progress->count);
    const int left = draw_text(row, STYLE_STRONG, text) + 3;
    text[0] = '\0';
    if (live->phase == PHASE_HOLD)
        text_copy(text, sizeof text, _("program held"));
    else if (!isnan(progress->target))
        text_format(text, sizeof text,
                    progress->is_holding ? _("holding %g %s") : _("ramping to %g %s"),
                    progress->target, unit);
    if (!isnan(progress->segment_left) && live->phase != PHASE_HOLD)
        text_append(text, sizeof text, progress->is_bound ? _(", at most %s left") : _(", %s left"),
                    spell_left(progress->segment_left).text);
    draw_text(area_columns(row, left, 0), STYLE_PLAIN, text);
}

void progress_draw(Console *console, const char *unit, Area area)
{
    const Device *device = console->device;
    const double now = site_time(console->site);
    watch_segments(console, (uint32_t)device->phase.segment);
    const ProgramProgress progress = program_progress(&device->node.values, &device->phase, now);
    Live live;
    live_of(device, &live);
    draw_segment(&progress, &live, unit, area_row(area, 0));
    if (live.phase == PHASE_HOLD)
        return;
    const Area row = area_row(area, 1);
    if (isnan(progress.program_left)) {
        draw_text(row, STYLE_FAINT,
                  progress.count > 0 ? _("The program has no set end: it loops, repeats or waits.")
                                     : "");
        return;
    }
    const TimeScale end = times_of_site(console, now, now + 60 * progress.program_left);
    sample_draw_bar(&(Sample){.has_value = true, .value = {llround(100 * progress.share_done), 0}},
                    false, area_columns(row, 0, BAR_WIDTH));
    char time[32];
    text_format(time, sizeof time, "%.5s", times_spell(end.to + 30).text);
    const int days = (int)(floor((end.to + 30) / DAY) - floor(end.from / DAY));
    if (days > 0)
        text_append(time, sizeof time, " +%d d", days);
    draw_format(area_columns(row, BAR_WIDTH + 1, 0), STYLE_PLAIN,
                progress.is_bound ? _("program ends by %s, within %s")
                                  : _("program ends %s, in %s"),
                time, spell_left(progress.program_left).text);
}
