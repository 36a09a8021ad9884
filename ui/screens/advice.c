#include <math.h>
#include <stdlib.h>

#include "base/text.h"
#include "ui/flows/advice.h"
#include "ui/screens/screen.h"
#include "ui/widgets/chart.h"

typedef enum {
    CELL_NAME,
    CELL_BAND,
    CELL_INTEGRAL,
    CELL_DERIVATIVE,
    CELL_MARGIN,
    CELL_OVERSHOOT,
    CELL_SETTLING,
    CELL_DIP,
    CELL_COUNT
} TableCell;

static const int CELL_ENDS[CELL_COUNT] = {7, 17, 27, 36, 45, 57, 68, 78};
static const char *const HEADINGS[CELL_COUNT] = {
    "",           N_("Band"),      N_("Integral"), N_("Deriv."),
    N_("Margin"), N_("Overshoot"), N_("Settles"),  N_("Load dip")};

typedef struct {
    const Series *series;
    double start;
    Curve curve;
    Style style;
    char tag;
    bool is_dotted;
} Drawn;

enum { DRAWN_LIMIT = 4 };

static List shown;

static void draw_cells(Area row, Style style, const ValueText *cells)
{
    draw_text(row, style, cells[CELL_NAME].text);
    for (TableCell cell = CELL_BAND; cell < CELL_COUNT; cell++)
        draw_right(area_columns(row, CELL_ENDS[cell - 1], CELL_ENDS[cell] - CELL_ENDS[cell - 1]),
                   style, cells[cell].text);
}

static void spell_terms(const Consultation *own, PidValues pid, ValueText *cells)
{
    const size_t size = sizeof cells->text;
    text_format(cells[PID_BAND].text, size, "%g", pid.band);
    text_format(cells[PID_INTEGRAL].text, size, "%g s", pid.integral);
    text_format(cells[PID_DERIVATIVE].text, size, "%g s", pid.derivative);
    if (!own->is_for_device)
        return;
    const Values *values = &own->device->node.values;
    Assignment terms[PID_TERMS];
    pid_params_assign(&own->params, pid, terms);
    for (PidTerm term = PID_BAND; term < PID_TERMS; term++)
        cells[term] = value_with_unit(values, terms[term].param, &terms[term].value);
    if (pid_params_band_is_unclear(values->model, own->channel))
        text_format(cells[PID_BAND].text, size, "%s %s",
                    decimal_text(reading_value(&terms[PID_BAND].value)).text,
                    own->hints.band_is_in_degrees ? "K" : "%");
}

static void draw_outlook(const Consultation *own, const char *name, PidValues pid,
                         const Outlook *outlook, Area row, Style style)
{
    const Response *response = &outlook->prediction.response;
    ValueText cells[CELL_COUNT] = {{.text = ""}};
    const size_t size = sizeof cells->text;
    text_copy(cells[CELL_NAME].text, size, name);
    spell_terms(own, pid, cells + CELL_BAND);
    if (pid.band > 0) {
        text_format(cells[CELL_MARGIN].text, size,
                    isinf(outlook->margin.sensitivity) ? _("NONE") : "%.1f x",
                    outlook->margin.gain);
        text_format(cells[CELL_OVERSHOOT].text, size, "%.0f %%", response->overshoot);
        text_format(cells[CELL_SETTLING].text, size,
                    isnan(response->settling_time) ? _("never") : "%.0f s",
                    response->settling_time);
        text_format(cells[CELL_DIP].text, size, "%.1f", outlook->prediction.dip);
    }
    draw_cells(row, style, cells);
}

static void draw_table(Area *body)
{
    const Consultation *own = advice_last();
    List *list = &shown;
    ValueText headings[CELL_COUNT] = {{.text = ""}};
    for (TableCell cell = CELL_BAND; cell < CELL_COUNT; cell++)
        text_copy(headings[cell].text, sizeof headings->text, _(HEADINGS[cell]));
    draw_cells(area_columns(area_take_top(body, 1), 1, 0), STYLE_HEADING, headings);
    if (own->is_for_device)
        draw_outlook(own, _("now"), own->params.present, &own->advice.present,
                     area_columns(area_take_top(body, 1), 1, 0), STYLE_FAINT);
    const Area rows = area_take_top(body, PACE_COUNT);
    list_fit(list, PACE_COUNT, PACE_COUNT);
    for (Pace pace = PACE_GENTLE; pace < PACE_COUNT; pace++) {
        const Outlook *outlook = &own->advice.proposals[pace];
        Style style = STYLE_PLAIN;
        const Area row = list_row(list, rows, pace, &style);
        draw_outlook(own, _(PACE_NAMES[pace]), outlook->pid, outlook, row, style);
    }
}

/* The one thing that matters most now. */
static void draw_remark(const Console *console, const Outlook *chosen, Area row)
{
    const Consultation *own = advice_last();
    const Sentence caveat = advice_spell_caveat(&own->analysis);
    if (!own->is_for_device)
        draw_text(row, STYLE_WARNING, own->why_not.text);
    else if (own->has_failed)
        draw_text(row, STYLE_ALARM,
                  _("The loop has not done what this model says. Record a new step first."));
    else if (own->awaits_rest)
        draw_text(row, STYLE_WARNING,
                  _("The second step waits for the loop to come to rest; i makes it now."));
    else if (advice_is_applied(console) && own->second.response.duration == 0)
        draw_text(row, STYLE_WARNING, _("Try the new values with a second step: press i."));
    else if (chosen->is_limited)
        draw_text(row, STYLE_WARNING, _("This is the nearest that the device's limits allow."));
    else if (caveat.text[0] != '\0')
        draw_text(row, STYLE_WARNING, caveat.text);
    else
        draw_text(row, STYLE_FAINT, advice_spell_cycle(&own->advice.controller).text);
}

static void draw_chart(Area area, const char *title, const Drawn *curves, size_t count, double span)
{
    const size_t columns = chart_columns(area);
    Bucket *buckets = memory_new(count * columns, sizeof *buckets);
    ChartLine lines[DRAWN_LIMIT];
    for (size_t i = 0; i < count; i++) {
        const Drawn *curve = &curves[i];
        series_spread(curve->series, curve->start - span / 20, curve->start + span,
                      buckets + i * columns, columns);
        const Pen pen = {curve->style, curve->is_dotted ? PATTERN_DOTTED : PATTERN_SOLID,
                         (char)(curve->tag != '\0' ? curve->tag : '.')};
        lines[i] = (ChartLine){buckets + i * columns, curve->curve, pen, curve->tag};
    }
    char end[32];
    text_format(end, sizeof end, "%.0f s", span);
    const Area foot = area_columns(area_take_bottom(&area, 1), CHART_AXIS, 0);
    draw_text(foot, STYLE_FAINT, title);
    draw_right(foot, STYLE_FAINT, end);
    chart_draw(&(Chart){.lines = lines, .line_count = count}, area);
    free(buckets);
}

/* The first curve stays readable, however slow the second is. */
static double span_for(double first, double second, double otherwise)
{
    const double span = 1.5 * fmax(first, second > 3 * first ? 3 * first : second);
    return span > 0 ? span : otherwise;
}

static void draw_step(const Consultation *own, const Outlook *chosen, Area area)
{
    const Response *first = &own->analysis.response;
    const SecondStep *second = &own->second;
    const bool has_second = second->response.duration > 0;
    const Prediction *predicted = has_second ? &second->expected : &chosen->prediction;
    const double start = predicted->response.start;
    const Drawn curves[DRAWN_LIMIT] = {
        {&predicted->step, start, CURVE_SP, STYLE_SETPOINT, '\0', true},
        {&own->analysis.samples, first->start, CURVE_PV, STYLE_PLAIN, has_second ? 'b' : 'm', true},
        {&predicted->step, start, CURVE_PV, STYLE_GOOD, 'p', has_second},
        {&second->samples, start, CURVE_PV, STYLE_ACTUAL, 'a', false}};
    draw_chart(area, _("setpoint step"), curves, DRAWN_LIMIT - !has_second,
               span_for(predicted->response.settling_time, first->settling_time, first->duration));
}

static void draw_load(const Consultation *own, const Outlook *chosen, Area area)
{
    const Outlook *present = &own->advice.present;
    const bool shows_present = present->pid.band > 0 && !isinf(present->margin.sensitivity);
    const Drawn curves[] = {{&chosen->prediction.load, 0, CURVE_PV, STYLE_GOOD, 'p', false},
                            {&present->prediction.load, 0, CURVE_PV, STYLE_PLAIN, 'n', true}};
    char title[64];
    text_format(title, sizeof title, _("load of %d%%"), LOAD_PERCENT);
    draw_chart(area, title, curves, shows_present ? 2 : 1,
               span_for(chosen->prediction.recovery,
                        shows_present ? present->prediction.recovery : NAN,
                        own->analysis.response.duration));
}

static void draw_findings(const Console *console, Area *body)
{
    const Consultation *own = advice_last();
    const Sentence first = advice_spell_response(&own->analysis.response);
    Area rows = area_columns(area_take_top(body, 3), 1, 0);
    if (own->second.response.duration > 0) {
        draw_format(area_take_top(&rows, 1), STYLE_PLAIN, "%-10s %s", _("Before"), first.text);
        draw_format(area_take_top(&rows, 1), STYLE_STRONG, "%-10s %s", _("After"),
                    advice_spell_response(&own->second.response).text);
        draw_format(rows, STYLE_PLAIN, "%-10s %s", _("Predicted"),
                    advice_spell_response(&own->second.expected.response).text);
        return;
    }
    draw_format(area_take_top(&rows, 1), STYLE_STRONG, "%s  %s",
                advice_has_device(console) ? device_short_name(own->device).text : _("Measured"),
                first.text);
    draw_text(area_take_top(&rows, 1), STYLE_PLAIN, advice_spell_model(&own->analysis).text);
    draw_text(rows, own->analysis.certainty == CERTAINTY_SURE ? STYLE_PLAIN : STYLE_WARNING,
              advice_spell_certainty(&own->analysis).text);
}

/* With the setpoint, for a second step. */
static void watch_params(Console *console)
{
    const Consultation *own = advice_last();
    const Values *values = &own->device->node.values;
    size_t params[2 + PID_PARAM_LIMIT] = {model_find_role(values->model, ROLE_SP_SELECT, 0),
                                          values_setpoint(values, own->channel)};
    const size_t count = 2 + pid_params_needed(values->model, own->channel, params + 2);
    for (size_t i = 0; i < count; i++)
        console_watch(console, params[i], true);
}

static void draw(Console *console, Area body)
{
    const Consultation *own = advice_last();
    if (advice_has_device(console))
        watch_params(console);
    advice_refresh(console);
    draw_findings(console, &body);
    draw_table(&body);
    const Outlook *chosen = &own->advice.proposals[shown.cursor];
    draw_remark(console, chosen, area_columns(area_take_top(&body, 1), 1, 0));
    draw_text(area_columns(area_take_bottom(&body, 1), 1, 0), STYLE_FAINT,
              own->second.response.duration > 0
                  ? _("b: before   a: after   p: predicted   n: now")
                  : _("m: measured   p: predicted   n: now   Margin: how far it is from swinging"));
    const int half = (body.width - 1) / 2;
    draw_step(own, chosen, area_columns(body, 0, half));
    draw_load(own, chosen, area_columns(body, half, half));
}

static bool obey(Console *console, Command command)
{
    List *list = &shown;
    if (command == COMMAND_APPLY)
        advice_apply(console, (Pace)list->cursor);
    if (command == COMMAND_BACK)
        console->screen = SCREEN_TREND;
    return command == COMMAND_APPLY || command == COMMAND_BACK || list_move(list, command);
}

static void enter(void)
{
    shown = (List){.cursor = PACE_NORMAL};
}

const Screen ADVICE_SCREEN = {
    .name = "Advice", .list = &shown, .draw = draw, .obey = obey, .enter = enter};
