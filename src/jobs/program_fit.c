#include "jobs/program_fit.h"

#include "base/text.h"
#include "jobs/program_list.h"
#include "jobs/program_pieces.h"
#include "jobs/program_ramp.h"
#include "table/segments.h"

typedef struct {
    Wishes *wishes;
    const Values *values; /* as they will be */
    const Model *model;
    ProgramFile *file;
    Pieces pieces;
    size_t *rows; /* of each further column, in the first segment or its program; or NO_PARAM */
} Fitting;

static Status find_rows(Fitting *fitting, uint32_t first, Error *error)
{
    const Model *model = fitting->model;
    ProgramFile *file = fitting->file;
    fitting->rows = arena_new(&file->arena, file->column_count + 1, sizeof(size_t));
    for (size_t column = 0; column < file->column_count; column++) {
        size_t param = 0;
        while (param < model->count &&
               !(segments_of_param(model, param) == first &&
                 (model->params[param].table == model->program ||
                  layout_is_program_setting(model, param, first)) &&
                 wishes_mean(fitting->wishes, &file->columns[column], param)))
            param++;
        fitting->rows[column] = param < model->count ? param : NO_PARAM;
        if (param == model->count &&
            wishes_lack_column(fitting->wishes, column, error) != STATUS_OK)
            return STATUS_INVALID;
    }
    return STATUS_OK;
}

/* What a row of the file has in the column of a segment's role; "" without one. */
static const char *cell_for(const Fitting *fitting, const ProgramStep *step, Role role)
{
    for (size_t column = 0; column < fitting->file->column_count; column++)
        if (fitting->rows[column] != NO_PARAM &&
            fitting->model->params[fitting->rows[column]].role == role)
            return step->further[column];
    return "";
}

static Status find_types(const Fitting *fitting, uint32_t first, SegmentKind *types, Error *error)
{
    const size_t type = model_segment_role(fitting->model, first, ROLE_TYPE);
    for (size_t i = 0; i < fitting->file->count; i++) {
        const ProgramStep *step = &fitting->file->steps[i];
        const char *cell = cell_for(fitting, step, ROLE_TYPE);
        Reading reading;
        types[i] = KIND_COUNT;
        if (cell[0] == '\0')
            continue;
        if (value_parse(fitting->values, type, cell, &reading, error) != STATUS_OK)
            return program_file_refuse(fitting->file, step->line, error);
        types[i] = (SegmentKind)labels_word(&fitting->model->params[type].row->kinds, reading.count,
                                            KIND_NAMES, KIND_COUNT);
    }
    return STATUS_OK;
}

static Amount rate_in_row(const Fitting *fitting, const Piece *piece, size_t param)
{
    return amount_over(
        piece->rate, layout_rate_factor(fitting->values, param, layout_unit(fitting->values).text));
}

static bool rates_fit(const Fitting *fitting, size_t param)
{
    const Field field = value_field(fitting->values, param);
    for (const Piece *piece = fitting->pieces.items;
         piece < fitting->pieces.items + fitting->pieces.count; piece++)
        if (amount_is_given(piece->rate) && !piece->rate.is_off_step &&
            amount_over(rate_in_row(fitting, piece, param), amount_of_decimal(field.step)).bottom !=
                1)
            return false;
    return true;
}

/* A program that has its own time base keeps it, unless the rates need another. */
static Status choose_time_base(const Fitting *fitting, uint32_t first, Error *error)
{
    const size_t rate = model_segment_role(fitting->model, first, ROLE_RAMP);
    const size_t base = rate != NO_PARAM ? fitting->model->params[rate].per_from : NO_PARAM;
    if (base == NO_PARAM || segments_of_param(fitting->model, base) != first ||
        rates_fit(fitting, rate))
        return STATUS_OK;
    const Labels *units = &fitting->model->params[base].row->units;
    for (size_t i = 0; i < units->count && !rates_fit(fitting, rate); i++)
        fitting->values->readings[base].count = units->items[i].code;
    return wish_count(fitting->wishes, base, fitting->values->readings[base].count, error);
}

static Status wish_jump(const Fitting *fitting, const Piece *piece, size_t param, const char *cell,
                        Error *error)
{
    const Amount number = amount_parse(cell);
    const Piece *to = number.bottom == 1 ? pieces_find(&fitting->pieces, number.top) : NULL;
    if (to != NULL)
        return wish_count(fitting->wishes, param,
                          segments_place(fitting->model->program, to->segment).step, error);
    /* Out of the program, which means the same only where that has not moved. */
    if (piece->step->segment == piece->segment)
        return wish_text(fitting->wishes, param, cell, error);
    return REFUSE_WISH(fitting->wishes, error, "no row has %s in the column segment", cell);
}

/* Of a row that takes two segments, only the second repeats. */
static Status wish_further(const Fitting *fitting, const Piece *piece, Error *error)
{
    const Model *model = fitting->model;
    const bool is_last = piece + 1 == fitting->pieces.items + fitting->pieces.count ||
                         piece[1].step != piece->step || piece[1].is_implied;
    Status status = STATUS_OK;
    for (size_t column = 0;
         status == STATUS_OK && !piece->is_implied && column < fitting->file->column_count;
         column++) {
        const char *cell = piece->step->further[column];
        const Param *own = cell[0] != '\0' ? &model->params[fitting->rows[column]] : NULL;
        if (own == NULL || own->table != model->program || own->role == ROLE_TYPE ||
            (!is_last && (own->role == ROLE_REPEATS || own->role == ROLE_NEXT)))
            continue;
        const size_t param =
            model_segment_param(model, piece->segment, (size_t)(own->row - own->table->rows));
        status =
            own->role == ROLE_JUMP && piece->kind == KIND_JUMP
                ? wish_jump(fitting, piece, param, cell, error)
                : wish_cell(fitting->wishes, param, &fitting->file->columns[column], cell, error);
    }
    return status;
}

static Status wish_type(const Fitting *fitting, const Piece *piece, Error *error)
{
    const size_t type = model_segment_role(fitting->model, piece->segment, ROLE_TYPE);
    const char *cell = piece->is_implied ? "" : cell_for(fitting, piece->step, ROLE_TYPE);
    int64_t code = 0;
    if (type == NO_PARAM)
        return STATUS_OK;
    if (cell[0] != '\0')
        return wish_text(fitting->wishes, type, cell, error);
    return layout_find_kind(fitting->model, piece->kind, &code)
               ? wish_count(fitting->wishes, type, code, error)
               : REFUSE_WISH(fitting->wishes, error, "it has no segments of the type %s",
                             KIND_NAMES[piece->kind]);
}

static bool kind_uses(SegmentKind kind, Role role)
{
    if (kind == KIND_COUNT || kind == KIND_OTHER)
        return true;
    return role == ROLE_TARGET ? kind == KIND_RATE || kind == KIND_RAMP || kind == KIND_STEP
           : role == ROLE_RAMP ? kind == KIND_RATE
                               : role != ROLE_TIME || kind == KIND_RAMP || kind == KIND_HOLD;
}

static Status wish_common(const Fitting *fitting, const Piece *piece, CommonColumn column,
                          Error *error)
{
    const Amount amounts[] = {piece->target, piece->rate, piece->hold, piece->ramp};
    const Role role = column == COMMON_TARGET ? ROLE_TARGET : ROLE_RAMP;
    const bool is_time = column >= COMMON_HOLD;
    const TimeRows rows = is_time ? layout_time_rows(fitting->values, piece->segment, column)
                                  : (TimeRows){.count = 0};
    const size_t param = is_time || !kind_uses(piece->kind, role)
                             ? NO_PARAM
                             : model_segment_role(fitting->model, piece->segment, role);
    if (column == COMMON_TARGET && param != NO_PARAM && piece->kind != KIND_OTHER &&
        !amount_is_given(piece->target))
        return REFUSE_WISH(fitting->wishes, error, "the target is missing");
    if (!amount_is_given(amounts[column]) ||
        (is_time && amounts[column].top == 0 && rows.count == 0))
        return STATUS_OK;
    if (param == NO_PARAM && rows.count == 0)
        return REFUSE_WISH(fitting->wishes, error, "its segment has no %s; leave that cell empty",
                           COMMON_NAMES[column]);
    if (is_time)
        return wish_time(fitting->wishes, &rows, amounts[column], error);
    return wish_amount(fitting->wishes, param,
                       column == COMMON_RATE ? rate_in_row(fitting, piece, param) : piece->target,
                       error);
}

/* So that nothing of the old program stays in force. How the display shows times may stay. */
static Status wish_blank(const Fitting *fitting, size_t param, Error *error)
{
    if (wishes_have(fitting->wishes, param) || !values_take_write(fitting->values, param) ||
        !fitting->model->params[param].row->writable ||
        !layout_is_content(fitting->values, param) || layout_is_time_unit(fitting->values, param))
        return STATUS_OK;
    return wish_reading(fitting->wishes, param, layout_blank(fitting->values, param), error);
}

/* The piece that runs after it, or NULL. */
static const Piece *follower_of(const Fitting *fitting, const Piece *piece)
{
    const Piece *following =
        piece + 1 < fitting->pieces.items + fitting->pieces.count ? piece + 1 : NULL;
    if (piece->step->next == NEXT_ROW ||
        (following != NULL && following->step == piece->step && !following->is_implied))
        return following;
    return pieces_find(&fitting->pieces, piece->step->next);
}

static Status link_by_number(const Fitting *fitting, const Piece *piece, ProgramNotes *notes,
                             Error *error)
{
    const size_t link = model_segment_role(fitting->model, piece->segment, ROLE_NEXT);
    const Piece *next = follower_of(fitting, piece);
    const int64_t end = layout_end_number(fitting->model, piece->segment);
    if (wishes_have(fitting->wishes, link) && piece->step->next == NEXT_ROW)
        return STATUS_OK;
    if (next == NULL && end == piece->segment)
        program_notes_add(
            notes,
            _("No follow-on number ends a program here, so the last segment follows itself."));
    return wish_count(fitting->wishes, link, next != NULL ? next->segment : end, error);
}

static Status link_in_order(const Fitting *fitting, const Piece *piece, Error *error)
{
    const Model *model = fitting->model;
    const size_t last = segments_program_role(model, piece->segment, ROLE_LAST_SEGMENT);
    const size_t link = segments_have_programs(model->program)
                            ? segments_program_role(model, piece->segment, ROLE_NEXT)
                            : NO_PARAM;
    const Piece *following =
        piece + 1 < fitting->pieces.items + fitting->pieces.count ? piece + 1 : NULL;
    const Piece *next = follower_of(fitting, piece);
    const bool ends = following == NULL || following->is_implied;
    int64_t code = 0;
    if (next != following && (!ends || (next != NULL && link == NO_PARAM)))
        return REFUSE_WISH(fitting->wishes, error,
                           "its segments run in their order, so this row cannot have a next");
    if (following != NULL && segments_first_of(model->program, following->segment) ==
                                 segments_first_of(model->program, piece->segment))
        return STATUS_OK;
    if (last != NO_PARAM &&
        wish_count(fitting->wishes, last, segments_place(model->program, piece->segment).step,
                   error) != STATUS_OK)
        return STATUS_INVALID;
    if (link == NO_PARAM)
        return STATUS_OK;
    if (next == NULL && !layout_end_program(fitting->values, link, &code))
        return REFUSE_WISH(fitting->wishes, error, "its table has no number that ends a program");
    return wish_count(fitting->wishes, link,
                      next != NULL ? program_number(model, next->segment) : code, error);
}

static Status wish_segment(const Fitting *fitting, const Piece *piece, ProgramNotes *notes,
                           Error *error)
{
    const Model *model = fitting->model;
    const size_t first = model_segment_param(model, piece->segment, 0);
    fitting->wishes->line = piece->step->line;
    Status status = wish_type(fitting, piece, error);
    if (status == STATUS_OK)
        status = wish_further(fitting, piece, error);
    for (CommonColumn column = COMMON_TARGET; status == STATUS_OK && column <= COMMON_RAMP;
         column++)
        status = wish_common(fitting, piece, column, error);
    if (status == STATUS_OK)
        status = layout_linking(model) == LINKED_BY_NUMBER
                     ? link_by_number(fitting, piece, notes, error)
                     : link_in_order(fitting, piece, error);
    for (size_t param = first; status == STATUS_OK && param < first + model->program->row_count;
         param++)
        if (kind_uses(piece->kind, model->params[param].role))
            status = wish_blank(fitting, param, error);
    return status;
}

/* Whether a program is full before the file has a new one begin. */
static bool spills_over(const Fitting *fitting)
{
    for (const Piece *piece = fitting->pieces.items + 1;
         piece < fitting->pieces.items + fitting->pieces.count; piece++)
        if (segments_first_of(fitting->model->program, piece->segment) == piece->segment &&
            (piece->step->program == NO_NUMBER || piece->step == piece[-1].step))
            return true;
    return false;
}

/* The settings of a whole program, which may stand in any of its rows. */
static Status wish_settings(const Fitting *fitting, const Piece *piece, Error *error)
{
    const Model *model = fitting->model;
    fitting->wishes->line = piece->step->line;
    for (size_t column = 0; (piece == fitting->pieces.items || piece[-1].step != piece->step) &&
                            column < fitting->file->column_count;
         column++) {
        const char *cell = piece->step->further[column];
        if (cell[0] == '\0' || model->params[fitting->rows[column]].table == model->program)
            continue;
        const size_t param = layout_program_row(model, fitting->rows[column], piece->segment);
        if (wish_cell(fitting->wishes, param, &fitting->file->columns[column], cell, error) !=
            STATUS_OK)
            return STATUS_INVALID;
        if (spills_over(fitting) && !layout_is_blank(fitting->values, param))
            return REFUSE_WISH(
                fitting->wishes, error,
                "%s holds for at most %u segments; say in a column program where each part begins",
                fitting->file->columns[column].name, model->program->segments.count);
    }
    return STATUS_OK;
}

static void note_unknown_end(const Fitting *fitting, ProgramNotes *notes)
{
    const Model *model = fitting->model;
    char left[ERROR_TEXT_SIZE] = "";
    program_notes_add(notes, _("Nothing says whether one of its segments goes on to the next, "
                               "or where a program ends. Check that at the device."));
    for (uint32_t segment = fitting->pieces.items[0].segment;
         program_has_segment(fitting->values, segment); segment++) {
        bool is_left = program_is_used(fitting->values, segment);
        for (size_t i = 0; i < fitting->pieces.count; i++)
            is_left = is_left && fitting->pieces.items[i].segment != segment;
        if (is_left)
            text_join(left, sizeof left, ", ", segments_name(model->program, segment).text);
    }
    if (left[0] != '\0')
        program_notes_add(
            notes, _("These later segments keep their old values, and may run too: %s."), left);
}

static Status wish_all(const Fitting *fitting, ProgramNotes *notes, Error *error)
{
    const Model *model = fitting->model;
    const Piece *first = fitting->pieces.items;
    const Piece *end = first + fitting->pieces.count;
    Status status = STATUS_OK;
    for (const Piece *piece = first; status == STATUS_OK && piece < end; piece++)
        status = wish_settings(fitting, piece, error);
    fitting->wishes->line = first->step->line;
    if (status == STATUS_OK)
        status = choose_time_base(fitting, first->segment, error);
    for (const Piece *piece = first; status == STATUS_OK && piece < end; piece++) {
        status = wish_segment(fitting, piece, notes, error);
        for (size_t param = 0; status == STATUS_OK && param < model->count; param++)
            if (layout_is_program_setting(model, param, piece->segment))
                status = wish_blank(fitting, param, error);
    }
    if (layout_linking(model) == LINKED_UNKNOWN)
        note_unknown_end(fitting, notes);
    return status;
}

Status program_fit(Wishes *wishes, uint32_t first, ProgramNotes *notes, Error *error)
{
    const Values *values = &wishes->wanted;
    ProgramFile *file = wishes->file;
    if (values->model->program == NULL)
        return ramp_fit(wishes, notes, error);
    Fitting fitting = {.wishes = wishes, .values = values, .model = values->model, .file = file};
    SegmentKind *types = arena_new(&file->arena, file->count, sizeof *types);
    Status status =
        layout_has(values->model, ROLE_TARGET)
            ? wishes_check_unit(wishes, model_segment_role(values->model, first, ROLE_TARGET),
                                notes, error)
            : STATUS_OK;
    if (status == STATUS_OK)
        status = find_rows(&fitting, first, error);
    if (status == STATUS_OK)
        status = find_types(&fitting, first, types, error);
    if (status == STATUS_OK)
        status = pieces_cut(values, file, types, &fitting.pieces, notes, error);
    if (status == STATUS_OK)
        status = pieces_place(values, file, first, &fitting.pieces, error);
    return status == STATUS_OK ? wish_all(&fitting, notes, error) : status;
}
