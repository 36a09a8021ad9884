#include "ui/screens/parts/param_list.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "table/explain.h"
#include "table/explanation.h"
#include "ui/flows/editor.h"

enum { WIDEST_LABEL = 38, VALUE_WIDTH = 12 };

typedef struct {
    size_t param; /* for a heading, the first under it */
    bool is_heading;
} Entry;

typedef struct {
    Entry *entries;
    size_t count;
    int key_width;
    int label_width;
} Layout;

/* Takes the rows that it has placed out of `ranks`. */
static void add_group(const Model *model, Listed *ranks, size_t first, Layout *layout)
{
    const Listed rank = ranks[first];
    layout->entries[layout->count++] = (Entry){first, true};
    for (size_t i = first; i < model->count; i++) {
        const Param *param = &model->params[i];
        if (ranks[i] != rank || strcmp(param->heading, model->params[first].heading) != 0)
            continue;
        ranks[i] = LISTED_NOT;
        layout->entries[layout->count++] = (Entry){i, false};
        layout->key_width = GREATER(layout->key_width, (int)strlen(param->key));
        layout->label_width = GREATER(layout->label_width, draw_width(param->label));
    }
}

/* The caller frees the entries. */
static Layout lay_out(const Console *console, ParamFilter shows)
{
    const Model *model = console->device->node.values.model;
    Layout layout = {.entries = memory_new(2 * model->count, sizeof(Entry))};
    Listed *ranks = memory_new(model->count, sizeof *ranks);
    for (size_t i = 0; i < model->count; i++)
        ranks[i] = values_lack(&console->device->node.values, i)
                       ? LISTED_NOT
                       : shows(console, &model->params[i]);
    for (Listed rank = LISTED_FIRST; rank <= LISTED_LAST; rank++)
        for (size_t i = 0; i < model->count; i++)
            if (ranks[i] == rank)
                add_group(model, ranks, i, &layout);
    free(ranks);
    return layout;
}

void param_list_draw_details(const Values *values, size_t param, Area row)
{
    const Param *own = &values->model->params[param];
    char range[ERROR_TEXT_SIZE];
    value_describe_range(values, param, range, sizeof range);
    if (values->readings[param].state == READING_UNREAD && own->row->readable)
        range[0] = '\0';
    const bool has_group = table_has_records(own->table) && own->row->group[0] != '\0';
    draw_format(area_columns(row, 1, 0), STYLE_FAINT, "%s  \"%s%s%s\"  %s", own->key,
                has_group ? own->row->group : "", has_group ? " " : "", own->row->name, range);
}

static void draw_param(Console *console, const Layout *layout, size_t index, Area row, Style style)
{
    const Values *values = &console->device->node.values;
    const Param *param = &values->model->params[index];
    const int label = layout->key_width + 3;
    const int label_width = LESSER(layout->label_width, LESSER(row.width - label - VALUE_WIDTH - 1,
                                                               WIDEST_LABEL + row.width - 79));
    const int value = label + label_width + 1;
    char disuse[ERROR_TEXT_SIZE];
    const bool is_unused = explain_unused(values, index, disuse, sizeof disuse);
    const Style aside = style == STYLE_SELECTED ? style : STYLE_FAINT;
    style = is_unused ? aside : style;
    draw_text(area_columns(row, 1, layout->key_width), style, param->key);
    draw_text(area_columns(row, label, label_width), style, param->label);
    /* A long value takes the room of the limits. */
    const int wanted = draw_width(value_with_unit(values, index, &values->readings[index]).text) +
                       (site_reading_is_stale(console->device, index) ? 2 : 0);
    const bool is_named = param->row->bits.count > 0 || value_field(values, index).choices != NULL;
    const int width = GREATER(wanted, VALUE_WIDTH);
    editor_draw_value(console, index, area_columns(row, value, width),
                      style == STYLE_PLAIN ? STYLE_STRONG : style, true);

    char range[ERROR_TEXT_SIZE];
    const Field field = value_field(values, index);
    const Area rest = area_columns(row, value + width + 1, 0);
    text_format(range, sizeof range, "%s..%s",
                decimal_text(decimal_times(field.step, field.lowest)).text,
                decimal_text(decimal_times(field.step, field.highest)).text);
    if (is_unused)
        draw_text(rest, aside, draw_width(disuse) <= rest.width ? disuse : _("not used"));
    else if (explain_value(values, index)[0] != '\0')
        draw_text(rest, aside, explain_value(values, index));
    else if (param->row->writable && !is_named && field.has_lower && field.has_upper &&
             values->readings[index].state == READING_OK &&
             node_read_time(&console->device->node, index) != 0 && draw_width(range) <= rest.width)
        draw_text(rest, aside, range);
}

void param_list_draw(Console *console, List *list, ParamFilter shows, Area area)
{
    const Values *values = &console->device->node.values;
    const Layout layout = lay_out(console, shows);
    const Area meaning = area_take_bottom(&area, area.height > 12 ? 2 : 0);
    const Area details = area_take_bottom(&area, 1);
    list->cursor = LESSER(list->cursor, GREATER(layout.count, 1) - 1);
    if (layout.count > 0 && layout.entries[list->cursor].is_heading)
        list->cursor++;
    const size_t end = list_fit(list, layout.count, area.height);
    for (size_t row = list->first; row < end; row++) {
        const Entry entry = layout.entries[row];
        Style style = STYLE_PLAIN;
        const Area place = list_row(list, area, row, &style);
        if (entry.is_heading) {
            draw_text(place, STYLE_HEADING, values->model->params[entry.param].heading);
        } else {
            draw_param(console, &layout, entry.param, place, style);
            console_watch(console, entry.param, true);
            console_watch_deciders(console, entry.param);
        }
    }
    /* The next page is read ahead. */
    for (size_t row = end; row < LESSER(layout.count, end + list->height); row++)
        console_watch(console, layout.entries[row].param, false);
    if (layout.count > 0) {
        param_list_draw_details(values, layout.entries[list->cursor].param, details);
        draw_wrapped(area_columns(meaning, 1, meaning.width - 2), STYLE_PLAIN,
                     explanation_text(values, layout.entries[list->cursor].param).text);
    } else {
        draw_text(area_columns(area, 1, 0), STYLE_PLAIN,
                  _("No parameter matches; Esc clears the filter."));
    }
    list_draw_position(list, details);
    free(layout.entries);
}

static void jump_group(const Layout *layout, List *list, bool forward)
{
    for (size_t row = list->cursor; forward && row < layout->count; row++) {
        if (layout->entries[row].is_heading) {
            list->first = row;
            list->cursor = row + 1;
            return;
        }
    }
    for (size_t row = list->cursor - 1; !forward && row-- > 0;) {
        if (layout->entries[row].is_heading) {
            list->cursor = row + 1;
            return;
        }
    }
}

bool param_list_obey(Console *console, List *list, ParamFilter shows, Command command)
{
    const Layout layout = lay_out(console, shows);
    const bool on_a_row = list->cursor > 0 && list->cursor < layout.count;
    bool obeyed = on_a_row;
    if (on_a_row && command == COMMAND_EDIT)
        editor_open(console, layout.entries[list->cursor].param);
    else if (on_a_row && (command == COMMAND_LEFT || command == COMMAND_RIGHT))
        jump_group(&layout, list, command == COMMAND_RIGHT);
    else
        obeyed = list_move(list, command);
    if (command == COMMAND_UP && list->cursor > 0 && list->cursor < layout.count &&
        layout.entries[list->cursor].is_heading)
        list->cursor--;
    free(layout.entries);
    return obeyed;
}
