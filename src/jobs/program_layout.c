#include "jobs/program_layout.h"

#include <string.h>

#include "base/text.h"
#include "site/program.h"
#include "table/segments.h"

bool layout_has(const Model *model, Role role)
{
    return model_segment_role(model, model->program->first_record, role) != NO_PARAM;
}

Linking layout_linking(const Model *model)
{
    int64_t code = 0;
    if (layout_has(model, ROLE_NEXT))
        return LINKED_BY_NUMBER;
    if (table_has_records(model->program))
        return LINKED_UNKNOWN;
    if (segments_program_role(model, model->program->first_record, ROLE_LAST_SEGMENT) != NO_PARAM)
        return LINKED_BY_LAST;
    return layout_find_kind(model, KIND_END, &code) ? LINKED_BY_TYPE : LINKED_UNKNOWN;
}

bool layout_has_one_time(const Model *model)
{
    return layout_has(model, ROLE_TARGET) && !layout_has(model, ROLE_TYPE) &&
           !layout_has(model, ROLE_RAMP) && !layout_has(model, ROLE_HOLD_HOURS) &&
           !layout_has(model, ROLE_HOLD_MINUTES) &&
           (layout_has(model, ROLE_TIME) || layout_has(model, ROLE_RAMP_HOURS) ||
            layout_has(model, ROLE_RAMP_MINUTES));
}

/* The last of several, for a type that only marks an unused segment stands first. */
bool layout_find_kind(const Model *model, SegmentKind kind, int64_t *code)
{
    const size_t type = model_segment_role(model, model->program->first_record, ROLE_TYPE);
    const Labels *kinds = type != NO_PARAM ? &model->params[type].row->kinds : NULL;
    for (size_t i = kinds != NULL ? kinds->count : 0; i-- > 0;) {
        *code = kinds->items[i].code;
        if (text_equal(kinds->items[i].name, KIND_NAMES[kind]))
            return true;
    }
    return false;
}

int64_t layout_end_number(const Model *model, uint32_t last)
{
    return model->program->first_record == 0 ? last : 0;
}

bool layout_end_program(const Values *values, size_t param, int64_t *code)
{
    const Table *layout = values->model->program;
    const Labels *specials = &values->model->params[param].row->specials;
    const Field field = value_field(values, param);
    const int64_t codes[] = {specials->count > 0 ? specials->items[0].code : field.lowest,
                             field.highest};
    for (size_t i = 0; i < COUNT_OF(codes); i++) {
        *code = codes[i];
        if (segments_at(layout, *code, layout->segments.first) < 0)
            return true;
    }
    return false;
}

UnitText layout_unit(const Values *values)
{
    const size_t target =
        model_segment_role(values->model, values->model->program->first_record, ROLE_TARGET);
    return target != NO_PARAM ? value_unit(values, target) : (UnitText){""};
}

static CommonColumn column_of_time(const Values *values, uint32_t segment, Role role)
{
    const Model *model = values->model;
    const SegmentKind kind = program_kind(values, segment);
    if (role == ROLE_HOLD_HOURS || role == ROLE_HOLD_MINUTES || !layout_has(model, ROLE_TARGET))
        return COMMON_HOLD;
    if (kind != KIND_COUNT)
        return kind == KIND_RAMP                         ? COMMON_RAMP
               : kind == KIND_HOLD || kind == KIND_OTHER ? COMMON_HOLD
                                                         : COMMON_COUNT;
    if (!layout_has(model, ROLE_RAMP))
        return COMMON_RAMP;
    return role == ROLE_TIME ? COMMON_HOLD : COMMON_COUNT;
}

static Amount minutes_in_row(const Values *values, size_t param)
{
    const Param *own = &values->model->params[param];
    switch (own->role) {
    case ROLE_RAMP_HOURS:
    case ROLE_HOLD_HOURS:
        return amount_of(60, 1);
    case ROLE_RAMP_MINUTES:
    case ROLE_HOLD_MINUTES:
        return amount_of(1, 1);
    case ROLE_TIME:
        return own->row->hours_minutes ? amount_of(1, 1)
                                       : minutes_in_unit(value_unit(values, param).text);
    default:
        return (Amount){0};
    }
}

TimeRows layout_time_rows(const Values *values, uint32_t segment, CommonColumn column)
{
    const Amount units[] = {amount_of(60, 1), amount_of(1, 1), amount_of(1, 60)};
    const size_t first = model_segment_param(values->model, segment, 0);
    TimeRows rows = {.count = 0};
    for (size_t unit = 0; unit < COUNT_OF(units); unit++) {
        for (size_t param = first; param < first + values->model->program->row_count; param++) {
            /* One beyond the limit has a column of its own, as any other row. */
            if (rows.count == TIME_ROW_LIMIT ||
                !amount_equal(minutes_in_row(values, param), units[unit]) ||
                column_of_time(values, segment, values->model->params[param].role) != column)
                continue;
            rows.params[rows.count] = param;
            rows.minutes[rows.count++] = units[unit];
        }
    }
    return rows;
}

Amount layout_time_held(const Values *values, const TimeRows *rows)
{
    Amount sum = amount_of(0, rows->count > 0);
    for (size_t i = 0; i < rows->count; i++) {
        Amount part = amount_held(values, rows->params[i]);
        if (part.top < 0)
            return (Amount){0};
        if (amount_is_given(part) && values->model->params[rows->params[i]].row->hours_minutes) {
            const int64_t hundredths = amount_times(part, amount_of(100, 1)).top;
            part = amount_of(hundredths / 100 * 60 + hundredths % 100, 1);
        }
        sum = amount_plus(sum, amount_times(part, rows->minutes[i]));
    }
    return sum;
}

Amount layout_rate_factor(const Values *values, size_t param, const char *target_unit)
{
    if (param == NO_PARAM)
        return (Amount){0};
    /* Tecon's segments count by the hour, whatever is printed beside them. */
    if (values->model->params[param].table->kind == TABLE_PROGRAM)
        return amount_of(1, 1);
    UnitText unit = value_unit(values, param);
    char *stroke = strrchr(unit.text, '/');
    if (stroke == NULL)
        return (Amount){0};
    *stroke = '\0';
    return scale_difference(amount_over(amount_of(60, 1), minutes_in_unit(stroke + 1)),
                            scale_of(unit.text), scale_of(target_unit));
}

size_t layout_program_row(const Model *model, size_t param, uint32_t segment)
{
    for (size_t other = 0; other < model->count; other++)
        if (model->params[other].row == model->params[param].row &&
            segments_of_param(model, other) == segments_first_of(model->program, segment))
            return other;
    return NO_PARAM;
}

bool layout_is_program_setting(const Model *model, size_t param, uint32_t first)
{
    const Param *own = &model->params[param];
    return own->table != model->program && segments_of_param(model, param) == first &&
           own->role != ROLE_LAST_SEGMENT && own->role != ROLE_NEXT;
}

Reading layout_blank(const Values *values, size_t param)
{
    const Param *own = &values->model->params[param];
    const Field field = value_field(values, param);
    const int64_t nothing = own->role == ROLE_PASSES && own->table != values->model->program;
    return (Reading){.state = READING_OK,
                     .count = field.choices != NULL && field.choices->count > 0
                                  ? field.choices->items[0].code
                                  : LESSER(GREATER(field.lowest, nothing), field.highest),
                     .step = field.step};
}

bool layout_is_blank(const Values *values, size_t param)
{
    const Reading blank = layout_blank(values, param);
    return values->readings[param].state != READING_OK || values_lack(values, param) ||
           reading_equal(&values->readings[param], &blank);
}

bool layout_is_time_unit(const Values *values, size_t param)
{
    const Field field = value_field(values, param);
    bool is_time_unit = field.choices != NULL && field.choices->count > 0;
    for (size_t i = 0; is_time_unit && i < field.choices->count; i++)
        is_time_unit = amount_is_given(minutes_in_unit(field.choices->items[i].name));
    return is_time_unit;
}

bool layout_is_content(const Values *values, size_t param)
{
    const Field field = value_field(values, param);
    return field.lowest != field.highest &&
           !(values->model->params[param].gives_meaning && layout_is_time_unit(values, param));
}

/* A spreadsheet would take it for a formula. */
static bool is_formula(const char *text)
{
    return text[0] != '\0' && strchr("=+-@", text[0]) != NULL &&
           !amount_is_given(amount_parse(text));
}

FurtherColumn layout_column(Arena *arena, const Values *values, size_t param)
{
    const Param *own = &values->model->params[param];
    const char *name = own->english.label;
    const size_t row = (size_t)(own->row - own->table->rows);
    bool is_taken = is_formula(name) || strpbrk(name, "[]()") != NULL ||
                    text_find(name, COMMON_NAMES, COMMON_COUNT) >= 0;
    /* A row's earlier ones lie just before it. */
    for (size_t earlier = 1; earlier <= LESSER(row, param); earlier++)
        is_taken = is_taken || text_equal(own[-(ptrdiff_t)earlier].english.label, name);
    const bool is_segments = own->table == values->model->program;
    return (FurtherColumn){
        .name = is_taken ? arena_format(arena, "%s %zu", is_segments ? "Field" : "Setting", row + 1)
                         : name,
        .unit = arena_text(arena, value_unit(values, param).text)};
}

const char *layout_cell(Arena *arena, const Values *values, size_t param)
{
    const Reading *reading = &values->readings[param];
    Reading again;
    Error error;
    language_begin_english();
    ValueText text = value_text(values, param);
    if (is_formula(text.text) ||
        value_parse(values, param, text.text, &again, &error) != STATUS_OK ||
        !reading_equal(reading, &again))
        text = value_spell_exactly(values, param, reading);
    language_end_english();
    return arena_text(arena, is_formula(text.text) ? decimal_text(reading_value(reading)).text
                                                   : text.text);
}

Amount layout_start_temperature(const char *unit)
{
    return scale_of(unit) != SCALE_OTHER
               ? scale_temperature(amount_of(ROOM_TEMPERATURE, 1), SCALE_CELSIUS, scale_of(unit))
               : (Amount){0};
}
