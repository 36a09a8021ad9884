#include "write/record.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"

static Status append(const Device *device, WriteJob *job, const JournalEntry *drafts, size_t count,
                     Error *error)
{
    const Port *port = device->port;
    const NameText name = device_id(device);
    const DeviceLabel label = device->label;
    const Identity identity = device->node.identity;
    const PortName *port_name = job_port_name(job, port);
    if (job->batch.text[0] == '\0')
        job->batch = journal_new_id();
    JournalEntry *entries = memory_new(count, sizeof *entries);
    for (JournalEntry *entry = entries; entry < entries + count; entry++) {
        *entry = drafts[entry - entries];
        entry->batch = job->batch.text;
        entry->group = job->group.text;
        entry->undoes = job->undoes;
        entry->port = port_name->true_name.text;
        entry->port_as_given = strcmp(entry->port, port->name) != 0 ? port->name : NULL;
        entry->project_port = port_name->in_project.text;
        entry->label = label.text;
        entry->device = name.text;
        entry->type = identity.type;
    }
    const bool is_intent = strcmp(entries[0].outcome, JOURNAL_INTENT) == 0 ||
                           strcmp(entries[0].kind, JOURNAL_PLAN) == 0;
    Error cause;
    const Path path = port_name->journal;
    waiter_unlock(&port->waiter);
    const Status status = journal_append(path.text, entries, count, &cause);
    waiter_lock(&port->waiter);
    free(entries);
    if (status == STATUS_OK)
        return status;
    error_format(&job->journal_trouble, "the journal cannot be written (%s)", cause.text);
    if (!is_intent || job_has_consent(job, CONSENT_NO_JOURNAL))
        return STATUS_OK;
    return FAIL(error, STATUS_CONSENT, "%s. Write to the device without a record or an undo?",
                job->journal_trouble.text);
}

Status record_operation(const Device *device, WriteJob *job, Operation *operation,
                        const char *outcome, Error *error)
{
    if (outcome == NULL || operation->id.text[0] == '\0')
        operation->id = journal_new_id();
    JournalEntry entry = {.id = operation->id.text,
                          .kind = operation->kind,
                          .name = operation->name,
                          .new = operation->new,
                          .old_exact = operation->found,
                          .outcome = outcome != NULL ? outcome : JOURNAL_INTENT};
    return append(device, job, &entry, 1, error);
}

static JournalEntry entry_of(const Device *device, const WriteJob *job, const Change *change)
{
    const Param *param = &device->node.values.model->params[change->param];
    const bool was_read = change->before.reading.state == READING_OK;
    return (JournalEntry){
        .id = change->id.text,
        .kind = job->is_action ? JOURNAL_ACTION : JOURNAL_VALUE,
        .key = param->key,
        .name = param->english.full_name,
        .old = was_read ? change->before.english.text : NULL,
        .old_exact = was_read ? change->before.exact.text : NULL,
        .old_unit = change->before.unit.text,
        .new = change->wanted.english.text,
        .unit = change->wanted.unit.text,
        .storage = job->is_volatile ? "volatile" : NULL,
    };
}

Status record_changes(const Device *device, WriteJob *job, Change *const *changes, size_t count,
                      Standing standing, bool is_intent, Error *error)
{
    JournalEntry *entries = memory_new(count, sizeof *entries);
    const DecimalText remaining = decimal_text((Decimal){(int64_t)standing.remaining, 0});
    for (size_t i = 0; i < count; i++) {
        Change *change = changes[i];
        JournalEntry *entry = &entries[i];
        if (is_intent)
            change->id = journal_new_id();
        *entry = entry_of(device, job, change);
        entry->request = standing.request;
        entry->remaining = standing.remaining > 0 ? remaining.text : NULL;
        entry->outcome = is_intent ? JOURNAL_INTENT : OUTCOME_NAMES[change->outcome];
        if (!is_intent && change->after.reading.state == READING_OK)
            entry->held = change->after.english.text;
        if (!is_intent && change->outcome == OUTCOME_FAILED && change->may_follow)
            entry->may_follow = "yes";
    }
    const Status status = append(device, job, entries, count, error);
    free(entries);
    return status;
}

Status record_plan(const Device *device, WriteJob *job, const Changes *changes, Error *error)
{
    JournalEntry *entries = memory_new(changes->count, sizeof *entries);
    size_t count = 0;
    for (Change *change = changes->items + changes->settled;
         change < changes->items + changes->count; change++) {
        if (change->left_out[0] != '\0' || change->before.reading.state != READING_OK)
            continue;
        change->id = journal_new_id();
        JournalEntry *entry = &entries[count++];
        *entry = entry_of(device, job, change);
        entry->kind = JOURNAL_PLAN;
        entry->outcome = OUTCOME_NAMES[OUTCOME_PLANNED];
        entry->new = change->loss != LOSS_UNKNOWN ? entry->new : NULL;
    }
    const Status status = count > 0 ? append(device, job, entries, count, error) : STATUS_OK;
    free(entries);
    return status;
}

void record_end(const Device *device, WriteJob *job)
{
    Operation end = {.kind = JOURNAL_PLAN};
    Error error;
    record_operation(device, job, &end, OUTCOME_NAMES[OUTCOME_WRITTEN], &error);
}
