/* The Journal screen: the writes made on the port in hand, newest first. */
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/text.h"
#include "ui/screens/screen.h"
#include "write/journal_reader.h"
#include "write/journal_words.h"
#include "write/port_name.h"

enum { DEVICE = 15, OUTCOME = 27, CHANGE = 39 };

typedef struct JournalView {
    PortName port;
    const struct Project *project;
    Journal journal; /* the rows, newest first */
    bool has_other_ports;
    off_t size;
    Error trouble;
} JournalView;

static List shown;
static JournalView journal_view;

static void release(void)
{
    journal_free(&journal_view.journal);
}

/* A TLK's checksum is part of storing its values, and only worth a row where it went wrong. */
static bool is_worth_a_row(const JournalEntry *entry)
{
    return strcmp(entry->kind, JOURNAL_PLAN) != 0 &&
           (strcmp(entry->kind, JOURNAL_COMMIT) != 0 ||
            strcmp(entry->outcome, OUTCOME_NAMES[OUTCOME_WRITTEN]) != 0);
}

static void read_rows(JournalView *view)
{
    JournalReader *reader = NULL;
    journal_free(&view->journal);
    view->has_other_ports = false;
    view->trouble = (Error){""};
    if (journal_open(view->port.journal.text, JOURNAL_RECENT, &reader, &view->trouble) != STATUS_OK)
        return;
    for (const JournalEntry *entry; (entry = journal_older(reader)) != NULL;) {
        if (!port_name_matches(&view->port, entry))
            view->has_other_ports = true;
        else if (is_worth_a_row(entry))
            journal_add(&view->journal, entry);
    }
    journal_close(reader);
}

/* It only grows, so its size tells whether there is more to read. */
static const JournalView *view_of(Console *console)
{
    const Port *port = console->device != NULL ? console->device->port : console->site->ports[0];
    JournalView *view = &journal_view;
    /* Naming a port may ask DNS, so it is done only when the port changes. */
    const bool is_another =
        strcmp(view->port.given.text, port->name) != 0 || view->project != port->options.project;
    view->project = port->options.project;
    if (is_another)
        view->port = port_name_of(port->name, &port->options);
    struct stat file = {0};
    stat(view->port.journal.text, &file);
    if (!is_another && view->size == file.st_size)
        return view;
    view->size = file.st_size;
    read_rows(view);
    if (port->options.leaves_no_trace && view->trouble.text[0] == '\0')
        error_format(&view->trouble,
                     "These writes reach no real device, and are forgotten when you quit.");
    return view;
}

static void draw_row(Area row, Style style, const char *const *cells)
{
    draw_text(area_columns(row, 0, DEVICE - 1), style, cells[0]);
    draw_name(area_columns(row, DEVICE, OUTCOME - DEVICE - 1), style, cells[1]);
    draw_text(area_columns(row, OUTCOME, CHANGE - OUTCOME - 1), style, cells[2]);
    draw_text(area_columns(row, CHANGE, 0), style, cells[3]);
}

static void draw(Console *console, Area body)
{
    const JournalView *view = view_of(console);
    const Journal *journal = &view->journal;
    List *list = &shown;
    const Area top = area_columns(area_take_top(&body, 1), 1, 0);
    const Area details = area_columns(area_take_bottom(&body, 3), 1, body.width - 2);
    draw_text(top, STYLE_FAINT,
              view->trouble.text[0] != '\0' ? view->trouble.text : view->port.journal.text);
    const Area headings = area_columns(area_take_top(&body, 1), 1, 0);
    draw_row(headings, STYLE_HEADING,
             (const char *[]){_("Time"), _("Device"), _("Outcome"), _("Change")});
    const size_t end = list_fit(list, journal->count, body.height);
    list_draw_position(list, headings);
    if (journal->count == 0)
        draw_text(area_columns(body, 1, 0), STYLE_PLAIN,
                  view->has_other_ports
                      ? _("No recent write on this port. \"thermcon journal\" lists all ports.")
                      : _("Nothing has been written yet."));
    for (size_t row = list->first; row < end; row++) {
        const JournalEntry *entry = &journal->entries[row];
        const TimeText time = clock_to_the_second(entry->time);
        char change[ERROR_TEXT_SIZE];
        char all[2 * ERROR_TEXT_SIZE];
        journal_spell(console->site->catalogue, entry, change, sizeof change);
        Style style = strcmp(entry->outcome, OUTCOME_NAMES[OUTCOME_WRITTEN]) == 0 ? STYLE_PLAIN
                                                                                  : STYLE_WARNING;
        const Area place = list_row(list, body, row, &style);
        draw_row(place, style,
                 (const char *[]){time.text + strnlen(time.text, strlen("2026-")),
                                  label_or_name(entry->label, entry->device).text,
                                  journal_outcome(entry), change});
        text_format(all, sizeof all, _("%s, by %s, %s on %s: %s%s%s"), time.text, entry->user,
                    journal_caption(entry).text, entry->port, entry->key,
                    entry->key[0] != '\0' ? " " : "", change);
        if (row == list->cursor)
            draw_wrapped(details, STYLE_FAINT, all);
    }
}

static bool obey(Console *console, Command command)
{
    (void)console;
    return list_move(&shown, command);
}

const Screen JOURNAL_SCREEN = {.name = N_("Journal"),
                               .digit = '8',
                               .list = &shown,
                               .draw = draw,
                               .obey = obey,
                               .release = release};
