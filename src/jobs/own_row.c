#include "jobs/own_row.h"

#include <ctype.h>
#include <string.h>

#include "base/text.h"

enum { KEY_NUMBER_ROOM = 5, FIRST_AMBIGUOUS_ADDRESS = 10000 };

static Status take_text(const char *text, char *out, size_t size, Error *error)
{
    text_copy(out, size, text);
    text_disarm(out);
    if (strlen(text) >= size)
        return FAIL(error, STATUS_INVALID, "that is too long; use at most %zu letters", size - 1);
    if (strpbrk(text, ",;#=\"{}") != NULL)
        return FAIL(error, STATUS_INVALID, "a table cannot hold any of %s there", ", ; # = \" { }");
    return STATUS_OK;
}

static void derive_key(OwnRow *row)
{
    char plain[4 * OWN_NAME_SIZE];
    size_t length = 0;
    text_to_ascii(plain, sizeof plain, row->name);
    for (const char *at = plain; *at != '\0' && length + KEY_NUMBER_ROOM < OWN_KEY_SIZE; at++) {
        const unsigned char letter = (unsigned char)*at;
        if (length == 0 ? isalpha(letter) : isalnum(letter))
            row->key[length++] = (char)(isupper(letter) ? letter - 'A' + 'a' : letter);
        else if (length > 0 && row->key[length - 1] != '-')
            row->key[length++] = '-';
    }
    row->key[length - (length > 0 && row->key[length - 1] == '-')] = '\0';
    if (length == 0)
        text_copy(row->key, sizeof row->key, "value");
}

Status own_row_set_name(OwnRow *row, const char *name, Error *error)
{
    if (name[0] == '\0')
        return FAIL(error, STATUS_INVALID, "the row needs a name");
    const Status status = take_text(name, row->name, sizeof row->name, error);
    derive_key(row);
    return status;
}

Status own_row_set_unit(OwnRow *row, const char *unit, Error *error)
{
    Decimal number;
    if (decimal_parse(unit, &number))
        return FAIL(error, STATUS_INVALID, "a number is no unit");
    return take_text(unit, row->unit, sizeof row->unit, error);
}

static Status check_limit(const OwnRow *row, Decimal limit, Error *error)
{
    const RegisterMatch *match = &row->match;
    const Span span = table_span(&(Table){.kind = TABLE_REGISTERS},
                                 &(Row){.factor = {TERM_NUMBER, .number = match->factor},
                                        .length = match->length,
                                        .type = match->type});
    int64_t count = 0;
    if (decimal_count(limit, match->factor, &count) && count >= span.lowest &&
        count <= span.highest)
        return STATUS_OK;
    return FAIL(error, STATUS_INVALID, "it holds %s to %s in steps of %s, and so not %s",
                decimal_text(decimal_times(match->factor, span.lowest)).text,
                decimal_text(decimal_times(match->factor, span.highest)).text,
                decimal_text(match->factor).text, decimal_text(limit).text);
}

Status own_row_set_limits(OwnRow *row, const char *text, Error *error)
{
    char copy[2 * sizeof(DecimalText)];
    text_copy(copy, sizeof copy, text);
    char *dots = strstr(copy, "..");
    if (dots != NULL)
        *dots = '\0';
    /* 0...400 would otherwise end at 0.4. */
    if (dots == NULL || dots[2] == '.' || strlen(text) >= sizeof copy ||
        !decimal_parse(text_trim(copy), &row->lower) ||
        !decimal_parse(text_trim(dots + 2), &row->upper) ||
        decimal_compare(row->lower, row->upper) > 0)
        return FAIL(error, STATUS_INVALID, "give the lowest and the highest value, such as 0..400");
    /* 1.200 may mean 1200. */
    if (GREATER(row->lower.places, row->upper.places) > GREATER(row->match.factor.places, 2))
        return FAIL(error, STATUS_INVALID, "give the limits without a mark for thousands");
    Status status = check_limit(row, row->lower, error);
    if (status == STATUS_OK)
        status = check_limit(row, row->upper, error);
    row->is_writable = status == STATUS_OK;
    return status;
}

/* A row that took a key of every make would have that key's writes go to it. */
static bool is_taken(const OwnRow *row, const Model *model)
{
    const int common = text_find(row->key, ROLE_NAMES, ROLE_COUNT);
    if (text_equal(row->key, PID_GROUP) ||
        (common >= ROLE_FIRST_KEY && common <= ROLE_LAST_KEY && common != (int)row->role))
        return true;
    return model != NULL && model_find(model, row->key) != NO_PARAM;
}

Status own_row_fit(OwnRow *row, const Model *model, Error *error)
{
    const RegisterMatch *match = &row->match;
    for (size_t i = 0; model != NULL && i < model->count; i++) {
        const Param *other = &model->params[i];
        if (other->part_of == NO_PARAM && other->area == match->area &&
            match->address < other->position + other->row->length &&
            other->position < match->address + match->length)
            return FAIL(error, STATUS_INVALID,
                        "the row %s (%s) has that register already, in %s:%u", other->key,
                        other->label, other->table->source->path, other->row->line);
    }
    char stem[OWN_KEY_SIZE];
    text_format(stem, sizeof stem, "%.*s", OWN_KEY_SIZE - KEY_NUMBER_ROOM, row->key);
    for (uint32_t number = 2; is_taken(row, model); number++)
        text_format(row->key, sizeof row->key, "%s-%u", stem, number);
    return STATUS_OK;
}

void own_row_spell(const OwnRow *row, char *out, size_t size)
{
    const RegisterMatch *match = &row->match;
    text_format(out, size, "%s, %s, %s, %s, %s, %s, ", row->group, row->name, row->unit,
                decimal_text(match->factor).text,
                row->is_writable ? decimal_text(row->lower).text : "",
                row->is_writable ? decimal_text(row->upper).text : "");
    /* In decimal, 40001 would look like a manual's way to count. */
    text_append(out, size, match->address < FIRST_AMBIGUOUS_ADDRESS ? "%u" : "0x%04X",
                match->address);
    text_append(out, size, ", %u, key=%s, access=%s, area=%s, type=%s", match->length, row->key,
                row->is_writable ? "rw" : "r", AREA_NAMES[match->area],
                NUMBER_TYPE_NAMES[match->type]);
    if (match->length == 2)
        text_append(out, size, ", order=%s", ORDER_NAMES[match->order]);
    if (row->role != ROLE_NONE)
        text_append(out, size, ", role=%s", ROLE_NAMES[row->role]);
}
