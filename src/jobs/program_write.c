#include "jobs/program_write.h"

#include <string.h>

#include "base/file.h"
#include "base/text.h"

static Amount amount_in(const ProgramStep *step, CommonColumn column)
{
    const Amount amounts[] = {step->target, step->rate, step->hold, step->ramp};
    return amounts[column];
}

static bool has_digits(Amount amount)
{
    return !amount_is_given(amount) || amount_text(amount).text[0] != '\0';
}

/* 10 s are no decimal number of minutes. */
static const char *time_unit(const ProgramFile *file, CommonColumn column)
{
    for (size_t i = 0; i < file->count; i++)
        if (!has_digits(amount_in(&file->steps[i], column)))
            return "s";
    return "min";
}

static const char *heading_of(Arena *arena, const char *name, const char *unit)
{
    return unit[0] != '\0' ? arena_format(arena, "%s [%s]", name, unit) : name;
}

static const char *common_unit(ProgramFile *file, CommonColumn column)
{
    const char *unit = file->unit.text;
    if (column == COMMON_RATE)
        return arena_format(&file->arena, "%s/h",
                            scale_of(unit) == SCALE_CELSIUS ? "K"
                            : unit[0] != '\0'               ? unit
                                                            : "1");
    return column == COMMON_TARGET ? unit : column <= COMMON_RAMP ? time_unit(file, column) : "";
}

static const char *common_cell(Arena *arena, const ProgramStep *step, CommonColumn column,
                               const char *unit)
{
    if (column <= COMMON_RAMP) {
        const Amount amount = amount_in(step, column);
        return arena_text(
            arena,
            amount_text(column >= COMMON_HOLD ? amount_over(amount, minutes_in_unit(unit)) : amount)
                .text);
    }
    const int64_t number = column == COMMON_SEGMENT ? step->segment
                           : column == COMMON_NEXT  ? step->next
                                                    : step->program;
    return number >= 0 ? arena_format(arena, "%d", (int)number) : number == NEXT_END ? "end" : "";
}

/* The cells lie column by column meanwhile. */
static size_t list_columns(ProgramFile *file, const char **cells)
{
    const size_t height = file->count + 1;
    size_t width = 0;
    for (size_t column = 0; column < COMMON_FORMAT + file->column_count; column++) {
        const bool is_common = column < COMMON_FORMAT;
        const FurtherColumn heading =
            is_common
                ? (FurtherColumn){COMMON_NAMES[column], common_unit(file, (CommonColumn)column)}
                : file->columns[column - COMMON_FORMAT];
        const char **own = cells + width * height;
        bool is_kept = column <= COMMON_HOLD;
        own[0] = heading_of(&file->arena, heading.name, heading.unit);
        for (size_t i = 0; i < file->count; i++) {
            own[i + 1] = is_common ? common_cell(&file->arena, &file->steps[i],
                                                 (CommonColumn)column, heading.unit)
                                   : file->steps[i].further[column - COMMON_FORMAT];
            is_kept = is_kept || own[i + 1][0] != '\0';
        }
        width += is_kept;
    }
    return width;
}

ProgramCells program_cells(ProgramFile *file)
{
    const size_t height = file->count + 1;
    const size_t room = height * (COMMON_FORMAT + file->column_count);
    const char **columns = arena_new(&file->arena, room, sizeof *columns);
    const ProgramCells table = {.cells = arena_new(&file->arena, room, sizeof *columns),
                                .width = list_columns(file, columns),
                                .height = height};
    for (size_t i = 0; i < table.width * height; i++)
        table.cells[i] = columns[i % table.width * height + i / table.width];
    return table;
}

const char *program_lines(ProgramFile *file)
{
    const ProgramCells table = program_cells(file);
    const size_t count = table.width * table.height;
    size_t *widest = arena_new(&file->arena, table.width, sizeof *widest);
    size_t size = 1;
    for (size_t i = 0; i < count; i++)
        widest[i % table.width] = GREATER(widest[i % table.width], text_characters(table.cells[i]));
    for (size_t i = 0; i < count; i++)
        size += widest[i % table.width] + strlen(table.cells[i]) + 2;
    char *text = arena_new(&file->arena, size, 1);
    char *out = text;
    for (size_t i = 0; i < count; i++) {
        const size_t column = i % table.width;
        const size_t blanks =
            widest[column] - text_characters(table.cells[i]) + (column > 0 ? 2 : 0);
        if (column == 0 && i > 0)
            *out++ = '\n';
        out = stpcpy((char *)memset(out, ' ', blanks) + blanks, table.cells[i]);
        while (column + 1 == table.width && out > text && out[-1] == ' ')
            *--out = '\0';
    }
    return text;
}

static void turn_to_celsius(ProgramFile *file)
{
    const TemperatureScale from = scale_of(file->unit.text);
    for (int pass = 0; from != SCALE_OTHER && pass < 2; pass++) {
        for (ProgramStep *step = file->steps; step < file->steps + file->count; step++) {
            const Amount target = scale_temperature(step->target, from, SCALE_CELSIUS);
            const Amount rate = scale_difference(step->rate, from, SCALE_CELSIUS);
            if (!has_digits(target) || !has_digits(rate) || target.is_off_step || rate.is_off_step)
                return;
            if (pass == 1) {
                step->target = target;
                step->rate = rate;
                file->unit = (UnitText){"°C"};
            }
        }
    }
}

static void write_cell(FILE *out, const char *cell)
{
    const bool is_quoted = strpbrk(cell, ",;\"\r\n") != NULL;
    fputs(is_quoted ? "\"" : "", out);
    for (; *cell != '\0'; cell++) {
        fputs(*cell == '"' ? "\"" : "", out);
        fputc(*cell, out);
    }
    fputs(is_quoted ? "\"" : "", out);
}

Status program_file_save(const char *path, ProgramFile *file, Error *error)
{
    Draft draft;
    turn_to_celsius(file);
    const ProgramCells table = program_cells(file);
    const Status status = draft_open(&draft, path, error);
    if (status != STATUS_OK)
        return status;
    for (size_t row = 0; row < table.height; row++) {
        for (size_t column = 0; column < table.width; column++) {
            fputs(column > 0 ? "," : "", draft.stream);
            write_cell(draft.stream, table.cells[row * table.width + column]);
        }
        /* The three plain columns are the first format, and need not say so. */
        if (table.width > COMMON_HOLD + 1 && row == 0)
            fprintf(draft.stream, ",%s", COMMON_NAMES[COMMON_FORMAT]);
        else if (table.width > COMMON_HOLD + 1)
            fprintf(draft.stream, ",%d", PROGRAM_FORMAT);
        fputc('\n', draft.stream);
    }
    return draft_commit(&draft, error);
}
