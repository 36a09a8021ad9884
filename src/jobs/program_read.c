#include "jobs/program_read.h"

#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/text.h"
#include "jobs/cells.h"
#include "jobs/sheet.h"
#include "table/unit.h"

enum { SIZE_LIMIT = 1 << 20, STEP_LIMIT = 2000, TITLE_ROW_LIMIT = 20, NO_PLACE = CELL_LIMIT };

typedef struct {
    ProgramFile *file;
    Sheet sheet;
    char separator;
    const SheetRow *headings;
    size_t places[COMMON_COUNT];
    const char *units[COMMON_COUNT];
    Amount factors[COMMON_RAMP + 1]; /* into the units of a ProgramStep */
    size_t further_places[CELL_LIMIT];
} Reader;

/* "target [°C]" or "target (°C)". */
static FurtherColumn split_heading(Arena *arena, const char *cell)
{
    char *name = arena_text(arena, cell);
    const size_t length = strlen(name);
    const bool has_unit = length > 0 && (name[length - 1] == ']' || name[length - 1] == ')');
    char *opening = has_unit ? strrchr(name, name[length - 1] == ']' ? '[' : '(') : NULL;
    if (opening == NULL)
        return (FurtherColumn){.name = name, .unit = ""};
    *opening = name[length - 1] = '\0';
    return (FurtherColumn){.name = text_trim(name), .unit = text_trim(opening + 1)};
}

static bool is_heading_row(Arena *arena, const SheetRow *row)
{
    size_t known = 0;
    for (size_t i = 0; i < row->count; i++)
        known +=
            text_find(split_heading(arena, row->cells[i]).name, COMMON_NAMES, COMMON_RAMP + 1) >= 0;
    return known >= 2;
}

/* A title may stand above them. */
static bool find_headings(Reader *reader, const char *text)
{
    for (const char *separator = ",;\t|"; *separator != '\0'; separator++) {
        free(reader->sheet.rows);
        reader->separator = *separator;
        reader->sheet = sheet_split(&reader->file->arena, text, *separator);
        for (size_t i = 0; i < LESSER(reader->sheet.count, TITLE_ROW_LIMIT); i++) {
            reader->headings = &reader->sheet.rows[i];
            if (is_heading_row(&reader->file->arena, reader->headings))
                return true;
        }
    }
    return false;
}

/* -1 for a further column. */
static int common_column(const char *name)
{
    static const char *const notes[] = {"notes",    "remark",    "remarks",   "comment",
                                        "comments", "Bemerkung", "Kommentar", "Notiz"};
    return text_find(name, notes, COUNT_OF(notes)) >= 0
               ? COMMON_NOTE
               : text_find(name, COMMON_NAMES, COMMON_COUNT);
}

/* A column that got lost would turn ramps into steps, or drop the holds. */
static Status check_plain_columns(const Reader *reader, Error *error)
{
    for (CommonColumn column = COMMON_TARGET; column <= COMMON_HOLD; column++)
        if (reader->places[column] == NO_PLACE &&
            (column != COMMON_RATE || reader->places[COMMON_RAMP] == NO_PLACE))
            return FAIL(error, STATUS_INVALID, "the column %s is missing; it may be empty",
                        COMMON_NAMES[column]);
    return STATUS_OK;
}

static Status take_headings(Reader *reader, Error *error)
{
    ProgramFile *file = reader->file;
    const SheetRow *row = reader->headings;
    file->columns = arena_new(&file->arena, row->count, sizeof *file->columns);
    for (size_t i = 0; i < COMMON_COUNT; i++) {
        reader->places[i] = NO_PLACE;
        reader->units[i] = "";
    }
    for (size_t place = 0; place < row->count; place++) {
        const FurtherColumn heading = split_heading(&file->arena, row->cells[place]);
        const int common = common_column(heading.name);
        bool is_twice = common >= 0 && reader->places[common] != NO_PLACE;
        for (size_t i = 0; i < file->column_count; i++)
            is_twice = is_twice || text_equal(file->columns[i].name, heading.name);
        if (is_twice)
            return FAIL(error, STATUS_INVALID, "the column %s is there twice", heading.name);
        if (common >= 0) {
            reader->places[common] = place;
            reader->units[common] = heading.unit;
        } else if (row->cells[place][0] != '\0') {
            reader->further_places[file->column_count] = place;
            file->columns[file->column_count++] = heading;
        }
    }
    return STATUS_OK;
}

static const char *cell_of(const Reader *reader, const SheetRow *row, CommonColumn column)
{
    return sheet_cell(row, reader->places[column]);
}

#define FOR_EACH_STEP_ROW(row, reader)                                                             \
    for (const SheetRow *(row) = (reader)->headings + 1;                                           \
         (row) < (reader)->sheet.rows + (reader)->sheet.count; (row)++)

static Amount rate_factor(const Reader *reader)
{
    const char *target = reader->file->unit.text;
    char *quantity = arena_text(&reader->file->arena, reader->units[COMMON_RATE]);
    char *stroke = strrchr(quantity, '/');
    if (stroke == NULL)
        return (Amount){0};
    *stroke = '\0';
    quantity = text_trim(quantity);
    const Amount hourly = amount_over(amount_of(60, 1), minutes_in_unit(text_trim(stroke + 1)));
    if (scale_of(quantity) != SCALE_OTHER && scale_of(target) != SCALE_OTHER)
        return scale_difference(hourly, scale_of(quantity), scale_of(target));
    return text_equal(quantity, target) || strcmp(quantity, "1") == 0 ? hourly : (Amount){0};
}

static Status take_units(Reader *reader, Error *error)
{
    UnitText *unit = &reader->file->unit;
    const char *target = reader->units[COMMON_TARGET];
    const TemperatureScale scale = scale_of(target);
    if (strlen(target) >= sizeof unit->text)
        return FAIL(error, STATUS_INVALID, "targets cannot be in %s; give them in °C or °F",
                    target);
    text_copy(unit->text, sizeof unit->text,
              scale == SCALE_CELSIUS      ? "°C"
              : scale == SCALE_FAHRENHEIT ? "°F"
              : scale == SCALE_KELVIN     ? "K"
                                          : target);
    reader->factors[COMMON_TARGET] = amount_of(1, 1);
    reader->factors[COMMON_RATE] = rate_factor(reader);
    reader->factors[COMMON_HOLD] = minutes_in_unit(reader->units[COMMON_HOLD]);
    reader->factors[COMMON_RAMP] = minutes_in_unit(reader->units[COMMON_RAMP]);
    if (scale == SCALE_OTHER && strchr(reader->units[COMMON_RATE], '/') != NULL &&
        !amount_is_given(reader->factors[COMMON_RATE]))
        return FAIL(error, STATUS_INVALID,
                    "the unit of \"%s\" is no temperature, and not that of \"%s\"; write °C, °F or "
                    "K, and save the file as UTF-8",
                    cell_of(reader, reader->headings, COMMON_TARGET),
                    cell_of(reader, reader->headings, COMMON_RATE));
    for (CommonColumn column = COMMON_RATE; column <= COMMON_RAMP; column++)
        if (reader->places[column] != NO_PLACE && !amount_is_given(reader->factors[column]))
            return FAIL(error, STATUS_INVALID,
                        "the unit of \"%s\" is missing or does not fit; the headings are like "
                        "target [°C],rate [K/h],hold [min]",
                        cell_of(reader, reader->headings, column));
    return STATUS_OK;
}

/* 1.200 and 1,200 may be more than a thousand. Gives the mark of such a number, or else 0. */
static char doubtful_mark(const char *cell)
{
    const char *digits = cell + strspn(cell, "+-");
    const size_t whole = strspn(digits, "0123456789");
    const bool has_mark = digits[whole] == '.' || digits[whole] == ',';
    if (has_mark && whole >= 1 && whole <= 3 && digits[0] != '0' &&
        strspn(digits + whole + 1, "0123456789") == 3)
        return digits[whole];
    return '\0';
}

static bool is_decimal_mark(const Reader *reader, char mark)
{
    FOR_EACH_STEP_ROW(row, reader)
    for (CommonColumn column = COMMON_TARGET; column <= COMMON_RAMP; column++) {
        const char *cell = cell_of(reader, row, column);
        if (strchr(cell, mark) != NULL && doubtful_mark(cell) == '\0')
            return true;
    }
    return false;
}

static Status take_amount(const Reader *reader, const SheetRow *row, CommonColumn column,
                          Amount *amount, Error *error)
{
    const char *name = COMMON_NAMES[column];
    const char *cell = cell_of(reader, row, column);
    char *number = arena_text(&reader->file->arena, cell);
    char *unit = number + unit_start(number);
    if (cell[0] == '\0')
        return STATUS_OK;
    if (strcmp(unit + strspn(unit, " "), reader->units[column]) == 0)
        *unit = '\0';
    *amount = amount_times(amount_parse(number), reader->factors[column]);
    if (!amount_is_given(*amount))
        return FAIL(error, STATUS_INVALID, "%s: \"%s\" is not a number with at most six decimals",
                    name, cell);
    const char mark = doubtful_mark(number);
    /* A point between commas, and no 0 at the end, is as thermcon writes thousandths. */
    const bool is_ours =
        mark == '.' && reader->separator == ',' && number[strlen(number) - 1] != '0';
    if (mark != '\0' && !is_ours && !is_decimal_mark(reader, mark))
        return FAIL(error, STATUS_INVALID,
                    "%s: %s may have decimals or thousands; write it without a thousands "
                    "separator, or with another number of decimals",
                    name, cell);
    if (column != COMMON_TARGET && amount->top < 0)
        return FAIL(error, STATUS_INVALID, "%s: %s is below 0; a ramp down has no sign either",
                    name, cell);
    if (column == COMMON_RATE && amount->top == 0)
        return FAIL(error, STATUS_INVALID, "a rate of 0 never arrives; for a step, leave it empty");
    return STATUS_OK;
}

static Status take_number(const Reader *reader, const SheetRow *row, CommonColumn column,
                          int64_t *number, Error *error)
{
    const char *cell = cell_of(reader, row, column);
    const Amount amount = amount_parse(cell);
    if (column == COMMON_NEXT && text_equal(cell, "end"))
        *number = NEXT_END;
    else if (amount.bottom == 1 && amount.top >= 0 && amount.top <= INT32_MAX)
        *number = amount.top;
    else if (cell[0] != '\0')
        return FAIL(error, STATUS_INVALID, "%s: \"%s\" is not a whole number", COMMON_NAMES[column],
                    cell);
    return STATUS_OK;
}

/* A remark, or a row that has nothing else. */
static bool is_remark(const Reader *reader, const SheetRow *row)
{
    const char *first = row->cells[0];
    /* The fence around a table that was copied from a chat or a wiki. */
    if (row->count == 1 && strcmp(first, "```") == 0)
        return true;
    if (first[0] == '#' && (first[1] == ' ' || row->count == 1) && reader->places[COMMON_NOTE] != 0)
        return true;
    for (size_t place = 0; place < row->count; place++)
        if (row->cells[place][0] != '\0' && place != reader->places[COMMON_NOTE] &&
            place != reader->places[COMMON_FORMAT])
            return false;
    return true;
}

static Status take_step(const Reader *reader, const SheetRow *row, Error *error)
{
    ProgramFile *file = reader->file;
    if (file->count == STEP_LIMIT)
        return FAIL(error, STATUS_INVALID, "a program has at most %d rows", STEP_LIMIT);
    for (size_t place = 0; place < row->count; place++)
        if (row->cells[place][0] != '\0' && sheet_cell(reader->headings, place)[0] == '\0')
            return FAIL(
                error, STATUS_INVALID,
                "\"%s\" stands under no heading; between commas, a decimal comma needs quotes",
                row->cells[place]);
    /* 120,30 may lack its rate as well as its hold. */
    for (size_t place = row->width; place < reader->headings->count; place++)
        if (place != reader->places[COMMON_NOTE] && place != reader->places[COMMON_FORMAT] &&
            sheet_cell(reader->headings, place)[0] != '\0')
            return FAIL(error, STATUS_INVALID,
                        "it ends before the column \"%s\"; an empty cell needs its separator too",
                        sheet_cell(reader->headings, place));
    ProgramStep *step = program_file_add(file, row->line);
    Amount *const amounts[] = {&step->target, &step->rate, &step->hold, &step->ramp};
    int64_t *const numbers[] = {&step->segment, &step->next, &step->program};
    Status status = STATUS_OK;
    for (CommonColumn column = COMMON_TARGET; status == STATUS_OK && column <= COMMON_PROGRAM;
         column++)
        status = column <= COMMON_RAMP
                     ? take_amount(reader, row, column, amounts[column], error)
                     : take_number(reader, row, column, numbers[column - COMMON_SEGMENT], error);
    for (size_t i = 0; i < file->column_count; i++)
        step->further[i] = sheet_cell(row, reader->further_places[i]);
    if (status == STATUS_OK && amount_is_given(step->rate) && amount_is_given(step->ramp))
        return FAIL(error, STATUS_INVALID, "it has both a rate and a ramp time; give one");
    if (status == STATUS_OK && step->segment != NO_NUMBER &&
        program_file_find(file, step->segment) != step)
        return FAIL(error, STATUS_INVALID, "segment %d is there twice", (int)step->segment);
    return status;
}

/* Before all else, for a newer format may have what this release would call a mistake. */
static Status check_format(const Reader *reader, Error *error)
{
    FOR_EACH_STEP_ROW(row, reader)
    {
        const char *format = cell_of(reader, row, COMMON_FORMAT);
        if (format[0] != '\0' && !amount_is_given(amount_parse(format)))
            return REFUSE_LINE(reader->file, row->line, error, "%s: \"%s\" is not a whole number",
                               COMMON_NAMES[COMMON_FORMAT], format);
        if (format[0] != '\0' && !amount_equal(amount_parse(format), amount_of(PROGRAM_FORMAT, 1)))
            return REFUSE_LINE(
                reader->file, row->line, error,
                "it has format %s, and this release knows only %d; use a newer thermcon", format,
                PROGRAM_FORMAT);
    }
    return STATUS_OK;
}

static Status take_rows(Reader *reader, Error *error)
{
    ProgramFile *file = reader->file;
    file->heading_line = reader->headings->line;
    if (take_headings(reader, error) != STATUS_OK)
        return program_file_refuse(file, file->heading_line, error);
    if (check_format(reader, error) != STATUS_OK)
        return STATUS_INVALID;
    if (check_plain_columns(reader, error) != STATUS_OK || take_units(reader, error) != STATUS_OK)
        return program_file_refuse(file, file->heading_line, error);
    FOR_EACH_STEP_ROW(row, reader)
    if (!is_remark(reader, row) && take_step(reader, row, error) != STATUS_OK)
        return program_file_refuse(file, row->line, error);
    if (file->count == 0)
        return REFUSE_LINE(file, file->heading_line, error, "no row follows the headings");
    for (const ProgramStep *step = file->steps; step < file->steps + file->count; step++)
        if (step->next >= 0 && program_file_find(file, step->next) == NULL)
            return REFUSE_LINE(file, step->line, error, "no row has %d in the column segment",
                               (int)step->next);
    return STATUS_OK;
}

static Status open_reader(const char *path, Reader *reader, Error *error)
{
    char *text = NULL;
    *reader->file = (ProgramFile){.path = NULL};
    reader->file->path = arena_text(&reader->file->arena, path);
    Status status = file_read_text(path, SIZE_LIMIT, &text, error);
    if (status == STATUS_OK && !find_headings(reader, text))
        status = REFUSE_LINE(
            reader->file, 1, error,
            "this is no program; its first line would be target [°C],rate [K/h],hold [min]");
    free(text);
    return status;
}

Status program_file_read(const char *path, ProgramFile *file, Error *error)
{
    Reader reader = {.file = file};
    Status status = open_reader(path, &reader, error);
    if (status == STATUS_OK)
        status = take_rows(&reader, error);
    free(reader.sheet.rows);
    return status;
}

bool program_file_is_in(const char *path)
{
    ProgramFile file;
    Reader reader = {.file = &file};
    Error error;
    const bool has_headings = open_reader(path, &reader, &error) == STATUS_OK;
    free(reader.sheet.rows);
    program_file_free(&file);
    return has_headings;
}
