#include "jobs/import_number.h"

#include <string.h>

#include "base/text.h"

static const char DIGITS[] = "0123456789";
static const ListedLimits NO_LIMITS = {
    .lower.kind = TERM_NONE, .upper.kind = TERM_NONE, .unit = ""};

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

/* Takes a number, and the unit after it. */
static Status take_limit(const char **text, const ListRow *row, char mark, Term *limit,
                         const char **unit, Error *error)
{
    const char *const units[] = {list_cell(row, LIST_UNIT),
                                 "°C/min",
                                 "°C/h",
                                 "°C/°F",
                                 "°C",
                                 "°F",
                                 "K/min",
                                 "K/h",
                                 "K",
                                 "%",
                                 "sec",
                                 "s",
                                 "ms",
                                 "min",
                                 "h",
                                 "mA",
                                 "mV",
                                 "A",
                                 "V"};
    const Status status = import_number(text, mark, &limit->number, error);
    limit->kind = status == STATUS_OK ? TERM_NUMBER : TERM_NONE;
    for (size_t i = 0; i < COUNT_OF(units) && status == STATUS_OK; i++) {
        if (units[i][0] == '\0' || !text_starts_with(*text, units[i]))
            continue;
        *text += strlen(units[i]);
        *text += strspn(*text, " ");
        *unit = i > 0 ? units[i] : "";
        break;
    }
    return status == STATUS_UNSUPPORTED ? STATUS_OK : status;
}

/* Of an item such as "0...400 °C (see text)" or "±50". Anything else has no limits. */
static Status read_range(const char *text, const ListRow *row, char mark, ListedLimits *range,
                         Error *error)
{
    static const char *const dashes[] = {"...", "..", "…", "-", "–", "—", "~", "to", "bis"};
    static const char *const both_signs[] = {"±", "+/-", "+/−", "+-"};
    ListedLimits read = *range = NO_LIMITS;
    Status status = STATUS_OK;
    const size_t signs = start_among(text, both_signs, COUNT_OF(both_signs));
    if (signs == 0)
        status = take_limit(&text, row, mark, &read.lower, &read.unit, error);
    const size_t gap =
        read.lower.kind == TERM_NUMBER ? start_among(text, dashes, COUNT_OF(dashes)) : signs;
    if (gap == 0)
        return status;
    text += gap + strspn(text + gap, " ");
    status = take_limit(&text, row, mark, &read.upper, &read.unit, error);
    if (signs > 0) {
        read.lower = read.upper;
        read.lower.number.units *= -1;
    }
    if (read.upper.kind == TERM_NUMBER && (text[0] == '\0' || text[0] == '('))
        *range = read;
    return status;
}

/* Cuts off what stands before the next separator. A comma between digits is none. */
static CodesText next_item(const char **text)
{
    const char *start = *text;
    const char *end = start + strcspn(start, ",;\n");
    while (*end == ',' && end > start && is_digit(end[-1]) && is_digit(end[1]))
        end += 1 + strcspn(end + 1, ",;\n");
    *text = end + strspn(end, ",;\n ");
    CodesText item = {""};
    text_format(item.text, sizeof item.text, "%.*s", (int)(end - start), start);
    text_trim(item.text);
    return item;
}

/* Of two ranges, neither is the limit. */
static Status take_range(const char *text, const ListRow *row, char mark, ListedLimits *limits,
                         Error *error)
{
    size_t count = 0;
    while (*text != '\0') {
        ListedLimits range;
        const Status status = read_range(next_item(&text).text, row, mark, &range, error);
        if (status != STATUS_OK)
            return status;
        if (range.upper.kind == TERM_NUMBER)
            *limits = count++ == 0 ? range : NO_LIMITS;
    }
    return STATUS_OK;
}

Status import_limits(const ListRow *row, char decimal_mark, ListedLimits *limits, Error *error)
{
    Status status = STATUS_OK;
    *limits = NO_LIMITS;
    for (ListColumn column = LIST_LOWER; status == STATUS_OK && column <= LIST_UPPER; column++) {
        Term *limit = column == LIST_LOWER ? &limits->lower : &limits->upper;
        const char *text = list_cell(row, column);
        status = take_limit(&text, row, decimal_mark, limit, &limits->unit, error);
        if (text[0] != '\0')
            limit->kind = TERM_NONE;
    }
    for (ListColumn column = LIST_RANGE; column <= LIST_VALUES; column++)
        if (status == STATUS_OK && limits->lower.kind == TERM_NONE &&
            limits->upper.kind == TERM_NONE)
            status = take_range(list_cell(row, column), row, decimal_mark, limits, error);
    return status;
}

CodesText import_beside_range(const ListRow *row, ListColumn column)
{
    CodesText out = {""};
    for (const char *text = list_cell(row, column); *text != '\0';) {
        const char *start = text;
        const CodesText item = next_item(&text);
        ListedLimits range;
        Error ignored;
        /* Either mark will do to see that it is a range. */
        if (read_range(item.text, row, '.', &range, &ignored) == STATUS_OK &&
            range.upper.kind == TERM_NUMBER)
            continue;
        const char *code = strchr(item.text, '(');
        const size_t length = code != NULL ? strspn(code + 1, "-0123456789") : 0;
        if (column >= LIST_RANGE && length > 0 && strcmp(code + 1 + length, ")") == 0 &&
            strpbrk(item.text, "=:") == NULL)
            text_append(out.text, sizeof out.text, "%.*s=%.*s;", (int)length, code + 1,
                        (int)(code - item.text), item.text);
        else
            text_append(out.text, sizeof out.text, "%.*s", (int)(text - start), start);
    }
    return out;
}
