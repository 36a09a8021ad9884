#include "cli/tables_show.h"

#include "base/text.h"
#include "cli/output.h"
#include "table/meanings.h"

/* 0999.00 and 999 are one limit, so both come out with the factor's decimals. */
static Decimal tidy(const Row *row, Decimal number)
{
    const Decimal step = row->factor.kind == TERM_NUMBER ? row->factor.number : (Decimal){1, 0};
    int64_t count = 0;
    return decimal_count(number, step, &count) ? decimal_times(step, count) : number;
}

static json_t *json_term(const Row *row, Term term)
{
    return term.kind == TERM_NUMBER ? json_decimal(tidy(row, term.number)) : json_text(term.key);
}

static DecimalText term_text(const Row *row, Term term)
{
    DecimalText text = decimal_text(tidy(row, term.number));
    if (term.kind != TERM_NUMBER)
        text_copy(text.text, sizeof text.text, term.kind == TERM_KEY ? term.key : "-");
    return text;
}

static void add_labels(json_t *object, const char *name, const Labels *labels)
{
    if (labels->count == 0)
        return;
    json_t *list = json_array();
    for (const Label *label = labels->items; label < labels->items + labels->count; label++) {
        json_t *item =
            json_pack("{s:I,s:o}", "code", (json_int_t)label->code, "name", json_text(label->name));
        if (label->further == LABEL_AND_ABOVE)
            json_object_set_new(item, "and_above", json_true());
        else if (label->further > 0)
            json_object_set_new(item, "last", json_integer(label->code + label->further));
        json_array_append_new(list, item);
    }
    json_object_set_new(object, name, list);
}

static void add_text(json_t *object, const char *name, const char *text)
{
    if (text != NULL)
        json_object_set_new(object, name, json_text(text));
}

static void add_meanings(json_t *object, const Meanings *meanings)
{
    add_text(object, "meaning", meanings->wording.in[LANGUAGE_ENGLISH]);
    if (meanings->choices == NULL)
        return;
    json_t *list = json_array();
    for (const ChoiceMeaning *each = meanings->choices; each != NULL; each = each->next) {
        json_t *item = json_pack(
            "{s:I}", "code", (json_int_t)(each->label != NULL ? each->label->code : each->count));
        add_text(item, "name", each->label != NULL ? each->label->name : NULL);
        add_text(item, "meaning", each->wording.in[LANGUAGE_ENGLISH]);
        json_array_append_new(list, item);
    }
    json_object_set_new(object, "meanings", list);
}

static json_t *json_row(const Catalogue *catalogue, const Table *table, const Row *row)
{
    json_t *object = json_pack(
        "{s:i,s:o,s:o,s:o,s:o,s:o,s:o,s:i,s:i,s:b,s:s}", "number", (int)(row - table->rows) + 1,
        "group", json_text(row->group), "name", json_text(row->name), "unit", json_text(row->unit),
        "factor", json_term(row, row->factor), "min", json_term(row, row->lower), "max",
        json_term(row, row->upper), "position", (int)row->position, "length", (int)row->length,
        "signed", table_span(table, row).lowest < 0, "access",
        !row->writable  ? "r"
        : row->readable ? "rw"
                        : "w");
    add_text(object, "key", row->key);
    add_text(object, "role", row->role != ROLE_NONE ? ROLE_NAMES[row->role] : NULL);
    add_text(object, "area", row->place.has_area ? AREA_NAMES[row->place.area] : NULL);
    add_text(object, "type", NUMBER_TYPE_NAMES[row->type]);
    add_text(object, "order", ORDER_NAMES[row->order]);
    add_text(object, "needs", row->needs_setup ? "setup" : NULL);
    add_text(object, "if", row->present_if.key);
    add_text(object, "choices-by", row->choices_by);
    add_text(object, "format", row->hours_minutes ? "h.min" : NULL);
    add_text(object, "store", row->never_stored ? "never" : NULL);
    add_text(object, "readback", row->readback);
    add_text(object, "message", row->message);
    add_text(object, "backup",
             row->backup == BACKUP_HARDWARE || row->backup == BACKUP_INSTALLATION
                 ? BACKUP_NAMES[row->backup]
                 : NULL);
    add_text(object, "gives", GIFT_NAMES[row->gives]);
    add_text(object, "degrees", DEGREES_NAMES[row->degrees]);
    add_text(object, "part-of", row->part_of);
    add_text(object, "doubt", row->doubt);
    add_labels(object, "choices", &row->choices);
    add_labels(object, "specials", &row->specials);
    add_labels(object, "faults", &row->faults);
    add_labels(object, "absent", &row->absences);
    add_labels(object, "bits", &row->bits);
    add_labels(object, "modes", &row->modes);
    add_labels(object, "phases", &row->phases);
    add_labels(object, "kinds", &row->kinds);
    add_labels(object, "factors", &row->factors);
    add_labels(object, "units", &row->units);
    for (size_t i = 0; i < row->choice_list_count; i++) {
        char name[32];
        text_format(name, sizeof name, "choices.%lld", (long long)row->choice_lists[i].selector);
        add_labels(object, name, &row->choice_lists[i].choices);
    }
    /* What Tecon's rows get by their names, roles too, is no part of their section. */
    if (table_has_records(table))
        return object;
    Arena arena = {0};
    const Meanings meanings = meanings_of(&arena, &catalogue->notebook, table, row);
    add_meanings(object, &meanings);
    arena_free(&arena);
    return object;
}

static const Table *table_of(const Catalogue *catalogue, const IniSection *section)
{
    return index_get(&catalogue->tables, section->name);
}

static json_t *json_section(const Catalogue *catalogue, const IniSection *section)
{
    const Table *table = table_of(catalogue, section);
    json_t *rows = json_array();
    json_t *object = json_pack("{s:o}", "name", json_text(section->name));
    for (size_t i = 0; table == NULL && i < section->count; i++)
        json_array_append_new(rows,
                              json_pack("{s:o,s:o}", "key", json_text(section->entries[i].key),
                                        "value", json_text(section->entries[i].value)));
    for (size_t i = 0; table != NULL && i < table->row_count; i++)
        json_array_append_new(rows, json_row(catalogue, table, &table->rows[i]));
    for (size_t i = 0; table != NULL && i < table->texts.count; i++)
        json_array_append_new(rows,
                              json_pack("{s:I,s:o}", "code", (json_int_t)table->texts.items[i].code,
                                        "name", json_text(table->texts.items[i].name)));
    if (table != NULL && table->read_letter != '\0')
        json_object_set_new(object, "def",
                            json_pack("{s:s#,s:s#,s:i,s:i,s:i}", "write", &table->write_letter, 1,
                                      "read", &table->read_letter, 1, "first",
                                      (int)table->first_record, "records", (int)table->record_count,
                                      "length", (int)table->read_length));
    json_object_set_new(object, "rows", rows);
    return object;
}

enum { ROW_COLUMNS = 9 };

static void add_choice_rows(Columns *columns, const Meanings *meanings)
{
    for (const ChoiceMeaning *each = meanings->choices; each != NULL; each = each->next) {
        const DecimalText count = decimal_text((Decimal){each->count, 0});
        char text[ERROR_TEXT_SIZE];
        text_format(text, sizeof text, "  %s: %s",
                    each->label != NULL ? each->label->name : count.text,
                    wording_text(&each->wording));
        columns_add_row(columns, (const char *[]){"", "", "", "", "", "", "", "", text},
                        ROW_COLUMNS);
    }
}

static void add_rows(Columns *columns, const Catalogue *catalogue, const Table *table)
{
    const bool in_hex = table->kind == TABLE_REGISTERS || table->kind == TABLE_CODES;
    Arena arena = {0};
    columns_add_row(columns,
                    (const char *[]){_("Row"), _("Group"), _("Name"), _("Unit"), _("Factor"),
                                     _("Lower"), _("Upper"), _("Place"), _("Meaning")},
                    ROW_COLUMNS);
    for (size_t i = 0; i < table->row_count; i++) {
        const Row *row = &table->rows[i];
        const Meanings meanings = meanings_of(&arena, &catalogue->notebook, table, row);
        char number[8];
        char place[64];
        text_format(number, sizeof number, "%02zu", i + 1);
        text_format(place, sizeof place, in_hex ? "0x%02X+%u" : "%u+%u", row->position,
                    row->length);
        const char *const notes[] = {row->place.has_area ? AREA_NAMES[row->place.area] : NULL,
                                     NUMBER_TYPE_NAMES[row->type], ORDER_NAMES[row->order]};
        for (size_t note = 0; note < COUNT_OF(notes); note++)
            if (notes[note] != NULL)
                text_join(place, sizeof place, " ", notes[note]);
        columns_add_row(columns,
                        (const char *[]){row->key != NULL ? row->key : number, row->group,
                                         row->name, row->unit, term_text(row, row->factor).text,
                                         term_text(row, row->lower).text,
                                         term_text(row, row->upper).text, place,
                                         wording_text(&meanings.wording)},
                        ROW_COLUMNS);
        add_choice_rows(columns, &meanings);
    }
    arena_free(&arena);
}

static void print_section(const Catalogue *catalogue, const IniSection *section)
{
    const Table *table = table_of(catalogue, section);
    Columns columns = {0};
    output_line("[%s]", section->name);
    if (table != NULL && table->read_letter != '\0')
        output_line(_("written with %c, read with %c; %u characters; records %u to %u"),
                    table->write_letter, table->read_letter, table->read_length,
                    table->first_record, table->first_record + table->record_count - 1);
    for (size_t i = 0; table == NULL && i < section->count; i++)
        columns_add_row(&columns,
                        (const char *[]){section->entries[i].key, section->entries[i].value}, 2);
    for (size_t i = 0; table != NULL && i < table->texts.count; i++)
        columns_add_row(
            &columns,
            (const char *[]){decimal_text((Decimal){table->texts.items[i].code, 0}).text,
                             table->texts.items[i].name},
            2);
    if (table != NULL && table->row_count > 0)
        add_rows(&columns, catalogue, table);
    columns_print(&columns);
}

void tables_show(const Catalogue *catalogue, const IniFile *file, bool json)
{
    if (!json) {
        for (size_t i = 0; i < file->count; i++)
            print_section(catalogue, &file->sections[i]);
        return;
    }
    json_t *sections = json_array();
    for (size_t i = 0; i < file->count; i++)
        json_array_append_new(sections, json_section(catalogue, &file->sections[i]));
    output_json(json_pack("{s:o}", "sections", sections));
}
