#include "jobs/import_scale.h"

#include <string.h>

#include "base/text.h"
#include "jobs/import_number.h"
#include "jobs/import_type.h"

enum { FLOAT_PLACES = 2 };
static const Decimal ONE = {1, 0};
static const char DIGITS[] = "0123456789";

typedef struct {
    Decimal number;
    bool is_fraction; /* 1/10 says itself which way it goes */
    const char *rest;
} Scale;

static bool invert(Decimal *number)
{
    for (int places = 0; places <= DECIMAL_MAX_PLACES; places++) {
        int64_t units = 0;
        if (decimal_count(decimal_power_of_ten(places), *number, &units)) {
            *number = (Decimal){units, (uint8_t)places};
            return true;
        }
    }
    return false;
}

static bool skip(const char **text, const char *start)
{
    const bool is_there = text_starts_with(*text, start);
    *text += is_there ? strlen(start) : 0;
    *text += strspn(*text, " ");
    return is_there;
}

/* Takes 0.1, x0.1, 1/10, /10 and 10^-1. */
static bool read_scale(const char *text, char mark, Scale *scale)
{
    Error ignored;
    Decimal exponent;
    *scale = (Scale){.is_fraction = skip(&text, "1/") || skip(&text, "/") || skip(&text, "÷")};
    if (!scale->is_fraction && skip(&text, "10^")) {
        if (import_number(&text, mark, &exponent, &ignored) != STATUS_OK || exponent.places > 0 ||
            exponent.units < -DECIMAL_MAX_PLACES || exponent.units > DECIMAL_MAX_PLACES)
            return false;
        *scale = (Scale){.number = decimal_power_of_ten((int)exponent.units), .rest = text};
        return true;
    }
    if (!skip(&text, "x") && !skip(&text, "*"))
        skip(&text, "×");
    if (import_number(&text, mark, &scale->number, &ignored) != STATUS_OK ||
        scale->number.units <= 0)
        return false;
    for (; scale->number.places > 0 && scale->number.units % 10 == 0; scale->number.places--)
        scale->number.units /= 10;
    scale->rest = text;
    return strpbrk(text, DIGITS) == NULL && (!scale->is_fraction || invert(&scale->number));
}

static uint8_t places_of(Term limit)
{
    return limit.kind == TERM_NUMBER ? limit.number.places : 0;
}

static bool has_fraction(Term limit)
{
    return limit.kind == TERM_NUMBER && !decimal_count(limit.number, ONE, &(int64_t){0});
}

static bool may_be_decimals(const RegisterList *list)
{
    bool has_zero = false;
    for (const ListRow *row = list->rows; row < list->rows + list->count; row++) {
        const char *cell = list_cell(row, LIST_SCALE);
        int64_t places = 1;
        if (cell[0] != '\0' && !integer_parse(cell, 0, DECIMAL_MAX_PLACES, &places))
            return false;
        has_zero = has_zero || places == 0;
    }
    return has_zero;
}

/* The step that a text means by "x10", "divide by 10" or "tenths". Otherwise 0. */
static Decimal step_in(const char *note)
{
    static const char operators[] = "x|Cx|Fx|×|*|÷|1/|1:|times|divide by|divided by|multiply "
                                    "by|multiplied by|factor|scale|scaled by|"
                                    "mal|durch|faktor|°C/|°F/|K/|value/|value /|wert/|wert /";
    static const char *const sizes[] = {"10|0.1|0,1", "100|0.01|0,01", "1000|0.001|0,001"};
    for (const char *at = prose_after(note, operators); at != NULL;
         at = prose_after(at, operators)) {
        char size[8];
        at += strspn(at, " :=");
        text_format(size, sizeof size, "%.*s", (int)strspn(at, "0123456789.,"), at);
        for (size_t i = 0; i < COUNT_OF(sizes); i++)
            if (prose_after(size, sizes[i]) != NULL)
                return (Decimal){1, (uint8_t)(i + 1)};
    }
    return prose_after(note, "tenth|zehntel|in 0.1|in 0,1|steps of 0.1") != NULL ? (Decimal){1, 1}
           : prose_after(note, "hundredth|hundertstel") != NULL                  ? (Decimal){1, 2}
                                                                                 : (Decimal){0, 0};
}

ScaleHabits import_scale_habits(const RegisterList *list)
{
    ScaleHabits habits = {.decimal_mark = import_decimal_mark(list),
                          .may_be_decimals = may_be_decimals(list)};
    for (size_t i = 0; i < list->prose_count && habits.noted_step.units == 0; i++)
        habits.noted_step = step_in(list->prose[i]);
    for (const ListRow *row = list->rows; row < list->rows + list->count; row++) {
        Scale scale;
        ListedLimits limits;
        Error ignored;
        if (!read_scale(list_cell(row, LIST_SCALE), habits.decimal_mark, &scale))
            continue;
        const int size = decimal_compare(scale.number, ONE);
        habits.multiplies = habits.multiplies || size < 0;
        if (size > 0 && import_limits(row, habits.decimal_mark, &limits, &ignored) == STATUS_OK)
            habits.divides =
                habits.divides || has_fraction(limits.lower) || has_fraction(limits.upper);
    }
    return habits;
}

/* "0.1 °C" is a scale, but "1 decimal" is not the factor 1. */
static bool take_scale_unit(const char *unit, ImportEntry *entry)
{
    const char *own = list_cell(entry->row, LIST_UNIT);
    if (unit[0] == '\0' || own[0] != '\0')
        return unit[0] == '\0' || text_equal(unit, own);
    entry->unit = phrase_for_table(unit);
    return text_has_word("°C °F K % s min h V A mV mA", unit);
}

static Status read_factor(const ScaleHabits *habits, ImportEntry *entry, ListColumn column,
                          Decimal *factor, Error *error)
{
    const char *cell = list_cell(entry->row, column);
    Scale scale;
    if (column == LIST_DECIMALS) {
        int64_t places = 0;
        if (!decimal_parse(cell, factor) || !decimal_count(*factor, ONE, &places) || places < 0 ||
            places > DECIMAL_MAX_PLACES)
            return FAIL(error, STATUS_INVALID, "\"%s\" is no number of decimals from 0 to 6", cell);
        *factor = decimal_power_of_ten((int)-places);
        return STATUS_OK;
    }
    if (column == LIST_SCALE && habits->may_be_decimals)
        return FAIL(
            error, STATUS_INVALID,
            "the scale %s may be a number of decimals; call its column Decimals or Multiplier",
            cell);
    bool is_read =
        read_scale(cell, habits->decimal_mark, &scale) && take_scale_unit(scale.rest, entry);
    const int size = decimal_compare(scale.number, ONE);
    bool divides = column == LIST_DIVISOR && !scale.is_fraction;
    if (is_read && column == LIST_SCALE && !scale.is_fraction && size != 0) {
        if (size > 0 && habits->multiplies == habits->divides)
            return FAIL(error, STATUS_INVALID,
                        "the scale %s may multiply or divide; call its column Multiplier or "
                        "Divisor",
                        cell);
        divides = size > 0 && habits->divides;
        entry->assumed[divides    ? ASSUMED_DIVIDES
                       : size > 0 ? ASSUMED_COARSE
                                  : ASSUMED_MULTIPLIES] = true;
    }
    entry->assumed[ASSUMED_MULTIPLIES] |= column == LIST_MULTIPLIER && size > 0;
    is_read = is_read && (!divides || invert(&scale.number));
    *factor = scale.number;
    return is_read ? STATUS_OK
                   : FAIL(error, STATUS_INVALID,
                          "the scale \"%s\" is no exact number such as 0.1 or 1/10", cell);
}

/* A factor of 0 units is none yet. */
static Status adopt(ImportEntry *entry, Decimal factor, bool is_step, Error *error)
{
    if (entry->type == NUMBER_FLOAT && !is_step)
        return decimal_compare(factor, ONE) == 0
                   ? STATUS_OK
                   : FAIL(error, STATUS_INVALID,
                          "a float cannot be scaled; if %s is only its step, call that column "
                          "Resolution",
                          decimal_text(factor).text);
    if (entry->factor.units != 0 && decimal_compare(entry->factor, factor) != 0)
        return FAIL(error, STATUS_INVALID, "one cell gives the factor %s, and another %s",
                    decimal_text(entry->factor).text, decimal_text(factor).text);
    entry->factor = factor;
    return STATUS_OK;
}

/* It may carry the scale: "0.1 °C", "°C/10". */
static Status take_unit(const ScaleHabits *habits, ImportEntry *entry, Error *error)
{
    static const char *const degrees[][2] = {{"°C", "c degc degreec degreesc gradc celsius oc"},
                                             {"°F", "degf degreef degreesf gradf fahrenheit"}};
    const char *cell = list_cell(entry->row, LIST_UNIT);
    const char *slash = strrchr(cell, '/');
    Phrase unit = {""};
    Scale scale;
    Status status = STATUS_OK;
    if (cell[0] == '\0')
        return STATUS_OK;
    text_copy(unit.text, sizeof unit.text, cell);
    /* "10 ms" is clear, but "x10" may go either way. */
    if (read_scale(cell, habits->decimal_mark, &scale) && scale.rest[0] != '/' &&
        (decimal_compare(scale.number, ONE) <= 0 ||
         (strspn(cell, "123456789") > 0 && scale.rest[0] != '\0'))) {
        text_copy(unit.text, sizeof unit.text, scale.rest);
        /* A bare 1 is how some write "no unit". */
        if (strcmp(cell, "1") != 0)
            status = adopt(entry, scale.number, false, error);
    } else if (slash != NULL && read_scale(slash, habits->decimal_mark, &scale)) {
        text_format(unit.text, sizeof unit.text, "%.*s", (int)(slash - cell), cell);
        status = adopt(entry, scale.number, false, error);
    } else if (strchr(cell, '0') != NULL && entry->factor.units == 0) {
        return FAIL(error, STATUS_INVALID,
                    "\"%s\" seems to hold a scale; give that in a column Multiplier", cell);
    }
    const size_t length = strlen(unit.text);
    const bool is_bracketed = length > 1 && unit.text[0] == '[' && unit.text[length - 1] == ']';
    unit.text[length - is_bracketed] = '\0';
    entry->unit = phrase_for_table(unit.text + is_bracketed);
    const Phrase words = phrase_of(entry->unit.text);
    for (size_t i = 0; i < COUNT_OF(degrees); i++)
        if (strchr(unit.text, '/') == NULL &&
            text_has_word(degrees[i][1], phrase_joined(&words, "").text))
            text_copy(entry->unit.text, sizeof entry->unit.text, degrees[i][0]);
    return status;
}

/* As in "0-1000 = 0-100.0 %". A small number there is rather a code. */
static bool maps_numbers(const char *note)
{
    for (const char *sign = strchr(note, '='); sign != NULL; sign = strchr(sign + 1, '=')) {
        size_t end = (size_t)(sign - note);
        while (end != 0 && note[end - 1] == ' ')
            end--;
        if (strspn(note + end - LESSER(end, 3), DIGITS) == 3 &&
            strspn(sign + 1 + strspn(sign + 1, " -+"), DIGITS) > 0)
            return true;
    }
    return false;
}

/* "Offset 1" is rather a name, and "offset -50...50" a range. */
static bool adds_offset(const char *note)
{
    const char *at = prose_after(note, "offset of|offset by|offset von|offset");
    if (at == NULL)
        return false;
    at += strspn(at, " :=+-");
    const size_t length = strspn(at, DIGITS);
    return length > 1 && strpbrk(at + length, DIGITS) == NULL;
}

static Status check_note(const char *note, ImportEntry *entry, Error *error)
{
    static const char topics[] =
        "scale|scaling|skalier|factor|faktor|multipl|divide|divisor|geteilt|resolution|auflösung|"
        "offset|subtract|abziehen|decimal|dezimal|nachkomma|kommastelle|dp |raw|rohwert";
    const bool is_float = entry->type == NUMBER_FLOAT;
    const bool is_stated = !entry->assumed[ASSUMED_UNSCALED] && !entry->assumed[ASSUMED_CODE];
    const Decimal step = step_in(note);
    const bool has_step = step.units != 0;
    const bool is_used = has_step && !is_float && decimal_compare(step, entry->factor) == 0;
    const bool has_tenths =
        prose_after(note, "0.1|0,1|0.01|0,01") != NULL && decimal_compare(entry->factor, ONE) >= 0;
    if (!is_stated && (has_step || has_tenths || maps_numbers(note)))
        return FAIL(error, STATUS_INVALID,
                    "\"%s\" seems to hold a scale; give that in a column Multiplier",
                    phrase_for_table(note).text);
    /* Beside a factor of 10, "x10" may say just that. */
    if (has_step && !is_used &&
        (is_float ||
         decimal_compare(decimal_times(step, decimal_count_down(entry->factor, ONE)), ONE) != 0))
        return FAIL(error, STATUS_INVALID,
                    "\"%s\" contradicts the row's scale; correct that, or delete the note",
                    phrase_for_table(note).text);
    if (adds_offset(note))
        return FAIL(
            error, STATUS_INVALID,
            "\"%s\" seems to hold an offset, which a table cannot add; if it is none, reword it",
            phrase_for_table(note).text);
    /* "Sensor offset" and "Decimal point" are settings, and say nothing of their own number. */
    const bool has_topic = note != list_name(entry->row) && prose_after(note, topics) != NULL;
    entry->assumed[ASSUMED_IDLE_NOTE] |=
        (!is_used && (has_step || has_topic)) || has_tenths || maps_numbers(note) ||
        (is_used && prose_after(note, "offset|depend|abhängig|if |when |wenn ") != NULL);
    return STATUS_OK;
}

/* "Sensor type" and "Cycle count" are, but not "Output in manual mode". */
static bool is_code(const ImportEntry *entry)
{
    static const char nouns[] =
        "mode type select selection code command enable flags count counter number address "
        "baudrate parity password modus betriebsart typ auswahl befehl zaehler anzahl nummer "
        "adresse geraeteadresse paritaet passwort";
    const Phrase name = phrase_of(list_name(entry->row));
    const char *space = strchr(name.text, ' ');
    return entry->unit.text[0] == '\0' &&
           (text_has_word(nouns, space != NULL ? space + 1 : name.text) ||
            prose_after(import_type_cell(entry->row), "enum|bitf|bitm") != NULL);
}

/* No controller counts in tens of degrees, and a row without a unit may hold degrees too. */
static Status check_coarse(ImportEntry *entry, Error *error)
{
    const char *unit = entry->unit.text;
    const bool has_degrees =
        prose_after(unit, "°|º|deg|grad|kelvin|K/|C/|F/") != NULL || text_has_word("K F", unit);
    if (entry->assumed[ASSUMED_COARSE] && (has_degrees || unit[0] == '\0'))
        return FAIL(error, STATUS_INVALID,
                    "the scale %s may multiply or divide; write the step of one count, such as "
                    "0.1, in a column Multiplier",
                    list_cell(entry->row, LIST_SCALE));
    entry->assumed[ASSUMED_COARSE] |= has_degrees && decimal_compare(entry->factor, ONE) > 0;
    return STATUS_OK;
}

static void assume_factor(ImportEntry *entry)
{
    const uint8_t places = GREATER(places_of(entry->lower), places_of(entry->upper));
    entry->factor = (Decimal){1, places};
    if (entry->type == NUMBER_FLOAT) {
        entry->factor.places = GREATER(places, FLOAT_PLACES);
        entry->assumed[ASSUMED_FLOAT_STEP] = true;
    } else if (entry->is_bit) {
        entry->factor = ONE;
    } else {
        entry->assumed[places > 0       ? ASSUMED_DECIMALS_OF_LIMITS
                       : is_code(entry) ? ASSUMED_CODE
                                        : ASSUMED_UNSCALED] = true;
    }
}

Status import_scale(const ScaleHabits *habits, ImportEntry *entry, Error *error)
{
    const char *offset = list_cell(entry->row, LIST_OFFSET);
    Decimal number = ONE;
    if (offset[0] != '\0' && (!decimal_parse(offset, &number) || number.units != 0))
        return FAIL(error, STATUS_INVALID, "a table cannot add the offset %s to a value", offset);
    ListedLimits limits;
    Status status = import_limits(entry->row, habits->decimal_mark, &limits, error);
    for (ListColumn column = LIST_SCALE; status == STATUS_OK && column <= LIST_DECIMALS; column++) {
        if (list_cell(entry->row, column)[0] == '\0')
            continue;
        status = read_factor(habits, entry, column, &number, error);
        if (status == STATUS_OK)
            status =
                adopt(entry, number, column == LIST_DECIMALS || column == LIST_RESOLUTION, error);
    }
    if (status == STATUS_OK)
        status = take_unit(habits, entry, error);
    if (entry->unit.text[0] == '\0')
        entry->unit = phrase_for_table(limits.unit);
    /* Limits in another unit are none of this number's. */
    if (text_starts_with(entry->unit.text, limits.unit) ||
        text_starts_with(limits.unit, entry->unit.text)) {
        entry->lower = limits.lower;
        entry->upper = limits.upper;
    }
    if (status == STATUS_OK)
        status = check_coarse(entry, error);
    if (entry->factor.units == 0)
        assume_factor(entry);
    entry->assumed[ASSUMED_IDLE_NOTE] |=
        habits->noted_step.units != 0 && entry->unit.text[0] != '\0' &&
        entry->type != NUMBER_FLOAT && decimal_compare(habits->noted_step, entry->factor) != 0;
    for (size_t i = 0; i < entry->row->source.count && status == STATUS_OK && !entry->is_bit; i++)
        status = check_note(list_note(entry->row, i), entry, error);
    return status;
}
