#include "jobs/program_take.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "jobs/program_layout.h"
#include "jobs/program_list.h"
#include "jobs/program_ramp.h"
#include "table/segments.h"

enum { RATE_PLACES = 3 };

typedef struct {
    const Values *values;
    const Model *model;
    ProgramFile *file;
    ProgramNotes *notes;
    SegmentList segments;
    Chain chain;
    size_t *program_rows; /* those of the first program; their columns follow the segment's */
    bool *says_something; /* for each further column */
    bool is_in_programs;  /* it matters where each of its programs begins */
} Taking;

/* The same row of that segment's program. */
static size_t program_row(const Taking *taking, size_t column, uint32_t segment)
{
    return layout_program_row(
        taking->model, taking->program_rows[column - taking->model->program->row_count], segment);
}

static void list_columns(Taking *taking, uint32_t first)
{
    const Model *model = taking->model;
    ProgramFile *file = taking->file;
    file->columns = arena_new(&file->arena, model->count, sizeof *file->columns);
    taking->program_rows = arena_new(&file->arena, model->count, sizeof(size_t));
    for (size_t row = 0; row < model->program->row_count; row++)
        file->columns[file->column_count++] =
            layout_column(&file->arena, taking->values, model_segment_param(model, first, row));
    for (size_t param = 0, count = 0; param < model->count; param++) {
        if (!layout_is_program_setting(model, param, first))
            continue;
        taking->program_rows[count++] = param;
        file->columns[file->column_count++] = layout_column(&file->arena, taking->values, param);
    }
    taking->says_something = arena_new(&file->arena, file->column_count, sizeof(bool));
}

static void take_further(const Taking *taking, ProgramStep *step, size_t column, size_t param)
{
    const Values *values = taking->values;
    if (param != NO_PARAM && values->readings[param].state == READING_UNREAD &&
        !values_lack(values, param))
        program_notes_add(taking->notes, _("%s is not known, so the file lacks it."),
                          taking->model->params[param].key);
    if (param == NO_PARAM || values->readings[param].state != READING_OK ||
        values_lack(values, param) || !layout_is_content(values, param))
        return;
    step->further[column] = layout_cell(&taking->file->arena, values, param);
    taking->says_something[column] |= !layout_is_blank(values, param);
}

static size_t column_of(const Taking *taking, size_t param)
{
    return (param - taking->model->first_segment_param) % taking->model->program->row_count;
}

static Amount take_time(const Taking *taking, ProgramStep *step, uint32_t segment,
                        CommonColumn column)
{
    const TimeRows rows = layout_time_rows(taking->values, segment, column);
    const Amount time = layout_time_held(taking->values, &rows);
    for (size_t i = 0; amount_is_given(time) && i < rows.count; i++)
        step->further[column_of(taking, rows.params[i])] = "";
    return time;
}

/* An empty cell and a rate of 0 are a step, which a segment of the type "rate" is not. */
static bool is_plain_kind(SegmentKind kind, const ProgramStep *step)
{
    return kind == KIND_RAMP || kind == KIND_HOLD || kind == KIND_STEP ||
           (kind == KIND_RATE && amount_is_given(step->rate));
}

/* Of the fields that a type does not use, a device may keep anything. */
static void take_typed(const Taking *taking, ProgramStep *step, uint32_t segment)
{
    const SegmentKind kind = program_kind(taking->values, segment);
    const size_t first = model_segment_param(taking->model, segment, 0);
    int64_t code = 0;
    for (size_t row = 0; row < taking->model->program->row_count; row++) {
        const Role role = taking->model->params[first + row].role;
        if (role == ROLE_TARGET || role == ROLE_RAMP || role == ROLE_TIME ||
            (role == ROLE_TYPE && is_plain_kind(kind, step)))
            step->further[row] = "";
    }
    if (kind != KIND_RATE && kind != KIND_OTHER)
        step->rate = (Amount){0};
    if (kind != KIND_RATE && kind != KIND_RAMP && kind != KIND_STEP && kind != KIND_OTHER)
        step->target = (Amount){0};
    if (kind == KIND_RAMP && step->ramp.top == 0 &&
        !layout_find_kind(taking->model, KIND_STEP, &code))
        step->ramp = (Amount){0};
    if (kind == KIND_CALL)
        program_notes_add(
            taking->notes, _("It calls program %s, which has a file of its own."),
            value_text(taking->values, model_segment_role(taking->model, segment, ROLE_JUMP)).text);
}

static void take_link(const Taking *taking, ProgramStep *step, size_t place)
{
    const SegmentList *segments = &taking->segments;
    const uint32_t segment = segments->items[place];
    const bool is_last = place + 1 == segments->count;
    const size_t link = model_segment_role(taking->model, segment, ROLE_NEXT);
    int64_t next = 0;
    if (!values_count(taking->values, link, &next)) {
        step->next = is_last && taking->chain.end == CHAIN_LOOPS ? taking->chain.beyond : NEXT_ROW;
        return;
    }
    const size_t target = segment_list_find(segments, next);
    const bool ends =
        next == layout_end_number(taking->model, segment) && (is_last || target == segments->count);
    if (!ends && target == segments->count) {
        program_notes_add(
            taking->notes,
            _("Segment %u leads to %d, which is no segment. What runs then may be missing."),
            segment, (int)next);
        return;
    }
    step->further[column_of(taking, link)] = "";
    step->next = ends ? (is_last ? NEXT_ROW : NEXT_END) : target == place + 1 ? NEXT_ROW : next;
}

static void take_segment(const Taking *taking, size_t place)
{
    const Model *model = taking->model;
    const Values *values = taking->values;
    const uint32_t segment = taking->segments.items[place];
    const size_t target = model_segment_role(model, segment, ROLE_TARGET);
    const size_t rate = model_segment_role(model, segment, ROLE_RAMP);
    const bool begins = segments_have_programs(model->program) &&
                        segments_first_of(model->program, segment) == segment;
    ProgramStep *step = program_file_add(taking->file, 0);
    for (size_t column = 0; column < taking->file->column_count; column++)
        if (column < model->program->row_count || begins)
            take_further(taking, step, column,
                         column < model->program->row_count
                             ? model_segment_param(model, segment, column)
                             : program_row(taking, column, segment));
    step->segment = segment;
    step->program = begins ? (int64_t)program_number(model, segment) : NO_NUMBER;
    step->target = amount_held(values, target);
    step->rate = amount_times(amount_held(values, rate),
                              layout_rate_factor(values, rate, taking->file->unit.text));
    step->ramp = take_time(taking, step, segment, COMMON_RAMP);
    step->hold = take_time(taking, step, segment, COMMON_HOLD);
    if (amount_is_given(step->target))
        step->further[column_of(taking, target)] = "";
    if (amount_is_given(step->rate) && step->rate.top >= 0)
        step->further[column_of(taking, rate)] = "";
    if (step->rate.top <= 0)
        step->rate = (Amount){0};
    if (program_kind(values, segment) != KIND_COUNT)
        take_typed(taking, step, segment);
    take_link(taking, step, place);
}

static size_t column_with(const Taking *taking, Role role)
{
    const size_t param = model_segment_role(taking->model, taking->segments.items[0], role);
    return param != NO_PARAM ? column_of(taking, param) : NO_PARAM;
}

/* The segment that a step of the type "jump" goes to, or NO_NUMBER. */
static int64_t jump_of(const Taking *taking, const ProgramStep *step)
{
    int64_t to = NO_NUMBER;
    if (program_kind(taking->values, (uint32_t)step->segment) == KIND_JUMP)
        values_count(taking->values,
                     model_segment_role(taking->model, (uint32_t)step->segment, ROLE_JUMP), &to);
    return to;
}

static bool is_jumped_to(const Taking *taking, const ProgramStep *step)
{
    const ProgramFile *file = taking->file;
    for (const ProgramStep *other = file->steps; other < file->steps + file->count; other++)
        if (other->next == step->segment || jump_of(taking, other) == step->segment)
            return true;
    return step > file->steps && step[-1].next != NEXT_ROW;
}

/* Whether the step is just the hold after the one before, as a load would lay the two out. */
static bool is_hold_of(const Taking *taking, const ProgramStep *ramp, const ProgramStep *step)
{
    const Values *values = taking->values;
    const bool is_typed = layout_has(taking->model, ROLE_TYPE);
    if (!amount_is_given(ramp->target) || amount_is_given(ramp->hold) || step->hold.top <= 0 ||
        step->segment != ramp->segment + 1 || is_jumped_to(taking, step) ||
        (taking->is_in_programs && step->program != NO_NUMBER) ||
        (is_typed ? program_kind(values, (uint32_t)step->segment) != KIND_HOLD
                  : !layout_has_one_time(taking->model)) ||
        !amount_equal(is_typed ? ramp->target : step->target, ramp->target) ||
        amount_is_given(step->ramp))
        return false;
    for (size_t column = 0; column < taking->model->program->row_count; column++) {
        const size_t param = model_segment_param(taking->model, (uint32_t)ramp->segment, column);
        if (column == column_with(taking, ROLE_REPEATS)
                ? !layout_is_blank(values, param)
                : strcmp(ramp->further[column], step->further[column]) != 0)
            return false;
    }
    return true;
}

/* Where the device has only ramp times, a file has rates wherever that is the same. */
static void state_ramps(const Taking *taking)
{
    const ProgramFile *file = taking->file;
    for (ProgramStep *step = file->steps; step < file->steps + file->count; step++) {
        const bool is_first = step == file->steps;
        Amount from = is_first ? layout_start_temperature(file->unit.text) : step[-1].target;
        if (is_jumped_to(taking, step))
            from = (Amount){0};
        const Amount rate = amount_over(amount_distance(step->target, from),
                                        amount_over(step->ramp, amount_of(60, 1)));
        Decimal digits;
        if (!is_first && layout_has_one_time(taking->model) && amount_equal(from, step->target))
            step->hold = step->ramp;
        else if (rate.top > 0 && amount_decimal(rate, &digits) && digits.places <= RATE_PLACES)
            step->rate = rate;
        else if (step->ramp.top > 0)
            continue;
        step->ramp = (Amount){0};
        if (is_first && amount_is_given(step->rate))
            program_notes_add(
                taking->notes,
                _("The first ramp has a time on the device. Its rate is that from %s %s."),
                amount_roughly(from).text, file->unit.text);
    }
}

static void join_holds(const Taking *taking)
{
    ProgramFile *file = taking->file;
    for (size_t i = 1; i < file->count; i++) {
        ProgramStep *ramp = &file->steps[i - 1];
        const ProgramStep *step = &file->steps[i];
        if (!is_hold_of(taking, ramp, step))
            continue;
        ramp->hold = step->hold;
        ramp->next = step->next;
        if (column_with(taking, ROLE_REPEATS) != NO_PARAM)
            ramp->further[column_with(taking, ROLE_REPEATS)] =
                step->further[column_with(taking, ROLE_REPEATS)];
        memmove(&file->steps[i], &file->steps[i + 1], (--file->count - i) * sizeof *step);
    }
}

/* An end that says nothing else is implied. */
static void drop_plain_end(const Taking *taking)
{
    ProgramFile *file = taking->file;
    const uint32_t last = (uint32_t)file->steps[file->count - 1].segment;
    const size_t first = model_segment_param(taking->model, last, 0);
    bool is_plain = program_kind(taking->values, last) == KIND_END;
    for (size_t column = 0; is_plain && column < taking->model->program->row_count; column++)
        is_plain = column == column_with(taking, ROLE_TYPE) ||
                   file->steps[file->count - 1].further[column][0] == '\0' ||
                   layout_is_blank(taking->values, first + column);
    file->count -= is_plain;
}

static bool is_consecutive(const SegmentList *segments)
{
    for (size_t i = 1; i < segments->count; i++)
        if (segments->items[i] != segments->items[0] + i)
            return false;
    return true;
}

static bool needs_programs(const Taking *taking)
{
    const ProgramFile *file = taking->file;
    bool has_several = false;
    bool has_settings = taking->chain.end == CHAIN_LOOPS;
    for (size_t i = 1; i < file->count; i++)
        has_several = has_several || file->steps[i].program != NO_NUMBER;
    for (size_t column = taking->model->program->row_count; column < file->column_count; column++)
        has_settings = has_settings || taking->says_something[column];
    return has_several && (has_settings || !is_consecutive(&taking->segments));
}

/* A load leaves these alone unless told. Only a plain file does without them. */
static void keep_time_units(const Taking *taking)
{
    const size_t rows = taking->model->program->row_count;
    bool is_plain = true;
    for (size_t column = 0; column < taking->file->column_count; column++)
        for (size_t i = 0; taking->says_something[column] && i < taking->file->count; i++)
            is_plain = is_plain && taking->file->steps[i].further[column][0] == '\0';
    for (size_t column = rows; !is_plain && column < taking->file->column_count; column++)
        taking->says_something[column] |=
            layout_is_time_unit(taking->values, taking->program_rows[column - rows]);
}

/* What a load would arrive at by itself need not be said. */
static void drop_the_obvious(const Taking *taking)
{
    ProgramFile *file = taking->file;
    const size_t type = column_with(taking, ROLE_TYPE);
    bool needs_numbers =
        !is_consecutive(&taking->segments) && !segments_have_programs(taking->model->program);
    for (const ProgramStep *step = file->steps; step < file->steps + file->count; step++)
        needs_numbers = needs_numbers || step->next >= 0 || jump_of(taking, step) != NO_NUMBER;
    for (ProgramStep *step = file->steps; step < file->steps + file->count; step++) {
        const TimeRows hold =
            layout_time_rows(taking->values, (uint32_t)step->segment, COMMON_HOLD);
        const bool has_own_hold =
            hold.count > 0 && step->further[column_of(taking, hold.params[0])][0] != '\0';
        if (!amount_is_given(step->hold) && !has_own_hold &&
            (type == NO_PARAM || step->further[type][0] == '\0'))
            step->hold = amount_of(0, 1);
        step->segment = needs_numbers ? step->segment : NO_NUMBER;
        step->program = taking->is_in_programs ? step->program : NO_NUMBER;
        for (size_t column = 0; column < file->column_count; column++)
            if (!taking->says_something[column] && column != type)
                step->further[column] = "";
    }
}

Status program_take(const Values *values, uint32_t first, ProgramFile *file, ProgramNotes *notes,
                    Error *error)
{
    const Model *model = values->model;
    *file = (ProgramFile){.path = NULL};
    if (model->program == NULL)
        return ramp_take(values, file, error);
    Taking taking = {.values = values, .model = model, .file = file, .notes = notes};
    program_follow(values, first, NAN, &taking.chain);
    if (taking.chain.end == CHAIN_UNREAD)
        return FAIL(error, STATUS_INVALID, "segment %s is not known, so the program is not whole",
                    segments_name(model->program, taking.chain.beyond).text);
    if (taking.chain.count == 0 || (taking.chain.count == 1 && !program_is_used(values, first)))
        return FAIL(error, STATUS_INVALID, "%s is empty", program_name(model, first).text);
    file->unit = layout_unit(values);
    taking.segments = program_segments(values, first);
    list_columns(&taking, first);
    for (size_t place = 0; place < taking.segments.count; place++)
        take_segment(&taking, place);
    taking.is_in_programs = needs_programs(&taking);
    drop_plain_end(&taking);
    if (!layout_has(model, ROLE_RAMP) && !layout_has(model, ROLE_TYPE))
        state_ramps(&taking);
    join_holds(&taking);
    keep_time_units(&taking);
    drop_the_obvious(&taking);
    if (taking.chain.end == CHAIN_UNLINKED)
        program_notes_add(
            notes,
            _("These are all the segments in use from %u on. Nothing says whether one goes on to "
              "the next, or where a program ends, so some may be of another program."),
            first);
    free(taking.segments.items);
    return STATUS_OK;
}
