#include "table/row_parse.h"

#include <string.h>

#include "base/text.h"
#include "table/row_fields.h"
#include "table/row_words.h"

enum { COLUMNS = 8, NUMBER_COLUMNS = 5 };

static Status parse_term(const char *what, const char *text, Term *term, Error *error)
{
    if (text[0] == '\0')
        *term = (Term){.kind = TERM_NONE};
    else if (decimal_parse(text, &term->number))
        term->kind = TERM_NUMBER;
    else if (word_is_key(text))
        *term = (Term){.kind = TERM_KEY, .key = text};
    else
        return FAIL(error, STATUS_INVALID, "the %s \"%s\" is neither a number nor a key", what,
                    text);
    return STATUS_OK;
}

/* Tecon's printed tables have rows with an empty column too many, or without the empty unit. */
static Status take_texts(const char *const *columns, size_t count, Row *row, Error *error)
{
    Decimal number;
    const bool spare_is_empty =
        count == COLUMNS + 1 && (columns[2][0] == '\0' || columns[3][0] == '\0');
    if (count == COLUMNS - 1)
        row->unit = "";
    else if (count == COLUMNS || spare_is_empty)
        row->unit = columns[count > COLUMNS && columns[2][0] == '\0' ? 3 : 2];
    /* A number for a unit means that a decimal comma or a lost column has shifted the rest. */
    if (row->unit == NULL || decimal_parse(row->unit, &number))
        return FAIL(error, STATUS_INVALID,
                    "expected 8 columns: group, name, unit, factor, lower, upper, position, "
                    "length; write decimals with a point");
    row->group = strcmp(columns[0], "-") == 0 ? "" : columns[0] + (columns[0][0] == '-');
    row->name = columns[1];
    /* A degree sign that went from CP850 through Windows-1252. */
    if (strcmp(row->unit, "øC") == 0)
        row->unit = "°C";
    return STATUS_OK;
}

static Status take_numbers(const char *const *columns, Row *row, Error *error)
{
    Status status = parse_term(_("factor"), columns[0], &row->factor, error);
    if (status == STATUS_OK)
        status = parse_term(_("lower limit"), columns[1], &row->lower, error);
    if (status == STATUS_OK)
        status = parse_term(_("upper limit"), columns[2], &row->upper, error);
    if (status == STATUS_OK)
        status = word_parse_count(_("position"), columns[3], 0, UINT16_MAX, &row->position, error);
    if (status == STATUS_OK)
        status = word_parse_count(_("length"), columns[4], 1, 8, &row->length, error);
    if (status != STATUS_OK)
        return status;
    row->place = (Place){.address = (uint16_t)row->position, .spelt = columns[3]};

    Decimal *factor = &row->factor.number;
    if (row->factor.kind != TERM_KEY && (factor->units <= 0 || factor->units > FACTOR_LIMIT))
        return FAIL(error, STATUS_INVALID, "the factor \"%s\" must be above 0, with up to 6 digits",
                    columns[0]);
    for (; factor->places > 0 && factor->units % 10 == 0; factor->places--)
        factor->units /= 10;
    return STATUS_OK;
}

/* A ; or # within a name would silently take the fields after it along. */
static Status check_remark(Arena *arena, const char *remark, Error *error)
{
    char *rest = arena_text(arena, remark);
    text_split(&rest, ',');
    while (rest != NULL) {
        char *value = text_split(&rest, ',');
        const char *name = text_split(&value, '=');
        if (value != NULL && row_fields_has(name))
            return FAIL(error, STATUS_INVALID,
                        "%s= stands in a remark, which starts at \" %c\"; remove the space before "
                        "that sign, or move the field before it",
                        name, remark[0]);
    }
    return STATUS_OK;
}

static bool starts_with_field(const char *text)
{
    return text[strcspn(text, ",=")] == '=';
}

Status row_parse(Arena *arena, const IniEntry *entry, Row *row, Error *error)
{
    *row = (Row){.line = entry->line, .readable = true, .writable = true};
    char *rest = arena_text(arena, entry->value);
    const char *columns[COLUMNS + 2] = {"", "", "", "", "", "", "", "", "", ""};
    size_t count = 0;
    while (rest != NULL && count < COUNT_OF(columns) && (count < 3 || !starts_with_field(rest)))
        columns[count++] = text_split(&rest, ',');
    Status status = entry->remark != NULL ? check_remark(arena, entry->remark, error) : STATUS_OK;
    if (status == STATUS_OK)
        status = take_texts(columns, count, row, error);
    if (status == STATUS_OK && count >= NUMBER_COLUMNS)
        status = take_numbers(columns + count - NUMBER_COLUMNS, row, error);
    return status == STATUS_OK ? row_fields_parse(arena, rest, row, error) : status;
}
