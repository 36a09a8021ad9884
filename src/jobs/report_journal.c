/* What happened on the way: the alarms that came and went, and the journal's writes. */
#include <string.h>

#include "base/index.h"
#include "base/text.h"
#include "jobs/report_sections.h"
#include "write/journal_reader.h"
#include "write/journal_words.h"
#include "write/port_name.h"

void report_write_history(const ReportPage *page)
{
    const Report *report = page->report;
    if (report->history_count == 0)
        return;
    html_element(page->out, "h2", _("Alarm history"));
    html_table(page->out, "dated", "hhhh",
               (const char *[]){_("Seen at"), _("Device"), _("Event"), _("Alarm")});
    for (const AlarmEvent *event = report->history; event < report->history + report->history_count;
         event++) {
        const RosterEntry *device = roster_find(&page->roster, event->device.text);
        html_row(page->out, "tttt",
                 (const char *[]){clock_to_the_second(clock_iso(event->wall).text).text,
                                  device != NULL ? device->caption.text : event->device.text,
                                  event->raised ? _("came") : _("went"), event->text});
    }
    fputs("</table>\n", page->out);
}

/* One for each device that has a port. Those of a port share theirs, since finding it may ask DNS.
 */
static PortName **name_ports(Arena *arena, const Roster *roster, const PortOptions *options)
{
    PortName **ports = arena_new(arena, roster->count + 1, sizeof(PortName *));
    for (size_t i = 0; i < roster->count; i++) {
        const char *port = roster->items[i].port;
        for (size_t earlier = 0; port != NULL && earlier < i; earlier++)
            if (roster->items[earlier].port != NULL &&
                strcmp(roster->items[earlier].port, port) == 0)
                ports[i] = ports[earlier];
        if (port != NULL && ports[i] == NULL) {
            ports[i] = arena_new(arena, 1, sizeof(PortName));
            *ports[i] = port_name_of(port, options);
        }
    }
    return ports;
}

/* A project's journal is all this plant's, also where a device has gone or been replaced since. */
static const RosterEntry *concerned(const JournalEntry *entry, const ReportPage *page,
                                    PortName *const *ports)
{
    for (size_t i = 0; i < page->roster.count; i++) {
        const RosterEntry *device = &page->roster.items[i];
        if (strcmp(entry->device, device->name.text) == 0 &&
            (page->report->plant != NULL || strcmp(entry->type, device->left->type) == 0) &&
            (ports[i] == NULL || port_name_matches(ports[i], entry)))
            return device;
    }
    return NULL;
}

/* The batches that an undo has taken back. */
static Index list_undone(Arena *arena, JournalReader *reader)
{
    Index undone = {0};
    journal_seek(reader, JOURNAL_START);
    for (const JournalEntry *entry; (entry = journal_newer(reader)) != NULL;) {
        if (strcmp(entry->kind, JOURNAL_UNDONE) != 0 || entry->undoes[0] == '\0')
            continue;
        char *batch = arena_text(arena, entry->undoes);
        index_put(&undone, batch, batch);
    }
    return undone;
}

static Error spell_outcome(const JournalEntry *entry, const Index *undone)
{
    Error outcome = {""};
    text_copy(outcome.text, sizeof outcome.text, journal_outcome(entry));
    if (entry->undoes[0] != '\0')
        text_join(outcome.text, sizeof outcome.text, ", ", _("by an undo"));
    if (strcmp(entry->outcome, OUTCOME_NAMES[OUTCOME_WRITTEN]) == 0 &&
        index_get(undone, entry->batch) != NULL)
        text_join(outcome.text, sizeof outcome.text, ", ", _("undone later"));
    return outcome;
}

static size_t write_entries(const ReportPage *page, JournalReader *reader, bool *has_earlier)
{
    Arena arena = {0};
    PortName *const *ports = name_ports(&arena, &page->roster, page->report->ports);
    Index undone = list_undone(&arena, reader);
    size_t shown = 0;
    journal_seek(reader, JOURNAL_START);
    for (const JournalEntry *entry; (entry = journal_newer(reader)) != NULL;) {
        char change[ERROR_TEXT_SIZE];
        int64_t wall = 0;
        if (strcmp(entry->kind, JOURNAL_VALUE) != 0 && strcmp(entry->kind, JOURNAL_ACTION) != 0)
            continue;
        const RosterEntry *device = concerned(entry, page, ports);
        const bool takes_all = page->report->plant != NULL && !page->report->is_excerpt;
        if (device == NULL && !takes_all)
            continue;
        if (clock_parse_iso(entry->time, &wall) && wall < page->report->since) {
            *has_earlier = true;
            continue;
        }
        if (shown++ == 0)
            html_table(page->out, "dated", "hhhhhh",
                       (const char *[]){_("Time"), _("User"), _("Device"), _("Key"), _("Change"),
                                        _("Outcome")});
        journal_spell(page->report->catalogue, entry, change, sizeof change);
        html_row(
            page->out, "tttttt",
            (const char *[]){clock_to_the_second(entry->time).text, entry->user,
                             device != NULL ? device->caption.text : journal_caption(entry).text,
                             entry->key, change, spell_outcome(entry, &undone).text});
    }
    index_clear(&undone);
    arena_free(&arena);
    return shown;
}

void report_write_journal(const ReportPage *page)
{
    const Report *report = page->report;
    FILE *out = page->out;
    JournalReader *reader = NULL;
    Error error;
    bool has_earlier = false;
    const PortName any = port_name_of("", report->ports);
    html_element(out, "h2", _("Changes made"));
    if (journal_open(any.journal.text, SIZE_MAX, &reader, &error) != STATUS_OK) {
        html_element(out, ALARM_PARAGRAPH, _("The journal could not be read."));
        return;
    }
    if (write_entries(page, reader, &has_earlier) > 0)
        fputs("</table>\n", out);
    else
        html_element(out, "p", _("The journal has no write to these devices."));
    if (has_earlier)
        html_format(out, "p", _("Writes before %.16s are left out."),
                    clock_to_the_second(clock_iso(report->since).text).text);
    journal_close(reader);
}
