#include "table/row_fields.h"

#include <string.h>

#include "base/text.h"
#include "table/row_words.h"
#include "table/scaled.h"

enum { CHOICE_LIST_LIMIT = 16, HIGHEST_BIT = 31 };
static const char CHOICE_LIST[] = "choices.";

/* Manuals print such a row's codes as values, or as their bits in hex. */
static bool read_scaled_code(const void *context, const char *text, int64_t *code)
{
    const Row *row = context;
    uint32_t bits = 0;
    const bool is_hex = text_starts_with(text, "0x") && integer_parse(text, 0, UINT32_MAX, code);
    if (!is_hex && !scaled_parse(row, text, &bits))
        return false;
    *code = scaled_count(row, is_hex ? (uint32_t)*code : bits);
    return true;
}

static Status parse_named_values(Arena *arena, char *text, const Row *row, Labels *labels,
                                 Error *error)
{
    const CodeReader reader = {read_scaled_code, row};
    return labels_parse(arena, text, row_is_scaled(row) ? &reader : NULL, labels, error);
}

static Status parse_bits(Arena *arena, char *text, Labels *bits, Error *error)
{
    const Status status = labels_parse(arena, text, NULL, bits, error);
    for (size_t i = 0; status == STATUS_OK && i < bits->count; i++)
        if (bits->items[i].code < 0 || bits->items[i].code > HIGHEST_BIT ||
            bits->items[i].further != 0)
            return FAIL(error, STATUS_INVALID,
                        "bits are numbered from 0 to 15, or to 31 in two registers");
    return status;
}

static Status parse_flags(Arena *arena, char *text, Row *row, Error *error)
{
    Labels bits;
    Status status = parse_bits(arena, text, &bits, error);
    for (size_t i = 0; status == STATUS_OK && i < bits.count; i++) {
        int flag = 0;
        status = word_parse("flag", bits.items[i].name, FLAG_NAMES, FLAG_COUNT, &flag, error);
        if (status == STATUS_OK)
            row->flags[flag] |= 1U << (uint32_t)bits.items[i].code;
    }
    return status;
}

/* A list whose names are of these words. */
static Status parse_words(Arena *arena, const char *what, char *text, const char *const *words,
                          size_t count, Labels *labels, Error *error)
{
    Status status = labels_parse(arena, text, NULL, labels, error);
    int place = 0;
    for (size_t i = 0; status == STATUS_OK && i < labels->count; i++)
        status = word_parse(what, labels->items[i].name, words, count, &place, error);
    return status;
}

static Status parse_factors(Arena *arena, char *text, Labels *factors, Error *error)
{
    const Status status = labels_parse(arena, text, NULL, factors, error);
    Decimal factor;
    for (size_t i = 0; status == STATUS_OK && i < factors->count; i++)
        if (!decimal_parse(factors->items[i].name, &factor) || factor.units <= 0 ||
            factor.units > FACTOR_LIMIT)
            return FAIL(error, STATUS_INVALID,
                        "the factor \"%s\" must be above 0, with up to 6 digits",
                        factors->items[i].name);
    return status;
}

static Status parse_groups(char *text, uint32_t *groups, Error *error)
{
    for (const char *item = text_split(&text, '|'); item != NULL; item = text_split(&text, '|')) {
        uint32_t group = 0;
        const Status status = word_parse_count(_("group"), item, 0, 31, &group, error);
        if (status != STATUS_OK)
            return status;
        *groups |= 1U << group;
    }
    return STATUS_OK;
}

static Status parse_choice_list(Arena *arena, const char *selector, char *text, Row *row,
                                Error *error)
{
    if (row->choice_lists == NULL)
        row->choice_lists = arena_new(arena, CHOICE_LIST_LIMIT, sizeof(ChoiceList));
    if (row->choice_list_count == CHOICE_LIST_LIMIT)
        return FAIL(error, STATUS_INVALID, "more than %d lists of choices", CHOICE_LIST_LIMIT);
    ChoiceList *list = &row->choice_lists[row->choice_list_count++];
    if (!integer_parse(selector, INT32_MIN, INT32_MAX, &list->selector))
        return FAIL(error, STATUS_INVALID, "choices.%s: expected a code after the point", selector);
    return labels_parse(arena, text, NULL, &list->choices, error);
}

static Status parse_access(const char *text, Row *row, Error *error)
{
    static const char *const words[] = {"r", "w", "rw"};
    int place = 0;
    const Status status = word_parse("access", text, words, COUNT_OF(words), &place, error);
    row->readable = place != 1;
    row->writable = place != 0;
    return status;
}

static Status parse_switch(const char *name, const char *text, const char *word, bool *on,
                           Error *error)
{
    int place = 0;
    *on = true;
    return word_parse(name, text, &word, 1, &place, error);
}

/* Cuts " if KEY:CODE|CODE" off the text. */
static Status parse_condition(Arena *arena, char *text, Condition *condition, Error *error)
{
    char *codes = strstr(text, " if ");
    if (codes == NULL)
        return STATUS_OK;
    *codes = '\0';
    const Status status = condition_parse(arena, codes + strlen(" if "), condition, error);
    return status == STATUS_OK ? word_parse_key(condition->key, &condition->key, error) : status;
}

static Status parse_units(Arena *arena, char *text, Row *row, Error *error)
{
    const Status status = parse_condition(arena, text, &row->units_if, error);
    return status == STATUS_OK ? labels_parse(arena, text, NULL, &row->units, error) : status;
}

static Status parse_degrees(Arena *arena, char *text, Row *row, Error *error)
{
    int place = 0;
    Status status = parse_condition(arena, text, &row->degrees_if, error);
    if (status == STATUS_OK)
        status =
            word_parse("degrees", text_trim(text), DEGREES_NAMES, DEGREES_COUNT, &place, error);
    row->degrees = (Degrees)place;
    return status;
}

static Status parse_write_limits(Arena *arena, char *text, Row *row, Error *error)
{
    const Status status = parse_condition(arena, text, &row->write_limits_if, error);
    char *dots = strstr(text, "..");
    if (status != STATUS_OK)
        return status;
    if (dots != NULL)
        *dots = '\0';
    row->has_write_limits = dots != NULL && decimal_parse(text_trim(text), &row->write_limits[0]) &&
                            decimal_parse(text_trim(dots + 2), &row->write_limits[1]) &&
                            decimal_compare(row->write_limits[0], row->write_limits[1]) <= 0;
    return row->has_write_limits ? STATUS_OK
                                 : FAIL(error, STATUS_INVALID, "writes= takes LOWEST..HIGHEST");
}

static Status parse_part(char *text, Row *row, Error *error)
{
    const Status status = word_parse_key(text_split(&text, ':'), &row->part_of, error);
    if (status == STATUS_OK && text == NULL)
        return FAIL(error, STATUS_INVALID, "part-of= takes KEY:MASK");
    return status == STATUS_OK
               ? word_parse_count(_("mask"), text_trim(text), 1, UINT32_MAX, &row->part_mask, error)
               : status;
}

/* The type comes first, for it says how the codes are written. */
typedef enum {
    FIELD_TYPE,
    FIELD_KEY,
    FIELD_ACCESS,
    FIELD_AREA,
    FIELD_ORDER,
    FIELD_ROLE,
    FIELD_CHOICES,
    FIELD_CHOICES_BY,
    FIELD_SPECIALS,
    FIELD_FAULTS,
    FIELD_ABSENT,
    FIELD_NONE,
    FIELD_BITS,
    FIELD_FLAGS,
    FIELD_MODES,
    FIELD_PHASES,
    FIELD_KINDS,
    FIELD_UNITS,
    FIELD_FACTORS,
    FIELD_FORMAT,
    FIELD_STORE,
    FIELD_SCREEN,
    FIELD_SCOPE,
    FIELD_NEEDS,
    FIELD_IF,
    FIELD_BACKUP,
    FIELD_READBACK,
    FIELD_GROUPS,
    FIELD_SEND,
    FIELD_GIVES,
    FIELD_DEGREES,
    FIELD_WRITES,
    FIELD_PART_OF,
    FIELD_DOUBT,
    FIELD_MESSAGE,
    FIELD_COUNT,
} NamedField;

static const char *const FIELD_NAMES[FIELD_COUNT] = {
    [FIELD_TYPE] = "type",
    [FIELD_KEY] = "key",
    [FIELD_ACCESS] = "access",
    [FIELD_AREA] = "area",
    [FIELD_ORDER] = "order",
    [FIELD_ROLE] = "role",
    [FIELD_CHOICES] = "choices",
    [FIELD_CHOICES_BY] = "choices-by",
    [FIELD_SPECIALS] = "specials",
    [FIELD_FAULTS] = "faults",
    [FIELD_ABSENT] = "absent",
    [FIELD_NONE] = "none",
    [FIELD_BITS] = "bits",
    [FIELD_FLAGS] = "flags",
    [FIELD_MODES] = "modes",
    [FIELD_PHASES] = "phases",
    [FIELD_KINDS] = "kinds",
    [FIELD_UNITS] = "units",
    [FIELD_FACTORS] = "factors",
    [FIELD_FORMAT] = "format",
    [FIELD_STORE] = "store",
    [FIELD_SCREEN] = "screen",
    [FIELD_SCOPE] = "scope",
    [FIELD_NEEDS] = "needs",
    [FIELD_IF] = "if",
    [FIELD_BACKUP] = "backup",
    [FIELD_READBACK] = "readback",
    [FIELD_GROUPS] = "groups",
    [FIELD_SEND] = "send",
    [FIELD_GIVES] = "gives",
    [FIELD_DEGREES] = "degrees",
    [FIELD_WRITES] = "writes",
    [FIELD_PART_OF] = "part-of",
    [FIELD_DOUBT] = "doubt",
    [FIELD_MESSAGE] = "message",
};

/* Those that take one word of a list. */
static Status parse_word_field(NamedField field, const char *value, Row *row, Error *error)
{
    const char *name = FIELD_NAMES[field];
    Status status = STATUS_OK;
    int place = 0;
    if (field == FIELD_TYPE) {
        status = word_parse(name, value, NUMBER_TYPE_NAMES, NUMBER_TYPE_COUNT, &place, error);
        row->type = (NumberType)place;
    } else if (field == FIELD_AREA) {
        status = word_parse(name, value, AREA_NAMES, AREA_COUNT, &place, error);
        row->place.area = (RegisterArea)place;
        row->place.has_area = true;
    } else if (field == FIELD_ORDER) {
        status = word_parse(name, value, ORDER_NAMES, ORDER_COUNT, &place, error);
        row->order = (WordOrder)place;
    } else if (field == FIELD_BACKUP) {
        status = word_parse(name, value, BACKUP_NAMES, BACKUP_COUNT, &place, error);
        row->backup = (BackupUse)place;
    } else {
        status = word_parse(name, value, GIFT_NAMES, GIVES_COUNT, &place, error);
        row->gives = (Gift)place;
    }
    if (status == STATUS_OK && row_is_scaled(row) && row->factor.kind != TERM_NUMBER)
        return FAIL(error, STATUS_INVALID,
                    "type=%s needs a number for its factor: the step in which it is shown", value);
    return status;
}

static Status parse_field(Arena *arena, NamedField field, char *value, Row *row, Error *error)
{
    switch (field) {
    case FIELD_TYPE:
    case FIELD_AREA:
    case FIELD_ORDER:
    case FIELD_BACKUP:
    case FIELD_GIVES:
        return parse_word_field(field, value, row, error);
    case FIELD_KEY:
        return word_parse_key(value, &row->key, error);
    case FIELD_ACCESS:
        return parse_access(value, row, error);
    case FIELD_ROLE:
        return role_parse(value, &row->role, &row->channel, error);
    case FIELD_CHOICES:
        return labels_parse(arena, value, NULL, &row->choices, error);
    case FIELD_CHOICES_BY:
        return word_parse_key(value, &row->choices_by, error);
    case FIELD_SPECIALS:
        return parse_named_values(arena, value, row, &row->specials, error);
    case FIELD_FAULTS:
        return parse_named_values(arena, value, row, &row->faults, error);
    case FIELD_ABSENT:
        return parse_named_values(arena, value, row, &row->absences, error);
    case FIELD_NONE:
        return codes_parse(arena, value, '|', &row->none, error);
    case FIELD_BITS:
        return parse_bits(arena, value, &row->bits, error);
    case FIELD_FLAGS:
        return parse_flags(arena, value, row, error);
    case FIELD_MODES:
        return parse_words(arena, "mode", value, MODE_NAMES, MODE_COUNT, &row->modes, error);
    case FIELD_PHASES:
        return parse_words(arena, "phase", value, PHASE_NAMES, PHASE_COUNT, &row->phases, error);
    case FIELD_KINDS:
        return parse_words(arena, "kind", value, KIND_NAMES, KIND_COUNT, &row->kinds, error);
    case FIELD_UNITS:
        return parse_units(arena, value, row, error);
    case FIELD_FACTORS:
        return parse_factors(arena, value, &row->factors, error);
    case FIELD_FORMAT:
        return parse_switch("format", value, "h.min", &row->hours_minutes, error);
    case FIELD_STORE:
        return parse_switch("store", value, "never", &row->never_stored, error);
    case FIELD_SCREEN:
        return parse_switch("screen", value, "program", &row->in_program, error);
    case FIELD_SCOPE:
        return parse_switch("scope", value, "device", &row->device_wide, error);
    case FIELD_NEEDS:
        return parse_switch("needs", value, "setup", &row->needs_setup, error);
    case FIELD_IF:
        return condition_parse(arena, value, &row->present_if, error);
    case FIELD_READBACK:
        return word_parse_key(value, &row->readback, error);
    case FIELD_GROUPS:
        return parse_groups(value, &row->groups, error);
    case FIELD_SEND:
        return word_parse_count(_("position"), value, 1, TABLE_RECORD_LIMIT, &row->send_position,
                                error);
    case FIELD_DEGREES:
        return parse_degrees(arena, value, row, error);
    case FIELD_WRITES:
        return parse_write_limits(arena, value, row, error);
    case FIELD_PART_OF:
        return parse_part(value, row, error);
    case FIELD_DOUBT:
        row->doubt = value;
        return STATUS_OK;
    case FIELD_MESSAGE:
    case FIELD_COUNT:
        break;
    }
    return word_parse_key(value, &row->message, error);
}

bool row_fields_has(const char *name)
{
    return text_starts_with(name, CHOICE_LIST) || text_find(name, FIELD_NAMES, FIELD_COUNT) >= 0;
}

static Status take_field(Arena *arena, char *text, char **values, Row *row, Error *error)
{
    const char *name = text_split(&text, '=');
    if (text == NULL)
        return FAIL(error, STATUS_INVALID, "expected NAME=VALUE after the 8 columns, not \"%s\"",
                    name);
    if (text_starts_with(name, CHOICE_LIST))
        return parse_choice_list(arena, name + strlen(CHOICE_LIST), text, row, error);
    int field = 0;
    const Status status = word_parse("field", name, FIELD_NAMES, FIELD_COUNT, &field, error);
    if (status == STATUS_OK && values[field] != NULL)
        return FAIL(error, STATUS_INVALID, "%s= is repeated in this row", name);
    values[field] = text_trim(text);
    return status;
}

Status row_fields_parse(Arena *arena, char *text, Row *row, Error *error)
{
    char *values[FIELD_COUNT] = {NULL};
    Status status = STATUS_OK;
    while (status == STATUS_OK && text != NULL)
        status = take_field(arena, text_split(&text, ','), values, row, error);
    for (NamedField field = FIELD_TYPE; status == STATUS_OK && field < FIELD_COUNT; field++)
        if (values[field] != NULL)
            status = parse_field(arena, field, values[field], row, error);
    return status;
}
