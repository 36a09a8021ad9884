#include "jobs/program_wishes.h"

#include <string.h>

#include "base/text.h"
#include "table/scaled.h"
#include "table/unit.h"
#include "write/goal.h"

bool wishes_have(const Wishes *wishes, size_t param)
{
    return goal_pending(&wishes->changes, param) != NULL;
}

Status wish_text(Wishes *wishes, size_t param, const char *text, Error *error)
{
    const Values *wanted = &wishes->wanted;
    const Param *own = &wanted->model->params[param];
    Arena *arena = &wishes->file->arena;
    Reading reading;
    if (wishes_have(wishes, param))
        return REFUSE_WISH(wishes, error, "%s is given twice; empty one of the cells", own->label);
    if (value_parse(wanted, param, text, &reading, error) != STATUS_OK)
        return REFUSE_WISH(wishes, error, "%s: %s", own->label, error->text);
    values_assume(wanted, param, &reading);
    changes_add(
        &wishes->changes,
        (Change){.key = own->key,
                 .text = arena_text(arena, value_spell_exactly(wanted, param, &reading).text),
                 .agreed_unit = arena_text(arena, value_unit(wanted, param).text),
                 .origin = arena_format(arena, "%s:%u", wishes->file->path, wishes->line),
                 .is_incidental = true,
                 .param = param});
    return STATUS_OK;
}

Status wish_reading(Wishes *wishes, size_t param, Reading reading, Error *error)
{
    return wish_text(wishes, param, value_spell_exactly(&wishes->wanted, param, &reading).text,
                     error);
}

Status wish_count(Wishes *wishes, size_t param, int64_t count, Error *error)
{
    return wish_reading(wishes, param,
                        (Reading){.state = READING_OK,
                                  .count = count,
                                  .step = value_field(&wishes->wanted, param).step},
                        error);
}

Status wish_amount(Wishes *wishes, size_t param, Amount amount, Error *error)
{
    const Param *own = &wishes->wanted.model->params[param];
    const Field field = value_field(&wishes->wanted, param);
    const Amount count = amount_over(amount, amount_of_decimal(field.step));
    if (count.bottom != 1 && amount.is_off_step && row_is_scaled(own->row) &&
        amount_text(amount).text[0] != '\0')
        return wish_text(wishes, param, amount_text(amount).text, error);
    if (count.bottom != 1)
        return REFUSE_WISH(wishes, error,
                           "%s: %s%s%s is finer than the field, which has steps of %s", own->label,
                           amount_roughly(amount).text, field.unit.text[0] != '\0' ? " " : "",
                           field.unit.text, decimal_text(field.step).text);
    /* Not as a count, which might be the code of a word such as "off". */
    return wish_text(wishes, param, decimal_text(decimal_times(field.step, count.top)).text, error);
}

Status wish_time(Wishes *wishes, const TimeRows *rows, Amount minutes, Error *error)
{
    Amount rest = minutes;
    Status status = STATUS_OK;
    for (size_t i = 0; status == STATUS_OK && i < rows->count; i++) {
        const size_t param = rows->params[i];
        const bool is_clock = wishes->wanted.model->params[param].row->hours_minutes;
        const Amount step = is_clock ? amount_of(1, 1)
                                     : amount_of_decimal(value_field(&wishes->wanted, param).step);
        Amount part = amount_over(rest, rows->minutes[i]);
        if (amount_is_given(part) && i + 1 < rows->count)
            part = amount_of(part.top / part.bottom, 1);
        if (!amount_is_given(part) ||
            (amount_over(part, step).bottom != 1 && (!part.is_off_step || is_clock)))
            return REFUSE_WISH(
                wishes, error,
                "it takes %s min, and the device counts in steps of %s %s; change the "
                "rate or the time",
                amount_roughly(minutes).text, amount_roughly(step).text,
                is_clock ? "min" : value_unit(&wishes->wanted, param).text);
        rest = amount_distance(rest, amount_times(part, rows->minutes[i]));
        status = wish_amount(
            wishes, param,
            is_clock ? amount_plus(amount_of(part.top / 60, 1), amount_of(part.top % 60, 100))
                     : part,
            error);
    }
    return status;
}

/* K and °C are the same for differences only. */
static bool is_same_unit(const char *a, const char *b, Degrees degrees)
{
    const Amount one = amount_of(1, 1);
    if (scale_of(a) == SCALE_OTHER || scale_of(b) == SCALE_OTHER)
        return text_equal(a, b);
    return degrees == DEGREES_DIFFERENCE
               ? amount_equal(scale_difference(one, scale_of(a), scale_of(b)), one)
               : scale_of(a) == scale_of(b);
}

Status wish_cell(Wishes *wishes, size_t param, const FurtherColumn *column, const char *cell,
                 Error *error)
{
    const UnitText unit = value_unit(&wishes->wanted, param);
    if (column->unit[0] != '\0' &&
        !is_same_unit(column->unit, unit.text, unit_degrees(&wishes->wanted, param)))
        return REFUSE_WISH(wishes, error,
                           "%s is in %s here and in %s on the device, and is not converted",
                           column->name, column->unit, unit.text[0] != '\0' ? unit.text : "?");
    return wish_text(wishes, param, cell, error);
}

bool wishes_mean(Wishes *wishes, const FurtherColumn *column, size_t param)
{
    const char *key = wishes->wanted.model->params[param].row->key;
    return text_equal(column->name,
                      layout_column(&wishes->file->arena, &wishes->wanted, param).name) ||
           (key != NULL && text_equal(column->name, key));
}

Status wishes_lack_column(const Wishes *wishes, size_t column, Error *error)
{
    const ProgramFile *file = wishes->file;
    for (const ProgramStep *step = file->steps; step < file->steps + file->count; step++)
        if (step->further[column][0] != '\0')
            return REFUSE_LINE(file, step->line, error,
                               "its programs have no \"%s\"; remove that column, or call it note",
                               file->columns[column].name);
    return STATUS_OK;
}

Status wishes_check_unit(const Wishes *wishes, size_t target, ProgramNotes *notes, Error *error)
{
    const ProgramFile *file = wishes->file;
    const char *given = file->unit.text;
    const UnitText unit = value_unit(&wishes->wanted, target);
    if (text_equal(given, unit.text) ||
        (scale_of(given) != SCALE_OTHER && scale_of(unit.text) != SCALE_OTHER))
        return STATUS_OK;
    if (given[0] == '\0' && scale_of(unit.text) == SCALE_CELSIUS) {
        program_notes_add(notes, _("The file names no unit, so its targets are taken as °C."));
        return STATUS_OK;
    }
    if (unit.text[0] == '\0' || strcmp(unit.text, "°") == 0)
        return REFUSE_LINE(
            file, file->heading_line, error,
            "the targets are in %s, and the device names no scale to convert them to; "
            "give the numbers that it is to show, under %s",
            given[0] != '\0' ? given : "?",
            unit.text[0] != '\0' ? "target [°],rate [°/h]" : "target,rate [1/h]");
    return REFUSE_LINE(file, file->heading_line, error,
                       "the targets are in %s, and the device's in %s",
                       given[0] != '\0' ? given : "?", unit.text);
}

void wishes_free(Wishes *wishes)
{
    values_free(&wishes->wanted);
    changes_free(&wishes->changes);
}
