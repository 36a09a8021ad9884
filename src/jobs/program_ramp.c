#include "jobs/program_ramp.h"

typedef struct {
    size_t setpoint;
    size_t rising;
    size_t falling; /* or NO_PARAM */
    TimeRows dwell;
} RampRows;

/* The code of its word for no ramp or no end. */
static int64_t code_of_none(const Model *model, size_t param)
{
    const Labels *specials = &model->params[param].row->specials;
    return specials->count > 0 ? specials->items[specials->count - 1].code : 0;
}

bool ramp_is_program(const Model *model)
{
    const size_t dwell = model_find_role(model, ROLE_DWELL, 0);
    return model->program == NULL && model_find_role(model, ROLE_RAMP, 0) != NO_PARAM &&
           dwell != NO_PARAM && model->params[dwell].row->specials.count > 0;
}

static Status find_rows(const Values *values, RampRows *rows, Error *error)
{
    const Model *model = values->model;
    const size_t dwell = model_find_role(model, ROLE_DWELL, 0);
    const Amount minutes = model->params[dwell].row->hours_minutes
                               ? amount_of(1, 1)
                               : minutes_in_unit(value_unit(values, dwell).text);
    *rows = (RampRows){.setpoint = values_setpoint(values, 1),
                       .rising = model_find_role(model, ROLE_RAMP, 0),
                       .falling = model_find_role(model, ROLE_RAMP_DOWN, 0),
                       .dwell = {.params = {dwell}, .minutes = {minutes}, .count = 1}};
    if (!amount_is_given(amount_held(values, rows->setpoint)) || !amount_is_given(minutes) ||
        values->readings[rows->rising].state != READING_OK ||
        values->readings[dwell].state != READING_OK)
        return FAIL(error, STATUS_UNSUPPORTED, "it has no programs as it is built or configured");
    return STATUS_OK;
}

static void add_column(const Values *values, size_t param, ProgramFile *file, const char **cells)
{
    cells[file->column_count] = layout_cell(&file->arena, values, param);
    file->columns[file->column_count++] = layout_column(&file->arena, values, param);
}

Status ramp_take(const Values *values, ProgramFile *file, Error *error)
{
    RampRows rows;
    const Status status = find_rows(values, &rows, error);
    if (status != STATUS_OK)
        return status;
    ProgramStep *step = program_file_add(file, 0);
    step->further = arena_new(&file->arena, 2, sizeof *step->further);
    file->columns = arena_new(&file->arena, 2, sizeof *file->columns);
    file->unit = value_unit(values, rows.setpoint);
    step->target = amount_held(values, rows.setpoint);
    step->rate = amount_times(amount_held(values, rows.rising),
                              layout_rate_factor(values, rows.rising, file->unit.text));
    step->hold = layout_time_held(values, &rows.dwell);
    if (amount_is_given(step->rate) && step->rate.top == 0) {
        step->rate = (Amount){0};
        add_column(values, rows.rising, file, step->further);
    }
    if (rows.falling != NO_PARAM && values->readings[rows.falling].state == READING_OK &&
        !value_same(values->model, rows.falling, &values->readings[rows.rising],
                    &values->readings[rows.falling]))
        add_column(values, rows.falling, file, step->further);
    return STATUS_OK;
}

static Status wish_columns(Wishes *wishes, const RampRows *rows, Error *error)
{
    const ProgramFile *file = wishes->file;
    Status status = STATUS_OK;
    for (size_t i = 0; status == STATUS_OK && i < file->column_count; i++) {
        const FurtherColumn *column = &file->columns[i];
        const size_t param =
            wishes_mean(wishes, column, rows->rising) ? rows->rising
            : rows->falling != NO_PARAM && wishes_mean(wishes, column, rows->falling)
                ? rows->falling
                : NO_PARAM;
        if (param == NO_PARAM)
            status = wishes_lack_column(wishes, i, error);
        else if (file->steps[0].further[i][0] != '\0')
            status = wish_cell(wishes, param, column, file->steps[0].further[i], error);
    }
    return status;
}

static Status wish_rate(Wishes *wishes, size_t param, const char *unit, Error *error)
{
    const Values *values = &wishes->wanted;
    const Amount rate = wishes->file->steps[0].rate;
    if (param == NO_PARAM || wishes_have(wishes, param) || !values_take_write(values, param))
        return STATUS_OK;
    if (!amount_is_given(rate))
        return wish_count(wishes, param, code_of_none(values->model, param), error);
    const Amount own = scale_difference(rate, scale_of(wishes->file->unit.text), scale_of(unit));
    return wish_amount(wishes, param, amount_over(own, layout_rate_factor(values, param, unit)),
                       error);
}

Status ramp_fit(Wishes *wishes, ProgramNotes *notes, Error *error)
{
    const ProgramFile *file = wishes->file;
    const ProgramStep *step = file->steps;
    RampRows rows;
    Status status = find_rows(&wishes->wanted, &rows, error);
    if (status != STATUS_OK)
        return status;
    if (file->count > 1 || step->next >= 0 || amount_is_given(step->ramp) ||
        !amount_is_given(step->target))
        return REFUSE_LINE(
            file, step[file->count > 1].line, error,
            "it has no segments; it holds one row, with a target, a rate and a hold");
    const UnitText unit = value_unit(&wishes->wanted, rows.setpoint);
    wishes->line = step->line;
    status = wishes_check_unit(wishes, rows.setpoint, notes, error);
    if (status == STATUS_OK)
        status = wish_columns(wishes, &rows, error);
    if (status == STATUS_OK)
        status = wish_rate(wishes, rows.rising, unit.text, error);
    if (status == STATUS_OK)
        status = wish_rate(wishes, rows.falling, unit.text, error);
    if (status == STATUS_OK)
        status = amount_is_given(step->hold)
                     ? wish_time(wishes, &rows.dwell, step->hold, error)
                     : wish_count(wishes, rows.dwell.params[0],
                                  code_of_none(wishes->wanted.model, rows.dwell.params[0]), error);
    /* Last, so that its ramp is in place. */
    return status == STATUS_OK
               ? wish_amount(wishes, rows.setpoint,
                             scale_temperature(step->target, scale_of(file->unit.text),
                                               scale_of(unit.text)),
                             error)
               : status;
}
