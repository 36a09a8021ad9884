#include <stdint.h>
#include <string.h>

#include "base/text.h"
#include "cli/commands.h"
#include "write/journal_words.h"

static bool is_wanted(const Context *context, const char *device, const JournalEntry *entry)
{
    int64_t wall = 0;
    return (device[0] == '\0' || strcmp(entry->device, device) == 0) &&
           (!clock_parse_iso(entry->time, &wall) || wall >= context->options.since);
}

static void print_entries(const Context *context, const char *device, const Journal *journal)
{
    size_t first = journal->count;
    for (int64_t left = context->options.count > 0 ? context->options.count : INT64_MAX;
         first > 0 && left > 0;)
        left -= is_wanted(context, device, &journal->entries[--first]);
    json_t *list = json_array();
    Columns columns = {0};
    for (const JournalEntry *entry = journal->entries + first;
         entry < journal->entries + journal->count; entry++) {
        char text[ERROR_TEXT_SIZE];
        if (!is_wanted(context, device, entry))
            continue;
        journal_spell(context->catalogue, entry, text, sizeof text);
        if (context->json)
            json_array_append_new(list, journal_json(entry));
        else
            columns_add_row(&columns,
                            (const char *[]){entry->time, entry->user, entry->port, entry->device,
                                             journal_outcome(entry), text},
                            6);
    }
    columns_print(&columns);
    if (context->json)
        output_json(json_incref(list));
    json_decref(list);
}

Status command_journal(Context *context, Error *error)
{
    const Path path = journal_path(false);
    NameText device;
    Journal journal = {0};
    Status status = lookup_name(context, &device, error);
    if (status == STATUS_OK)
        status = journal_read(path.text, SIZE_MAX, &journal, error);
    if (status == STATUS_OK)
        print_entries(context, device.text, &journal);
    if (journal.unreadable > 0)
        output_remark("warning: %zu lines of %s cannot be read", journal.unreadable, path.text);
    journal_free(&journal);
    return status;
}
