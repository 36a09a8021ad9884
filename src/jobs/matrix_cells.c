#include "jobs/matrix_cells.h"

#include <string.h>

#include "base/text.h"
#include "site/setpoint_choice.h"
#include "table/keys.h"

static bool knows_choice(const Values *values)
{
    for (size_t i = 0; i < values->model->count; i++) {
        const Param *param = &values->model->params[i];
        if (setpoint_choice_rests_on(param) && param->row->readable &&
            values->readings[i].state == READING_UNREAD)
            return false;
    }
    return true;
}

static CellState state_of(const Node *node, size_t param)
{
    const Values *values = &node->values;
    if (param == NO_PARAM || !values->model->params[param].row->readable ||
        values_lack(values, param) || values->readings[param].state == READING_UNAVAILABLE)
        return CELL_ABSENT;
    /* Without its unit, a number cannot be compared. */
    return values->readings[param].state == READING_OK && node_read_time(node, param) != 0
               ? CELL_KNOWN
               : CELL_UNREAD;
}

static MatrixCell cell_of(const MatrixRow *row, const MatrixColumn *column, size_t param)
{
    const Node *node = &column->device->node;
    const Values *values = &node->values;
    MatrixCell cell = {.state = CELL_UNREAD, .param = param, .values = values};
    if (column->model == NULL || values->model != column->model)
        return cell;
    if (row->common == ROLE_SETPOINT && key_is_setpoint_in_use(values->model, row->key)) {
        Error unclear;
        if (!knows_choice(values))
            return cell;
        key_find(values, row->key, &cell.param, &unclear);
    }
    cell.state = state_of(node, cell.param);
    if (cell.state == CELL_KNOWN)
        cell.text = value_text_in_full(values, cell.param, &values->readings[cell.param]);
    if (cell.text.is_number)
        cell.unit = value_unit(values, cell.param);
    return cell;
}

/* Its number, from 1; or 0. Each make has words of its own for that. */
static uint8_t chosen_setpoint(const Values *values)
{
    const size_t param = values_setpoint(values, 1);
    return param != NO_PARAM ? values->model->params[param].channel : 0;
}

static bool are_equal(const MatrixRow *row, const MatrixCell *a, const MatrixCell *b)
{
    const Model *model = a->values->model;
    const Reading *left = &a->values->readings[a->param];
    const Reading *right = &b->values->readings[b->param];
    const bool is_one_row = model == b->values->model && a->param == b->param;
    if (row->common == ROLE_SP_SELECT && !is_one_row && chosen_setpoint(a->values) != 0)
        return chosen_setpoint(a->values) == chosen_setpoint(b->values);
    if (a->text.is_number && b->text.is_number)
        return strcmp(a->unit.text, b->unit.text) == 0 && reading_equal(left, right);
    /* A code may have another name under another input, and a long list of bits is cut short. */
    return text_equal(a->text.text, b->text.text) &&
           (!is_one_row || value_same(model, a->param, left, right));
}

/* The first cell of the value that more have than any other, or SIZE_MAX. */
static size_t most_frequent(const MatrixCell *cells, size_t count)
{
    size_t most = 0;
    size_t first = SIZE_MAX;
    for (size_t i = 0; i < count; i++) {
        if (cells[i].alike >= most)
            first = cells[i].alike > most ? i : SIZE_MAX;
        most = GREATER(most, cells[i].alike);
    }
    return first;
}

RowTally matrix_compare(const Matrix *matrix, size_t row, MatrixCell *cells)
{
    const MatrixRow *own = &matrix->rows[row];
    RowTally tally = {0};
    for (size_t i = 0; i < matrix->column_count; i++) {
        MatrixCell *cell = &cells[i];
        *cell = cell_of(own, &matrix->columns[i], own->params[i]);
        tally.unread += cell->state == CELL_UNREAD;
        if (cell->state != CELL_KNOWN)
            continue;
        while (cell->first < i &&
               (cells[cell->first].alike == 0 || !are_equal(own, &cells[cell->first], cell)))
            cell->first++;
        cells[cell->first].alike++;
        tally.known++;
    }
    const size_t usual = most_frequent(cells, matrix->column_count);
    for (MatrixCell *cell = cells; cell < cells + matrix->column_count; cell++) {
        cell->is_odd = cell->state == CELL_KNOWN && cell->first != usual;
        tally.odd += cell->is_odd;
    }
    return tally;
}

ValueText matrix_cell_text(const MatrixCell *cell)
{
    ValueText out = cell->text;
    if (cell->state != CELL_KNOWN)
        text_copy(out.text, sizeof out.text, cell->state == CELL_ABSENT ? "-" : "?");
    if (cell->unit.text[0] != '\0')
        text_append(out.text, sizeof out.text, " %s", cell->unit.text);
    return out;
}
