#include <stdlib.h>

#include "base/text.h"
#include "cli/backup.h"
#include "cli/commands.h"
#include "jobs/matrix_cells.h"
#include "link/link.h"

/* A wider matrix is printed in several blocks. */
enum { NAME_COLUMNS = 2, BLOCK = COLUMN_LIMIT - NAME_COLUMNS };

/* With every key that was asked for; otherwise without rows that no device has. */
static bool is_listed(const Context *context, RowTally tally)
{
    if (options_has(&context->options, OPTION_DIFFERENCES))
        return tally.odd > 0;
    return tally.known + tally.unread > 0 || context->argument_count > 1;
}

static void add_headings(Columns *columns, const Matrix *matrix, size_t first, size_t count)
{
    NameText names[BLOCK];
    const char *rows[3][COLUMN_LIMIT] = {{"", ""}, {"", ""}, {_("Key"), _("Name")}};
    bool has[3] = {[2] = true};
    for (size_t i = 0; i < matrix->column_count; i++) {
        has[0] = has[0] || matrix->columns[i].device->port != matrix->columns[0].device->port;
        has[1] = has[1] || matrix->columns[i].device->label.text[0] != '\0';
    }
    for (size_t i = 0; i < count; i++) {
        const Device *device = matrix->columns[first + i].device;
        names[i] = distinct_name(device->label, device_id(device));
        rows[0][NAME_COLUMNS + i] = link_short_name(device->port->name);
        rows[1][NAME_COLUMNS + i] = device->label.text;
        rows[2][NAME_COLUMNS + i] = names[i].text;
    }
    for (size_t row = 0; row < COUNT_OF(rows); row++)
        if (has[row])
            columns_add_row(columns, rows[row], NAME_COLUMNS + count);
}

static void add_values(Columns *columns, const MatrixRow *row, const MatrixCell *cells,
                       size_t count)
{
    char values[BLOCK][sizeof(ValueText)];
    const char *texts[COLUMN_LIMIT] = {row->key, row->name};
    for (size_t i = 0; i < count; i++) {
        text_format(values[i], sizeof values[i], "%s%s", cells[i].is_odd ? MATRIX_ODD_MARK : "",
                    matrix_cell_text(&cells[i]).text);
        texts[NAME_COLUMNS + i] = values[i];
    }
    columns_add_row(columns, texts, NAME_COLUMNS + count);
}

static void print_block(const Context *context, const Matrix *matrix, MatrixCell *cells,
                        size_t first)
{
    const size_t count = LESSER(matrix->column_count - first, BLOCK);
    Columns columns = {0};
    add_headings(&columns, matrix, first, count);
    for (size_t row = 0; row < matrix->row_count; row++)
        if (is_listed(context, matrix_compare(matrix, row, cells)))
            add_values(&columns, &matrix->rows[row], cells + first, count);
    columns_print(&columns);
}

static void print_text(const Context *context, const Matrix *matrix, MatrixCell *cells)
{
    size_t compared = 0;
    size_t different = 0;
    for (size_t row = 0; row < matrix->row_count; row++) {
        const RowTally tally = matrix_compare(matrix, row, cells);
        compared += tally.known > 1;
        different += tally.odd > 0;
    }
    for (size_t first = 0; first < matrix->column_count; first += BLOCK) {
        if (first > 0)
            output_line("%s", "");
        print_block(context, matrix, cells, first);
    }
    output_remark("settings that differ: %zu of %zu; %s marks the odd ones out", different,
                  compared, MATRIX_ODD_MARK);
}

static json_t *json_column(const MatrixColumn *column)
{
    const Device *device = column->device;
    json_t *object = json_pack("{s:o,s:o}", "device", json_text(device_id(device).text), "port",
                               json_text(device->port->name));
    json_labelled(object, device->label);
    if (column->status != STATUS_OK)
        json_object_set_new(object, "error", json_text(column->error.text));
    return object;
}

static json_t *json_cell(const MatrixCell *cell)
{
    const bool is_known = cell->state == CELL_KNOWN;
    return json_pack("{s:o,s:o,s:o,s:b}", "value",
                     cell->text.has_value
                         ? json_decimal(reading_value(&cell->values->readings[cell->param]))
                         : json_null(),
                     "text",
                     json_text(is_known                     ? cell->text.text
                               : cell->state == CELL_ABSENT ? "absent"
                                                            : "not read"),
                     "unit", json_text(cell->unit.text), "odd", cell->is_odd);
}

static void print_json(const Context *context, const Matrix *matrix, MatrixCell *cells)
{
    json_t *devices = json_array();
    json_t *rows = json_array();
    for (size_t i = 0; i < matrix->column_count; i++)
        json_array_append_new(devices, json_column(&matrix->columns[i]));
    for (size_t row = 0; row < matrix->row_count; row++) {
        const RowTally tally = matrix_compare(matrix, row, cells);
        if (!is_listed(context, tally))
            continue;
        json_t *values = json_array();
        for (size_t i = 0; i < matrix->column_count; i++)
            json_array_append_new(values, json_cell(&cells[i]));
        json_array_append_new(rows, json_pack("{s:o,s:o,s:b,s:o}", "key",
                                              json_text(matrix->rows[row].key), "name",
                                              json_text(matrix->rows[row].name), "differs",
                                              tally.odd > 0, "values", values));
    }
    output_json(json_pack("{s:o,s:o}", "devices", devices, "rows", rows));
}

/* A device without a table, which "all" may find, is only told of. */
static Status tell_failures(const Matrix *matrix, size_t missing, Error *error)
{
    size_t failures = missing;
    for (const MatrixColumn *column = matrix->columns;
         column < matrix->columns + matrix->column_count; column++) {
        if (column->status != STATUS_OK)
            output_remark("%s: %s", device_caption(column->device).text, column->error.text);
        failures += column->status != STATUS_OK && column->model != NULL;
    }
    return failures == 0
               ? STATUS_OK
               : FAIL(error, STATUS_MISMATCH, "devices that could not be read: %zu of %zu",
                      failures, matrix->column_count + missing);
}

static Status show(const Context *context, Matrix *matrix, Error *error)
{
    const Status status = matrix_read(matrix, progress_of_many(), error);
    output_progress("");
    if (status != STATUS_OK)
        return status;
    MatrixCell *cells = memory_new(matrix->column_count, sizeof *cells);
    (context->json ? print_json : print_text)(context, matrix, cells);
    free(cells);
    return tell_failures(matrix, context->missing_count, error);
}

Status command_matrix(Context *context, Error *error)
{
    context->skips_missing = true;
    Status status = lookup_devices(context, context->arguments[0], error);
    if (status != STATUS_OK)
        return status;
    Matrix matrix = matrix_new(context->devices, context->device_count);
    if (context->argument_count == 1)
        matrix_add_settings(&matrix);
    for (size_t i = 1; status == STATUS_OK && i < context->argument_count; i++)
        status = matrix_add_key(&matrix, context->arguments[i], error);
    if (status == STATUS_OK)
        status = show(context, &matrix, error);
    matrix_free(&matrix);
    return status;
}
