#include "write/undo_search.h"

#include <stdlib.h>
#include <string.h>

#include "base/index.h"

enum { JOURNAL_REACH = 16 << 20 };

/* Its place among the ports, or their count. */
static size_t port_of(const UndoSearch *search, const JournalEntry *entry)
{
    size_t place = 0;
    while (place < search->count && !port_name_matches(&search->ports[place], entry))
        place++;
    return place;
}

/* For a walk backwards: whether it is the last write of a batch that is still to be undone. */
static bool ends_open_batch(const JournalEntry *entry, Index *passed)
{
    if (strcmp(entry->kind, JOURNAL_UNDONE) == 0)
        index_put(passed, entry->undoes, passed);
    return trail_may_have_changed(entry) && entry->undoes[0] == '\0' &&
           index_get(passed, entry->batch) == NULL;
}

static const JournalEntry *find_last(const Journal *journal, const UndoSearch *search)
{
    Index passed = {0};
    size_t skipped = search->skipped;
    const JournalEntry *last = NULL;
    for (size_t i = journal->count; i-- > 0 && last == NULL;) {
        const JournalEntry *entry = &journal->entries[i];
        if (!ends_open_batch(entry, &passed) ||
            (search->device != NULL && strcmp(entry->device, search->device) != 0) ||
            port_of(search, entry) >= search->searched)
            continue;
        index_put(&passed, entry->batch, &passed);
        last = skipped-- == 0 ? entry : NULL;
    }
    index_clear(&passed);
    return last;
}

/* A run that completes a batch of one that was cut off joins their groups, so this goes round. */
static void link_batches(const Journal *journal, Index *linked)
{
    for (bool has_grown = true; has_grown;) {
        has_grown = false;
        for (size_t i = journal->count; i-- > 0;) {
            const JournalEntry *entry = &journal->entries[i];
            if (entry->group[0] == '\0' || entry->undoes[0] != '\0')
                continue;
            const bool has_batch = index_get(linked, entry->batch) != NULL;
            if (has_batch == (index_get(linked, entry->group) != NULL))
                continue;
            index_put(linked, has_batch ? entry->group : entry->batch, linked);
            has_grown = true;
        }
    }
}

static bool has_part(const Undo *undo, size_t port, const char *name)
{
    for (size_t i = 0; i < undo->count; i++)
        if (undo->parts[i].port == port && strcmp(undo->parts[i].name, name) == 0)
            return true;
    return false;
}

static void add_batch(Undo *undo, const JournalEntry *last, size_t port)
{
    for (const JournalEntry *entry = undo->journal.entries; entry <= last; entry++) {
        if (strcmp(entry->batch, last->batch) != 0 || !trail_may_have_changed(entry) ||
            has_part(undo, port, entry->device))
            continue;
        undo->parts = memory_extend(undo->parts, undo->count, sizeof(UndoPart));
        undo->parts[undo->count++] =
            (UndoPart){.undo = undo,
                       .last = last,
                       .name = entry->device,
                       .port = port,
                       .trail = trail_of(&undo->journal, last->batch, entry->device)};
    }
}

static void add_batches(Undo *undo, const UndoSearch *search, const Index *linked)
{
    Index passed = {0};
    for (size_t i = undo->journal.count; i-- > 0;) {
        const JournalEntry *entry = &undo->journal.entries[i];
        if (!ends_open_batch(entry, &passed) || index_get(linked, entry->batch) == NULL)
            continue;
        index_put(&passed, entry->batch, &passed);
        const size_t port = port_of(search, entry);
        if (port == search->count)
            undo->elsewhere = entry;
        /* An older batch on the same device can only be checked once the newer is undone. */
        else if (!has_part(undo, port, entry->device))
            add_batch(undo, entry, port);
    }
    index_clear(&passed);
}

Status undo_find(const UndoSearch *search, Undo *undo, Error *error)
{
    *undo = (Undo){0};
    const Status status =
        journal_read(search->ports[0].journal.text, JOURNAL_REACH, &undo->journal, error);
    undo->last = find_last(&undo->journal, search);
    if (undo->last == NULL)
        return status;
    Index linked = {0};
    index_put(&linked, undo->last->batch, &linked);
    if (search->device == NULL)
        link_batches(&undo->journal, &linked);
    add_batches(undo, search, &linked);
    index_clear(&linked);
    return status;
}

void undo_free(Undo *undo)
{
    for (size_t i = 0; i < undo->count; i++) {
        free(undo->parts[i].trail.items);
        changes_free(&undo->parts[i].changes);
    }
    free(undo->parts);
    journal_free(&undo->journal);
    *undo = (Undo){0};
}
