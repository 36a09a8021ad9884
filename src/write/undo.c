#include "write/undo.h"

#include <stdlib.h>
#include <string.h>

#include "base/index.h"
#include "write/record.h"

enum { JOURNAL_REACH = 16 << 20 };

/* A write whose outcome is not known may have happened. */
static bool may_have_changed(const JournalEntry *entry)
{
    const bool failed = strcmp(entry->outcome, OUTCOME_NAMES[OUTCOME_FAILED]) == 0;
    return strcmp(entry->kind, JOURNAL_VALUE) == 0 && entry->old_exact[0] != '\0' &&
           (!failed || entry->may_follow[0] != '\0' || strcmp(entry->held, entry->old) != 0);
}

static const JournalEntry *find_last(const Journal *journal, const char *port, const char *device)
{
    Index undone = {0};
    const JournalEntry *last = NULL;
    for (size_t i = journal->count; i-- > 0 && last == NULL;) {
        const JournalEntry *entry = &journal->entries[i];
        if (strcmp(entry->kind, JOURNAL_UNDONE) == 0)
            index_put(&undone, entry->undoes, &undone);
        if (may_have_changed(entry) && entry->undoes[0] == '\0' &&
            index_get(&undone, entry->batch) == NULL && strcmp(entry->port, port) == 0 &&
            (device == NULL || strcmp(entry->device, device) == 0))
            last = entry;
    }
    index_clear(&undone);
    return last;
}

Status undo_find(bool is_scratch, const char *port, const char *device, Undo *undo, Error *error)
{
    *undo = (Undo){0};
    const Status status =
        journal_read(journal_path(is_scratch).text, JOURNAL_REACH, &undo->journal, error);
    undo->last = find_last(&undo->journal, port, device);
    Index keys = {0};
    for (const JournalEntry *entry = undo->journal.entries;
         undo->last != NULL && entry <= undo->last; entry++) {
        /* Where a batch wrote a value twice, the first has what it was. */
        if (strcmp(entry->batch, undo->last->batch) != 0 || !may_have_changed(entry) ||
            index_put(&keys, entry->key, &keys) != NULL)
            continue;
        undo->changes = memory_extend(undo->changes, undo->count, sizeof(Change));
        undo->changes[undo->count++] =
            (Change){.key = entry->key, .text = entry->old_exact, .agreed_unit = entry->old_unit};
    }
    index_clear(&keys);
    return status;
}

void undo_free(Undo *undo)
{
    journal_free(&undo->journal);
    free(undo->changes);
    *undo = (Undo){0};
}

Status undo_apply(Device *device, Undo *undo, WriteJob *job, Error *error)
{
    const JournalEntry *last = undo->last;
    Status status = write_admit(device, job, error);
    if (status == STATUS_OK && strcmp(last->type, device->node.identity.type) != 0)
        return FAIL(error, STATUS_INVALID, "that write was to a %s, and this is a %s", last->type,
                    device->node.identity.type);
    job->is_volatile = strcmp(last->storage, "volatile") == 0;
    job->undoes = last->batch;
    if (status == STATUS_OK)
        status = write_changes(device, undo->changes, undo->count, job, error);
    Operation done = {.kind = JOURNAL_UNDONE, .name = N_("Undid the write of"), .new = last->time};
    if (status == STATUS_OK && !job->dry_run)
        record_operation(device, job, &done, OUTCOME_NAMES[OUTCOME_WRITTEN], error);
    return status;
}
