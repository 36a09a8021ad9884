#include "jobs/import_values.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/language.h"
#include "base/text.h"
#include "jobs/import_number.h"

/* No temperature is as high as a fault's code, so that is a count whatever the factor. */
enum { LOWEST_FAULT_CODE = 32000, HIGHEST_CELSIUS = 3000 };
static const Decimal ONE = {1, 0};
static const char SEPARATORS[] = ",;|/\n ";

typedef struct {
    char text[CODES_SIZE]; /* as a table writes them */
    size_t count;
    Span span;
    bool are_counts; /* whatever the factor */
    bool are_faults;
} NamedCodes;

static bool is_scaled(const ImportEntry *entry)
{
    return entry->type != NUMBER_FLOAT && decimal_compare(entry->factor, ONE) != 0;
}

static bool is_whole(Term limit)
{
    return limit.kind == TERM_NONE || decimal_count(limit.number, ONE, &(int64_t){0});
}

static bool has_decimals(const ImportEntry *entry)
{
    return (entry->lower.kind == TERM_NUMBER && entry->lower.number.places > 0) ||
           (entry->upper.kind == TERM_NUMBER && entry->upper.number.places > 0);
}

static int64_t highest_signed(const ImportEntry *entry)
{
    return entry->words == 2 ? INT32_MAX : INT16_MAX;
}

static int64_t count_of(const ImportEntry *entry, Term limit)
{
    return limit.kind == TERM_NUMBER ? decimal_count_down(limit.number, entry->factor) : 0;
}

/* -32768...32767 is copied from the type, whatever the list's other limits are. */
static bool is_range_of_type(const ImportEntry *entry)
{
    const int64_t half = highest_signed(entry);
    return entry->upper.kind == TERM_NUMBER && !has_decimals(entry) &&
           (entry->upper.number.units == half || entry->upper.number.units == 2 * half + 1);
}

/* As values, the register could not hold them, or they would be 1000 % or 4000 °C. */
static bool must_be_counts(const ImportEntry *entry)
{
    const int64_t half = highest_signed(entry);
    const Decimal upper = entry->upper.kind == TERM_NUMBER ? entry->upper.number : (Decimal){0, 0};
    if (has_decimals(entry) || decimal_compare(entry->factor, ONE) > 0)
        return false;
    if (count_of(entry, entry->lower) < -half - 1 ||
        count_of(entry, entry->upper) > (entry->type == NUMBER_UNSIGNED ? 2 * half + 1 : half))
        return true;
    if (strcmp(entry->unit.text, "%") == 0)
        return decimal_compare(decimal_times(entry->factor, upper.units), (Decimal){100, 0}) == 0;
    return strcmp(entry->unit.text, "°C") == 0 && upper.units > HIGHEST_CELSIUS;
}

bool import_limits_have_counts(const ImportEntry *entries, size_t count)
{
    for (const ImportEntry *entry = entries; entry < entries + count; entry++)
        if (entry->refusal == NULL && is_scaled(entry) && must_be_counts(entry) &&
            !is_range_of_type(entry))
            return true;
    return false;
}

static bool limit_heading_has(const ListRow *row, const char *words)
{
    for (ListColumn column = LIST_LOWER; column <= LIST_VALUES; column++)
        if (list_heading_has(row, column, words))
            return true;
    return false;
}

static Term as_counts(const ImportEntry *entry, Term limit)
{
    if (limit.kind == TERM_NUMBER)
        limit.number = decimal_times(entry->factor, decimal_count_down(limit.number, ONE));
    return limit;
}

/* To what they allow both as values and as counts. False where that is nothing. */
static bool narrow_limits(ImportEntry *entry)
{
    const Term lower = as_counts(entry, entry->lower);
    const Term upper = as_counts(entry, entry->upper);
    if (lower.kind == TERM_NUMBER && decimal_compare(lower.number, entry->lower.number) > 0)
        entry->lower = lower;
    if (upper.kind == TERM_NUMBER && decimal_compare(upper.number, entry->upper.number) < 0)
        entry->upper = upper;
    return lower.kind == TERM_NONE || upper.kind == TERM_NONE ||
           decimal_compare(entry->lower.number, entry->upper.number) < 0;
}

static void scale_limits(bool has_counts, ImportEntry *entry)
{
    const bool says_counts = limit_heading_has(entry->row, "raw roh counts");
    /* A spreadsheet may give a count decimals, but only zeros. */
    const bool may_be_counts =
        says_counts ? is_whole(entry->lower) && is_whole(entry->upper) : !has_decimals(entry);
    if (!is_scaled(entry) || !may_be_counts ||
        (entry->lower.kind == TERM_NONE && entry->upper.kind == TERM_NONE) ||
        limit_heading_has(entry->row, "scaled skaliert"))
        return;
    if (says_counts || must_be_counts(entry) || (is_range_of_type(entry) && !entry->writable)) {
        entry->assumed[ASSUMED_COUNTED_LIMITS] = !says_counts;
        entry->lower = as_counts(entry, entry->lower);
        entry->upper = as_counts(entry, entry->upper);
    } else if (!has_counts || !entry->writable) {
        entry->assumed[ASSUMED_SCALED_LIMITS] = true;
    } else if (narrow_limits(entry)) {
        entry->assumed[ASSUMED_NARROW_LIMITS] = true;
    } else {
        entry->lower.kind = entry->upper.kind = TERM_NONE;
    }
}

/* What follows "12 =" or "12:", or NULL. */
static const char *after_code(const char *text, int64_t *code)
{
    char digits[16];
    const size_t length = strspn(text, "-0123456789xABCDEFabcdef");
    const char *sign = text + length + strspn(text + length, " ");
    text_format(digits, sizeof digits, "%.*s", (int)length, text);
    return length < sizeof digits && (*sign == '=' || *sign == ':') &&
                   integer_parse(digits, INT32_MIN, UINT32_MAX, code)
               ? sign + 1
               : NULL;
}

/* Where the next item starts, or the end. */
static const char *end_of_name(const char *name)
{
    const char *at = name + strspn(name, " ");
    while (*at != '\0' && (strchr(SEPARATORS, at[-1]) == NULL || at == name + strspn(name, " ") ||
                           after_code(at, &(int64_t){0}) == NULL))
        at++;
    return at;
}

/* Takes "0=off, 1=on", whole or not at all. */
static bool read_codes(const char *text, NamedCodes *codes)
{
    *codes = (NamedCodes){.span = {INT64_MAX, INT64_MIN}, .are_counts = true, .are_faults = true};
    if (strlen(text) + 4 >= CODES_SIZE)
        return false;
    while (*text != '\0') {
        int64_t code = 0;
        const char *start = after_code(text, &code);
        if (start == NULL)
            return false;
        text = end_of_name(start);
        size_t length = (size_t)(text - start);
        while (length > 0 && strchr(SEPARATORS, start[length - 1]) != NULL)
            length--;
        Phrase name;
        text_format(name.text, sizeof name.text, "%.*s", (int)length, start);
        if (strpbrk(name.text, "=:") != NULL || phrase_for_table(name.text).text[0] == '\0')
            return false;
        const Phrase words = phrase_of(name.text);
        text_append(codes->text, sizeof codes->text, "%s%" PRId64 ":%s",
                    codes->count++ > 0 ? "|" : "", code, phrase_for_table(name.text).text);
        codes->span = (Span){LESSER(codes->span.lowest, code), GREATER(codes->span.highest, code)};
        codes->are_counts = codes->are_counts && (code == 0 || llabs(code) >= LOWEST_FAULT_CODE);
        codes->are_faults =
            codes->are_faults &&
            phrase_has(&words, "break broken open short error fault overrange underrange fehler "
                               "fuehlerbruch sensorbruch fuehlerfehler kurzschluss");
    }
    /* Near the end, a character may have been cut off. */
    return codes->count > 0 && strlen(codes->text) + 4 < CODES_SIZE;
}

static bool find_codes(const ImportEntry *entry, NamedCodes *codes)
{
    static const ListColumn columns[] = {LIST_VALUES, LIST_RANGE, LIST_REMARK, LIST_DESCRIPTION};
    for (size_t i = 0; i < COUNT_OF(columns) && entry->type != NUMBER_FLOAT; i++)
        if (read_codes(import_beside_range(entry->row, columns[i]).text, codes) &&
            (!is_scaled(entry) || codes->are_counts))
            return true;
    return false;
}

/* Codes are all that may be written only where nothing shows a number with a few named values. */
static void name_codes(Arena *arena, const NamedCodes *codes, ImportEntry *entry)
{
    const bool fills_limits =
        (entry->lower.kind == TERM_NONE || count_of(entry, entry->lower) == codes->span.lowest) &&
        (entry->upper.kind == TERM_NONE || count_of(entry, entry->upper) == codes->span.highest);
    const bool leaves_most_unnamed =
        entry->upper.kind == TERM_NUMBER &&
        codes->span.highest - codes->span.lowest >= 2 * (int64_t)codes->count;
    entry->has_choices = codes->count > 1 && fills_limits && !leaves_most_unnamed &&
                         !is_scaled(entry) && entry->unit.text[0] == '\0' &&
                         (entry->writable || !codes->are_faults);
    entry->assumed[ASSUMED_UNSCALED] &= !entry->has_choices;
    entry->assumed[ASSUMED_CODE] &= !entry->has_choices;
    entry->named_values = arena_format(arena, "%s=%s",
                                       entry->has_choices                      ? "choices"
                                       : codes->are_faults && !entry->writable ? "faults"
                                                                               : "specials",
                                       codes->text);
}

/* Limits that the list has, but that are not understood, must not open the whole register. */
static void do_without_limits(ImportEntry *entry)
{
    const ListRow *row = entry->row;
    const bool drops_limit =
        (entry->lower.kind == TERM_NONE && list_cell(row, LIST_LOWER)[0] != '\0') ||
        (entry->upper.kind == TERM_NONE && list_cell(row, LIST_UPPER)[0] != '\0') ||
        list_cell(row, LIST_RANGE)[0] != '\0' ||
        (list_cell(row, LIST_VALUES)[0] != '\0' &&
         strcmp(import_beside_range(row, LIST_VALUES).text, list_cell(row, LIST_VALUES)) != 0) ||
        entry->assumed[ASSUMED_NO_VALUES];
    if (!drops_limit || !entry->writable) {
        entry->assumed[ASSUMED_NO_LIMIT] = drops_limit || entry->writable;
    } else if (entry->readable) {
        entry->assumed[ASSUMED_UNCLEAR_LIMITS] = true;
        entry->writable = false;
    } else {
        entry->refusal = _("it can only be written, and its limits are unclear; give them in the "
                           "columns Min and Max");
    }
}

void import_values(Arena *arena, bool has_counts, ImportEntry *entry)
{
    NamedCodes codes;
    scale_limits(has_counts, entry);
    if (entry->is_bit && entry->lower.kind == TERM_NONE && entry->upper.kind == TERM_NONE) {
        entry->lower = (Term){.kind = TERM_NUMBER, .number = {0, 0}};
        entry->upper = (Term){.kind = TERM_NUMBER, .number = ONE};
    }
    const bool has_limits = entry->lower.kind == TERM_NUMBER && entry->upper.kind == TERM_NUMBER;
    if (find_codes(entry, &codes))
        name_codes(arena, &codes, entry);
    else
        entry->assumed[ASSUMED_NO_VALUES] =
            import_beside_range(entry->row, LIST_VALUES).text[0] != '\0' ||
            (has_limits && import_beside_range(entry->row, LIST_RANGE).text[0] != '\0');
    if (!has_limits && !entry->has_choices)
        do_without_limits(entry);
    if (entry->type != NUMBER_UNSTATED || entry->is_bit)
        return;
    const int64_t highest = entry->has_choices ? codes.span.highest : count_of(entry, entry->upper);
    entry->type = highest > highest_signed(entry) ? NUMBER_UNSIGNED : NUMBER_SIGNED;
    entry->assumed[ASSUMED_SIGN] = true;
}
