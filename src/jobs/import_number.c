#include "jobs/import_number.h"

#include <string.h>

#include "base/text.h"

static const char DIGITS[] = "0123456789";

static bool is_digit(char sign)
{
    return sign >= '0' && sign <= '9';
}

/* 1,000 and 12.500 may be thousands; 0.125 and 1.5 are not. */
static bool may_be_thousands(const char *digits, const char *mark)
{
    return digits[0] != '0' && mark > digits && mark - digits <= 3 && strspn(mark + 1, DIGITS) == 3;
}

char import_decimal_mark(const RegisterList *list)
{
    bool has_point = false;
    bool has_comma = false;
    for (const ListRow *row = list->rows; row < list->rows + list->count; row++) {
        for (ListColumn column = LIST_SCALE; column <= LIST_RANGE; column++) {
            for (const char *at = list_cell(row, column); *at != '\0';) {
                const char *mark = at + strspn(at, DIGITS);
                const bool is_mark = mark > at && is_digit(mark[*mark != '\0']);
                const bool is_decimal = is_mark && !may_be_thousands(at, mark);
                has_point = has_point || (is_decimal && *mark == '.');
                has_comma = has_comma || (is_decimal && *mark == ',');
                at = mark + (*mark != '\0');
            }
        }
    }
    return (char)(has_point == has_comma ? '\0' : has_point ? '.' : ',');
}

static size_t start_among(const char *text, const char *const *starts, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (text_starts_with(text, starts[i]))
            return strlen(starts[i]);
    return 0;
}

/* A spreadsheet's 1E-01. */
static bool take_exponent(const char **text, Decimal *number)
{
    const char *at = *text;
    const size_t sign = at[0] == 'E' || at[0] == 'e' ? 1U + (at[1] == '+' || at[1] == '-') : 0;
    const size_t length = sign > 0 ? strspn(at + sign, DIGITS) : 0;
    char digits[4];
    int64_t exponent = 0;
    if (length == 0)
        return true;
    text_format(digits, sizeof digits, "%.*s", (int)length, at + sign);
    if (length >= sizeof digits || !integer_parse(digits, 0, DECIMAL_MAX_PLACES, &exponent))
        return false;
    int64_t places = number->places + (at[1] == '-' ? exponent : -exponent);
    for (; places < 0; places++)
        number->units *= 10;
    for (; places > 0 && number->units % 10 == 0; places--)
        number->units /= 10;
    number->places = (uint8_t)places;
    *text = at + sign + length;
    return places <= DECIMAL_MAX_PLACES && decimal_parse(decimal_text(*number).text, number);
}

Status import_number(const char **text, char decimal_mark, Decimal *number, Error *error)
{
    static const char *const minuses[] = {"-", "−", "–"};
    const size_t minus = start_among(*text, minuses, COUNT_OF(minuses));
    const char *start = *text + (minus > 0 ? minus : **text == '+');
    const char *at = start;
    char plain[40] = "";
    if (text_starts_with(start, "0x") && minus == 0) {
        const size_t length = 2 + strspn(start + 2, "0123456789abcdefABCDEF");
        text_format(plain, sizeof plain, "%.*s", (int)length, start);
        *number = (Decimal){0, 0};
        *text = start + length + strspn(start + length, " ");
        return integer_parse(plain, 0, UINT32_MAX, &number->units) ? STATUS_OK : STATUS_UNSUPPORTED;
    }
    text_copy(plain, sizeof plain, minus > 0 ? "-" : "");
    for (; is_digit(*at) || (strspn(at, ".,' ") == 1 && is_digit(at[1])); at++) {
        const bool is_group = !is_digit(*at) &&
                              may_be_thousands(start, start + strspn(start, DIGITS)) &&
                              strspn(at + 1, DIGITS) == 3 && strpbrk(plain, ".,") == NULL;
        const bool is_mark = *at == '.' || *at == ',';
        if (is_group && is_mark && decimal_mark == '\0')
            return FAIL(error, STATUS_INVALID,
                        "\"%s\" is ambiguous; save the numbers without thousands separators",
                        *text);
        if (is_group && *at != decimal_mark)
            continue;
        if (!is_digit(*at) && !is_mark)
            break;
        text_append(plain, sizeof plain, "%c", *at);
    }
    if (!decimal_parse(plain, number) || !take_exponent(&at, number))
        return STATUS_UNSUPPORTED;
    *text = at + strspn(at, " ");
    return STATUS_OK;
}

/* Passes over a unit after a number. */
static const char *after_unit(const char *text, const ListRow *row)
{
    const char *const units[] = {"°C", "°F", "%", "K", "s", "min", list_cell(row, LIST_UNIT)};
    const size_t own = start_among(text, &units[COUNT_OF(units) - 1], 1);
    text += own > 0 ? own : start_among(text, units, COUNT_OF(units));
    return text + strspn(text, " ");
}

static Status take_limit(const char **text, const ListRow *row, char mark, Term *limit,
                         Error *error)
{
    const Status status = import_number(text, mark, &limit->number, error);
    limit->kind = status == STATUS_OK ? TERM_NUMBER : TERM_NONE;
    if (status == STATUS_OK)
        *text = after_unit(*text, row);
    return status == STATUS_UNSUPPORTED ? STATUS_OK : status;
}

static Status take_range(const char *text, const ListRow *row, char mark, Term *lower, Term *upper,
                         Error *error)
{
    static const char *const dashes[] = {"...", "..", "…", "-", "–", "—", "~", "to", "bis"};
    Status status = take_limit(&text, row, mark, lower, error);
    const size_t dash = start_among(text, dashes, COUNT_OF(dashes));
    text += dash + strspn(text + dash, " ");
    if (status == STATUS_OK && lower->kind == TERM_NUMBER && dash > 0)
        status = take_limit(&text, row, mark, upper, error);
    if (upper->kind == TERM_NONE || (text[0] != '\0' && strchr("(;,\n", text[0]) == NULL))
        lower->kind = upper->kind = TERM_NONE;
    return status;
}

Status import_limits(const ListRow *row, char decimal_mark, Term *lower, Term *upper, Error *error)
{
    Term *const limits[] = {lower, upper};
    Status status = STATUS_OK;
    *lower = *upper = (Term){.kind = TERM_NONE};
    for (size_t i = 0; status == STATUS_OK && i < COUNT_OF(limits); i++) {
        const char *text = list_cell(row, i == 0 ? LIST_LOWER : LIST_UPPER);
        status = take_limit(&text, row, decimal_mark, limits[i], error);
        if (text[0] != '\0')
            limits[i]->kind = TERM_NONE;
    }
    for (ListColumn column = LIST_RANGE; column <= LIST_VALUES; column++)
        if (status == STATUS_OK && lower->kind == TERM_NONE && upper->kind == TERM_NONE)
            status = take_range(list_cell(row, column), row, decimal_mark, lower, upper, error);
    return status;
}
