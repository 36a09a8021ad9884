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

void changes_warn(WriteJob *job, const char *device)
{
    if (job->warnings[0] == '\0')
        return;
    for (char *rest = job->warnings; rest != NULL;) {
        char text[2 * ERROR_TEXT_SIZE];
        text_copy(text, sizeof text, device);
        text_join(text, sizeof text, ": ", text_cut_line(&rest));
        output_remark("warning: %s", text);
    }
    job->warnings[0] = '\0';
}

const char *changes_other_way(const Device *device, Consent consent)
{
    return (consent == CONSENT_REMOTE || consent == CONSENT_STORE) &&
                   node_has_volatile_writes(&device->node)
               ? _(", or use --volatile")
               : "";
}

bool changes_try_again(const Device *device, const Changes *changes, Status status, WriteJob *job,
                       Error *error)
{
    if (status != STATUS_CONSENT && job->journal_trouble.text[0] != '\0')
        output_remark("warning: not in the journal: %s", job->journal_trouble.text);
    changes_warn(job, "");
    if (status != STATUS_CONSENT)
        return false;
    if (job->asked == CONSENT_LOSS && changes != NULL)
        changes_tell(output_remark, device, changes);
    if (!output_can_ask()) {
        error_format(error, "%s Add --yes to agree%s.", error->text,
                     changes_other_way(device, job->asked));
        return false;
    }
    about_device(device, status, error);
    if (!output_ask(error->text)) {
        if (job->has_sent)
            error_format(error, "not agreed, so it was stopped");
        else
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

json_t *json_with_unit(const Stated *value)
{
    json_t *object = json_stated(value);
    json_object_set_new(object, "unit", json_text(value->unit.text));
    return object;
}

void changes_tell(void (*tell)(const char *format, ...), const Device *device,
                  const Changes *changes)
{
    for (const Change *change = changes->items; change < changes->items + changes->count;
         change++) {
        char outcome[ERROR_TEXT_SIZE];
        if (!change_is_listed(change))
            continue;
        change_spell_outcome(change, outcome, sizeof outcome);
        tell("%s %s (%s) %s", device_caption(device).text, change->key, change->label, outcome);
    }
}

static json_t *json_change(const Change *change)
{
    json_t *object =
        json_pack("{s:o,s:o,s:o,s:o,s:o,s:s}", "key", json_text(change->key), "old",
                  json_stated(&change->before), "new", json_stated(&change->wanted), "read_back",
                  json_stated(&change->after), "unit", json_text(change->wanted.unit.text),
                  "outcome", OUTCOME_NAMES[change->outcome]);
    if (change->on_the_way.reading.state == READING_OK)
        json_object_set_new(object, "by_way_of", json_stated(&change->on_the_way));
    if (change->loss != LOSS_NONE)
        json_object_set_new(object, "loses_meaning", json_true());
    if (change->is_shared)
        json_object_set_new(object, "all_zones", json_true());
    if (change->left_out[0] != '\0')
        json_object_set_new(object, "reason", json_text(change->left_out));
    return object;
}

void changes_print(const Context *context, const Device *device, const Changes *changes,
                   json_t *further)
{
    if (!context->json) {
        changes_tell(output_line, device, changes);
        json_decref(further);
        return;
    }
    json_t *lists[] = {json_array(), json_array()};
    for (const Change *change = changes->items; change < changes->items + changes->count; change++)
        if (change_is_listed(change))
            json_array_append_new(lists[change->is_implied], json_change(change));
    json_t *result = json_pack("{s:o,s:o,s:o}", "device", json_text(device_id(device).text),
                               "changes", lists[0], "implied", lists[1]);
    json_labelled(result, device->label);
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
