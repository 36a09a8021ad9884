#include "jobs/program_pieces.h"

#include "jobs/program_layout.h"
#include "jobs/program_list.h"
#include "table/segments.h"

typedef struct {
    const Values *values;
    const ProgramFile *file;
    Pieces *pieces;
    ProgramNotes *notes;
    UnitText unit;
    Amount reached; /* the target before the row in hand */
} Cutting;

static bool has_kind(const Model *model, SegmentKind kind)
{
    int64_t code = 0;
    return layout_find_kind(model, kind, &code);
}

static Amount in_own_unit(const Cutting *cutting, Amount target)
{
    return scale_temperature(target, scale_of(cutting->file->unit.text),
                             scale_of(cutting->unit.text));
}

static bool is_jumped_to(const ProgramFile *file, const ProgramStep *step)
{
    for (const ProgramStep *other = file->steps;
         step->segment >= 0 && other < file->steps + file->count; other++)
        if (other->next == step->segment && other + 1 != step)
            return true;
    return step > file->steps && step[-1].next != NEXT_ROW && step[-1].next != step->segment;
}

/* Where a row's ramp starts. None where it can be reached in several ways. */
static Amount start_of(const Cutting *cutting, const ProgramStep *step)
{
    if (is_jumped_to(cutting->file, step))
        return (Amount){0};
    return step == cutting->file->steps ? layout_start_temperature(cutting->unit.text)
                                        : cutting->reached;
}

/* 100 K/h are no tenths by the minute, but the ramp may well take whole seconds. */
static bool needs_time(const Cutting *cutting, const Piece *piece)
{
    const Model *model = cutting->values->model;
    const size_t rate = model_segment_role(model, model->program->first_record, ROLE_RAMP);
    if (rate == NO_PARAM || !amount_is_given(piece->rate) || piece->rate.is_off_step ||
        !has_kind(model, KIND_RAMP) || !amount_is_given(start_of(cutting, piece->step)) ||
        (model->params[rate].per_from != NO_PARAM &&
         segments_of_param(model, model->params[rate].per_from) >= 0))
        return false;
    const Amount step = amount_times(amount_of_decimal(value_field(cutting->values, rate).step),
                                     layout_rate_factor(cutting->values, rate, cutting->unit.text));
    return amount_over(piece->rate, step).bottom != 1;
}

/* Turns a rate into a time, or a time into a rate, where the device has only the other. */
static Status convert_ramp(const Cutting *cutting, Piece *piece, Error *error)
{
    const Model *model = cutting->values->model;
    const bool is_typed = layout_has(model, ROLE_TYPE);
    const bool takes_rate = is_typed ? has_kind(model, KIND_RATE) && !needs_time(cutting, piece)
                                     : layout_has(model, ROLE_RAMP);
    const bool takes_time =
        is_typed
            ? has_kind(model, KIND_RAMP)
            : layout_time_rows(cutting->values, model->program->first_record, COMMON_RAMP).count >
                  0;
    const bool has_rate = amount_is_given(piece->rate);
    if (has_rate ? takes_rate : takes_time || piece->ramp.top == 0) {
        piece->ramp = takes_time ? piece->ramp : (Amount){0};
        return STATUS_OK;
    }
    if (!takes_rate && !takes_time)
        return FAIL(error, STATUS_INVALID,
                    "its segments have no ramp; for a step, leave the cell empty");
    const Amount from = start_of(cutting, piece->step);
    const Amount way = amount_times(amount_distance(piece->target, from), amount_of(60, 1));
    const Amount other = amount_over(way, has_rate ? piece->rate : piece->ramp);
    if (!amount_is_given(other))
        return has_rate ? FAIL(error, STATUS_INVALID,
                               "its ramps have times, and nothing says where this one starts; give "
                               "its time in a column ramp [min]")
                        : FAIL(error, STATUS_INVALID,
                               "its ramps have rates, and nothing says where this one starts; give "
                               "its rate");
    if (piece->step == cutting->file->steps)
        program_notes_add(cutting->notes,
                          _("The first ramp is worked out from %s %s. For another start, begin "
                            "with a step to it."),
                          amount_roughly(from).text, cutting->unit.text);
    /* A ramp that goes nowhere is a hold. */
    if (!has_rate && way.top == 0)
        piece->hold =
            amount_is_given(piece->hold) ? amount_plus(piece->hold, piece->ramp) : piece->ramp;
    piece->ramp = has_rate ? other : (Amount){0};
    piece->rate = !has_rate && way.top != 0 ? other : (Amount){0};
    return STATUS_OK;
}

static void add(const Cutting *cutting, Piece piece)
{
    cutting->pieces->items[cutting->pieces->count++] = piece;
}

static void add_typed(const Cutting *cutting, Piece move)
{
    const Piece hold = {.step = move.step,
                        .kind = KIND_HOLD,
                        .hold = amount_is_given(move.hold) ? move.hold : amount_of(0, 1)};
    move.hold = (Amount){0};
    move.kind = amount_is_given(move.rate) ? KIND_RATE
                : amount_is_given(move.ramp) || !has_kind(cutting->values->model, KIND_STEP)
                    ? KIND_RAMP
                    : KIND_STEP;
    if (move.kind == KIND_RAMP && !amount_is_given(move.ramp))
        move.ramp = amount_of(0, 1);
    if (amount_is_given(move.target))
        add(cutting, move);
    if (!amount_is_given(move.target) || hold.hold.top > 0)
        add(cutting, hold);
}

/* A hold is a ramp to where it is. */
static void add_with_one_time(const Cutting *cutting, Piece move)
{
    const Piece hold = {
        .step = move.step, .kind = KIND_COUNT, .target = move.target, .ramp = move.hold};
    const bool is_there = move.step > cutting->file->steps && move.ramp.top == 0 &&
                          amount_equal(start_of(cutting, move.step), move.target);
    move.hold = (Amount){0};
    if (!is_there)
        add(cutting, move);
    if (is_there || hold.ramp.top > 0)
        add(cutting, hold);
}

static Status cut_step(Cutting *cutting, const ProgramStep *step, SegmentKind type, Error *error)
{
    const Model *model = cutting->values->model;
    Piece piece = {.step = step,
                   .kind = type,
                   .target = in_own_unit(cutting, step->target),
                   .rate = scale_difference(step->rate, scale_of(cutting->file->unit.text),
                                            scale_of(cutting->unit.text)),
                   .ramp = step->ramp,
                   .hold = step->hold};
    if (amount_is_given(piece.target) != amount_is_given(step->target) ||
        amount_is_given(piece.rate) != amount_is_given(step->rate))
        return FAIL(error, STATUS_INVALID, "it has too many digits");
    if (type != KIND_COUNT) {
        if (type == KIND_END && step + 1 < cutting->file->steps + cutting->file->count)
            return FAIL(error, STATUS_INVALID, "the rows after this end would never run");
        add(cutting, piece);
        cutting->reached = piece.target;
        return STATUS_OK;
    }
    if (!amount_is_given(piece.target) && (amount_is_given(piece.rate) || piece.ramp.top > 0))
        return FAIL(error, STATUS_INVALID, "it has a ramp, but no target");
    if (!amount_is_given(piece.target) && layout_has(model, ROLE_TARGET) &&
        !layout_has(model, ROLE_TYPE)) {
        piece.target = step > cutting->file->steps ? start_of(cutting, step) : (Amount){0};
        if (!amount_is_given(piece.target))
            return FAIL(error, STATUS_INVALID, "the target is missing");
    }
    if (convert_ramp(cutting, &piece, error) != STATUS_OK)
        return STATUS_INVALID;
    if (layout_has(model, ROLE_TYPE))
        add_typed(cutting, piece);
    else if (layout_has_one_time(model))
        add_with_one_time(cutting, piece);
    else
        add(cutting, piece);
    cutting->reached = amount_is_given(piece.target) ? piece.target : cutting->reached;
    return STATUS_OK;
}

Status pieces_cut(const Values *values, ProgramFile *file, const SegmentKind *types, Pieces *pieces,
                  ProgramNotes *notes, Error *error)
{
    Cutting cutting = {.values = values,
                       .file = file,
                       .pieces = pieces,
                       .notes = notes,
                       .unit = layout_unit(values)};
    *pieces = (Pieces){.items = arena_new(&file->arena, 2 * file->count + 1, sizeof(Piece))};
    for (size_t i = 0; i < file->count; i++)
        if (cut_step(&cutting, &file->steps[i], types[i], error) != STATUS_OK)
            return program_file_refuse(file, file->steps[i].line, error);
    return STATUS_OK;
}

const Piece *pieces_find(const Pieces *pieces, int64_t number)
{
    for (size_t i = 0; number >= 0 && i < pieces->count; i++)
        if (pieces->items[i].step->segment == number)
            return &pieces->items[i];
    return NULL;
}

static bool has_next_program(const Model *model)
{
    return segments_have_programs(model->program) &&
           segments_program_role(model, model->program->first_record, ROLE_NEXT) != NO_PARAM;
}

/* Where a piece goes that is not the first. `as_numbered` follows the file's own numbers. */
static int64_t place_of(const Model *model, const ProgramFile *file, const Piece *piece,
                        bool as_numbered)
{
    const Table *layout = model->program;
    const ProgramStep *step = piece->step;
    const uint32_t before = piece[-1].segment;
    if (step == piece[-1].step)
        return before + 1;
    if (layout_linking(model) == LINKED_BY_NUMBER || table_has_records(layout))
        return as_numbered ? step->segment : before + 1;
    /* Only a program's first segment can be gone back to. */
    if (!has_next_program(model) || (step->program == NO_NUMBER && !is_jumped_to(file, step)))
        return before + 1;
    return segments_at(layout, as_numbered ? step->program : program_number(model, before) + 1,
                       layout->segments.first);
}

static bool has_room(const Values *values, const Pieces *pieces, size_t count, int64_t segment)
{
    const Model *model = values->model;
    for (size_t i = 0; i < count; i++)
        if (pieces->items[i].segment == segment)
            return false;
    return segment >= 0 && program_has_segment(values, (uint32_t)segment) &&
           (has_next_program(model) || layout_linking(model) == LINKED_BY_NUMBER ||
            segments_first_of(model->program, (uint32_t)segment) ==
                segments_first_of(model->program, pieces->items[0].segment));
}

/* Returns how many have found a place. */
static size_t place_all(const Values *values, const ProgramFile *file, Pieces *pieces,
                        bool as_numbered)
{
    size_t count = 1;
    for (; count < pieces->count; count++) {
        const int64_t segment = place_of(values->model, file, &pieces->items[count], as_numbered);
        if (!has_room(values, pieces, count, segment))
            break;
        pieces->items[count].segment = (uint32_t)segment;
    }
    return count;
}

Status pieces_place(const Values *values, const ProgramFile *file, uint32_t first, Pieces *pieces,
                    Error *error)
{
    const Model *model = values->model;
    const int64_t number =
        segments_have_programs(model->program) ? file->steps[0].program : file->steps[0].segment;
    pieces->items[0].segment = first;
    size_t count =
        number == program_number(model, first) ? place_all(values, file, pieces, true) : 0;
    if (count < pieces->count)
        count = place_all(values, file, pieces, false);
    if (count < pieces->count)
        return REFUSE_LINE(
            file, pieces->items[count].step->line, error,
            "the program needs %zu segments, and from segment %s on there is room for %zu",
            pieces->count, segments_name(model->program, first).text, count);
    const Piece *last = &pieces->items[count - 1];
    if (layout_linking(model) == LINKED_BY_TYPE && last->kind != KIND_END &&
        has_room(values, pieces, count, last->segment + 1))
        pieces->items[pieces->count++] = (Piece){
            .step = last->step, .kind = KIND_END, .is_implied = true, .segment = last->segment + 1};
    return STATUS_OK;
}
