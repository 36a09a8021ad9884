#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/text.h"
#include "cli/changes.h"
#include "cli/commands.h"
#include "cli/tune_output.h"

/* Some 16 MiB. A larger log is read several times. */
enum { SAMPLE_ROOM = 700000 };

/* No oven is as quick, so its log's time was not in seconds. */
static const double QUICKEST_PLANT = 20;

typedef struct {
    Tuning *tuning;
    bool has_assumed_rest;
    bool is_found;
    bool has_step; /* even if of no use */
    Error why_not;
} Search;

static Status analyse(const Search *search, const Logged *logged, const LoggedChannel *channel,
                      Analysis *analysis, Error *error)
{
    const Status status = analysis_make(&channel->series, analysis, error);
    const double time = analysis->equivalent.time_constant + analysis->equivalent.dead_time;
    if (status == STATUS_OK && search->has_assumed_rest &&
        analysis->dead_times.least < 3 * analysis->response.grain.interval)
        return FAIL(
            error, STATUS_INVALID,
            "the value rises from the first row on, so the step came earlier; record it from rest");
    if (status != STATUS_OK && !search->has_assumed_rest && analysis->response.duration == 0 &&
        channel->device.text[0] == '\0')
        return FAIL(error, status, "%s; or give --out-before, where it begins with its step",
                    error->text);
    if (status == STATUS_OK && logged->assumes_seconds && time < QUICKEST_PLANT)
        return FAIL(error, STATUS_INVALID,
                    "the time has no unit, and a plant that answers in %.2g s is not plausible; "
                    "give --time-unit ms, s, min or h",
                    time);
    return status;
}

/* Fails where a second channel has a usable step. */
static Status try_channel(const Logged *logged, const LoggedChannel *channel, Search *search,
                          Error *error)
{
    Analysis analysis;
    Error own;
    Tuning *tuning = search->tuning;
    const bool is_good = analyse(search, logged, channel, &analysis, &own) == STATUS_OK;
    if (!is_good && !search->has_step)
        search->why_not = own;
    search->has_step = search->has_step || analysis.response.duration > 0;
    if (!is_good || search->is_found)
        free(analysis.samples.items);
    if (is_good && search->is_found)
        return FAIL(error, STATUS_INVALID,
                    "both %s channel %d and %s channel %d have a step; name the device, or "
                    "give --channel",
                    tuning->device.text, (int)tuning->channel, channel->device.text,
                    (int)channel->channel);
    if (is_good)
        *tuning =
            (Tuning){channel->device, channel->channel, logged->degrees, .analysis = analysis};
    search->is_found = search->is_found || is_good;
    return STATUS_OK;
}

/* The only one of the channels asked for that has a usable step. */
static Status find_step(const Context *context, Tuning *tuning, Error *error)
{
    const Options *options = &context->options;
    const char *path = context->arguments[0];
    struct stat info;
    LogSelection selection = {.device = context->argument_count > 1 ? context->arguments[1] : NULL,
                              .channel = options->channel,
                              .room =
                                  stat(path, &info) == 0 && S_ISREG(info.st_mode) ? SAMPLE_ROOM : 0,
                              .needs_output = true};
    Search search = {.tuning = tuning, .has_assumed_rest = options_has(options, OPTION_OUT_BEFORE)};
    Status status = STATUS_OK;
    for (bool has_more = true; status == STATUS_OK && has_more;) {
        Logged logged;
        status = log_read(path, &options->log, &selection, &logged, error);
        if (status == STATUS_OK && selection.skipped == 0 && logged.assumed.text[0] != '\0')
            output_remark("%s", logged.assumed.text);
        for (size_t i = 0; status == STATUS_OK && i < logged.count; i++) {
            if (search.has_assumed_rest)
                response_add_rest(&logged.items[i].series, options->output_before);
            if (try_channel(&logged, &logged.items[i], &search, error) != STATUS_OK)
                status = FAIL(error, STATUS_INVALID, "%s: %s", path, error->text);
        }
        has_more = logged.has_more;
        selection.skipped += logged.count;
        log_free(&logged);
    }
    if (status == STATUS_OK && !search.is_found)
        return FAIL(error, STATUS_INVALID, "%s: %s", path, search.why_not.text);
    return status;
}

/* A log of several ports tells namesakes apart as tlk:1@PORT. */
static Status find_device(Context *context, const Tuning *tuning, Error *error)
{
    const Words *ports = &context->options.ports;
    NameText name = tuning->device;
    if (name.text[0] == '\0' && context->argument_count < 2)
        return FAIL(error, STATUS_INVALID,
                    "the log names no device; give one after the file, such as tlk:1");
    if (name.text[0] == '\0')
        return lookup_device(context, context->arguments[1], error);
    char *port = strchr(name.text, '@');
    if (port != NULL) {
        *port++ = '\0';
        if (ports->count != 1 || strcmp(ports->items[0], port) != 0)
            return FAIL(error, STATUS_INVALID, "the step is that of %s; give only --port %s",
                        tuning->device.text, port);
    }
    return lookup_device(context, name.text, error);
}

static Status check_degrees(const Values *values, const Tuning *tuning, Error *error)
{
    const size_t pv = model_find_role(values->model, ROLE_PV, (uint8_t)tuning->channel);
    const UnitText unit = pv != NO_PARAM ? value_unit(values, pv) : (UnitText){""};
    /* Its table may know only that they are degrees. */
    return tuning->degrees[0] == '\0' || unit.text[0] == '\0' ||
                   strcmp(values->model->params[pv].unit, "°") == 0 ||
                   strcmp(unit.text, tuning->degrees) == 0
               ? STATUS_OK
               : FAIL(error, STATUS_INVALID, "it works in %s, but the log is in %s", unit.text,
                      tuning->degrees);
}

static Status advise_for_device(Context *context, Tuning *tuning, Error *error)
{
    const uint8_t channel = (uint8_t)tuning->channel;
    Status status = find_device(context, tuning, error);
    if (status != STATUS_OK)
        return status;
    Node *node = &context->device->node;
    size_t params[PID_PARAM_LIMIT];
    status = node_read(node, PURPOSE_USER, params,
                       pid_params_needed(node->values.model, channel, params), READ_AFRESH, error);
    if (status == STATUS_OK)
        status = check_degrees(&node->values, tuning, error);
    if (status == STATUS_OK)
        status =
            pid_params_read(&node->values, channel, &context->options.pid, &tuning->params, error);
    if (status == STATUS_OK)
        status = advice_make(&tuning->analysis, &tuning->params.controller, tuning->params.present,
                             &tuning->advice, error);
    tuning->is_for_device = status == STATUS_OK;
    return about_device(context->device, status, error);
}

static Status apply(const Context *context, const Assignment *terms, json_t *further, Error *error)
{
    const Values *values = &context->device->node.values;
    ValueText texts[PID_TERMS];
    Changes changes = {0};
    for (size_t i = 0; i < PID_TERMS; i++) {
        texts[i] = value_spell_exactly(values, terms[i].param, &terms[i].value);
        changes_add(&changes, (Change){.key = values->model->params[terms[i].param].key,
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

static Status advise(Context *context, Tuning *tuning, Error *error)
{
    const Options *options = &context->options;
    const bool has_port = options->ports.count > 0 || options_has(options, OPTION_DEMO);
    const int pace = options_has(options, OPTION_APPLY)
                         ? text_find(options->values[OPTION_APPLY], PACE_NAMES, PACE_COUNT)
                         : -1;
    if (options_has(options, OPTION_APPLY) && (pace < 0 || !has_port))
        return FAIL(error, STATUS_INVALID,
                    "--apply takes gentle, normal or fast, and needs --port");
    if (options->pid.band_is_in_degrees && options->pid.span > 0)
        return FAIL(error, STATUS_INVALID,
                    "--span is for a band in percent, and does not go with --band-unit K");
    Status status = find_step(context, tuning, error);
    if (status == STATUS_OK)
        status = has_port
                     ? advise_for_device(context, tuning, error)
                     : advice_make(&tuning->analysis, &(Controller){.cycle = options->pid.cycle},
                                   (PidValues){0}, &tuning->advice, error);
    if (status != STATUS_OK)
        return status;
    json_t *json = tuning_json(context, tuning);
    if (!context->json)
        tuning_print(context, tuning);
    if (pace >= 0) {
        Assignment terms[PID_TERMS];
        pid_params_assign(&tuning->params, tuning->advice.proposals[pace].pid, terms);
        status = apply(context, terms, json, error);
    } else if (context->json) {
        output_json(json_incref(json));
    }
    json_decref(json);
    if (!has_port && !context->json)
        output_remark("the band is in the unit of the actual value; --port gives it in the "
                      "device's own unit and limits");
    if (pace >= 0 && status == STATUS_OK && !context->json && !options_has(options, OPTION_DRY_RUN))
        output_remark("check them: log a second step, and tune shows it beside what is expected "
                      "now; undo goes back");
    return status;
}

Status command_tune(Context *context, Error *error)
{
    Tuning tuning = {.channel = 0};
    const Status status = advise(context, &tuning, error);
    advice_release(&tuning.advice);
    free(tuning.analysis.samples.items);
    return status;
}
