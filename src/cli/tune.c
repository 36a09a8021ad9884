#include <math.h>
#include <stdlib.h>

#include "base/text.h"
#include "cli/changes.h"
#include "cli/commands.h"
#include "jobs/log_read.h"
#include "jobs/tuning.h"

typedef struct {
    const LoggedChannel *channel;
    Analysis analysis;
    PidValues pids[PACE_COUNT];
    bool is_for_device;
    PidSettings settings[PACE_COUNT];
} Advice;

/* Four digits are more than the data hold. */
static json_t *json_figure(double value)
{
    char text[32];
    text_format(text, sizeof text, "%.4g", value);
    return isnan(value) ? json_null() : json_real(strtod(text, NULL));
}

static json_t *json_response(const Response *response)
{
    return json_pack("{s:o,s:o,s:o}", "overshoot", json_figure(response->overshoot), "rise_time",
                     json_figure(response->rise_time), "settling_time",
                     json_figure(response->settling_time));
}

static Response predict(const Advice *advice, Pace pace)
{
    Series series;
    const Response response = tuning_predict(&advice->analysis, advice->pids[pace], &series);
    free(series.items);
    return response;
}

static json_t *json_proposal(const Context *context, const Advice *advice, Pace pace)
{
    const PidValues *pid = &advice->pids[pace];
    const Response predicted = predict(advice, pace);
    json_t *proposal = json_pack(
        "{s:o,s:o,s:o,s:o}", "band", json_figure(pid->band), "integral", json_figure(pid->integral),
        "derivative", json_figure(pid->derivative), "predicted", json_response(&predicted));
    if (context->options.span > 0)
        json_object_set_new(proposal, "band_percent",
                            json_figure(100 * pid->band / context->options.span));
    json_t *settings = json_object();
    for (const Assignment *term = advice->settings[pace].terms;
         advice->is_for_device && term < advice->settings[pace].terms + PID_TERMS; term++)
        json_object_set_new(settings, context->device->node.values.model->params[term->param].key,
                            json_decimal(reading_value(&term->value)));
    if (advice->is_for_device)
        json_object_set(proposal, "settings", settings);
    json_decref(settings);
    return proposal;
}

static json_t *json_advice(const Context *context, const Advice *advice)
{
    const ProcessModel *model = &advice->analysis.model;
    json_t *proposals = json_object();
    for (Pace pace = PACE_GENTLE; pace < PACE_COUNT; pace++)
        json_object_set_new(proposals, PACE_NAMES[pace], json_proposal(context, advice, pace));
    return json_pack("{s:{s:o,s:o,s:o,s:o},s:O,s:o,s:o,s:o,s:I}", "model", "gain",
                     json_figure(model->gain), "time_constant", json_figure(model->time_constant),
                     "dead_time", json_figure(model->dead_time), "quality",
                     json_figure(model->quality), "pid", json_object_get(proposals, "normal"),
                     "proposals", proposals, "response", json_response(&advice->analysis.response),
                     "device", json_text(advice->channel->device.text), "channel",
                     (json_int_t)advice->channel->channel);
}

static void print_text(const Context *context, const Advice *advice)
{
    const ProcessModel *model = &advice->analysis.model;
    const Response *response = &advice->analysis.response;
    char text[ERROR_TEXT_SIZE];
    tuning_spell_response(response, text, sizeof text);
    output_line(_("%s channel %d, from %.4g to %.4g: %s"), advice->channel->device.text,
                (int)advice->channel->channel, response->from, response->to, text);
    output_line(
        _("Model: gain %.3g per %%, time constant %.0f s, dead time %.1f s; it explains %.1f%%"),
        model->gain, model->time_constant, model->dead_time, 100 * model->quality);
    for (Pace pace = PACE_GENTLE; pace < PACE_COUNT; pace++) {
        const Response predicted = predict(advice, pace);
        char values[ERROR_TEXT_SIZE];
        text_format(values, sizeof values, _("band %.4g"), advice->pids[pace].band);
        if (context->options.span > 0)
            text_append(values, sizeof values, " (%.1f%%)",
                        100 * advice->pids[pace].band / context->options.span);
        text_append(values, sizeof values, _(", integral %.0f s, derivative %.0f s"),
                    advice->pids[pace].integral, advice->pids[pace].derivative);
        tuning_spell_response(&predicted, text, sizeof text);
        output_line(_("%-7s %s; expect %s"), PACE_NAMES[pace], values, text);
        values[0] = '\0';
        for (const Assignment *term = advice->settings[pace].terms;
             advice->is_for_device && term < advice->settings[pace].terms + PID_TERMS; term++)
            text_append(values, sizeof values, " %s=%s",
                        context->device->node.values.model->params[term->param].key,
                        decimal_text(reading_value(&term->value)).text);
        if (advice->is_for_device)
            output_line("       %s%s", values,
                        advice->settings[pace].is_limited ? _(" (at the device's limit)") : "");
    }
}

/* The only one of those asked for that has a usable step. */
static Status analyse(const Context *context, const Logged *logged, Advice *advice, Error *error)
{
    const char *name = context->argument_count > 1 ? context->arguments[1] : NULL;
    bool has_step = false;
    error_format(error, "it has no such device or channel");
    for (const LoggedChannel *each = logged->items; each < logged->items + logged->count; each++) {
        if ((name != NULL && each->device.text[0] != '\0' &&
             !text_equal(name, each->device.text)) ||
            (context->options.channel != 0 && each->channel != context->options.channel))
            continue;
        Analysis analysis = {0};
        Error own;
        const bool is_good = tuning_analyse(&each->series, &analysis, &own) == STATUS_OK;
        if (!is_good && !has_step)
            *error = own;
        has_step = has_step || analysis.model.time_constant > 0;
        if (!is_good || advice->channel != NULL)
            free(analysis.samples.items);
        if (is_good && advice->channel != NULL)
            return FAIL(error, STATUS_INVALID,
                        "both %s channel %d and %s channel %d have a step; name the device, or "
                        "give --channel",
                        advice->channel->device.text, (int)advice->channel->channel,
                        each->device.text, (int)each->channel);
        if (is_good)
            *advice = (Advice){each, .analysis = analysis};
    }
    for (Pace pace = PACE_GENTLE; advice->channel != NULL && pace < PACE_COUNT; pace++)
        advice->pids[pace] = tuning_propose(&advice->analysis, pace);
    return advice->channel != NULL ? STATUS_OK : STATUS_INVALID;
}

static Status fit_device(Context *context, Advice *advice, Error *error)
{
    const uint8_t channel = (uint8_t)advice->channel->channel;
    Status status = lookup_device(
        context, context->argument_count > 1 ? context->arguments[1] : advice->channel->device.text,
        error);
    if (status != STATUS_OK)
        return status;
    Node *node = &context->device->node;
    size_t params[PID_TERMS + 1] = {[PID_TERMS] =
                                        model_find_role(node->values.model, ROLE_PV, channel)};
    if (tuning_find_params(node->values.model, channel, params))
        status = node_read(node, PURPOSE_USER, params, PID_TERMS + (params[PID_TERMS] != NO_PARAM),
                           READ_AFRESH, error);
    for (Pace pace = PACE_GENTLE; status == STATUS_OK && pace < PACE_COUNT; pace++) {
        status = tuning_fit_device(&node->values, channel, advice->pids[pace],
                                   context->options.span, &advice->settings[pace], error);
        advice->pids[pace] = advice->settings[pace].pid;
    }
    advice->is_for_device = status == STATUS_OK;
    return about_device(context->device, status, error);
}

static Status apply(const Context *context, const PidSettings *settings, json_t *further,
                    Error *error)
{
    const Values *values = &context->device->node.values;
    ValueText texts[PID_TERMS];
    Changes changes = {0};
    for (size_t i = 0; i < PID_TERMS; i++) {
        texts[i] = value_spell_exactly(values, settings->terms[i].param, &settings->terms[i].value);
        changes_add(&changes, (Change){.key = values->model->params[settings->terms[i].param].key,
                                       .text = texts[i].text});
    }
    WriteJob job = changes_job(context);
    Status status = STATUS_OK;
    if (!job.dry_run)
        status = changes_confirm(context, _("Write the proposal?"), error);
    for (bool again = status == STATUS_OK; again;
         again = changes_try_again(context->device, &changes, status, &job, error))
        status = write_changes(context->device, &changes, &job, error);
    if (status != STATUS_CONSENT && status != STATUS_INVALID)
        changes_print(context, context->device, &changes, json_incref(further));
    changes_free(&changes);
    return about_device(context->device, status, error);
}

static Status advise(Context *context, const Logged *logged, Advice *advice, Error *error)
{
    const Options *options = &context->options;
    const bool has_port = options->ports.count > 0 || options_has(options, OPTION_DEMO);
    const int pace = options_has(options, OPTION_APPLY)
                         ? text_find(options->values[OPTION_APPLY], PACE_NAMES, PACE_COUNT)
                         : -1;
    if (options_has(options, OPTION_APPLY) && (pace < 0 || !has_port))
        return FAIL(error, STATUS_INVALID,
                    "--apply takes gentle, normal or fast, and needs --port");
    if (analyse(context, logged, advice, error) != STATUS_OK)
        return FAIL(error, STATUS_INVALID, "%s: %s", context->arguments[0], error->text);
    Status status = has_port ? fit_device(context, advice, error) : STATUS_OK;
    if (status != STATUS_OK)
        return status;
    json_t *json = json_advice(context, advice);
    if (!context->json)
        print_text(context, advice);
    if (pace >= 0)
        status = apply(context, &advice->settings[pace], json, error);
    else if (context->json)
        output_json(json_incref(json));
    json_decref(json);
    if (!has_port && !context->json)
        output_remark("the band is in the unit of the actual value; --port gives it in the "
                      "device's own unit and limits");
    return status;
}

Status command_tune(Context *context, Error *error)
{
    Logged logged;
    Advice advice = {0};
    Status status = log_read(context->arguments[0], &logged, error);
    if (status == STATUS_OK)
        status = advise(context, &logged, &advice, error);
    free(advice.analysis.samples.items);
    log_free(&logged);
    return status;
}
