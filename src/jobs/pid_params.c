#include "jobs/pid_params.h"

#include <math.h>
#include <string.h>

#include "base/text.h"
#include "table/explain.h"

static const Role ROLES[] = {ROLE_BAND, ROLE_INTEGRAL, ROLE_DERIVATIVE,
                             ROLE_PV,   ROLE_CYCLE,    ROLE_OUT_LIMIT};

size_t pid_params_find(const Model *model, uint8_t channel, PidTerm term)
{
    return model_find_role(model, ROLES[term], channel);
}

/* A table's word that the device does not use this band, as with a second set; or NULL. A TLK
 * says that itself. */
static const Disuse *disuse_of(const Model *model, uint8_t channel)
{
    const size_t band = pid_params_find(model, channel, PID_BAND);
    return band != NO_PARAM && text_equal(model->type->family, "modbus")
               ? model->params[band].disuses
               : NULL;
}

size_t pid_params_needed(const Model *model, uint8_t channel, size_t *params)
{
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(ROLES); i++) {
        params[count] = model_find_role(model, ROLES[i], channel);
        count += params[count] != NO_PARAM;
    }
    for (const Disuse *disuse = disuse_of(model, channel);
         disuse != NULL && count < PID_PARAM_LIMIT; disuse = disuse->next)
        if (disuse->by != NO_PARAM)
            params[count++] = disuse->by;
    return count;
}

bool pid_params_band_is_unclear(const Model *model, uint8_t channel)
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

static double seconds_in(const Values *values, size_t param)
{
    const UnitText unit = value_unit(values, param);
    return strcmp(unit.text, "s") == 0 ? 1 : strcmp(unit.text, "min") == 0 ? 60 : NAN;
}

/* What one of the band's units is in the process's, or NAN. */
static double band_unit(const Values *values, size_t param, uint8_t channel, const PidHints *hints)
{
    if (pid_params_band_is_unclear(values->model, channel))
        return hints->band_is_in_degrees ? 1 : hints->span / 100;
    const size_t pv = model_find_role(values->model, ROLE_PV, channel);
    const UnitText unit = value_unit(values, param);
    const UnitText process = value_unit(values, pv != NO_PARAM ? pv : param);
    return strcmp(unit.text, process.text) == 0 ||
                   (strcmp(unit.text, "K") == 0 && strcmp(process.text, "°C") == 0)
               ? 1
               : NAN;
}

static Status unread(const Values *values, size_t param, Error *error)
{
    return FAIL(error, STATUS_UNSUPPORTED, "%s %s", values->model->params[param].label,
                values->readings[param].state == READING_UNAVAILABLE
                    ? _("is not available; is it set to PID control?")
                    : _("has not been read yet"));
}

static Status read_term(const Values *values, uint8_t channel, const PidHints *hints, PidTerm term,
                        PidParams *params, Error *error)
{
    const size_t param = pid_params_find(values->model, channel, term);
    if (param == NO_PARAM)
        return FAIL(error, STATUS_UNSUPPORTED, "its table names no PID parameters for channel %u",
                    channel);
    if (values->readings[param].state != READING_OK)
        return unread(values, param, error);
    const Field field = value_field(values, param);
    const double unit =
        term == PID_BAND ? band_unit(values, param, channel, hints) : seconds_in(values, param);
    if (unit == 0)
        return FAIL(error, STATUS_INVALID,
                    "its band may be in percent of its measuring span or in degrees, and it does "
                    "not report which; "
                    "give --span, such as 400, or --band-unit K");
    if (isnan(unit) && field.unit.text[0] == '\0')
        return FAIL(error, STATUS_UNSUPPORTED,
                    "the unit of %s is not known, so no value can be proposed for it",
                    values->model->params[param].label);
    if (isnan(unit))
        return FAIL(error, STATUS_UNSUPPORTED, "%s is in %s, which cannot be converted",
                    values->model->params[param].label, field.unit.text);
    const double step = decimal_to_double(field.step) * unit;
    double *const present[PID_TERMS] = {&params->present.band, &params->present.integral,
                                        &params->present.derivative};
    *present[term] = decimal_to_double(reading_value(&values->readings[param])) * unit;
    params->params[term] = param;
    params->steps[term] = field.step;
    params->controller.scales[term] =
        (Scale){step, (double)field.lowest * step, (double)field.highest * step};
    return STATUS_OK;
}

/* One that the device lacks, as it is configured, is 0. */
static Status read_extra(const Values *values, size_t param, double *value, Error *error)
{
    const bool is_there = param != NO_PARAM && values->readings[param].state != READING_UNAVAILABLE;
    if (is_there && values->readings[param].state != READING_OK)
        return unread(values, param, error);
    *value = is_there ? fmax(decimal_to_double(reading_value(&values->readings[param])), 0) : 0;
    return STATUS_OK;
}

Status pid_params_read(const Values *values, uint8_t channel, const PidHints *hints,
                       PidParams *params, Error *error)
{
    const size_t cycle =
        hints->has_cycle ? NO_PARAM : model_find_role(values->model, ROLE_CYCLE, channel);
    Controller *controller = &params->controller;
    Status status = STATUS_OK;
    const size_t band = pid_params_find(values->model, channel, PID_BAND);
    char unused[ERROR_TEXT_SIZE / 2];
    *params = (PidParams){.present.band = 0};
    if (disuse_of(values->model, channel) != NULL &&
        explain_unused(values, band, unused, sizeof unused))
        return FAIL(error, STATUS_UNSUPPORTED, "%s: %s", values->model->params[band].key, unused);
    for (PidTerm term = PID_BAND; status == STATUS_OK && term < PID_TERMS; term++)
        status = read_term(values, channel, hints, term, params, error);
    if (status == STATUS_OK)
        status = read_extra(values, model_find_role(values->model, ROLE_OUT_LIMIT, channel),
                            &controller->output_limit, error);
    if (status == STATUS_OK)
        status = read_extra(values, cycle, &controller->cycle, error);
    controller->cycle =
        cycle != NO_PARAM ? controller->cycle * fmax(seconds_in(values, cycle), 1) : hints->cycle;
    return status;
}

bool pid_params_equal(const PidParams *a, const PidParams *b)
{
    bool is_equal = pid_equal(a->present, b->present) &&
                    a->controller.cycle == b->controller.cycle &&
                    a->controller.output_limit == b->controller.output_limit;
    for (PidTerm term = PID_BAND; term < PID_TERMS; term++) {
        const Scale *one = &a->controller.scales[term];
        const Scale *other = &b->controller.scales[term];
        is_equal = is_equal && a->params[term] == b->params[term] && one->step == other->step &&
                   one->lowest == other->lowest && one->highest == other->highest;
    }
    return is_equal;
}

void pid_params_assign(const PidParams *params, PidValues pid, Assignment *terms)
{
    const double values[PID_TERMS] = {pid.band, pid.integral, pid.derivative};
    for (PidTerm term = PID_BAND; term < PID_TERMS; term++)
        terms[term] =
            (Assignment){params->params[term],
                         {READING_OK, llround(values[term] / params->controller.scales[term].step),
                          .step = params->steps[term]}};
}
