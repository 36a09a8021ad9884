#include "jobs/tuning.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"

enum { PREDICTION_STEPS = 4000 };

const char *const PACE_NAMES[PACE_COUNT] = {N_("gentle"), N_("normal"), N_("fast")};

Status tuning_analyse(const Series *series, Analysis *analysis, Error *error)
{
    const Status status = response_find(series, &analysis->samples, &analysis->response, error);
    return status == STATUS_OK
               ? fit_model(&analysis->samples, &analysis->response, &analysis->model, error)
               : status;
}

/* A dead time too short to be measured must not ask for an endless gain. */
static double delay_of(const Analysis *analysis)
{
    return fmax(analysis->model.dead_time,
                fmax(analysis->response.interval, analysis->model.time_constant / 50));
}

PidValues tuning_propose(const Analysis *analysis, Pace pace)
{
    /* The closed loop's time constant, in dead times. */
    static const double wanted[PACE_COUNT] = {3, 1, 0.5};
    const ProcessModel *model = &analysis->model;
    const double time = (wanted[pace] + 1) * delay_of(analysis);
    return (PidValues){100 * model->gain * time / model->time_constant,
                       fmin(model->time_constant, 4 * time), 0};
}

Response tuning_predict(const Analysis *analysis, PidValues pid, Series *series)
{
    const ProcessModel *model = &analysis->model;
    Response response = analysis->response;
    response.noise = 0;
    response.duration = fmax(3 * model->time_constant, 40 * delay_of(analysis));
    const double step = response.duration / PREDICTION_STEPS;
    const size_t delay = (size_t)lround(model->dead_time / step);
    double lowest = 0;
    for (size_t i = 0; i < analysis->samples.count; i++)
        lowest = analysis->samples.items[i].values[CURVE_OUT] < 0 ? -100 : lowest;
    double value = response.from;
    double integral = response.output;
    *series = (Series){0};
    for (size_t i = 0; i <= PREDICTION_STEPS; i++) {
        const double error = response.to - value;
        const double wanted = 100 / pid.band * error + integral;
        const double output = fmin(fmax(wanted, lowest), 100);
        if (pid.integral > 0 && (error > 0 ? wanted < 100 : wanted > lowest))
            integral += 100 / pid.band * error * step / pid.integral;
        series_add(series, (Moment){response.start + (double)i * step,
                                    {(float)value, (float)response.to, (float)output},
                                    0});
        const double arriving =
            i >= delay ? series->items[i - delay].values[CURVE_OUT] : response.output;
        const double goal = response.from + model->gain * (arriving - response.output);
        value = goal + (value - goal) * exp(-step / model->time_constant);
    }
    response_measure(series, &response);
    return response;
}

void tuning_spell_response(const Response *response, char *out, size_t size)
{
    text_format(out, size, _("overshoot %.0f%%, "), response->overshoot);
    if (isnan(response->rise_time))
        text_append(out, size, _("never rose to 90%%, "));
    else
        text_append(out, size, _("rise %.0f s, "), response->rise_time);
    if (isnan(response->settling_time))
        text_append(out, size, _("not settled"));
    else
        text_append(out, size, _("settled %.0f s"), response->settling_time);
}

bool tuning_find_params(const Model *model, uint8_t channel, size_t *params)
{
    static const Role roles[PID_TERMS] = {ROLE_BAND, ROLE_INTEGRAL, ROLE_DERIVATIVE};
    bool has_all = true;
    for (size_t i = 0; i < PID_TERMS; i++) {
        params[i] = model_find_role(model, roles[i], channel);
        has_all = has_all && params[i] != NO_PARAM;
    }
    return has_all;
}

bool tuning_needs_span(const Model *model, uint8_t channel)
{
    const size_t band = model_find_role(model, ROLE_BAND, channel);
    const size_t pv = model_find_role(model, ROLE_PV, channel);
    if (band == NO_PARAM || pv == NO_PARAM)
        return false;
    const Param *own = &model->params[band];
    return own->unit_from == NO_PARAM &&
           (own->unit[0] == '\0' ||
            (strcmp(own->unit, "%") == 0 && strcmp(model->params[pv].unit, "%") != 0));
}

/* What one of the parameter's units is in ours, or NAN. */
static double unit_of(const Values *values, size_t param, size_t term, uint8_t channel, double span)
{
    const UnitText unit = value_unit(values, param);
    if (term > 0)
        return strcmp(unit.text, "s") == 0 ? 1 : strcmp(unit.text, "min") == 0 ? 60 : NAN;
    if (tuning_needs_span(values->model, channel))
        return span > 0 ? span / 100 : NAN;
    const size_t pv = model_find_role(values->model, ROLE_PV, channel);
    const UnitText process = value_unit(values, pv != NO_PARAM ? pv : param);
    return strcmp(unit.text, process.text) == 0 ||
                   (strcmp(unit.text, "K") == 0 && strcmp(process.text, "°C") == 0)
               ? 1
               : NAN;
}

Status tuning_fit_device(const Values *values, uint8_t channel, PidValues pid, double span,
                         PidSettings *settings, Error *error)
{
    size_t params[PID_TERMS];
    double terms[PID_TERMS] = {pid.band, pid.integral, pid.derivative};
    *settings = (PidSettings){.is_limited = false};
    if (!tuning_find_params(values->model, channel, params))
        return FAIL(error, STATUS_UNSUPPORTED, "its table names no PID parameters for channel %u",
                    channel);
    for (size_t i = 0; i < PID_TERMS; i++) {
        const char *label = values->model->params[params[i]].label;
        if (values->readings[params[i]].state != READING_OK)
            return FAIL(error, STATUS_UNSUPPORTED, "%s %s", label,
                        values->readings[params[i]].state == READING_UNREAD
                            ? _("has not been read yet")
                            : _("is not available; is it set to PID control?"));
        const Field field = value_field(values, params[i]);
        const double step =
            decimal_to_double(field.step) * unit_of(values, params[i], i, channel, span);
        if (isnan(step) && i == 0 && tuning_needs_span(values->model, channel))
            return FAIL(error, STATUS_INVALID,
                        "its band is a percentage of its measuring span, which it does not report; "
                        "give --span, such as 400");
        if (isnan(step))
            return FAIL(error, STATUS_UNSUPPORTED, "%s is in %s, which cannot be converted", label,
                        field.unit.text);
        /* A 0 would switch the band or the integral off. */
        const double count =
            fmin(fmax(round(terms[i] / step), fmax((double)field.lowest, terms[i] > 0)),
                 (double)field.highest);
        settings->is_limited =
            settings->is_limited || fabs(count * step - terms[i]) > fmax(step, terms[i] / 10);
        settings->terms[i] =
            (Assignment){params[i], {READING_OK, (int64_t)count, .step = field.step}};
        terms[i] = count * step;
    }
    settings->pid = (PidValues){terms[0], terms[1], terms[2]};
    /* A band narrower than the rule's, or a shorter integral time, could make the loop swing. */
    if (terms[0] < 0.7 * pid.band || terms[1] < 0.5 * pid.integral)
        return FAIL(error, STATUS_UNSUPPORTED,
                    "the device cannot be set as slow as this plant needs");
    return STATUS_OK;
}
