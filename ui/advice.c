#include "ui/advice.h"

#include <math.h>
#include <stdlib.h>

#include "base/text.h"
#include "jobs/tuning.h"
#include "ui/chart.h"
#include "ui/dialogs.h"
#include "ui/request.h"

enum { BAND = 6, INTEGRAL = 17, DERIVATIVE = 26, EXPECTED = 34 };

typedef struct Advice {
    Analysis analysis;
    Device *device;
    uint8_t channel;
    double span;
    /* The predictions are made again only when these change. */
    PidValues pids[PACE_COUNT];
    Response responses[PACE_COUNT];
    Series curves[PACE_COUNT];
} Advice;

void advice_free(Console *console)
{
    Advice *advice = console->advice;
    for (size_t i = 0; advice != NULL && i < PACE_COUNT; i++)
        free(advice->curves[i].items);
    if (advice != NULL)
        free(advice->analysis.samples.items);
    free(advice);
    console->advice = NULL;
}

static bool has_device(const Console *console)
{
    const Device *device = console->advice->device;
    return device != NULL && device == console->device && device->node.values.model != NULL;
}

static bool lacks_span(const Console *console)
{
    const Advice *advice = console->advice;
    return has_device(console) && advice->span <= 0 &&
           tuning_needs_span(advice->device->node.values.model, advice->channel);
}

static void span_typed(Console *console, const char *text)
{
    Decimal span;
    if (decimal_parse(text, &span) && span.units > 0)
        console->advice->span = decimal_to_double(span);
    else
        console_say(console, STYLE_WARNING, "\"%s\" is no span; Enter asks again.", text);
}

static void ask_for_span(Console *console)
{
    dialog_prompt(console, _("Its band is in percent of its measuring span. How wide is that?"), "",
                  span_typed);
}

void advice_show(Console *console, const Series *series, Device *device, uint8_t channel)
{
    Analysis analysis = {0};
    Error error;
    /* The series is the console's own, so the ports need not wait. */
    site_unlock(console->site);
    const Status status = tuning_analyse(series, &analysis, &error);
    site_lock(console->site);
    if (status != STATUS_OK) {
        free(analysis.samples.items);
        dialog_notice(console, _("No proposal"), error.text);
        return;
    }
    advice_free(console);
    console->advice = memory_new(1, sizeof(Advice));
    *console->advice = (Advice){analysis, device, .channel = channel};
    if (device != NULL)
        console_select(console, device);
    console->lists[SCREEN_ADVICE] = (List){.cursor = PACE_NORMAL};
    console->screen = SCREEN_ADVICE;
    if (lacks_span(console))
        ask_for_span(console);
}

static Status settings_for(const Console *console, Pace pace, PidSettings *settings, Error *error)
{
    const Advice *advice = console->advice;
    if (!has_device(console))
        return FAIL(error, STATUS_UNSUPPORTED,
                    "The band is in the unit of the actual value. Select the device to apply it.");
    if (lacks_span(console))
        return FAIL(error, STATUS_INVALID,
                    "The band is in the unit of the actual value. Enter asks for the span.");
    return tuning_fit_device(&advice->device->node.values, advice->channel,
                             tuning_propose(&advice->analysis, pace), advice->span, settings,
                             error);
}

static void draw_row(Area row, Style style, const char *const *cells)
{
    draw_text(row, style, cells[0]);
    draw_right(area_columns(row, BAND, INTEGRAL - BAND - 1), style, cells[1]);
    draw_right(area_columns(row, INTEGRAL, DERIVATIVE - INTEGRAL - 1), style, cells[2]);
    draw_right(area_columns(row, DERIVATIVE, EXPECTED - DERIVATIVE - 2), style, cells[3]);
    draw_text(area_columns(row, EXPECTED, 0), style, cells[4]);
}

static void draw_proposal(Console *console, Pace pace, Area row, Style style, Error *note)
{
    Advice *advice = console->advice;
    PidSettings settings = {.is_limited = false};
    const bool fits = settings_for(console, pace, &settings, note) == STATUS_OK;
    const PidValues pid = fits ? settings.pid : tuning_propose(&advice->analysis, pace);
    if (advice->curves[pace].count == 0 || pid.band != advice->pids[pace].band ||
        pid.integral != advice->pids[pace].integral) {
        free(advice->curves[pace].items);
        advice->pids[pace] = pid;
        advice->responses[pace] = tuning_predict(&advice->analysis, pid, &advice->curves[pace]);
    }
    const double terms[PID_TERMS] = {pid.band, pid.integral, pid.derivative};
    ValueText texts[PID_TERMS + 1];
    for (size_t i = 0; i < PID_TERMS; i++) {
        text_format(texts[i].text, sizeof texts[i].text, i == 0 ? "%.4g" : "%.0f s", terms[i]);
        if (fits)
            texts[i] = value_with_unit(&advice->device->node.values, settings.terms[i].param,
                                       &settings.terms[i].value);
    }
    tuning_spell_response(&advice->responses[pace], texts[PID_TERMS].text, sizeof texts[0].text);
    draw_row(row, style,
             (const char *[]){_(PACE_NAMES[pace]), texts[0].text, texts[1].text, texts[2].text,
                              texts[3].text});
    if (fits)
        error_format(note, "%s",
                     settings.is_limited ? _("This is the nearest that the device's limits allow.")
                                         : "");
}

static void draw_curves(const Advice *advice, Pace pace, Area area)
{
    const Response *measured = &advice->analysis.response;
    const double span = fmax(fmin(measured->duration, 2.5 * measured->settling_time),
                             1.5 * advice->responses[pace].settling_time);
    const size_t columns = chart_columns(area);
    Bucket *buckets = memory_new(2 * columns, sizeof *buckets);
    series_spread(&advice->analysis.samples, measured->start - span / 20, measured->start + span,
                  buckets, columns);
    series_spread(&advice->curves[pace], measured->start - span / 20, measured->start + span,
                  buckets + columns, columns);
    const ChartLine lines[] = {{buckets + columns, CURVE_SP, STYLE_FAINT, '.', true, '\0'},
                               {buckets, CURVE_PV, STYLE_PLAIN, 'm', true, 'm'},
                               {buckets + columns, CURVE_PV, STYLE_GOOD, 'p', false, 'p'}};
    char end[32];
    text_format(end, sizeof end, "%.0f s", span);
    chart_draw_times(area_take_bottom(&area, 1),
                     (const char *[]){_("step"), _("m, dotted: measured   p: predicted"), end});
    chart_draw(area, lines, COUNT_OF(lines), "", (double[]){NAN, NAN}, SIZE_MAX);
    free(buckets);
}

static void draw(Console *console, Area body)
{
    const Advice *advice = console->advice;
    const ProcessModel *model = &advice->analysis.model;
    List *list = &console->lists[SCREEN_ADVICE];
    size_t params[PID_TERMS];
    if (has_device(console) &&
        tuning_find_params(advice->device->node.values.model, advice->channel, params))
        for (size_t i = 0; i < PID_TERMS; i++)
            console_watch(console, params[i], true);
    char text[ERROR_TEXT_SIZE];
    tuning_spell_response(&advice->analysis.response, text, sizeof text);
    draw_format(area_take_top(&body, 1), STYLE_STRONG, " %s%s%s",
                has_device(console) ? device_label(advice->device).text : _("Measured"), "  ",
                text);
    draw_format(area_take_top(&body, 1), STYLE_PLAIN,
                _(" Model: gain %.3g per %%, time constant %.0f s, dead time %.1f s; fit %.1f%%"),
                model->gain, model->time_constant, model->dead_time, 100 * model->quality);
    draw_row(area_columns(area_take_top(&body, 1), 1, 0), STYLE_HEADING,
             (const char *[]){"SIMC", _("Band"), _("Integral"), _("Deriv."), _("Expected")});
    const Area rows = area_take_top(&body, PACE_COUNT);
    const Area remark = area_columns(area_take_top(&body, 1), 1, 0);
    list_fit(list, PACE_COUNT, PACE_COUNT);
    for (Pace pace = PACE_GENTLE; pace < PACE_COUNT; pace++) {
        Style style = STYLE_PLAIN;
        Error note;
        const Area row = list_row(list, rows, pace, &style);
        draw_proposal(console, pace, row, style, &note);
        if (pace == list->cursor)
            draw_text(remark, STYLE_WARNING, note.text);
    }
    body.width--;
    draw_curves(advice, (Pace)list->cursor, body);
}

static bool obey(Console *console, Command command)
{
    List *list = &console->lists[SCREEN_ADVICE];
    PidSettings settings;
    Error error;
    if (command != COMMAND_APPLY)
        return list_move(list, command);
    if (lacks_span(console))
        ask_for_span(console);
    else if (settings_for(console, (Pace)list->cursor, &settings, &error) != STATUS_OK)
        console_say(console, STYLE_WARNING, "%s", error.text);
    else if (task_may_write(console))
        request_write(console, settings.terms, PID_TERMS);
    return true;
}

const Screen ADVICE_SCREEN = {"Advice", '\0', false, draw, obey, NULL};
