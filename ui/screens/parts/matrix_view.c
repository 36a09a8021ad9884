#include "ui/screens/parts/matrix_view.h"

#include <stdlib.h>

#include "base/text.h"

Devices matrix_view_devices(const Console *console)
{
    const Site *site = console->site;
    Devices like = {0};
    if (marks_count() > 0 || !console_has_model(console))
        return marks_targets(console);
    for (size_t i = 0; i < site->device_count; i++)
        if (site->devices[i]->node.values.model == console->device->node.values.model)
            devices_add(&like, site->devices[i]);
    return like;
}

static bool has_columns(const Matrix *matrix, Devices devices)
{
    for (size_t i = 0; matrix->column_count == devices.count && i < devices.count; i++)
        if (matrix->columns[i].device != devices.items[i] ||
            matrix->columns[i].model != devices.items[i]->node.values.model)
            return false;
    return matrix->column_count == devices.count && matrix->columns != NULL;
}

void matrix_view_free(MatrixView *view)
{
    matrix_free(&view->matrix);
    free(view->cells);
    free(view->listed);
    view->cells = NULL;
    view->listed = NULL;
}

static void follow_devices(MatrixView *view, Console *console)
{
    const Devices devices = matrix_view_devices(console);
    if (!has_columns(&view->matrix, devices)) {
        matrix_view_free(view);
        view->matrix = matrix_new(devices.items, devices.count);
        matrix_add_settings(&view->matrix);
        view->cells = memory_new(devices.count, sizeof(MatrixCell));
        view->listed = memory_new(view->matrix.row_count, sizeof(size_t));
    }
    view->column = 0;
    for (size_t i = 0; i < devices.count; i++)
        view->column = devices.items[i] == console->device ? i : view->column;
    if (devices.count > 0)
        console_select(console, devices.items[view->column]);
    free(devices.items);
}

static bool matches(const MatrixView *view, const MatrixRow *row)
{
    const char *filter = view->filter.text;
    if (text_contains_spelt(row->key, filter) || text_contains_spelt(row->name, filter))
        return true;
    for (size_t i = 0; i < view->matrix.column_count; i++) {
        if (row->params[i] == NO_PARAM)
            continue;
        const Param *param = &view->matrix.columns[i].model->params[row->params[i]];
        const bool is_common = param->role >= ROLE_FIRST_KEY && param->role <= ROLE_LAST_KEY;
        if (text_contains_spelt(param->key, filter) ||
            text_contains_spelt(param->heading, filter) ||
            (is_common && text_contains(ROLE_NAMES[param->role], filter)))
            return true;
    }
    return false;
}

static void count_unread(MatrixView *view, const bool *is_unread)
{
    view->unread = view->unreadable = 0;
    for (size_t i = 0; i < view->matrix.column_count; i++) {
        const Device *device = view->matrix.columns[i].device;
        const bool cannot = device->node.values.model == NULL || device_awaits_control(device) ||
                            device->presence == PRESENCE_SILENT;
        view->unread += is_unread[i] || cannot;
        view->unreadable += cannot;
    }
}

void matrix_view_update(MatrixView *view, Console *console)
{
    follow_devices(view, console);
    const Matrix *matrix = &view->matrix;
    bool *is_unread = memory_new(matrix->column_count, sizeof *is_unread);
    List *list = &view->list;
    list->count = list->cursor = view->different = 0;
    for (size_t row = 0; row < matrix->row_count; row++) {
        const RowTally tally = matrix_compare(matrix, row, view->cells);
        for (size_t i = 0; i < matrix->column_count; i++)
            is_unread[i] = is_unread[i] || view->cells[i].state == CELL_UNREAD;
        view->different += tally.odd > 0;
        if ((view->hides_equal ? tally.odd : tally.known + tally.unread) == 0 ||
            !matches(view, &matrix->rows[row]))
            continue;
        list->cursor += row < view->row;
        view->listed[list->count++] = row;
    }
    count_unread(view, is_unread);
    free(is_unread);
}

void matrix_view_watch(const MatrixView *view, Site *site, size_t end_row, size_t end_column)
{
    const Matrix *matrix = &view->matrix;
    for (size_t column = 0; column < matrix->column_count; column++) {
        const Model *model = matrix->columns[column].model;
        if (model == NULL)
            continue;
        const bool is_in_view = column >= view->first_column && column < end_column;
        size_t *params = memory_new(model->count, sizeof *params);
        size_t count = 0;
        for (size_t i = view->list.first; is_in_view && i < end_row; i++)
            matrix_list_needs(matrix, view->listed[i], column, params, &count);
        const size_t visible = count;
        for (size_t row = 0; row < matrix->row_count; row++)
            matrix_list_needs(matrix, row, column, params, &count);
        site_compare(site, matrix->columns[column].device, params, count, visible);
        free(params);
    }
}
