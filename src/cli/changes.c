#include "cli/changes.h"

#include "base/text.h"
#include "cli/commands.h"

WriteJob changes_job(const Context *context)
{
    const Options *options = &context->options;
    return (WriteJob){.dry_run = options_has(options, OPTION_DRY_RUN),
                      .is_volatile = options_has(options, OPTION_VOLATILE),
                      .consents = options_has(options, OPTION_YES) ? CONSENT_ALL : 0};
}

bool changes_try_again(const Device *device, Status status, WriteJob *job, Error *error)
{
    if (status != STATUS_CONSENT && job->journal_trouble.text[0] != '\0')
        output_remark("warning: not in the journal: %s", job->journal_trouble.text);
    if (status != STATUS_CONSENT)
        return false;
    if (!output_can_ask()) {
        error_format(error, "%s Add --yes to agree%s.", error->text,
                     job->asked == CONSENT_REMOTE ? _(", or use --volatile") : "");
        return false;
    }
    about_device(device, status, error);
    if (!output_ask(error->text)) {
        error_format(error, "not agreed, so nothing was written");
        return false;
    }
    job->consents |= (uint32_t)job->asked;
    return true;
}

json_t *json_stated(const Stated *value)
{
    if (value->reading.state == READING_UNREAD)
        return json_null();
    return json_pack("{s:o,s:o}", "value",
                     value->text.has_value ? json_decimal(reading_value(&value->reading))
                                           : json_null(),
                     "text", json_text(value->text.text));
}

void changes_tell(void (*tell)(const char *format, ...), const Device *device,
                  const Change *changes, size_t count)
{
    for (const Change *change = changes; change < changes + count; change++) {
        char outcome[ERROR_TEXT_SIZE];
        change_spell_outcome(change, outcome, sizeof outcome);
        tell("%s %s (%s) %s", device_label(device).text, change->key, change->label, outcome);
    }
}

void changes_print(const Context *context, const Device *device, const Change *changes,
                   size_t count, json_t *further)
{
    if (!context->json) {
        changes_tell(output_line, device, changes, count);
        json_decref(further);
        return;
    }
    json_t *list = json_array();
    for (const Change *change = changes; change < changes + count; change++)
        json_array_append_new(
            list, json_pack("{s:o,s:o,s:o,s:o,s:o,s:s}", "key", json_text(change->key), "old",
                            json_stated(&change->before), "new", json_stated(&change->wanted),
                            "read_back", json_stated(&change->after), "unit",
                            json_text(change->wanted.unit.text), "outcome",
                            OUTCOME_NAMES[change->outcome]));
    json_t *result =
        json_pack("{s:o,s:o}", "device", json_text(device_label(device).text), "changes", list);
    if (further != NULL)
        json_object_update_new(result, further);
    output_json(result);
}

Status changes_confirm(const Context *context, const char *question, Error *error)
{
    if (options_has(&context->options, OPTION_YES))
        return STATUS_OK;
    if (!output_can_ask())
        return FAIL(error, STATUS_CONSENT, "%s Add --yes to agree; nothing was written.", question);
    return output_ask(question) ? STATUS_OK
                                : FAIL(error, STATUS_CONSENT, "not agreed, so nothing was written");
}
