#include "jobs/matrix.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "site/lanes.h"
#include "site/setpoint_choice.h"
#include "table/keys.h"

static const char *const COMMON_NAMES[ROLE_COUNT] = {
    [ROLE_SETPOINT] = N_("Setpoint in use"),   [ROLE_SP_SELECT] = N_("Choice of setpoint"),
    [ROLE_SP_LOW] = N_("Lowest setpoint"),     [ROLE_SP_HIGH] = N_("Highest setpoint"),
    [ROLE_BAND] = N_("Proportional band"),     [ROLE_INTEGRAL] = N_("Integral time"),
    [ROLE_DERIVATIVE] = N_("Derivative time"),
};

Matrix matrix_new(Device *const *devices, size_t count)
{
    Matrix matrix = {.columns = memory_new(count, sizeof(MatrixColumn)), .column_count = count};
    for (size_t i = 0; i < count; i++)
        matrix.columns[i] = (MatrixColumn){devices[i], .model = devices[i]->node.values.model};
    return matrix;
}

void matrix_free(Matrix *matrix)
{
    arena_free(&matrix->arena);
    free(matrix->columns);
    free(matrix->rows);
    *matrix = (Matrix){0};
}

static MatrixRow *add_row(Matrix *matrix, const char *key, const char *name, Role common)
{
    matrix->rows = memory_extend(matrix->rows, matrix->row_count, sizeof(MatrixRow));
    MatrixRow *row = &matrix->rows[matrix->row_count++];
    *row = (MatrixRow){key, name, common,
                       .params = arena_new(&matrix->arena, matrix->column_count, sizeof(size_t))};
    for (size_t i = 0; i < matrix->column_count; i++)
        row->params[i] = NO_PARAM;
    return row;
}

static bool is_in_a_row(const Matrix *matrix, size_t column, size_t param)
{
    for (size_t i = 0; i < matrix->row_count; i++)
        if (matrix->rows[i].params[column] == param)
            return true;
    return false;
}

/* Each device's own parameter of that key. False, adding nothing, where none has one. */
static bool add_keyed_row(Matrix *matrix, const char *key)
{
    const int role = text_find(key, ROLE_NAMES, ROLE_COUNT);
    const Role common = role >= ROLE_FIRST_KEY && role <= ROLE_LAST_KEY ? (Role)role : ROLE_NONE;
    MatrixRow *row = add_row(matrix, key, NULL, common);
    for (size_t i = 0; i < matrix->column_count; i++) {
        const Model *model = matrix->columns[i].model;
        if (model == NULL)
            continue;
        row->params[i] = model_find(model, key);
        const bool has_it = row->params[i] != NO_PARAM || key_is_setpoint_in_use(model, key);
        if (has_it && row->name == NULL)
            row->name = common != ROLE_NONE ? _(COMMON_NAMES[common])
                                            : model->params[row->params[i]].full_name;
    }
    const bool is_there = row->name != NULL;
    matrix->row_count -= !is_there;
    return is_there;
}

/* A row for each parameter of the column that is chosen, and has none yet. */
static void add_own_rows(Matrix *matrix, size_t column, const char *group)
{
    const Model *model = matrix->columns[column].model;
    for (size_t i = 0; model != NULL && i < model->count; i++) {
        const Param *param = &model->params[i];
        const bool is_chosen = group != NULL
                                   ? model_in_group(param, group)
                                   : param->backup != BACKUP_NO && param->table != model->program;
        if (!is_chosen || !param->row->readable || is_in_a_row(matrix, column, i))
            continue;
        MatrixRow *row = add_row(matrix, param->key, param->full_name, ROLE_NONE);
        for (size_t other = column; other < matrix->column_count; other++)
            if (matrix->columns[other].model != NULL)
                row->params[other] = key_find_same(matrix->columns[other].model, model, i);
    }
}

static bool has_several_types(const Matrix *matrix)
{
    const Model *first = NULL;
    for (size_t i = 0; i < matrix->column_count; i++) {
        const Model *model = matrix->columns[i].model;
        first = first != NULL ? first : model;
        if (model != NULL && model != first)
            return true;
    }
    return false;
}

void matrix_add_settings(Matrix *matrix)
{
    const Role last = has_several_types(matrix) ? ROLE_LAST_KEY : ROLE_SETPOINT;
    for (Role role = ROLE_FIRST_KEY; role <= last; role++)
        add_keyed_row(matrix, ROLE_NAMES[role]);
    for (size_t i = 0; i < matrix->column_count; i++)
        add_own_rows(matrix, i, NULL);
}

static bool has_group(const Matrix *matrix, const char *group)
{
    for (size_t column = 0; column < matrix->column_count; column++) {
        const Model *model = matrix->columns[column].model;
        for (size_t i = 0; model != NULL && i < model->count; i++)
            if (model_in_group(&model->params[i], group))
                return true;
    }
    return false;
}

static Status refuse_key(const Matrix *matrix, const char *key, Error *error)
{
    Nearest nearest = {.typed = key};
    for (size_t i = matrix->column_count; i-- > 0;)
        if (matrix->columns[i].model != NULL)
            nearest = key_nearest(matrix->columns[i].model, key);
    return FAIL(error, STATUS_INVALID, "there is no parameter or group \"%s\"; %s", key,
                nearest_hint(&nearest, "", _("\"thermcon get\" lists the keys")).text);
}

Status matrix_add_key(Matrix *matrix, const char *key, Error *error)
{
    bool is_known = add_keyed_row(matrix, key);
    const bool is_pid = !is_known && text_equal(key, PID_GROUP);
    for (Role role = ROLE_BAND; is_pid && role <= ROLE_DERIVATIVE; role++)
        is_known = add_keyed_row(matrix, ROLE_NAMES[role]) || is_known;
    if (is_known)
        return STATUS_OK;
    if (!has_group(matrix, key))
        return refuse_key(matrix, key, error);
    for (size_t i = 0; i < matrix->column_count; i++)
        add_own_rows(matrix, i, key);
    return STATUS_OK;
}

static void add_need(size_t param, size_t *params, size_t *count)
{
    for (size_t i = 0; i < *count; i++)
        if (params[i] == param)
            return;
    params[(*count)++] = param;
}

void matrix_list_needs(const Matrix *matrix, size_t row, size_t column, size_t *params,
                       size_t *count)
{
    const Model *model = matrix->columns[column].model;
    const MatrixRow *own = &matrix->rows[row];
    if (own->params[column] != NO_PARAM) {
        add_need(own->params[column], params, count);
        return;
    }
    for (size_t i = 0; own->common == ROLE_SETPOINT && model != NULL && i < model->count; i++) {
        const Param *param = &model->params[i];
        if (setpoint_choice_rests_on(param) || param->role == ROLE_SETPOINT ||
            (param->role == ROLE_SP && param->row->writable))
            add_need(i, params, count);
    }
}

typedef struct {
    Matrix *matrix;
    Progress progress;
    size_t done;
} Pass;

static Status read_cells(const Matrix *matrix, size_t column, Error *error)
{
    Node *node = &matrix->columns[column].device->node;
    const Model *model = node->values.model;
    size_t *params = memory_new(model->count, sizeof *params);
    size_t count = 0;
    for (size_t row = 0; row < matrix->row_count; row++)
        matrix_list_needs(matrix, row, column, params, &count);
    Status status =
        count > 0 ? node_read(node, PURPOSE_USER, params, count, READ_AFRESH, error) : STATUS_OK;
    for (size_t i = 0; status == STATUS_OK && i < count; i++)
        if (node->values.readings[params[i]].state == READING_MISFIT)
            status = FAIL(error, STATUS_MISMATCH,
                          "its record is not as long as [%s] says; choose another table",
                          model->params[params[i]].table->source->name);
    free(params);
    return status;
}

static void read_column(void *context, size_t place)
{
    Pass *pass = context;
    MatrixColumn *column = &pass->matrix->columns[place];
    if (progress_step(pass->progress, pass->done, pass->matrix->column_count))
        column->status = device_require_model(column->device, &column->error);
    else
        column->status = FAIL(&column->error, STATUS_DEFERRED, "stopped");
    if (column->status == STATUS_OK)
        column->status = read_cells(pass->matrix, place, &column->error);
    pass->done++;
}

Status matrix_read(Matrix *matrix, Progress progress, Error *error)
{
    Device **devices = memory_new(matrix->column_count, sizeof(Device *));
    for (size_t i = 0; i < matrix->column_count; i++)
        devices[i] = matrix->columns[i].device;
    lanes_run(devices, matrix->column_count, read_column, &(Pass){matrix, .progress = progress});
    free(devices);
    for (size_t i = 0; i < matrix->column_count; i++)
        if (matrix->columns[i].status == STATUS_DEFERRED)
            return FAIL(error, STATUS_DEFERRED, "interrupted");
    return STATUS_OK;
}
