#include "table/notebook.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"

static const char *const HEADINGS[NOTE_KIND_COUNT] = {"Meanings-", "Unused-", "Trips-", "Review-"};
static const char DIGIT_MARK[] = "{n}";

enum { NAME_SIZE = 160 };

static void add_mention(Arena *arena, NoteSheet *sheet, Mention mention)
{
    Mention *kept = arena_new(arena, 1, sizeof *kept);
    Mention *last = index_get(&sheet->by_row, mention.row);
    *kept = mention;
    while (last != NULL && last->next != NULL)
        last = last->next;
    if (last != NULL)
        last->next = kept;
    else
        index_put(&sheet->by_row, kept->row, kept);
    sheet->mentions = memory_extend(sheet->mentions, sheet->mention_count, sizeof(Mention *));
    sheet->mentions[sheet->mention_count++] = kept;
}

/* ROW|ROW:CHOICE=..., where a ROW of Tecon's may be GROUP, NAME. */
static Status add_line(Arena *arena, NoteSheet *sheet, const IniEntry *entry, Error *error)
{
    Note *note = arena_new(arena, 1, sizeof *note);
    char *choice = arena_text(arena, entry->key);
    char *rows = text_split(&choice, ':');
    if (choice != NULL && sheet->kind != NOTE_MEANING)
        return FAIL(error, STATUS_INVALID, "only a meaning can be given to a single choice");
    const Status status = note_parse(arena, sheet->kind, entry->value, note, error);
    while (status == STATUS_OK && rows != NULL) {
        char *name = text_split(&rows, '|');
        const char *row = text_split(&name, ',');
        if (name != NULL)
            row = arena_format(arena, "%s,%s", row, text_trim(name));
        add_mention(
            arena, sheet,
            (Mention){note, entry->line, row, choice != NULL ? text_trim(choice) : NULL, NULL});
    }
    return status;
}

static void read_sheet(NoteSheet *sheet, Findings *findings)
{
    const IniSection *section = sheet->source;
    const IniEntry *tables = ini_find(section, "For");
    if (section->problem != NULL) {
        findings_add(findings, section->path, true, section->problem);
        return;
    }
    if (tables == NULL) {
        findings_add_at(findings, section, section->line, true,
                        _("the section has no For= line to name its tables"));
        return;
    }
    for (char *rest = arena_text(findings->arena, tables->value); rest != NULL;) {
        sheet->tables = memory_extend(sheet->tables, sheet->table_count, sizeof(const char *));
        sheet->tables[sheet->table_count++] = text_split(&rest, ',');
    }
    for (const IniEntry *entry = section->entries;
         sheet->kind != NOTE_RULES && entry < section->entries + section->count; entry++) {
        Error error;
        if (entry != tables && add_line(findings->arena, sheet, entry, &error) != STATUS_OK)
            findings_add_at(findings, section, entry->line, false, error.text);
    }
}

static void clear_sheet(NoteSheet *sheet)
{
    index_clear(&sheet->by_row);
    free(sheet->mentions);
    free(sheet->tables);
}

bool notebook_add(Notebook *notebook, const IniSection *section, Findings *findings)
{
    size_t kind = 0;
    while (kind < NOTE_KIND_COUNT && !text_starts_with(section->name, HEADINGS[kind]))
        kind++;
    if (kind == NOTE_KIND_COUNT)
        return false;
    for (size_t i = 0; i < notebook->count; i++) {
        NoteSheet *overridden = &notebook->sheets[i];
        if (text_equal(overridden->source->name, section->name)) {
            clear_sheet(overridden);
            *overridden = (NoteSheet){.source = overridden->source};
        }
    }
    notebook->sheets = memory_extend(notebook->sheets, notebook->count, sizeof(NoteSheet));
    NoteSheet *sheet = &notebook->sheets[notebook->count++];
    *sheet = (NoteSheet){.source = section, .kind = (NoteKind)kind};
    read_sheet(sheet, findings);
    return true;
}

void notebook_clear(Notebook *notebook)
{
    for (size_t i = 0; i < notebook->count; i++)
        clear_sheet(&notebook->sheets[i]);
    free(notebook->sheets);
    *notebook = (Notebook){0};
}

bool sheet_is_for(const NoteSheet *sheet, const Table *table)
{
    for (size_t i = 0; i < sheet->table_count; i++) {
        char start[INI_SECTION_LIMIT + 2];
        text_copy(start, sizeof start, sheet->tables[i]);
        char *star = strchr(start, '*');
        if (star != NULL)
            *star = '\0';
        if (star != NULL ? text_starts_with(table->source->name, start)
                         : text_equal(table->source->name, start))
            return true;
    }
    return false;
}

static void visit_name(const NoteSheet *sheet, const char *name, MentionVisitor *visit, void *user)
{
    const char *digit = strpbrk(name, "0123456789");
    if (digit != NULL) {
        char pattern[NAME_SIZE];
        text_format(pattern, sizeof pattern, "%.*s%s%s", (int)(digit - name), name, DIGIT_MARK,
                    digit + 1);
        for (const Mention *m = index_get(&sheet->by_row, pattern); m != NULL; m = m->next)
            visit(user, m, *digit);
    }
    for (const Mention *m = index_get(&sheet->by_row, name); m != NULL; m = m->next)
        visit(user, m, (char)(digit != NULL ? *digit : '?'));
}

void sheet_visit(const NoteSheet *sheet, const Table *table, const Row *row, MentionVisitor *visit,
                 void *user)
{
    if (!table_has_records(table)) {
        visit_name(sheet, row->key, visit, user);
        return;
    }
    char full[NAME_SIZE];
    text_format(full, sizeof full, "%s,%s", row->group, row->name);
    visit_name(sheet, row->name, visit, user);
    visit_name(sheet, full, visit, user);
}

void notebook_visit(const Notebook *notebook, NoteKind kind, const Table *table, const Row *row,
                    MentionVisitor *visit, void *user)
{
    for (size_t i = 0; i < notebook->count; i++)
        if (notebook->sheets[i].kind == kind && sheet_is_for(&notebook->sheets[i], table))
            sheet_visit(&notebook->sheets[i], table, row, visit, user);
}

const char *notebook_fill(Arena *arena, const char *text, char digit)
{
    if (strstr(text, DIGIT_MARK) == NULL)
        return text;
    char *filled = arena_text(arena, text);
    for (char *mark = strstr(filled, DIGIT_MARK); mark != NULL; mark = strstr(mark, DIGIT_MARK)) {
        const char *after = mark + strlen(DIGIT_MARK);
        *mark++ = digit;
        memmove(mark, after, strlen(after) + 1);
    }
    return filled;
}
