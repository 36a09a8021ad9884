#include <stdint.h>
#include <string.h>

#include "base/text.h"
#include "cli/commands.h"
#include "write/journal_reader.h"
#include "write/journal_words.h"
#include "write/port_name.h"

typedef struct {
    const Context *context;
    NameText device;  /* empty for all */
    DecimalText port; /* of the project, likewise */
    JournalReader *reader;
} Listing;

static bool is_wanted(const Listing *listing, const JournalEntry *entry)
{
    int64_t wall = 0;
    return strcmp(entry->kind, JOURNAL_PLAN) != 0 &&
           (listing->device.text[0] == '\0' || strcmp(entry->device, listing->device.text) == 0) &&
           (listing->port.text[0] == '\0' ||
            strcmp(entry->project_port, listing->port.text) == 0) &&
           (!clock_parse_iso(entry->time, &wall) || wall >= listing->context->options.since);
}

static const JournalEntry *next_wanted(const Listing *listing,
                                       const JournalEntry *(*step)(JournalReader *))
{
    const JournalEntry *entry = step(listing->reader);
    while (entry != NULL && !is_wanted(listing, entry))
        entry = step(listing->reader);
    return entry;
}

static void go_to_first(const Listing *listing)
{
    int64_t left = listing->context->options.count;
    if (left <= 0)
        journal_seek(listing->reader, JOURNAL_START);
    while (left > 0 && next_wanted(listing, journal_older) != NULL)
        left--;
}

static void print_as_json(const Listing *listing)
{
    size_t count = 0;
    for (const JournalEntry *entry; (entry = next_wanted(listing, journal_newer)) != NULL;)
        output_json_item(journal_json(entry), count++);
    output_json_end(count);
}

/* Twice through: the first time only finds the columns' widths. */
static void print_as_columns(const Listing *listing)
{
    const JournalPlace first = journal_tell(listing->reader);
    Columns columns = {0};
    for (int pass = 0; pass < 2; pass++) {
        journal_seek(listing->reader, first);
        for (const JournalEntry *entry; (entry = next_wanted(listing, journal_newer)) != NULL;) {
            char change[ERROR_TEXT_SIZE];
            journal_spell(listing->context->catalogue, entry, change, sizeof change);
            const Caption device = journal_caption(entry);
            const char *cells[] = {
                entry->time, entry->user, entry->port, device.text, journal_outcome(entry), change};
            if (pass == 0)
                columns_measure_row(&columns, cells, COUNT_OF(cells));
            else
                columns_print_row(&columns, cells);
        }
    }
}

Status command_journal(Context *context, Error *error)
{
    const Path path = port_name_of("", &context->options.site.port).journal;
    Listing listing = {.context = context};
    Seat seat;
    Status status = lookup_name(context, &seat, error);
    if (seat.name.driver != NULL)
        listing.device = device_name_text(seat.name);
    if (seat.port != 0)
        listing.port = decimal_text((Decimal){seat.port, 0});
    if (status == STATUS_OK)
        status = journal_open(path.text, SIZE_MAX, &listing.reader, error);
    if (status != STATUS_OK)
        return status;
    go_to_first(&listing);
    if (context->json)
        print_as_json(&listing);
    else
        print_as_columns(&listing);
    const size_t unreadable = journal_unreadable(listing.reader);
    if (unreadable > 0)
        output_remark("warning: %zu lines of %s cannot be read", unreadable, path.text);
    journal_close(listing.reader);
    return STATUS_OK;
}
