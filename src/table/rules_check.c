#include "table/rules_check.h"

#include <string.h>

#include "base/text.h"
#include "table/rules.h"

static bool is_for(const Model *model, const IniSection *section)
{
    for (size_t i = 0; model != NULL && i < model->rule_section_count; i++)
        if (model->rule_sections[i] == section)
            return true;
    return false;
}

static bool share_directory(const char *a, const char *b)
{
    const char *end_a = strrchr(a, '/');
    const char *end_b = strrchr(b, '/');
    const size_t length = end_a != NULL ? (size_t)(end_a - a) : 0;
    return length == (end_b != NULL ? (size_t)(end_b - b) : 0) && strncmp(a, b, length) == 0;
}

/* A user's own copy of a table must not put the shipped rules at fault. */
static bool has_lost_a_table(const Catalogue *catalogue, const NoteSheet *sheet)
{
    for (size_t i = 0; i < catalogue->table_count; i++) {
        const Table *table = catalogue->all_tables[i];
        const Table *in_force = index_get(&catalogue->tables, table->source->name);
        if (in_force != table && sheet_is_for(sheet, table) &&
            !share_directory(in_force->source->path, sheet->source->path))
            return true;
    }
    return false;
}

static bool has_a_table(const Catalogue *catalogue, const NoteSheet *sheet)
{
    for (size_t i = 0; i < catalogue->table_count; i++)
        if (sheet_is_for(sheet, catalogue->all_tables[i]))
            return true;
    return false;
}

/* Each half of ENGLISH | GERMAN by itself, whatever language is in use. */
static Status check_marks(const Model *model, const Rule *rule, Arena *arena, Error *error)
{
    Values unread = values_new(model);
    Status status = STATUS_OK;
    for (RulePart part = PART_TEXT; status == STATUS_OK && part < PART_COUNT; part++) {
        const IniEntry *text = rules_find_text(model, rule, part);
        char *rest = text != NULL ? arena_text(arena, text->value) : NULL;
        char spelt[ERROR_TEXT_SIZE];
        while (status == STATUS_OK && rest != NULL)
            status = rules_spell(&unread, rule, text_split(&rest, '|'), spelt, sizeof spelt, error);
    }
    values_free(&unread);
    return status;
}

/* It is enough that one of the types has its rows. */
static Status check_rule(Catalogue *catalogue, const NoteSheet *sheet, const IniEntry *entry,
                         Rules *rules, Error *error)
{
    const char *lacking = NULL;
    Status status = rules_add(rules, NULL, sheet->source, entry, &lacking, error);
    if (has_lost_a_table(catalogue, sheet))
        return status;
    for (size_t i = 0; status == STATUS_OK && i < catalogue->type_count; i++) {
        const Model *model = catalogue->types[i]->model;
        if (!is_for(model, sheet->source))
            continue;
        status = rules_add(rules, model, sheet->source, entry, &lacking, error);
        if (status == STATUS_OK && rules->count > 0)
            return check_marks(model, &rules->items[0], &rules->arena, error);
    }
    if (status != STATUS_OK || lacking == NULL)
        return status;
    return FAIL(error, STATUS_INVALID, "missing reference: the tables of For= have no %s", lacking);
}

/* A text may serve the rules of other sections. */
static Status check_text(const Notebook *notebook, const IniEntry *text, Arena *arena, Error *error)
{
    Note note = {0};
    const char *name = rules_name(arena, text);
    for (size_t i = 0; i < notebook->count; i++) {
        const IniSection *section = notebook->sheets[i].source;
        for (size_t line = 0; notebook->sheets[i].kind == NOTE_RULES && line < section->count;
             line++)
            if (rules_is_rule(&section->entries[line]) &&
                text_equal(rules_name(arena, &section->entries[line]), name))
                return note_parse(arena, NOTE_MEANING, text->value, &note, error);
    }
    return FAIL(error, STATUS_INVALID, "missing reference: there is no rule %s", name);
}

static void check_sheet(Catalogue *catalogue, const NoteSheet *sheet)
{
    const IniSection *section = sheet->source;
    for (const IniEntry *entry = section->entries; entry < section->entries + section->count;
         entry++) {
        Rules rules = {0};
        Error error;
        Status status = STATUS_OK;
        if (rules_is_rule(entry))
            status = check_rule(catalogue, sheet, entry, &rules, &error);
        else if (rules_part_of(entry) != PART_COUNT)
            status = check_text(&catalogue->notebook, entry, &rules.arena, &error);
        else if (!has_a_table(catalogue, sheet))
            status = FAIL(&error, STATUS_INVALID, "missing reference: there is no table [%s]",
                          entry->value);
        if (status != STATUS_OK)
            findings_add_at(&catalogue->findings, section, entry->line, false, error.text);
        rules_free(&rules);
    }
}

void rules_check(Catalogue *catalogue)
{
    for (size_t i = 0; i < catalogue->notebook.count; i++) {
        const NoteSheet *sheet = &catalogue->notebook.sheets[i];
        if (sheet->kind == NOTE_RULES && sheet->table_count > 0)
            check_sheet(catalogue, sheet);
    }
}
