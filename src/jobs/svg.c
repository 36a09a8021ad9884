#include "jobs/svg.h"

#include <math.h>
#include <string.h>

#include "base/text.h"
#include "jobs/html.h"
#include "table/segments.h"

/* So fine that whole numbers do for every point. */
enum {
    WIDTH = 1400,
    LEFT = 96,
    RIGHT = 1384,
    TOP = 34,
    LETTER = 12,
    LINE = 26,
    SPACING = 18,
    DAY = 86400
};
enum {
    PROFILE_HEIGHT = 170,
    CURVE_HEIGHT = 200,
    DEVIATION_HEIGHT = 84,
    OUTPUT_HEIGHT = 40,
    VALUE_TICKS = 6,
    TIME_TICKS = 9
};

const char SVG_STYLE[] =
    "svg{display:block;width:100%;font-size:20px}svg "
    "path,polyline{fill:none;stroke-linejoin:round}\n"
    "polyline,.pv{stroke:#05a;stroke-width:2.5;stroke-linecap:round}\n"
    ".sp{stroke:#000;stroke-width:2;stroke-dasharray:10 7}\n"
    ".out{stroke:#666;stroke-width:2;stroke-linecap:round}\n"
    ".axis{stroke:#000;stroke-width:1.5}.grid{stroke:#ddd}.border{stroke:#888;stroke-dasharray:3 "
    "5}\n"
    ".soak{stroke:#000;stroke-width:2}svg .band{fill:#bfe0c4}svg .gap{fill:#e4e4e4}\n"
    "svg .lack{fill:#a00}\n";

typedef struct {
    double length; /* in seconds */
    double lowest;
    double highest;
    double top;
    double bottom;
} Axes;

static double across(const Axes *axes, double seconds)
{
    return round(LEFT + (RIGHT - LEFT) * fmin(seconds / axes->length, 1));
}

static double up(const Axes *axes, double value)
{
    const double share = (value - axes->lowest) / (axes->highest - axes->lowest);
    return round(axes->bottom - (axes->bottom - axes->top) * fmin(fmax(share, 0), 1));
}

static double seconds_of(Micros time)
{
    return (double)time / (double)SECOND;
}

static double value_of(Millionths value)
{
    return (double)value / (double)MILLION;
}

static void label(FILE *out, double x, double y, const char *anchor, const char *text)
{
    char opening[96];
    text_format(opening, sizeof opening, "text x=\"%.0f\" y=\"%.0f\" text-anchor=\"%s\"", x, y,
                anchor);
    html_element(out, opening, text);
}

static void box(FILE *out, const char *style, double left, double right, double top, double bottom)
{
    fprintf(out, "<path class=\"%s\" d=\"M%.0f %.0fH%.0fV%.0fH%.0fz\"/>", style, left, top,
            fmax(right, left + 3), fmax(bottom, top + 3), left);
}

static void open_plot(FILE *out, double height, const char *about)
{
    fprintf(out, "<svg viewBox=\"0 0 %d %.0f\" role=\"img\" aria-label=\"", WIDTH, height);
    html_text(out, about);
    fputs("\">", out);
}

static double round_step(double least)
{
    const double power = pow(10, floor(log10(least)));
    return power * (least <= power ? 1 : least <= 2 * power ? 2 : least <= 5 * power ? 5 : 10);
}

static Axes axes_around(double lowest, double highest, double length, double height)
{
    const double room = fmax((highest - lowest) / 16, fmax(0.5, fabs(highest) / 1e4));
    return (Axes){.length = fmax(length, 1),
                  .lowest = lowest - room,
                  .highest = highest + room,
                  .top = TOP,
                  .bottom = TOP + height};
}

static void draw_axes(FILE *out, const Axes *axes)
{
    fprintf(out, "<path class=\"axis\" d=\"M%d %.0fV%.0fH%d\"/>", LEFT, axes->top, axes->bottom,
            RIGHT);
}

static void draw_values(FILE *out, const Axes *axes, const char *unit)
{
    const double step = round_step((axes->highest - axes->lowest) / VALUE_TICKS);
    char text[32];
    for (int64_t i = llround(ceil(axes->lowest / step)); (double)i * step <= axes->highest; i++) {
        const double y = up(axes, (double)i * step);
        fprintf(out, "<path class=\"grid\" d=\"M%d %.0fH%d\"/>", LEFT, y, RIGHT);
        text_format(text, sizeof text, "%.6g", (double)i * step);
        label(out, LEFT - 8, y + 7, "end", text);
    }
    label(out, LEFT - 8, TOP - 14, "end", unit);
    draw_axes(out, axes);
}

static double time_step(double length)
{
    static const double steps[] = {1,   2,   5,    10,   30,   60,    120,   300,
                                   600, 900, 1800, 3600, 7200, 10800, 21600, 43200};
    for (size_t i = 0; i < COUNT_OF(steps); i++)
        if (length / steps[i] <= TIME_TICKS)
            return steps[i];
    return DAY * ceil(length / DAY / TIME_TICKS);
}

static void draw_tick(FILE *out, double x, double y, const char *text)
{
    const double half = (double)text_characters(text) * LETTER / 2;
    fprintf(out, "<path class=\"axis\" d=\"M%.0f %.0fv7\"/>", x, y);
    label(out, fmin(x, WIDTH - half), y + LINE, "middle", text);
}

/* Above the plot, where there is room for it. */
static void name_span(FILE *out, double from, double to, const char *name)
{
    if (to - from >= (double)strlen(name) * LETTER + 4)
        label(out, (from + to) / 2, TOP - 14, "middle", name);
}

void svg_profile(FILE *out, const Chain *chain, const char *unit)
{
    double lowest = 0;
    double highest = 0;
    if (!program_extent(chain, &lowest, &highest))
        return;
    const Axes axes = axes_around(lowest, highest, chain->minutes * 60, PROFILE_HEIGHT);
    const double step = fmax(time_step(axes.length * 1.3), 60); /* its labels are longer */
    open_plot(out, axes.bottom + LINE + 8, _("Setpoint profile"));
    draw_values(out, &axes, unit);
    for (int i = 0; i * step <= axes.length; i++)
        draw_tick(out, across(&axes, i * step), axes.bottom,
                  program_spell_minutes(i * step / 60).text);
    /* Each segment has two corners, after the one at which the first begins. */
    for (size_t i = 2; i < chain->corner_count && chain->count > 0; i += 2) {
        const double to = across(&axes, chain->corners[i].minutes * 60);
        fprintf(out, "<path class=\"border\" d=\"M%.0f %dV%.0f\"/>", to, TOP - LINE, axes.bottom);
        name_span(out, across(&axes, chain->corners[i - 2].minutes * 60), to,
                  segments_name(chain->layout, chain->corners[i].segment).text);
    }
    fputs("<polyline points=\"", out);
    for (const Corner *corner = chain->corners; corner < chain->corners + chain->corner_count;
         corner++)
        fprintf(out, "%.0f,%.0f ", across(&axes, corner->minutes * 60),
                up(&axes, corner->setpoint));
    fputs("\"/></svg>\n", out);
}

static void draw_times(FILE *out, const Axes *axes, const LogSummary *log)
{
    const double step = time_step(axes->length);
    const double first = ceil(log->logged.start / step) * step - log->logged.start;
    for (int i = 0; first + i * step <= axes->length; i++) {
        const double seconds = first + i * step;
        const bool is_day = log->logged.has_date && llround(log->logged.start + seconds) % DAY == 0;
        TimeText text = log_summary_time(log, llround(seconds * (double)SECOND), is_day);
        char *cut = is_day ? strchr(text.text, ' ') : step >= 60 ? strrchr(text.text, ':') : NULL;
        if (cut != NULL)
            *cut = '\0';
        draw_tick(out, across(axes, seconds), axes->bottom, text.text);
    }
}

static double edge_of(const Axes *axes, const Envelope *envelope, double slice)
{
    return across(axes, slice * seconds_of(envelope->width));
}

typedef struct {
    bool is_down;
    double x;
    double y;
    double level; /* how far it has gone sideways, and not yet written */
} Pen;

static void end_level(FILE *out, Pen *pen)
{
    if (pen->level > 0)
        fprintf(out, "h%.0f", pen->level);
    pen->level = 0;
}

static void draw_to(FILE *out, Pen *pen, double x, double y)
{
    if (pen->is_down && y == pen->y) {
        pen->level += x - pen->x;
    } else {
        end_level(out, pen);
        if (!pen->is_down)
            fprintf(out, "M%.0f %.0fh0", x, y);
        else if (x == pen->x)
            fprintf(out, "v%.0f", y - pen->y);
        else
            fprintf(out, "l%.0f %.0f", x - pen->x, y - pen->y);
    }
    *pen = (Pen){.is_down = true, .x = x, .y = y, .level = pen->level};
}

static void draw_curve(FILE *out, const Axes *axes, const Envelope *envelope, size_t curve)
{
    Pen pen = {.is_down = false};
    fprintf(out, "<path class=\"%s\" d=\"",
            COLUMN_NAMES[curve == ENVELOPE_DEVIATION ? CURVE_PV : curve]);
    for (int i = 0; i < ENVELOPE_SLICES; i++) {
        const Slice *slice = &envelope->slices[i];
        const Extremes *own = &slice->curves[curve];
        const double x = edge_of(axes, envelope, i + 0.5);
        if (own->exists) {
            draw_to(out, &pen, x, up(axes, own->falls ? own->highest : own->lowest));
            draw_to(out, &pen, x, up(axes, own->falls ? own->lowest : own->highest));
        }
        pen.is_down = pen.is_down && !slice->is_broken[curve];
    }
    end_level(out, &pen);
    fputs("\"/>", out);
}

static void draw_gap(FILE *out, double left, double right, double top, double bottom)
{
    box(out, "gap", left, right, top, bottom);
    box(out, "lack", left, right, bottom - 8, bottom);
}

static void draw_gaps(FILE *out, const Axes *axes, const Envelope *envelope)
{
    for (int first = 0, end = 0; first < ENVELOPE_SLICES; first = end + 1) {
        end = first;
        while (end < ENVELOPE_SLICES && envelope->slices[end].is_broken[CURVE_PV])
            end++;
        if (end > first)
            draw_gap(out, edge_of(axes, envelope, first), edge_of(axes, envelope, end), axes->top,
                     axes->bottom);
    }
}

static void draw_bracket(FILE *out, double from, double to, double y)
{
    fprintf(out, "<path class=\"soak\" d=\"M%.0f %.0fv-7H%.0fv7\"/>", from, y, to);
}

static void draw_soaks(FILE *out, const Axes *axes, const ChannelSummary *channel)
{
    for (size_t i = 0; i < channel->soaks.count; i++) {
        const Soak *soak = &channel->soaks.items[i];
        const double from = across(axes, seconds_of(soak->begin));
        const double to = across(axes, seconds_of(soak->end));
        draw_bracket(out, from, to, TOP - 1);
        name_span(out, from, to, decimal_text((Decimal){(int64_t)i + 1, 0}).text);
    }
}

static Axes axes_below(const Axes *above, double lowest, double highest, double height)
{
    return (Axes){.length = above->length,
                  .lowest = lowest,
                  .highest = highest,
                  .top = above->bottom + SPACING,
                  .bottom = above->bottom + SPACING + height};
}

/* Beside the whole curve a tolerance is too thin to see. What lies far outside runs along the edge.
 */
static void draw_deviation(FILE *out, const Axes *axes, const ChannelSummary *channel)
{
    const double tolerance = value_of(channel->tolerance);
    char text[32];
    for (const Soak *soak = channel->soaks.items;
         soak < channel->soaks.items + channel->soaks.count; soak++)
        box(out, "band", across(axes, seconds_of(soak->begin)), across(axes, seconds_of(soak->end)),
            up(axes, tolerance), up(axes, -tolerance));
    for (int side = -1; side <= 1; side += 2) {
        const double y = up(axes, side * tolerance);
        text_format(text, sizeof text, "%+g", side * tolerance);
        label(out, LEFT - 8, y + 7, "end", text);
        fprintf(out, "<path class=\"border\" d=\"M%d %.0fH%d\"/>", LEFT, y, RIGHT);
    }
    fprintf(out, "<path class=\"axis\" d=\"M%d %.0fV%.0f\"/>", LEFT, axes->top, axes->bottom);
    draw_curve(out, axes, &channel->envelope, ENVELOPE_DEVIATION);
}

static void draw_output(FILE *out, const Axes *axes, const Envelope *envelope, bool is_percent)
{
    char text[32];
    text_format(text, sizeof text, "%.4g%s", axes->highest, is_percent ? " %" : "");
    label(out, LEFT - 8, axes->top + 10, "end", text);
    text_format(text, sizeof text, "%.4g", axes->lowest);
    label(out, LEFT - 8, axes->bottom + 4, "end", text);
    draw_axes(out, axes);
    draw_curve(out, axes, envelope, CURVE_OUT);
}

void svg_channel(FILE *out, const LogSummary *log, const ChannelSummary *channel)
{
    const Envelope *envelope = &channel->envelope;
    const Extremes output = envelope_extremes(envelope, CURVE_OUT);
    const double band = channel->soaks.count > 0 ? value_of(channel->tolerance) : 0;
    Extremes all = envelope_extremes(envelope, CURVE_PV);
    extremes_join(&all, envelope_extremes(envelope, CURVE_SP));
    const Axes first = axes_around(all.lowest, all.highest, seconds_of(log->length), CURVE_HEIGHT);
    const Axes second =
        band > 0 ? axes_below(&first, -2 * band, 2 * band, DEVIATION_HEIGHT) : first;
    const Axes third =
        output.exists
            ? axes_below(&second, fminf(output.lowest, 0),
                         fmaxf(output.highest, log->logged.is_own ? 100 : 1), OUTPUT_HEIGHT)
            : second;
    open_plot(out, third.bottom + LINE + 8, _("Logged curves"));
    draw_gaps(out, &first, envelope);
    draw_soaks(out, &first, channel);
    draw_values(out, &first, channel->unit.text);
    draw_curve(out, &first, envelope, CURVE_PV);
    draw_curve(out, &first, envelope, CURVE_SP);
    if (band > 0)
        draw_deviation(out, &second, channel);
    if (output.exists)
        draw_output(out, &third, envelope, log->logged.is_own);
    draw_times(out, &third, log);
    fputs("</svg>\n", out);
}

void svg_legend(FILE *out, bool has_tolerance)
{
    enum { STEP = 230, SAMPLE = 50 };
    const char *const names[] = {_("Actual"), _("Setpoint"),   _("Output"),
                                 _("Soak"),   _("No reading"), _("Tolerance")};
    open_plot(out, LINE + 4, _("Key to the curves"));
    for (int curve = CURVE_PV; curve < CURVE_COUNT; curve++)
        fprintf(out, "<path class=\"%s\" d=\"M%d 15h%d\"/>", COLUMN_NAMES[curve], 2 + curve * STEP,
                SAMPLE);
    draw_bracket(out, 3 * STEP, 3 * STEP + SAMPLE, 19);
    draw_gap(out, 4 * STEP, 4 * STEP + SAMPLE, 2, LINE);
    if (has_tolerance)
        box(out, "band", 5 * STEP, 5 * STEP + SAMPLE, 6, LINE - 4);
    for (size_t i = 0; i < COUNT_OF(names) - !has_tolerance; i++)
        label(out, (double)(i * STEP + SAMPLE + 10), 22, "start", names[i]);
    fputs("</svg>\n", out);
}
