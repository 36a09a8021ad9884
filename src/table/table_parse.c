#include "table/table_parse.h"

#include <ctype.h>
#include <string.h>

#include "base/text.h"
#include "table/row_parse.h"
#include "table/scaled.h"
#include "table/table_check.h"

enum { REPEAT_LIMIT = 64 };

static bool is_letter(const char *text)
{
    return text != NULL && isascii(text[0]) && isalpha((unsigned char)text[0]) && text[1] == '\0';
}

static bool take_count(char **rest, int64_t lowest, int64_t highest, uint32_t *count)
{
    const char *text = text_split(rest, ',');
    int64_t value = 0;
    if (text == NULL || !integer_parse(text, lowest, highest, &value))
        return false;
    *count = (uint32_t)value;
    return true;
}

static Status parse_def(char *rest, Table *table, Error *error)
{
    const char *write = text_split(&rest, ',');
    const char *read = text_split(&rest, ',');
    uint32_t written_rows = 0;
    if (!is_letter(write) || !is_letter(read) || !take_count(&rest, 0, 255, &table->first_record) ||
        !take_count(&rest, 1, 256 - table->first_record, &table->record_count) ||
        !take_count(&rest, 1, TABLE_RECORD_LIMIT, &table->write_length) ||
        !take_count(&rest, 1, TABLE_RECORD_LIMIT, &table->read_length) ||
        !take_count(&rest, 1, TABLE_RECORD_LIMIT, &written_rows) ||
        !take_count(&rest, 1, TABLE_RECORD_LIMIT, &table->stated_rows) || rest != NULL)
        return FAIL(error, STATUS_INVALID,
                    "Def= takes two letters and six counts, such as Def=A,c,0,01,36,36,09,09");
    table->write_letter = write[0];
    table->read_letter = read[0];
    if (table_has_records(table) &&
        (table->write_length != table->read_length || written_rows != table->stated_rows))
        return FAIL(error, STATUS_INVALID,
                    "Def= gives different counts for writing and reading; a record goes back "
                    "as it came");
    return STATUS_OK;
}

/* COUNT or FIRST-LAST, the distance, and perhaps up-to=KEY. */
static bool take_repetition(char *rest, Repetition *repetition)
{
    char *numbers = text_split(&rest, ',');
    int64_t first = 1;
    uint32_t last = 0;
    if (numbers != NULL && strchr(numbers, '-') != NULL &&
        !integer_parse(text_split(&numbers, '-'), 0, UINT8_MAX, &first))
        return false;
    if (!take_count(&numbers, first, first + REPEAT_LIMIT - 1, &last) ||
        !take_count(&rest, 1, UINT16_MAX, &repetition->stride))
        return false;
    repetition->first = (uint32_t)first;
    repetition->count = last + 1 - repetition->first;
    if (rest == NULL)
        return true;
    const char *name = text_split(&rest, '=');
    repetition->up_to = rest != NULL ? text_trim(rest) : NULL;
    return rest != NULL && text_equal(name, "up-to");
}

static Status parse_setting(Arena *arena, const IniEntry *entry, Table *table, Error *error)
{
    char *rest = arena_text(arena, entry->value);
    const bool has_def = table_has_records(table) || table->kind == TABLE_PROCESS;
    const bool repeats = table->kind == TABLE_FRAME || table->kind == TABLE_REGISTERS;
    bool good = false;
    if (text_equal(entry->key, "Def") && has_def) {
        table->head_line = entry->line;
        return parse_def(rest, table, error);
    }
    if (text_equal(entry->key, table->kind == TABLE_ALARM_TEXTS ? "Def" : "Rows") && !has_def) {
        table->head_line = entry->line;
        good = take_count(&rest, 1, TABLE_ROW_LIMIT, &table->stated_rows) && rest == NULL;
    } else if (text_equal(entry->key, "Mode") && table->kind == TABLE_FRAME) {
        good = take_count(&rest, 2, 3, &table->mode) && rest == NULL;
    } else if (text_equal(entry->key, "Repeat") && repeats) {
        table->prefix = text_split(&rest, ',');
        good = table->prefix[0] != '\0' && take_repetition(rest, &table->repeat);
    } else if (text_equal(entry->key, "Segments") && table->kind == TABLE_REGISTERS) {
        good = take_repetition(rest, &table->segments);
    } else if (text_equal(entry->key, "If") && table->kind == TABLE_REGISTERS) {
        return condition_parse(arena, rest, &table->present_if, error);
    } else {
        return FAIL(error, STATUS_INVALID, "%s= does not belong here; a row starts with its number",
                    entry->key);
    }
    return good ? STATUS_OK
                : FAIL(error, STATUS_INVALID, "%s=%s is not understood; see thermcon-tables(5)",
                       entry->key, entry->value);
}

static Status parse_entry(Arena *arena, const IniEntry *entry, Table *table, Error *error)
{
    int64_t number = 0;
    if (!integer_parse(entry->key, 0, UINT16_MAX, &number))
        return parse_setting(arena, entry, table, error);
    if (table->kind != TABLE_ALARM_TEXTS)
        return row_parse(arena, entry, &table->rows[table->row_count++], error);
    table->row_count++;
    if (entry->value[0] != '\0')
        table->texts.items[table->texts.count++] =
            (Label){.code = number, .name = entry->value, .english = entry->value};
    return STATUS_OK;
}

/* Manuals print the codes of a signed register as its bits: 0x8003. */
static void sign_codes(const Table *table, const Row *row, const Labels *labels)
{
    const Span span = table_span(table, row);
    for (size_t i = 0; i < labels->count && !row_is_scaled(row); i++) {
        Label *label = &labels->items[i];
        if (label->code > span.highest &&
            label->code + label->further <= span.highest - span.lowest)
            label->code = table_count_of(table, row, (uint32_t)label->code);
    }
}

static void complete(Table *table)
{
    const Repetition *own = table->segments.count > 0 ? &table->segments : &table->repeat;
    if (own->count > 0) {
        table->first_record = own->first;
        table->record_count = GREATER(table->repeat.count, 1) * GREATER(table->segments.count, 1);
    }
    for (size_t i = 0; table->kind == TABLE_REGISTERS && i < table->row_count; i++) {
        const Row *row = &table->rows[i];
        sign_codes(table, row, &row->faults);
        sign_codes(table, row, &row->absences);
        sign_codes(table, row, &row->specials);
    }
}

Table *table_parse(const IniSection *section, TableKind kind, Findings *findings)
{
    Arena *arena = findings->arena;
    Table *table = arena_new(arena, 1, sizeof *table);
    *table = (Table){.source = section, .kind = kind, .record_count = 1};
    if (section->problem != NULL)
        table->problem = findings_add(findings, section->path, true, section->problem);
    else if (section->count > TABLE_ROW_LIMIT)
        table->problem = findings_add_at(findings, section, section->line, true,
                                         _("more than 2000 rows; split the table"));
    const size_t room = table->problem == NULL ? section->count : 0;
    table->texts.items = arena_new(arena, kind == TABLE_ALARM_TEXTS ? room : 0, sizeof(Label));
    table->rows = arena_new(arena, kind == TABLE_ALARM_TEXTS ? 0 : room, sizeof(Row));

    for (size_t i = 0; table->problem == NULL && i < section->count; i++) {
        Error error;
        if (parse_entry(arena, &section->entries[i], table, &error) != STATUS_OK)
            table->problem =
                findings_add_at(findings, section, section->entries[i].line, true, error.text);
    }
    if (table->problem == NULL) {
        complete(table);
        table_check(table, findings);
    }
    if (table->problem != NULL || kind == TABLE_ALARM_TEXTS)
        table->row_count = 0;
    return table;
}
