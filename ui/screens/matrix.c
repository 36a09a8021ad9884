/* The Matrix screen: parameters against devices, with the odd ones out marked. */
#include <stdlib.h>

#include "base/text.h"
#include "link/link.h"
#include "ui/flows/editor.h"
#include "ui/screens/parts/matrix_view.h"
#include "ui/screens/screen.h"
#include "ui/terminal/mouse.h"

enum {
    KEY_WIDTH = 11,
    LEAST_NAME_WIDTH = 15,
    MOST_NAME_WIDTH = 45,
    TALLY_WIDTH = 4,
    LEAST_CELL = 12,
    MOST_CELL = 20,
    DETAIL_ROWS = 3,
};

typedef struct {
    int names; /* the key, the name and the tally */
    int cell;
    size_t end; /* of the columns in view */
} Layout;

static MatrixView view;

static const Device *device_at(size_t column)
{
    return view.matrix.columns[column].device;
}

static bool are_one_controllers_zones(void)
{
    for (size_t i = 0; i < view.matrix.column_count; i++)
        if (device_at(i)->node.zone == 0 || !device_is_sibling(device_at(i), device_at(0)))
            return false;
    return true;
}

/* The cursor's column stays in view, and room that is left goes to the names and then the cells. */
static Layout lay_out(int width)
{
    const size_t count = view.matrix.column_count;
    const int least = KEY_WIDTH + LEAST_NAME_WIDTH + TALLY_WIDTH;
    const int shown = (int)LESSER((size_t)((width - least) / LEAST_CELL), count);
    const int names = LESSER(width - shown * LEAST_CELL, KEY_WIDTH + MOST_NAME_WIDTH + TALLY_WIDTH);
    size_t first = LESSER(view.first_column, LESSER(view.column, count - (size_t)shown));
    if (view.column >= first + (size_t)shown)
        first = view.column + 1 - (size_t)shown;
    view.first_column = first;
    return (Layout){names, LESSER((width - names) / shown, MOST_CELL), first + (size_t)shown};
}

static Area cell_area(Area row, Layout layout, size_t column)
{
    return area_columns(row, layout.names + (int)(column - view.first_column) * layout.cell,
                        layout.cell);
}

static void draw_summary(Area row, Layout layout)
{
    const size_t count = view.matrix.column_count;
    char text[ERROR_TEXT_SIZE] = "";
    if (layout.end - view.first_column < count)
        text_format(text, sizeof text, _("columns %zu-%zu"), view.first_column + 1, layout.end);
    draw_right(row, STYLE_FAINT, text);
    row.width -= draw_width(text) + 1;
    if (marks_count() > 0)
        text_format(text, sizeof text, _("%zu marked"), count);
    else
        text_format(text, sizeof text, "%zu %s", count, device_title(device_at(0)).text);
    row = area_columns(row, draw_text(row, STYLE_STRONG, text) + 2, 0);
    text_format(text, sizeof text,
                language_plural("%zu setting differs", "%zu settings differ", view.different),
                view.different);
    if (view.unread > view.unreadable)
        text_append(text, sizeof text, _(" so far; still reading %zu"),
                    view.unread - view.unreadable);
    row = area_columns(row, draw_text(row, STYLE_PLAIN, text) + 2, 0);
    if (view.unreadable > 0)
        draw_format(row, STYLE_WARNING, _("%zu NOT readable"), view.unreadable);
}

typedef enum { HEADING_PORT, HEADING_LABEL, HEADING_NAME, HEADING_COUNT } HeadRow;

static bool has_heading(HeadRow heading)
{
    for (size_t i = 0; i < view.matrix.column_count; i++)
        if (heading == HEADING_PORT
                ? device_at(i)->port != device_at(0)->port
                : heading == HEADING_NAME || device_at(i)->label.text[0] != '\0')
            return true;
    return false;
}

static void draw_heading(HeadRow heading, Area row, Layout layout)
{
    const bool are_zones = are_one_controllers_zones();
    for (size_t i = view.first_column; i < layout.end; i++) {
        const Device *device = device_at(i);
        const Area area = area_columns(cell_area(row, layout, i), 2, layout.cell - 2);
        NameText name = distinct_name(device->label, device_id(device));
        if (are_zones)
            text_format(name.text, sizeof name.text, _("Zone %u"), device->node.zone);
        const char *const texts[HEADING_COUNT] = {link_short_name(device->port->name),
                                                  device->label.text, name.text};
        draw_name(area, STYLE_HEADING, texts[heading]);
    }
    if (heading != HEADING_NAME)
        return;
    row.width = layout.names;
    if (view.filter.text[0] != '\0')
        draw_format(row, STYLE_FAINT, _("Only \"%s\""), view.filter.text);
    else
        draw_text(row, STYLE_HEADING, view.hides_equal ? _("Only differences") : _("Setting"));
    list_draw_position(&view.list, row);
}

/* A stale value stands in brackets, as everywhere. */
static ValueText spell_cell(size_t column, bool *is_stale)
{
    const MatrixCell *cell = &view.cells[column];
    ValueText out = cell->text;
    *is_stale = cell->state == CELL_KNOWN && site_reading_is_stale(device_at(column), cell->param);
    text_format(out.text, sizeof out.text, *is_stale ? "(%s)" : "%s",
                cell->state == CELL_UNREAD ? "…" : matrix_cell_text(cell).text);
    return out;
}

static void draw_cell(size_t column, Area area, bool is_selected)
{
    const MatrixCell *cell = &view.cells[column];
    bool is_stale = false;
    const ValueText value = spell_cell(column, &is_stale);
    const Style style = is_selected                             ? STYLE_SELECTED
                        : is_stale || cell->state != CELL_KNOWN ? STYLE_FAINT
                        : cell->is_odd                          ? STYLE_WARNING
                                                                : STYLE_PLAIN;
    if (is_selected)
        draw_fill(area, style);
    draw_format(area, style, "%s%s", is_selected ? "▶" : " ", cell->is_odd ? MATRIX_ODD_MARK : "");
    area = area_columns(area, 2, area.width - 2);
    /* No number is shown as a part of itself. */
    if (value.is_number && draw_width(value.text) > area.width)
        draw_right(area, style, value.text);
    else
        draw_text(area, style, value.text);
}

static void draw_row(size_t place, Area body, Layout layout)
{
    const MatrixRow *row = &view.matrix.rows[view.listed[place]];
    const RowTally tally = matrix_compare(&view.matrix, view.listed[place], view.cells);
    const bool is_selected = place == view.list.cursor;
    const Style style = is_selected ? STYLE_STRONG : STYLE_PLAIN;
    const Area area = area_row(body, (int)(place - view.list.first));
    mouse_add_row(area, place);
    const int key_width = GREATER(KEY_WIDTH, layout.names / 3);
    draw_text(area_columns(area, 0, key_width - 1), style, row->key);
    draw_text(area_columns(area, key_width, layout.names - key_width - TALLY_WIDTH), style,
              row->name);
    /* The odd ones may all be out of view. */
    char odd[32];
    text_format(odd, sizeof odd, "%zu" MATRIX_ODD_MARK, tally.odd);
    if (tally.odd > 0)
        draw_right(area_columns(area, layout.names - TALLY_WIDTH, TALLY_WIDTH), STYLE_WARNING, odd);
    for (size_t i = view.first_column; i < layout.end; i++)
        draw_cell(i, cell_area(area, layout, i), is_selected && i == view.column);
}

/* "40.0 °C: 29 devices; 25.0 °C: tlk:3, tlk:17". */
static void spell_values(char *out, size_t size)
{
    const size_t count = view.matrix.column_count;
    const bool are_zones = are_one_controllers_zones();
    for (size_t first = 0; first < count; first++) {
        const MatrixCell *cell = &view.cells[first];
        if (cell->alike == 0)
            continue;
        text_join(out, size, "; ", matrix_cell_text(cell).text);
        if (!cell->is_odd)
            text_append(out, size, _(": %zu of %zu"), cell->alike, count);
        for (size_t i = first; cell->is_odd && i < count; i++) {
            Caption name = device_caption(device_at(i));
            if (are_zones && device_at(i)->label.text[0] == '\0')
                text_format(name.text, sizeof name.text, "/%u", device_at(i)->node.zone);
            if (view.cells[i].state == CELL_KNOWN && view.cells[i].first == first)
                text_append(out, size, "%s %s", i == first ? ":" : ",", name.text);
        }
    }
}

static void draw_details(Area area)
{
    const size_t row = view.listed[view.list.cursor];
    const Device *device = device_at(view.column);
    const MatrixCell *cell = &view.cells[view.column];
    char text[4 * ERROR_TEXT_SIZE] = "";
    bool is_stale = false;
    matrix_compare(&view.matrix, row, view.cells);
    const ValueText value = spell_cell(view.column, &is_stale);
    const Param *param =
        cell->state == CELL_KNOWN ? &cell->values->model->params[cell->param] : NULL;
    draw_format(area_take_top(&area, 1), STYLE_PLAIN, "%s  %s  %s: %s", device_caption(device).text,
                param != NULL ? param->key : view.matrix.rows[row].key,
                param != NULL ? param->full_name : view.matrix.rows[row].name, value.text);
    if (device_awaits_control(device))
        draw_wrapped(area, STYLE_WARNING, _("Remote is on; C takes control, to read it."));
    else if (device->presence == PRESENCE_SILENT || device->node.values.model == NULL)
        draw_wrapped(area, STYLE_WARNING, device->trouble.text);
    else {
        spell_values(text, sizeof text);
        draw_wrapped(area, STYLE_FAINT, text);
    }
}

static const char *say_why_empty(void)
{
    if (view.matrix.row_count == 0)
        return _("None of these devices has a table.");
    if (view.filter.text[0] != '\0')
        return _("No setting matches; Esc clears the filter.");
    return view.unread > 0 ? _("No difference in what has been read.") : _("They are the same.");
}

static void draw(Console *console, Area body)
{
    matrix_view_update(&view, console);
    body = area_columns(body, 1, body.width - 1);
    if (view.matrix.column_count == 0) {
        draw_text(body, STYLE_PLAIN, _("No device has been found yet."));
        return;
    }
    const Layout layout = lay_out(body.width);
    draw_summary(area_columns(area_take_top(&body, 1), 0, body.width - 1), layout);
    const Area details = area_take_bottom(&body, DETAIL_ROWS);
    Area headings[HEADING_COUNT];
    for (HeadRow heading = HEADING_PORT; heading < HEADING_COUNT; heading++)
        headings[heading] = area_take_top(&body, has_heading(heading));
    const size_t end = list_fit(&view.list, view.list.count, body.height);
    for (HeadRow heading = HEADING_PORT; heading < HEADING_COUNT; heading++)
        if (headings[heading].height > 0)
            draw_heading(heading, headings[heading], layout);
    for (size_t place = view.list.first; place < end; place++)
        draw_row(place, body, layout);
    matrix_view_watch(&view, console->site, end, layout.end);
    if (view.list.count == 0) {
        draw_text(body, STYLE_PLAIN, say_why_empty());
        return;
    }
    view.row = view.listed[view.list.cursor];
    draw_details(details);
}

/* Along the row and then down, and round to the top. */
static void go_to_next_odd(Console *console)
{
    const size_t columns = view.matrix.column_count;
    size_t column = view.column + 1;
    for (size_t step = 0; step <= view.list.count; step++, column = 0) {
        const size_t row = view.listed[(view.list.cursor + step) % view.list.count];
        matrix_compare(&view.matrix, row, view.cells);
        while (column < columns && !view.cells[column].is_odd)
            column++;
        if (column < columns) {
            view.row = row;
            console_select(console, view.matrix.columns[column].device);
            return;
        }
    }
    console_say(console, STYLE_PLAIN, "%s", _("No difference in what has been read."));
}

static void edit(Console *console)
{
    const MatrixCell *cell = &view.cells[view.column];
    matrix_compare(&view.matrix, view.row, view.cells);
    if (cell->state != CELL_KNOWN)
        console_say(console, STYLE_WARNING, "%s",
                    cell->state == CELL_ABSENT ? _("This device does not have it.")
                                               : _("It has not been read yet."));
    else if (view.matrix.rows[view.row].params[view.column] == NO_PARAM)
        editor_open_setpoint(console, 1);
    else
        editor_open(console, cell->param);
}

static bool obey_in_rows(Console *console, Command command)
{
    if (command == COMMAND_EDIT)
        edit(console);
    else if (command == COMMAND_NEXT_ODD)
        go_to_next_odd(console);
    else if (list_move(&view.list, command))
        view.row = view.listed[view.list.cursor];
    else
        return false;
    return true;
}

static bool obey(Console *console, Command command)
{
    const size_t count = view.matrix.column_count;
    if (count == 0)
        return false;
    if (command == COMMAND_HIDE_EQUAL) {
        view.hides_equal = !view.hides_equal;
    } else if (command == COMMAND_MARK_ALL) {
        const Devices shown = matrix_view_devices(console);
        marks_switch_all(shown);
        free(shown.items);
    } else if (command == COMMAND_LEFT || command == COMMAND_RIGHT) {
        const size_t column = command == COMMAND_LEFT ? view.column - (view.column > 0)
                                                      : LESSER(view.column + 1, count - 1);
        console_select(console, view.matrix.columns[column].device);
    } else {
        return view.list.count > 0 && obey_in_rows(console, command);
    }
    return true;
}

static bool offers(const Console *console, Command command)
{
    if (command == COMMAND_HIDE_EQUAL || command == COMMAND_SHOW_EQUAL)
        return view.hides_equal == (command == COMMAND_SHOW_EQUAL);
    return command != COMMAND_EDIT || editor_is_offered(console);
}

static void release(void)
{
    matrix_view_free(&view);
    marks_free();
}

const Screen MATRIX_SCREEN = {.name = "Matrix",
                              .list = &view.list,
                              .draw = draw,
                              .obey = obey,
                              .offers = offers,
                              .filter = &view.filter,
                              .release = release};
