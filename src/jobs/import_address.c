#include "jobs/import_address.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "jobs/import_access.h"

/* Numbering starts near 30001 or 40001. Far above that, 32768 is as likely an address. */
enum { AREA_NUMBERS = 10000, FIRST_NUMBERS = 2000, ADDRESS_NUMBERS = 65536, PADDED_WIDTH = 4 };
static const char DIGITS[] = "0123456789";
static const char HEX_DIGITS[] = "0123456789abcdefABCDEF";
static const char HEX_WORDS[] = "hex hexadecimal hexadezimal hexadresse h";
static const char DECIMAL_WORDS[] = "dec dez decimal dezimal";

typedef enum { FORM_NONE, FORM_DIGITS, FORM_LETTERS, FORM_HEX, FORM_PREFIXED } Form;

typedef struct {
    Form form;
    char digits[12];
    char prefix; /* of 4x0001 */
} Notation;

static Notation notation_of(const char *cell)
{
    static const char *const hex_marks[] = {"0x", "$", "16#", "&H", "#", "H"};
    Notation out = {FORM_DIGITS, "", '\0'};
    cell += cell[0] == '\'';
    for (size_t i = 0; i < COUNT_OF(hex_marks) && out.form != FORM_HEX; i++) {
        if (text_starts_with(cell, hex_marks[i])) {
            cell += strlen(hex_marks[i]);
            out.form = FORM_HEX;
        }
    }
    if (out.form != FORM_HEX && strspn(cell, "134") == 1 && strspn(cell + 1, "xX:") == 1) {
        out = (Notation){FORM_PREFIXED, "", cell[0]};
        cell += 2;
    }
    const size_t length = strspn(cell, HEX_DIGITS);
    const char *rest = cell + length + strspn(cell + length, " ");
    const bool is_decimal = strspn(cell, DIGITS) == length;
    text_format(out.digits, sizeof out.digits, "%.*s", (int)length, cell);
    /* A spreadsheet's 40,001. */
    if (out.form == FORM_DIGITS && is_decimal && length == 2 && strlen(cell) == 6 &&
        strspn(cell + 2, ".,' ") == 1 && strspn(cell + 3, DIGITS) == 3) {
        text_append(out.digits, sizeof out.digits, "%s", cell + 3);
        return out;
    }
    if (out.form == FORM_DIGITS && (text_equal(rest, "h") || text_equal(rest, "hex")))
        out.form = FORM_HEX;
    else if (rest[0] != '\0' || (out.form == FORM_PREFIXED && !is_decimal))
        out.form = FORM_NONE;
    else if (out.form == FORM_DIGITS && !is_decimal)
        out.form = length <= PADDED_WIDTH ? FORM_LETTERS : FORM_NONE;
    if (length == 0 || length > 8)
        out.form = FORM_NONE;
    return out;
}

static int64_t number_of(const Notation *notation, int base)
{
    return strtoll(notation->digits, NULL, base);
}

/* Of two registers, a list may give both: 40001-40002. */
static Notation first_of(const char *cell, const ImportEntry *entry)
{
    Phrase pair;
    text_copy(pair.text, sizeof pair.text, cell);
    char *gap = pair.text + strcspn(pair.text, "-/,.+");
    const char *second = gap + strspn(gap, "-/,.+ ");
    /* A number that was saved with decimals, where it cannot be a register's bit 0. */
    const bool has_zeros = entry->has_type && !entry->is_bit && strspn(gap, ".,") == 1 &&
                           (strcmp(gap + 1, "0") == 0 || strcmp(gap + 1, "00") == 0);
    *gap = '\0';
    const Notation first = notation_of(text_trim(pair.text));
    const Notation next = notation_of(second);
    const bool is_pair = entry->words == 2 && next.form != FORM_NONE &&
                         (number_of(&next, 10) == number_of(&first, 10) + 1 ||
                          number_of(&next, 16) == number_of(&first, 16) + 1);
    return is_pair || has_zeros ? first : notation_of(cell);
}

static RegisterArea area_of_digit(char digit)
{
    return digit == '4'   ? AREA_HOLDING
           : digit == '3' ? AREA_INPUT
           : digit == '1' ? AREA_DISCRETE
           : digit == '0' ? AREA_COIL
                          : AREA_COUNT;
}

/* Of 40001 or 400001. AREA_COUNT for a number of another shape. */
static RegisterArea numbered_area(const Notation *notation)
{
    const size_t width = strlen(notation->digits);
    return (width == 5 || width == 6) && strtol(notation->digits + 1, NULL, 10) > 0
               ? area_of_digit(notation->digits[0])
               : AREA_COUNT;
}

static AddressHabit habit_of(const ImportEntry *entries, size_t count, ListColumn column)
{
    AddressHabit habit = {0};
    size_t lettered = 0;
    size_t plain = 0;
    size_t numbered = 0;
    bool has_holding = false;
    bool writes_input = false;
    bool is_even = true;
    bool skips_letters = false;
    int64_t before = 0;
    int64_t lowest_number = INT64_MAX;
    for (const ImportEntry *entry = entries; entry < entries + count; entry++) {
        const Notation cell = first_of(list_cell(entry->row, column), entry);
        habit.has_marked_hex |= cell.form == FORM_HEX;
        if ((cell.form != FORM_DIGITS && cell.form != FORM_LETTERS) ||
            list_name(entry->row)[0] == '\0')
            continue;
        const size_t width = strlen(cell.digits);
        const int64_t number = number_of(&cell, 10);
        const RegisterArea area = numbered_area(&cell);
        is_even = is_even && width == PADDED_WIDTH;
        habit.may_be_hex = habit.may_be_hex || (width == PADDED_WIDTH && cell.digits[0] == '0');
        /* "bad" is rather a word. */
        lettered +=
            cell.form == FORM_LETTERS && (width <= 2 || strpbrk(cell.digits, DIGITS) != NULL);
        if (cell.form == FORM_LETTERS)
            continue;
        skips_letters = skips_letters || (before % 10 == 9 && number == before + 1);
        before = number;
        if (area == AREA_HOLDING || area == AREA_INPUT) {
            lowest_number = LESSER(lowest_number, strtol(cell.digits + 1, NULL, 10));
            numbered++;
        }
        plain += width <= PADDED_WIDTH && !entry->is_bit;
        has_holding |= area == AREA_HOLDING;
        writes_input |= area == AREA_INPUT && import_says_writable(entry->row);
        if (area == AREA_COUNT && number >= AREA_NUMBERS && number <= UINT16_MAX)
            habit.has_odd_number = true;
    }
    habit.has_plain = plain > 0;
    habit.is_mostly_plain = plain > numbered;
    habit.is_numbered = !habit.is_mostly_plain &&
                        lowest_number <= (habit.has_plain ? FIRST_NUMBERS : ADDRESS_NUMBERS);
    habit.has_odd_number |=
        numbered > 0 && !has_holding && (writes_input || lowest_number > FIRST_NUMBERS);
    /* One letter may be a slip of the pen. */
    habit.is_hex =
        !habit.is_numbered && (lettered > 1 || (lettered == 1 && (is_even || habit.may_be_hex)));
    habit.may_be_hex = (habit.may_be_hex || lettered > 0) && !skips_letters && !habit.is_numbered;
    return habit;
}

typedef struct {
    int64_t address;
    RegisterArea area; /* AREA_COUNT: it does not tell */
    bool is_from_one;
    Assumption assumed; /* of its notation; ASSUMPTION_COUNT: nothing */
} Address;

/* Whether the heading says (0-based) or (1-based), as the words have it. */
static bool says_base(const ListRow *row, ListColumn column, const char *words)
{
    return list_heading_has(row, column, words) &&
           list_heading_has(row, column, "based base basiert ab from");
}

static bool says_as_sent(const ListRow *row, ListColumn column)
{
    return says_base(row, column, "0 zero") || list_heading_has(row, column, "pdu wire");
}

static Status read_digits(const AddressHabit *habit, const ImportEntry *entry, ListColumn column,
                          const Notation *cell, Address *out, Error *error)
{
    const ListRow *row = entry->row;
    const RegisterArea area = numbered_area(cell);
    const bool is_bit = entry->is_bit || (entry->place.has_area && place_is_bit(entry->place.area));
    const bool is_short = strlen(cell->digits) <= PADDED_WIDTH;
    const bool says_decimal = list_heading_has(row, column, DECIMAL_WORDS);
    const bool says_numbered = list_heading_has(row, column, "modicon plc 4x 4xxxx 4xxxxx");
    const bool is_stated_word = !is_bit && (entry->has_type || entry->place.has_area);
    out->address = number_of(cell, 10);
    const bool may_be_hex =
        habit->may_be_hex || (habit->has_marked_hex && is_short && !habit->is_numbered);
    if (may_be_hex && !says_decimal && out->address > 9)
        return FAIL(error, STATUS_DOUBTFUL,
                    "the address %s may be decimal or hexadecimal; add (dec) or (hex) to its "
                    "heading",
                    cell->digits);
    if (says_as_sent(row, column) && !says_numbered)
        return STATUS_OK;
    if (is_short && habit->is_numbered && is_bit && !habit->has_plain) {
        *out = (Address){out->address, AREA_COIL, true, ASSUMED_COIL_NUMBER};
        return STATUS_OK;
    }
    if (is_short && habit->is_numbered)
        return FAIL(error, STATUS_DOUBTFUL,
                    "among numbers such as 40001, %s may lack a digit or be a coil; write it with "
                    "five digits, or as 0x%04X if it is sent as it stands",
                    cell->digits, (unsigned)out->address);
    if (area == AREA_COUNT || (place_is_bit(area) && is_stated_word && !habit->is_numbered)) {
        out->assumed = says_decimal ? ASSUMPTION_COUNT : ASSUMED_DECIMAL;
        if (habit->is_numbered && !is_short && out->address <= UINT16_MAX)
            return FAIL(error, STATUS_DOUBTFUL,
                        "%s does not fit among numbers that start at 30001 or 40001; if all are "
                        "sent as they stand, add (0-based) to their heading",
                        cell->digits);
        return STATUS_OK;
    }
    const int64_t number = strtol(cell->digits + 1, NULL, 10);
    const bool is_among_plain =
        habit->has_plain &&
        (habit->is_mostly_plain || number > FIRST_NUMBERS || (place_is_bit(area) && !is_bit));
    if (!says_numbered && out->address <= UINT16_MAX && (habit->has_odd_number || is_among_plain))
        return FAIL(error, STATUS_DOUBTFUL,
                    "%s may be sent as it stands, like others in its column, or as %u; add "
                    "(0-based) or (Modicon) to the heading",
                    cell->digits, (unsigned)(number - 1));
    if (!says_numbered && !place_is_writable(area) && import_says_writable(row))
        return FAIL(error, STATUS_DOUBTFUL,
                    "%s is an input's number, but the row is writable; correct one of them, or add "
                    "(0-based) to the heading",
                    cell->digits);
    *out = (Address){number, area, true, ASSUMED_NUMBERED};
    return STATUS_OK;
}

/* STATUS_DOUBTFUL where it can be read in two ways. */
static Status read_address(const AddressHabit *habit, const ImportEntry *entry, ListColumn column,
                           Address *out, Error *error)
{
    const ListRow *row = entry->row;
    const Notation cell = first_of(list_cell(row, column), entry);
    const bool says_hex = list_heading_has(row, column, HEX_WORDS);
    const bool says_decimal = list_heading_has(row, column, DECIMAL_WORDS);
    const bool is_hex = says_hex != says_decimal ? says_hex : habit->is_hex;
    Status status = STATUS_OK;
    *out = (Address){number_of(&cell, 16), AREA_COUNT,
                     habit->is_from_one || says_base(row, column, "1 one"), ASSUMPTION_COUNT};
    if (cell.form == FORM_NONE || (cell.form == FORM_LETTERS && !is_hex))
        return FAIL(error, STATUS_INVALID, "\"%s\" is no address such as 40001, 0x1000 or 16",
                    list_cell(row, column));
    if (cell.form == FORM_PREFIXED)
        *out = (Address){number_of(&cell, 10), area_of_digit(cell.prefix), true, ASSUMED_NUMBERED};
    else if (cell.form != FORM_HEX && !is_hex)
        status = read_digits(habit, entry, column, &cell, out, error);
    else if (cell.form != FORM_HEX && !says_hex)
        out->assumed = ASSUMED_HEX;
    out->address -= out->is_from_one;
    if (status == STATUS_OK && (out->address < 0 || out->address + entry->words > UINT16_MAX + 1))
        return FAIL(error, STATUS_INVALID, "the address %s lies outside the 65536 that Modbus has",
                    list_cell(row, column));
    return status;
}

/* As a register's number is above its address. */
static bool is_one_above(const AddressHabits *habits, const ImportEntry *entries, size_t count,
                         ListColumn upper, ListColumn lower)
{
    size_t pairs = 0;
    for (const ImportEntry *entry = entries; entry < entries + count; entry++) {
        Address high;
        Address low;
        Error ignored;
        if (read_address(&habits->columns[upper], entry, upper, &high, &ignored) != STATUS_OK ||
            read_address(&habits->columns[lower], entry, lower, &low, &ignored) != STATUS_OK)
            continue;
        if (high.is_from_one || low.is_from_one || high.address != low.address + 1 ||
            list_heading_has(entry->row, upper, HEX_WORDS))
            return false;
        pairs++;
    }
    return pairs > 1;
}

AddressHabits import_address_habits(const ImportEntry *entries, size_t count)
{
    AddressHabits habits;
    for (ListColumn column = LIST_ADDRESS; column <= LIST_THIRD_ADDRESS; column++)
        habits.columns[column] = habit_of(entries, count, column);
    if (is_one_above(&habits, entries, count, LIST_ADDRESS, LIST_SECOND_ADDRESS))
        habits.columns[LIST_ADDRESS].is_from_one = true;
    else if (is_one_above(&habits, entries, count, LIST_SECOND_ADDRESS, LIST_ADDRESS))
        habits.columns[LIST_SECOND_ADDRESS].is_from_one = true;
    return habits;
}

static Status adopt(const Address *address, ImportEntry *entry, Error *error)
{
    Place *place = &entry->place;
    if (address->area != AREA_COUNT && place->has_area && place->area != address->area)
        return FAIL(error, STATUS_INVALID, "one cell says area=%s, and another area=%s",
                    AREA_NAMES[address->area], AREA_NAMES[place->area]);
    if (address->area != AREA_COUNT)
        *place = (Place){.area = address->area, .has_area = true};
    place->address = (uint16_t)address->address;
    if (address->assumed != ASSUMPTION_COUNT)
        entry->assumed[address->assumed] = true;
    return STATUS_OK;
}

Status import_address(const AddressHabits *habits, ImportEntry *entry, Error *error)
{
    const ListRow *row = entry->row;
    const char *taken = NULL;
    bool knows_base = false;
    if (list_cell(row, LIST_BIT)[0] != '\0')
        return FAIL(error, STATUS_INVALID,
                    "it is a part of a register; name it with bits= in that register's row");
    error_format(error, "it has no address");
    for (ListColumn column = LIST_ADDRESS; column <= LIST_THIRD_ADDRESS; column++) {
        Address address;
        if (list_cell(row, column)[0] == '\0')
            continue;
        Status status = read_address(&habits->columns[column], entry, column, &address, error);
        /* Another column may say it clearly. */
        if (status == STATUS_DOUBTFUL && list_has(row, LIST_SECOND_ADDRESS) &&
            numbered_area((Notation[]){first_of(list_cell(row, column), entry)}) == AREA_COUNT)
            continue;
        if (status == STATUS_OK && taken != NULL && address.address != entry->place.address)
            return FAIL(error, STATUS_INVALID,
                        "the addresses %s and %s disagree, for they are 0x%04X and 0x%04X on the "
                        "wire",
                        taken, list_cell(row, column), entry->place.address,
                        (unsigned)address.address);
        if (status != STATUS_OK || adopt(&address, entry, error) != STATUS_OK)
            return STATUS_INVALID;
        entry->assumed[ASSUMED_FROM_ONE] |= habits->columns[column].is_from_one;
        entry->assumed[ASSUMED_DECIMAL] &= taken == NULL;
        knows_base = knows_base || address.is_from_one || says_as_sent(row, column);
        taken = list_cell(row, column);
    }
    if (taken != NULL && !knows_base && row->has_base_note)
        return FAIL(error, STATUS_INVALID,
                    "by a title or note, the addresses may count from 1; add (1-based) or "
                    "(0-based) to their heading");
    entry->assumed[ASSUMED_FROM_ZERO] = !knows_base;
    return taken != NULL ? STATUS_OK : STATUS_INVALID;
}
