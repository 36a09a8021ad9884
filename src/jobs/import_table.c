#include "jobs/import_table.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "table/table_parse.h"

/* So that the remarks leave room for the rows in a file of INI_FILE_LIMIT. */
enum { REFUSAL_REMARK_LIMIT = 1000 };

static DecimalText limit_text(Term limit)
{
    return limit.kind == TERM_NUMBER ? decimal_text(limit.number) : (DecimalText){""};
}

static Phrase group_of(const ListRow *row)
{
    const char *own = list_cell(row, LIST_GROUP);
    const Phrase group = phrase_for_table(own[0] != '\0' ? own : row->section);
    return phrase_of(group.text).text[0] != '\0' ? group : (Phrase){"Registers"};
}

static void add_field(RowText *row, const char *name, const char *value)
{
    if (value != NULL)
        text_append(row->text, sizeof row->text, ", %s=%s", name, value);
}

RowText import_row_text(const ImportEntry *entry)
{
    const RegisterArea area = entry->place.area;
    const char *doubt = NULL;
    RowText row;
    text_format(row.text, sizeof row.text, "%s, %s, %s, %s, %s, %s, 0x%04X, %u",
                group_of(entry->row).text, phrase_for_table(list_name(entry->row)).text,
                entry->unit.text, decimal_text(entry->factor).text, limit_text(entry->lower).text,
                limit_text(entry->upper).text, entry->place.address, entry->words);
    add_field(&row, "key", entry->key != NULL ? entry->key : "unnamed");
    add_field(&row, "access", !entry->writable ? "r" : entry->readable ? "rw" : "w");
    add_field(&row, "area", area != AREA_HOLDING ? AREA_NAMES[area] : NULL);
    add_field(&row, "type", place_is_bit(area) ? NULL : NUMBER_TYPE_NAMES[entry->type]);
    add_field(&row, "order", ORDER_NAMES[entry->order]);
    add_field(&row, "role", entry->role != ROLE_NONE ? ROLE_NAMES[entry->role] : NULL);
    add_field(&row, "backup", entry->assumed[ASSUMED_NOT_RESTORED] ? "save" : NULL);
    if (entry->named_values != NULL)
        text_join(row.text, sizeof row.text, ", ", entry->named_values);
    for (Assumption each = ASSUMED_NUMBERED; each < ASSUMPTION_COUNT && doubt == NULL; each++)
        doubt = entry->writable && entry->assumed[each] ? assumption_doubt(each) : NULL;
    add_field(&row, "doubt", doubt);
    return row;
}

Status import_row_check(const ImportEntry *entry, Error *error)
{
    const RowText row = import_row_text(entry);
    const IniEntry line = {.key = "1", .value = row.text};
    const IniSection section = {.path = "", .name = "", .entries = &line, .count = 1};
    Arena arena = {0};
    Findings findings = {.arena = &arena};
    table_parse(&section, TABLE_REGISTERS, &findings);
    /* The cause follows "file:line: ". */
    if (findings.count > 0)
        text_copy(error->text, sizeof error->text, strchr(findings.items[0].text, ' ') + 1);
    free(findings.items);
    arena_free(&arena);
    return findings.count == 0 ? STATUS_OK : STATUS_INVALID;
}

static void print_remarks(FILE *out, const Import *import, const char *source, const char *model)
{
    fprintf(
        out,
        "; Imported from %s. Compare some values with the device's display before you write.\n"
        "; Put it into ~/.config/thermcon/tables/, and choose it with --table %s.\n"
        "; See thermcon-tables(5). The lines named here, and the rows' numbers, are the list's.\n",
        phrase_for_table(source).text, model);
    for (size_t i = 0; i < import->assumption_count; i++)
        fprintf(out, "%s; %s\n", i == 0 ? ";\n" : "", import->assumptions[i]);
    for (size_t i = 0; i < LESSER(import->refusal_count, REFUSAL_REMARK_LIMIT); i++)
        fprintf(out, "%s; Line %u is left out: %s\n", i == 0 ? ";\n" : "", import->refusals[i].line,
                import->refusals[i].cause);
    if (import->refusal_count > REFUSAL_REMARK_LIMIT)
        fprintf(out, "; %zu more are left out.\n", import->refusal_count - REFUSAL_REMARK_LIMIT);
}

static void print_section_name(FILE *out, const char *model, size_t part)
{
    fprintf(out, "%s%s", TABLE_HEADINGS[TABLE_REGISTERS], model);
    if (part > 0)
        fprintf(out, "+%zu", part + 1);
}

static void print_model(FILE *out, const char *model, const ImportEntry *entries, size_t count,
                        size_t rows)
{
    bool needs_function_16 = false;
    bool assumes_order = false;
    for (const ImportEntry *entry = entries; entry < entries + count; entry++) {
        if (entry->refusal != NULL)
            continue;
        needs_function_16 |= entry->writable && entry->needs_function_16 && entry->words == 1;
        assumes_order |= entry->assumed[ASSUMED_HIGH_FIRST];
    }
    fprintf(out, "\n[Model-%s]\nFamily=modbus\nWrite=%s\n%s", model,
            needs_function_16 ? "16" : "6|16", assumes_order ? "Order=high-first\n" : "");
    fputs("Words=2 ; the most that one read may ask for; more is faster, if the device allows it\n"
          "Tables=",
          out);
    for (size_t part = 0; part * TABLE_ROW_LIMIT < rows; part++) {
        fputs(part > 0 ? ", " : "", out);
        print_section_name(out, model, part);
    }
    fputs("\n\n; Columns: group, name, unit, factor, lower limit, upper limit, register, length.",
          out);
}

const char *import_table_text(Import *import, const char *source, const char *model,
                              const ImportEntry *entries, size_t count)
{
    char *text = NULL;
    size_t size = 0;
    size_t rows = 0;
    FILE *out = open_memstream(&text, &size);
    if (out == NULL)
        abort();
    print_remarks(out, import, source, model);
    print_model(out, model, entries, count, import->row_count);
    for (const ImportEntry *entry = entries; entry < entries + count; entry++) {
        if (entry->refusal != NULL)
            continue;
        if (rows % TABLE_ROW_LIMIT == 0) {
            fputs("\n[", out);
            print_section_name(out, model, rows / TABLE_ROW_LIMIT);
            fputs("]\n", out);
        }
        rows++;
        fprintf(out, "%u=%s\n", entry->row->source.line, import_row_text(entry).text);
    }
    if (fclose(out) != 0)
        abort();
    const char *kept = arena_text(&import->arena, text);
    free(text);
    return kept;
}
