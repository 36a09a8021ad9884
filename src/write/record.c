#include "write/record.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"

enum { LAST_BATCHES = 128 << 10 };

/* Later than this, Remote may be on because someone wants it on. */
static const Micros REMOTE_MEMORY = 3600 * SECOND;

static Status append(const Device *device, WriteJob *job, JournalEntry *entries, size_t count,
                     Error *error)
{
    const Port *port = device->port;
    const NameText name = device_label(device);
    const Identity identity = device->node.identity;
    if (job->batch.text[0] == '\0')
        job->batch = journal_new_id();
    for (JournalEntry *entry = entries; entry < entries + count; entry++) {
        entry->batch = job->batch.text;
        entry->undoes = job->undoes;
        entry->port = port->name;
        entry->device = name.text;
        entry->type = identity.type;
    }
    const bool is_intent = strcmp(entries[0].outcome, JOURNAL_INTENT) == 0;
    Error cause;
    const Path path = journal_path(port->options.leaves_no_trace);
    waiter_unlock(&port->waiter);
    const Status status = journal_append(path.text, entries, count, &cause);
    waiter_lock(&port->waiter);
    if (status == STATUS_OK)
        return status;
    error_format(&job->journal_trouble, "the journal cannot be written (%s)", cause.text);
    if (!is_intent || (job->consents & CONSENT_NO_JOURNAL) != 0)
        return STATUS_OK;
    job->asked = CONSENT_NO_JOURNAL;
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
                          .outcome = outcome != NULL ? outcome : JOURNAL_INTENT};
    return append(device, job, &entry, 1, error);
}

Status record_changes(const Device *device, WriteJob *job, Change *const *changes, size_t count,
                      bool is_intent, Error *error)
{
    const Model *model = device->node.values.model;
    JournalEntry *entries = memory_new(count, sizeof *entries);
    for (size_t i = 0; i < count; i++) {
        Change *change = changes[i];
        /* After a new decimal point or unit in this batch, what the value was is what it was before
         * that. */
        const bool rescaled =
            change->original.reading.state == READING_OK &&
            (decimal_compare(change->original.reading.step, change->before.reading.step) != 0 ||
             strcmp(change->original.unit.text, change->before.unit.text) != 0);
        const Stated *old = rescaled ? &change->original : &change->before;
        const bool was_read = old->reading.state == READING_OK;
        if (is_intent)
            change->id = journal_new_id();
        entries[i] = (JournalEntry){
            .id = change->id.text,
            .kind = job->is_action ? JOURNAL_ACTION : JOURNAL_VALUE,
            .key = model->params[change->param].key,
            .name = model->params[change->param].english.full_name,
            .old = was_read ? old->english.text : NULL,
            .old_exact = was_read ? old->exact.text : NULL,
            .old_unit = old->unit.text,
            .new = change->wanted.english.text,
            .unit = change->wanted.unit.text,
            .held = change->after.reading.state == READING_OK ? change->after.english.text : NULL,
            .storage = job->is_volatile ? "volatile" : NULL,
            .outcome = is_intent ? JOURNAL_INTENT : OUTCOME_NAMES[change->outcome],
            .may_follow = !is_intent && change->outcome == OUTCOME_FAILED && change->may_follow
                              ? "yes"
                              : NULL,
        };
    }
    const Status status = append(device, job, entries, count, error);
    free(entries);
    return status;
}

Unfinished record_unfinished(const Device *device)
{
    const Port *port = device->port;
    const Model *model = device->node.values.model;
    const NameText name = device_label(device);
    Unfinished unfinished = {false, false};
    Journal journal;
    Error error;
    if ((!model->type->has_commit && model_find_flag(model, FLAG_REMOTE) == NO_PARAM) ||
        journal_read(journal_path(port->options.leaves_no_trace).text, LAST_BATCHES, &journal,
                     &error) != STATUS_OK)
        return unfinished;
    for (const JournalEntry *entry = journal.entries; entry < journal.entries + journal.count;
         entry++) {
        const bool done = strcmp(entry->outcome, OUTCOME_NAMES[OUTCOME_WRITTEN]) == 0;
        int64_t wall = 0;
        if (strcmp(entry->port, port->name) != 0 || strcmp(entry->device, name.text) != 0 ||
            strcmp(entry->type, device->node.identity.type) != 0)
            continue;
        if (strcmp(entry->kind, JOURNAL_COMMIT) == 0)
            unfinished.commit = !done;
        if (strcmp(entry->kind, JOURNAL_REMOTE) == 0)
            unfinished.remote_on = (!done || strcmp(entry->new, "on") == 0) &&
                                   clock_parse_iso(entry->time, &wall) &&
                                   clock_wall() - wall < REMOTE_MEMORY;
    }
    journal_free(&journal);
    return unfinished;
}
