#include <string.h>

#include "base/text.h"
#include "table/scaled.h"
#include "table/unit.h"
#include "table/value.h"

enum { TEXT_LIMIT = 200, MINUTES_PER_HOUR = 60 };

static void list_names(const Labels *labels, const char *separator, char *out, size_t size)
{
    for (size_t i = 0; i < labels->count; i++)
        text_join(out, size, separator, label_text(&labels->items[i]));
}

static void append_span(const Field *field, char *out, size_t size)
{
    text_append(out, size, _("%s to %s%s%s"),
                decimal_text(decimal_times(field->step, field->lowest)).text,
                decimal_text(decimal_times(field->step, field->highest)).text,
                field->unit.text[0] != '\0' ? " " : "", field->unit.text);
}

void value_describe_range(const Values *values, size_t param, char *out, size_t size)
{
    const Row *row = values->model->params[param].row;
    const Field field = value_field(values, param);
    out[0] = '\0';
    if (!row->writable) {
        text_copy(out, size, _("read-only"));
    } else if (field.choices != NULL) {
        list_names(field.choices, ", ", out, size);
    } else if (row->bits.count > 0) {
        list_names(&row->bits, " + ", out, size);
        text_append(out, size, _(", or none"));
    } else if (!field.has_lower && !field.has_upper) {
        text_copy(out, size, _("the device checks the range"));
    } else {
        append_span(&field, out, size);
        list_names(&row->specials, _(", or "), out, size);
    }
}

static uint64_t named_bits(const Row *row)
{
    uint64_t mask = 0;
    for (size_t i = 0; i < row->bits.count; i++)
        mask |= UINT64_C(1) << (uint64_t)row->bits.items[i].code;
    return mask;
}

/* Bits that the table does not name go back as they came. */
static uint64_t unnamed_bits(const Values *values, size_t param)
{
    int64_t now = 0;
    values_count(values, param, &now);
    return (uint64_t)now & ~named_bits(values->model->params[param].row);
}

static uint64_t bits_of_parts(const Model *model, size_t param)
{
    uint64_t mask = 0;
    for (size_t i = 0; model->params[param].has_parts && i < model->count; i++)
        mask |= model->params[i].part_of == param ? model->params[i].row->part_mask : 0;
    return mask;
}

/* The row among its parts that would get what is none of its choices, or NO_PARAM. */
static size_t spoiled_part(const Values *values, size_t param, int64_t count)
{
    const Model *model = values->model;
    for (size_t i = 0; model->params[param].has_parts && i < model->count; i++) {
        const Row *part = model->params[i].row;
        if (model->params[i].part_of != param || part->choices.count == 0)
            continue;
        const int64_t code = value_part_of(part, count);
        if (code != 0 && code != value_part_of(part, values->readings[param].count) &&
            labels_by_code(&part->choices, code) == NULL)
            return i;
    }
    return NO_PARAM;
}

static bool in_range(const Values *values, size_t param, const Field *field, int64_t count)
{
    const Row *row = values->model->params[param].row;
    if (field->choices != NULL)
        return labels_by_code(field->choices, count) != NULL;
    if (row->bits.count > 0)
        return count >= 0 && ((uint64_t)count & ~named_bits(row)) == unnamed_bits(values, param) &&
               spoiled_part(values, param, count) == NO_PARAM;
    if (row->hours_minutes && count % 100 >= MINUTES_PER_HOUR)
        return false;
    return count >= field->lowest && count <= field->highest;
}

bool value_allows(const Values *values, size_t param, const Field *field, int64_t count)
{
    return in_range(values, param, field, count) ||
           labels_by_code(&values->model->params[param].row->specials, count) != NULL;
}

static bool parse_bit_names(const Values *values, size_t param, char *text, int64_t *count)
{
    const Labels *bits = &values->model->params[param].row->bits;
    uint64_t set = 0;
    bool has_number = false;
    for (const char *name = text_split(&text, '+'); name != NULL; name = text_split(&text, '+')) {
        const Label *bit = labels_by_name(bits, name);
        int64_t more = 0;
        if (bit != NULL)
            set |= UINT64_C(1) << (uint64_t)bit->code;
        else if (integer_parse(name, 0, UINT32_MAX, &more))
            has_number = true;
        else if (!text_equal(name, "none") && !text_equal(name, _("none")))
            return false;
        set |= (uint64_t)more;
    }
    /* Bits that are a choice of their own change only when named, and naming just those leaves the
     * rest. */
    const uint64_t parts = has_number ? 0 : bits_of_parts(values->model, param);
    const uint64_t kept = (set & parts) == 0 ? parts : (set & ~parts) == 0 ? ~parts : 0;
    *count = (int64_t)(set | unnamed_bits(values, param) |
                       ((uint64_t)values->readings[param].count & kept));
    return true;
}

/* 1.5 could mean five, thirty or fifty minutes, so the minutes take two digits. */
static bool spell_as_hours_minutes(char *text)
{
    char *mark = text + strcspn(text, ".,:");
    if (*mark == '\0')
        return true;
    *mark = '.';
    return strlen(mark) == 3 && mark[1] < '6';
}

typedef enum { READ_GOOD, READ_BAD_FORM, READ_BAD_TIME, READ_BAD_UNIT, READ_TOO_FINE } ReadResult;

/* Leaves the text without its unit. */
static ReadResult read_count(const Values *values, size_t param, const Field *field, char *text,
                             int64_t *count)
{
    const Row *row = values->model->params[param].row;
    Decimal number;
    if (field->choices != NULL)
        return integer_parse(text, INT32_MIN, UINT32_MAX, count) ? READ_GOOD : READ_BAD_FORM;
    if (row->bits.count > 0)
        return parse_bit_names(values, param, text, count) ? READ_GOOD : READ_BAD_FORM;
    char *end = text + unit_start(text);
    const char *unit = text_trim(end);
    /* More digits, as in 1e3 or 1 000, are no unit. */
    if (unit[0] != '\0' && !unit_fits(values, param, unit))
        return strpbrk(unit, "0123456789") != NULL ? READ_BAD_FORM : READ_BAD_UNIT;
    *end = '\0';
    if (row->hours_minutes && !spell_as_hours_minutes(text))
        return READ_BAD_TIME;
    if (!decimal_parse(text, &number))
        return READ_BAD_FORM;
    return decimal_count(number, field->step, count) ? READ_GOOD : READ_TOO_FINE;
}

static Status refuse_unit(const char *text, const char *unit, const char *range, Error *error)
{
    if (unit[0] == '\0')
        return FAIL(error, STATUS_INVALID,
                    "\"%s\" is not a number alone, and the field names no unit; give %s", text,
                    range);
    if (strcmp(unit, "°") == 0 || text_starts_with(unit, "°/"))
        return FAIL(error, STATUS_INVALID,
                    "\"%s\": the device does not tell whether it counts in °C or °F; give the "
                    "number alone",
                    text);
    return FAIL(error, STATUS_INVALID, "\"%s\" is not a number in %s; give %s", text, unit, range);
}

static Status refuse(const Values *values, size_t param, const char *text, ReadResult result,
                     Error *error)
{
    const Field field = value_field(values, param);
    const Param *own = &values->model->params[param];
    const bool named = field.choices != NULL || own->row->bits.count > 0;
    char range[ERROR_TEXT_SIZE];
    range[0] = '\0';
    if (named || field.has_lower || field.has_upper)
        value_describe_range(values, param, range, sizeof range);
    else
        append_span(&field, range, sizeof range);
    if (field.choices != NULL && field.choices->count == 0)
        return FAIL(error, STATUS_INVALID, "there is nothing to choose while %s is %s",
                    values->model->params[own->choices_from].key,
                    value_text(values, own->choices_from).text);
    if (named)
        return FAIL(error, STATUS_INVALID, "\"%s\" is not a choice; use %s", text, range);
    if (result == READ_BAD_TIME)
        return FAIL(error, STATUS_INVALID,
                    "%s is no time; give hours and two digits of minutes, such as 1.30", text);
    if (result == READ_BAD_UNIT)
        return refuse_unit(text, field.unit.text, range, error);
    if (result == READ_TOO_FINE)
        return FAIL(error, STATUS_INVALID, "%s is finer than the field; use steps of %s", text,
                    decimal_text(field.step).text);
    if (result == READ_BAD_FORM)
        return FAIL(error, STATUS_INVALID, "\"%s\" is not a number; give %s", text, range);
    return FAIL(error, STATUS_INVALID, "%s is out of range; give %s", text, range);
}

/* 1,000 may be one or a thousand. Gives the second where the field would take that too. */
static bool has_second_reading(const Values *values, size_t param, const Field *field,
                               const char *text, Decimal *thousands)
{
    const char *digits = text + strspn(text, "+-");
    const size_t whole = strspn(digits, "0123456789");
    Decimal number;
    int64_t count = 0;
    /* A field in thousandths is spelt so itself. */
    if (field->choices != NULL || whole < 1 || whole > 3 || digits[0] == '0' ||
        !decimal_parse(text, &number) || number.places != 3 ||
        (field->step.places >= 3 && digits[whole] == '.'))
        return false;
    *thousands = (Decimal){number.units, 0};
    return decimal_count(*thousands, field->step, &count) && in_range(values, param, field, count);
}

/* A float between two steps may go as far as a limit that lies between them too. */
static bool is_within_limit(const Values *values, size_t limit, double value, bool upper)
{
    if (limit == NO_PARAM || values->readings[limit].state != READING_OK ||
        values->readings[limit].off_step == 0)
        return false;
    const double exact =
        scaled_value(values->model->params[limit].row, values->readings[limit].off_step);
    return upper ? value <= exact : value >= exact;
}

/* As backups and the journal keep a float that lies between two steps. */
static Status parse_exactly(const Values *values, size_t param, const Field *field,
                            const char *text, Reading *wanted, Error *error)
{
    const Param *own = &values->model->params[param];
    uint32_t bits = 0;
    if (!scaled_parse(own->row, text, &bits))
        return refuse(values, param, text, READ_BAD_FORM, error);
    *wanted = reading_of_bits(own, bits);
    const Span around = reading_steps_around(own, wanted);
    const double value = scaled_value(own->row, bits);
    const bool is_between = around.highest >= field->lowest && around.lowest <= field->highest &&
                            (around.lowest >= field->lowest ||
                             is_within_limit(values, own->lower.param, value, false)) &&
                            (around.highest <= field->highest ||
                             is_within_limit(values, own->upper.param, value, true));
    return (wanted->off_step != 0 ? is_between : value_allows(values, param, field, wanted->count))
               ? STATUS_OK
               : refuse(values, param, text, READ_GOOD, error);
}

/* A limit that the device gives as a fault is not known, which is not the same as none. */
static Status check_limits_are_known(const Values *values, const Param *param, Error *error)
{
    const size_t limits[] = {param->lower.param, param->upper.param};
    for (const size_t *limit = limits; limit < limits + COUNT_OF(limits); limit++)
        if (*limit != NO_PARAM && values->readings[*limit].state == READING_OK &&
            values->readings[*limit].count >= SCALED_NO_NUMBER)
            return FAIL(error, STATUS_INVALID, "its limit %s is no number; set that first",
                        values->model->params[*limit].key);
    return STATUS_OK;
}

/* "0.5" for the name "0.5 s". */
static const Label *special_of(const Row *row, const Field *field, const char *text)
{
    char with_unit[TEXT_LIMIT + sizeof field->unit.text];
    text_format(with_unit, sizeof with_unit, "%s %s", text, field->unit.text);
    const Label *label = labels_by_name(&row->specials, text);
    return label != NULL ? label : labels_by_name(&row->specials, with_unit);
}

Status value_parse(const Values *values, size_t param, const char *text, Reading *wanted,
                   Error *error)
{
    const Field field = value_field(values, param);
    char copy[TEXT_LIMIT];
    if (strlen(text) >= sizeof copy)
        return FAIL(error, STATUS_INVALID, "the value is longer than %d characters",
                    TEXT_LIMIT - 1);
    text_copy(copy, sizeof copy, text);
    char *trimmed = text_trim(copy);

    const Param *own = &values->model->params[param];
    if (check_limits_are_known(values, own, error) != STATUS_OK)
        return STATUS_INVALID;
    if (row_is_scaled(own->row) && text_starts_with(trimmed, SCALED_EXACTLY))
        return parse_exactly(values, param, &field, trimmed + strlen(SCALED_EXACTLY), wanted,
                             error);

    /* Names come first: the sensor type "4.20" is a name. */
    const Label *label = special_of(own->row, &field, trimmed);
    if (label == NULL && field.choices != NULL)
        label = labels_by_name(field.choices, trimmed);
    int64_t count = label != NULL ? label->code : 0;
    if (label == NULL) {
        const ReadResult result = read_count(values, param, &field, trimmed, &count);
        const size_t part = result == READ_GOOD ? spoiled_part(values, param, count) : NO_PARAM;
        if (part != NO_PARAM)
            return FAIL(error, STATUS_INVALID, "\"%s\" has several choices of %s at once; give one",
                        text, values->model->params[part].key);
        if (result != READ_GOOD || !in_range(values, param, &field, count))
            return refuse(values, param, text, result, error);
        Decimal thousands;
        if (has_second_reading(values, param, &field, trimmed, &thousands))
            return FAIL(error, STATUS_INVALID, "%s may mean %s or %s; write one of these", text,
                        decimal_text(decimal_times(field.step, count)).text,
                        decimal_text(thousands).text);
    }
    *wanted = (Reading){.state = READING_OK, .count = count, .step = field.step};
    if (row_is_scaled(own->row))
        *wanted = reading_of_bits(own, reading_bits(own, wanted));
    return STATUS_OK;
}
