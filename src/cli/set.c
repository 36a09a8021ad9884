/* The two commands that write: set and do. */
#include <string.h>

#include "base/text.h"
#include "cli/commands.h"
#include "site/action.h"

static WriteOptions write_options(const Context *context)
{
    const Options *options = &context->options;
    return (WriteOptions){.dry_run = options_has(options, OPTION_DRY_RUN),
                          .is_volatile = options_has(options, OPTION_VOLATILE),
                          .consents = options_has(options, OPTION_YES) ? CONSENT_ALL : 0};
}

/* True where the user agreed, so that the write is to be tried again. */
static bool got_consent(const Device *device, Status status, WriteOptions *options, Error *error)
{
    if (status != STATUS_CONSENT)
        return false;
    if (!output_can_ask()) {
        error_format(error, "%s Add --yes to agree%s.", error->text,
                     options->asked == CONSENT_REMOTE ? ", or use --volatile" : "");
        return false;
    }
    about_device(device, status, error);
    if (!output_ask(error->text)) {
        error_format(error, "not agreed, so nothing was written");
        return false;
    }
    options->consents |= (uint32_t)options->asked;
    return true;
}

static Status parse_pairs(const Context *context, Arena *arena, Change *changes, Error *error)
{
    for (size_t i = 1; i < context->argument_count; i++) {
        char *rest = arena_text(arena, context->arguments[i]);
        const char *key = text_split(&rest, '=');
        if (rest == NULL || key[0] == '\0')
            return FAIL(error, STATUS_INVALID, "\"%s\" is no pair; give KEY=VALUE, such as sp1=120",
                        context->arguments[i]);
        changes[i - 1] = (Change){.key = key, .text = rest};
    }
    return STATUS_OK;
}

static json_t *json_stated(const Stated *value)
{
    if (value->reading.state == READING_UNREAD)
        return json_null();
    return json_pack("{s:o,s:o}", "value",
                     value->text.has_value ? json_decimal(reading_value(&value->reading))
                                           : json_null(),
                     "text", json_text(value->text.text));
}

static void print_changes(const Context *context, const Change *changes, size_t count)
{
    const NameText device = device_label(context->device);
    json_t *list = json_array();
    for (const Change *change = changes; change < changes + count; change++) {
        char outcome[ERROR_TEXT_SIZE];
        write_spell_outcome(change, outcome, sizeof outcome);
        if (!context->json)
            output_line("%s %s (%s) %s", device.text, change->key, change->label, outcome);
        json_array_append_new(
            list, json_pack("{s:o,s:o,s:o,s:o,s:o,s:s}", "key", json_text(change->key), "old",
                            json_stated(&change->before), "new", json_stated(&change->wanted),
                            "read_back", json_stated(&change->after), "unit",
                            json_text(change->wanted.unit.text), "outcome",
                            OUTCOME_NAMES[change->outcome]));
    }
    json_t *result = json_pack("{s:o,s:o}", "device", json_text(device.text), "changes", list);
    if (context->json)
        output_json(result);
    else
        json_decref(result);
}

static Status set_values(Context *context, Change *changes, size_t count, Error *error)
{
    WriteOptions options = write_options(context);
    Status status = STATUS_OK;
    do
        status = write_changes(context->device, changes, count, &options, error);
    while (got_consent(context->device, status, &options, error));
    bool began = false;
    for (size_t i = 0; i < count; i++)
        began = began || changes[i].outcome != OUTCOME_NOT_WRITTEN;
    if (began)
        print_changes(context, changes, count);
    return about_device(context->device, status, error);
}

Status command_set(Context *context, Error *error)
{
    Arena arena = {0};
    const size_t count = context->argument_count - 1;
    Change *changes = arena_new(&arena, count, sizeof *changes);
    Status status = parse_pairs(context, &arena, changes, error);
    if (status == STATUS_OK)
        status = context_open_device(context, context->arguments[0], error);
    if (status == STATUS_OK)
        status = set_values(context, changes, count, error);
    arena_free(&arena);
    return status;
}

Status command_do(Context *context, Error *error)
{
    const int action = text_find(context->arguments[1], ACTION_NAMES, ACTION_COUNT);
    if (action < 0)
        return FAIL(error, STATUS_INVALID,
                    "\"%s\" is no action; use on, off, ack, start SEGMENT or autotune",
                    context->arguments[1]);
    Order order = {.action = (Action)action,
                   .argument = context->argument_count > 2 ? context->arguments[2] : NULL};
    if ((order.argument != NULL) != (action == ACTION_START))
        return FAIL(error, STATUS_INVALID,
                    action == ACTION_START ? "%s needs a segment, such as: start 1"
                                           : "%s takes no argument",
                    ACTION_NAMES[action]);
    Status status = context_open_device(context, context->arguments[0], error);
    if (status != STATUS_OK)
        return status;
    const NameText device = device_label(context->device);
    WriteOptions options = write_options(context);
    do
        status = action_perform(context->device, &order, &options, error);
    while (got_consent(context->device, status, &options, error));
    if (context->json && order.outcome != OUTCOME_NOT_WRITTEN)
        output_json(json_pack("{s:o,s:s,s:s,s:o}", "device", json_text(device.text), "action",
                              ACTION_NAMES[action], "outcome", OUTCOME_NAMES[order.outcome], "text",
                              json_text(status == STATUS_OK ? order.result : error->text)));
    else if (status == STATUS_OK)
        output_line("%s %s", device.text, order.result);
    return about_device(context->device, status, error);
}
