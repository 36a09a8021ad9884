/* The commands that read the journal: journal and undo. */
#include <stdint.h>
#include <string.h>

#include "base/text.h"
#include "cli/changes.h"
#include "cli/commands.h"
#include "site/journal_words.h"
#include "site/undo.h"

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

static Status device_argument(const Context *context, NameText *text, Error *error)
{
    DeviceName name;
    *text = (NameText){""};
    if (context->argument_count == 0)
        return STATUS_OK;
    const Status status = device_name_parse(context->arguments[0], &name, error);
    if (status == STATUS_OK)
        *text = device_name_text(name);
    return status;
}

Status command_journal(Context *context, Error *error)
{
    const Path path = journal_path(NULL);
    NameText device;
    Journal journal = {0};
    Status status = device_argument(context, &device, error);
    if (status == STATUS_OK)
        status = journal_read(path.text, SIZE_MAX, &journal, error);
    if (status == STATUS_OK)
        print_entries(context, device.text, &journal);
    if (journal.unreadable > 0)
        output_remark("warning: %zu lines of %s cannot be read", journal.unreadable, path.text);
    journal_free(&journal);
    return status;
}

static Status take_back(const Context *context, Undo *undo, Error *error)
{
    Device *device = context->device;
    WriteOptions options = changes_options(context);
    const bool only_shows = options.dry_run;
    options.dry_run = true;
    Status status = undo_apply(device, undo, &options, error);
    if (status != STATUS_OK)
        return status;
    if (!only_shows) {
        char question[ERROR_TEXT_SIZE];
        if (!options_has(&context->options, OPTION_YES))
            changes_tell(context->json ? output_remark : output_line, device, undo->changes,
                         undo->count);
        text_format(question, sizeof question, _("Undo what %s wrote at %s?"), undo->last->user,
                    clock_to_the_second(undo->last->time).text);
        status = changes_confirm(context, question, error);
        if (status != STATUS_OK)
            return status;
        options.dry_run = false;
        do
            status = undo_apply(device, undo, &options, error);
        while (changes_try_again(device, status, &options, error));
    }
    if (status != STATUS_CONSENT)
        changes_print(context, device, undo->changes, undo->count, NULL);
    return status;
}

Status command_undo(Context *context, Error *error)
{
    Words ports;
    NameText device;
    Undo undo = {0};
    Status status = device_argument(context, &device, error);
    if (status == STATUS_OK)
        status = context_ports(context, &ports, error);
    if (status != STATUS_OK)
        return status;
    if (ports.count > 1)
        return FAIL(error, STATUS_INVALID, "undo works on one port; give one --port");
    status = undo_find(context->options.site.port.journal, ports.items[0],
                       device.text[0] != '\0' ? device.text : NULL, &undo, error);
    if (status == STATUS_OK && undo.last == NULL)
        status =
            FAIL(error, STATUS_INVALID, "the journal has no write to undo on %s", ports.items[0]);
    if (status == STATUS_OK)
        status = lookup_device(context, undo.last->device, error);
    if (status == STATUS_OK)
        status = about_device(context->device, take_back(context, &undo, error), error);
    undo_free(&undo);
    return status;
}
