/* The Program screen: a grid of segments or, for a device without any, its ramps and setpoints. */
#include <math.h>
#include <string.h>

#include "base/text.h"
#include "site/live.h"
#include "table/segments.h"
#include "ui/flows/editor.h"
#include "ui/flows/order.h"
#include "ui/flows/program_files.h"
#include "ui/flows/segments.h"
#include "ui/screens/parts/param_list.h"
#include "ui/screens/parts/profile.h"
#include "ui/screens/screen.h"

enum {
    NUMBER_WIDTH = 10,
    LEAST_COLUMN = 7,
    COLUMN_WITH_UNIT = 11,
    WIDEST_COLUMN = 14,
    HEADING_ROWS = 3
};

static List shown;
static size_t chosen_column;

static const Values *values_of(const Console *console)
{
    return &console->device->node.values;
}

/* Of the segments that it has. With a row beyond them, it only counts them. */
static size_t find_segment(const Values *values, size_t row, uint32_t *segment)
{
    const Table *program = values->model->program;
    size_t count = 0;
    *segment = program->first_record;
    for (uint32_t each = *segment;
         each < program->first_record + program->record_count && count <= row; each++) {
        if (values_lack(values, model_segment_param(values->model, each, 0)))
            continue;
        *segment = each;
        count++;
    }
    return count;
}

static uint32_t segment_at(const Console *console, size_t row)
{
    uint32_t segment = 0;
    find_segment(values_of(console), row, &segment);
    return segment;
}

static size_t count_segments(const Console *console)
{
    uint32_t last = 0;
    return find_segment(values_of(console), SIZE_MAX, &last);
}

/* The columns in view. */
typedef struct {
    size_t first;
    size_t end;
    int width;
} Columns;

/* The editor goes on through a segment's fields. */
static size_t marked_column(const Console *console)
{
    const Model *model = values_of(console)->model;
    const size_t edited = editor_param(console);
    return edited != NO_PARAM ? (edited - model->first_segment_param) % model->program->row_count
                              : chosen_column;
}

/* Then some cells have their unit beside the number. */
static bool has_several_units(const Values *values)
{
    const Model *model = values->model;
    const size_t rate = model_segment_role(model, model->program->first_record, ROLE_RAMP);
    if (rate == NO_PARAM || model->params[rate].per_from == NO_PARAM)
        return false;
    const UnitText first = value_unit(values, rate);
    for (size_t i = 1; i < model->program->record_count; i++) {
        const size_t param = rate + i * model->program->row_count;
        if (values->readings[param].state == READING_OK &&
            strcmp(value_unit(values, param).text, first.text) != 0)
            return true;
    }
    return false;
}

static Columns fit_columns(const Console *console, int width)
{
    const size_t count = values_of(console)->model->program->row_count;
    const int least = has_several_units(values_of(console)) ? COLUMN_WITH_UNIT : LEAST_COLUMN;
    const size_t fitting = LESSER(count, (size_t)((width - NUMBER_WIDTH - 1) / least));
    const size_t first =
        marked_column(console) >= fitting ? marked_column(console) + 1 - fitting : 0;
    return (Columns){first, first + fitting,
                     LESSER((width - NUMBER_WIDTH - 1) / (int)fitting, WIDEST_COLUMN)};
}

static Area cell_of(Area row, Columns columns, size_t column)
{
    return area_columns(row, NUMBER_WIDTH + (int)(column - columns.first) * columns.width + 1,
                        columns.width - 1);
}

/* Programs may count in different units. The headings have the selected one's. */
static bool is_in_other_unit(const Values *values, uint32_t segment, uint32_t selected,
                             size_t column)
{
    const Model *model = values->model;
    return strcmp(value_unit(values, model_segment_param(model, segment, column)).text,
                  value_unit(values, model_segment_param(model, selected, column)).text) != 0;
}

/* A heading's last word goes on the second row. */
static void draw_headings(const Values *values, uint32_t segment, Columns columns, Area area)
{
    draw_text(area_row(area, 1), STYLE_HEADING, _("Segment"));
    for (size_t column = columns.first; column < columns.end; column++) {
        const size_t param = model_segment_param(values->model, segment, column);
        char label[96];
        text_copy(label, sizeof label, values->model->params[param].label);
        char *space = strrchr(label, ' ');
        if (space != NULL) {
            *space = '\0';
            draw_right(cell_of(area_row(area, 0), columns, column), STYLE_HEADING, label);
        }
        draw_right(cell_of(area_row(area, 1), columns, column), STYLE_HEADING,
                   space != NULL ? space + 1 : label);
        draw_right(cell_of(area_row(area, 2), columns, column), STYLE_FAINT,
                   value_unit(values, param).text);
    }
}

static void draw_grid(Console *console, int64_t running, bool is_held, Area area)
{
    const Model *model = values_of(console)->model;
    List *list = &shown;
    const Columns columns = fit_columns(console, area.width);
    const uint32_t chosen = segment_at(console, list->cursor);
    draw_headings(values_of(console), chosen, columns,
                  area_columns(area_take_top(&area, HEADING_ROWS), 1, 0));
    const size_t end = list_fit(list, count_segments(console), area.height);
    for (size_t row = list->first; row < end; row++) {
        const uint32_t segment = segment_at(console, row);
        const Area place = area_row(area, (int)(row - list->first));
        draw_format(place, segment == running ? STYLE_HEADING : STYLE_PLAIN, "%s%4s%s",
                    row == list->cursor ? "▶" : " ", segments_name(model->program, segment).text,
                    segment != running ? ""
                    : is_held          ? _(" HOLD")
                                       : _(" RUN"));
        for (size_t column = columns.first; column < columns.end; column++) {
            const bool selected = row == list->cursor && column == marked_column(console);
            const Area cell = cell_of(area_columns(place, 1, 0), columns, column);
            if (selected)
                draw_fill(cell, STYLE_SELECTED);
            editor_draw_value(console, model_segment_param(model, segment, column), cell,
                              selected ? STYLE_SELECTED : STYLE_PLAIN,
                              is_in_other_unit(values_of(console), segment, chosen, column));
        }
        profile_watch(console, segment, true);
    }
    /* Records are few, and any of them may lead to this one. */
    for (uint32_t i = 0; table_has_records(model->program) && i < model->program->record_count; i++)
        profile_watch(console, model->program->first_record + i, false);
}

static void draw_segments(Console *console, const Live *live, Area body)
{
    const Values *values = values_of(console);
    const Model *model = values->model;
    const List *list = &shown;
    const Area plot = area_take_bottom(&body, body.height * 2 / 7);
    const Area summary = area_take_bottom(&body, 2);
    const Area details = area_take_bottom(&body, 1);
    chosen_column = LESSER(chosen_column, model->program->row_count - 1);
    draw_grid(console, site_is_stale(console->device) ? -1 : live->segment,
              live->phase == PHASE_HOLD, body);

    const uint32_t segment = segment_at(console, list->cursor);
    param_list_draw_details(values, model_segment_param(model, segment, marked_column(console)),
                            details);
    list_draw_position(list, details);
    Chain chain;
    program_follow(values, program_head(values, segment), NAN, &chain);
    for (size_t i = 0; i < chain.count; i++)
        profile_watch(console, chain.segments[i], false);
    if (chain.end == CHAIN_UNREAD)
        profile_watch(console, (uint32_t)chain.beyond, false);
    profile_draw_summary(&chain, area_columns(summary, 1, 0));
    const size_t target = model_segment_role(model, segment, ROLE_TARGET);
    if (target != NO_PARAM)
        profile_draw_plot(&chain, live->segment, value_unit(values, target).text,
                          area_columns(plot, 0, plot.width - 1));
}

static Listed is_in_program(const Console *console, const Param *param)
{
    (void)console;
    return param->row->in_program ? LISTED_FIRST : LISTED_NOT;
}

static bool has_ramp_program(const Model *model)
{
    for (size_t i = 0; i < model->count; i++)
        if (model->params[i].row->in_program)
            return true;
    return false;
}

static void draw_ramp(Console *console, const Live *live, Area body)
{
    const Sample *pv = &live->channels[0].pv;
    Area plot = area_take_bottom(&body, body.height * 2 / 7 + 1);
    param_list_draw(console, &shown, is_in_program, body);
    if (program_ramp_row(values_of(console), false) == NO_PARAM)
        return;
    Chain chain;
    const bool known = pv->has_value && !site_is_stale(console->device);
    program_follow_ramp(values_of(console), known ? round(decimal_to_double(pv->value)) : NAN,
                        &chain);
    if (chain.end == CHAIN_ENDS)
        draw_text(area_columns(area_take_top(&plot, 1), 1, 0), STYLE_PLAIN,
                  chain.minutes > 0
                      ? _("From the actual value to the setpoint, and the dwell where one is set:")
                      : _("No ramp or dwell lies ahead."));
    profile_draw_plot(&chain, -1, pv->unit.text, area_columns(plot, 0, plot.width - 1));
}

static void draw(Console *console, Area body)
{
    const Model *model = values_of(console)->model;
    Live live;
    live_of(console->device, &live);
    if (model->program != NULL && count_segments(console) > 0)
        draw_segments(console, &live, body);
    else if (model->program != NULL)
        draw_text(area_row(body, 1), STYLE_PLAIN,
                  _(" It has no programs as it is built or configured."));
    else if (has_ramp_program(model))
        draw_ramp(console, &live, body);
    else
        draw_format(area_row(body, 1), STYLE_PLAIN, _(" A %s has no program table."),
                    device_title(console->device).text);
}

/* Of the program whose chain is shown. */
static bool obey_file_key(Console *console, Command command)
{
    const Values *values = values_of(console);
    const uint32_t first = values->model->program != NULL
                               ? program_head(values, segment_at(console, shown.cursor))
                               : 0;
    if (command == COMMAND_SAVE_PROGRAM)
        program_files_save(console, first);
    else
        program_files_load(console, first, profile_draw_plot);
    return true;
}

static bool obey(Console *console, Command command)
{
    const Model *model = values_of(console)->model;
    List *list = &shown;
    if (command == COMMAND_SAVE_PROGRAM || command == COMMAND_LOAD_PROGRAM)
        return obey_file_key(console, command);
    if (model->program == NULL && command == COMMAND_RUN)
        order_start(console, 1);
    if (model->program == NULL)
        return command == COMMAND_RUN || param_list_obey(console, &shown, is_in_program, command);
    if (count_segments(console) == 0)
        return false;
    list->cursor = LESSER(list->cursor, count_segments(console) - 1);
    const uint32_t segment = segment_at(console, list->cursor);
    const size_t column = LESSER(chosen_column, model->program->row_count - 1);
    switch (command) {
    case COMMAND_LEFT:
    case COMMAND_RIGHT:
        chosen_column = command == COMMAND_RIGHT ? column + 1 : column - (column > 0);
        return true;
    case COMMAND_EDIT:
        editor_open(console, model_segment_param(model, segment, column));
        return true;
    case COMMAND_RUN:
        order_start(console, segment);
        return true;
    case COMMAND_COPY:
        segments_copy(console, segment);
        return true;
    case COMMAND_PASTE:
        segments_paste(console, segment);
        return true;
    case COMMAND_CLEAR:
        segments_clear(console, segment);
        return true;
    default:
        return list_move(list, command);
    }
}

static bool offers(const Console *console, Command command)
{
    const Model *model = values_of(console)->model;
    if (command == COMMAND_SAVE_PROGRAM)
        return program_files_suit(model);
    if (!editor_is_offered(console))
        return false;
    if (command == COMMAND_LOAD_PROGRAM)
        return program_files_suit(model);
    if (command == COMMAND_EDIT)
        return model->program != NULL || has_ramp_program(model);
    if (command == COMMAND_PASTE)
        return segments_can_paste(console);
    return command == COMMAND_RUN ? device_offers(console->device, ACTION_START)
                                  : model->program != NULL;
}

static void forget_model(void)
{
    shown = (List){0};
    chosen_column = 0;
}

const Screen PROGRAM_SCREEN = {.name = N_("Program"),
                               .digit = '4',
                               .needs_model = true,
                               .list = &shown,
                               .draw = draw,
                               .obey = obey,
                               .offers = offers,
                               .forget_model = forget_model};
