#include "ui/flows/editor.h"

#include "base/text.h"
#include "table/alarm_limits.h"
#include "table/explain.h"
#include "ui/flows/request.h"
#include "ui/widgets/dialogs.h"

enum { PANEL_HEIGHT = 5, INPUT_WIDTH = 14, CHOICE_WIDTH = 44, MEANING_ROWS = 2 };

typedef struct {
    Dialog dialog;
    const Device *device;
    uint32_t generation;
    size_t param;
    bool is_ready; /* its value and limits have been read */
    bool is_setpoint_in_use;
    Input input;
    List list;
    uint64_t bits;

    /* Earlier fields of the segment, which are written together with this one. */
    Assignment kept[TABLE_RECORD_LIMIT];
    size_t kept_count;
    int row; /* where the value being typed stands on the screen */
} Editor;

static void draw(Console *console, Dialog *dialog, Area body);

static const Values *values_of(const Editor *editor)
{
    return &editor->device->node.values;
}

static const Param *param_of(const Editor *editor)
{
    return &values_of(editor)->model->params[editor->param];
}

static bool is_outdated(const Console *console, const Editor *editor)
{
    return console->device != editor->device || editor->device->generation != editor->generation;
}

/* The choices or the bits to pick from, or NULL for a number. */
static const Labels *options_of(const Editor *editor)
{
    const Labels *bits = &param_of(editor)->row->bits;
    return bits->count > 0 ? bits : value_field(values_of(editor), editor->param).choices;
}

static bool is_in_segment(const Editor *editor)
{
    return param_of(editor)->table == values_of(editor)->model->program;
}

/* Of the segment, the next that can be written, or NO_PARAM. */
static size_t next_field(const Editor *editor)
{
    const Model *model = values_of(editor)->model;
    for (size_t next = editor->param + 1;
         next < model->count && model->params[next].table == param_of(editor)->table &&
         model->params[next].record == param_of(editor)->record &&
         (is_in_segment(editor) || table_has_records(param_of(editor)->table));
         next++)
        if (model->params[next].row->writable &&
            values_of(editor)->readings[next].state == READING_OK)
            return next;
    return NO_PARAM;
}

static void get_ready(Editor *editor)
{
    const Reading *now = &values_of(editor)->readings[editor->param];
    const Labels *options = options_of(editor);
    if (editor->is_ready || node_read_time(&editor->device->node, editor->param) == 0)
        return;
    editor->is_ready = true;
    editor->bits = (uint64_t)now->count;
    for (size_t i = 0;
         options != NULL && param_of(editor)->row->bits.count == 0 && i < options->count; i++)
        if (options->items[i].code == now->count)
            editor->list.cursor = i;
}

static const char *meaning_of(const Editor *editor, const Label *option)
{
    const bool is_bit = param_of(editor)->row->bits.count > 0;
    return explain_count(values_of(editor), editor->param,
                         is_bit ? INT64_C(1) << option->code : option->code);
}

static void spell_option(const Editor *editor, const Label *option, char *out, size_t size)
{
    if (param_of(editor)->row->bits.count > 0)
        text_format(out, size, "[%c] %s",
                    (editor->bits >> (uint64_t)option->code & 1U) != 0 ? 'x' : ' ',
                    label_text(option));
    else
        text_format(out, size, "%s%s", label_text(option),
                    option->code == values_of(editor)->readings[editor->param].count ? _("  (now)")
                                                                                     : "");
}

static void draw_options(Editor *editor, const Labels *options, const char *title, Area body)
{
    const Values *values = values_of(editor);
    const bool are_bits = param_of(editor)->row->bits.count > 0;
    char text[ERROR_TEXT_SIZE];
    int name_width = 0;
    int meaning_width = 0;
    for (const Label *option = options->items; option < options->items + options->count; option++) {
        spell_option(editor, option, text, sizeof text);
        name_width = GREATER(name_width, draw_width(text) + 2);
        meaning_width = GREATER(meaning_width, draw_width(meaning_of(editor, option)));
    }
    const char *meaning = explain_param(values->model, editor->param);
    const bool is_explained =
        meaning[0] != '\0' || alarm_limits_spell(values, editor->param, NULL, text, sizeof text);
    const int foot_rows = is_explained ? MEANING_ROWS + 1 : 0;
    Area inside = dialog_box(
        body, (int)GREATER(options->count, 1) + foot_rows,
        is_explained ? body.width : GREATER(CHOICE_WIDTH, name_width + meaning_width + 5), title);
    Area foot = area_take_bottom(&inside, foot_rows);
    const size_t end = list_fit(&editor->list, options->count, inside.height);
    editor->dialog.keys = are_bits ? _("Up/Down Move|Space Tick|Enter Done|Esc Cancel")
                                   : _("Up/Down Move|Enter Choose|Esc Cancel");
    if (options->count == 0) {
        draw_text(inside, STYLE_WARNING, _("No choices as the device is set now."));
        return;
    }
    for (size_t row = editor->list.first; row < end; row++) {
        Style style = STYLE_PLAIN;
        const Area place = list_row(&editor->list, inside, row, &style);
        spell_option(editor, &options->items[row], text, sizeof text);
        draw_text(place, style, text);
        draw_text(area_columns(place, name_width, 0), style == STYLE_PLAIN ? STYLE_FAINT : style,
                  meaning_of(editor, &options->items[row]));
    }
    const Reading chosen = {
        READING_OK, are_bits ? (int64_t)editor->bits : options->items[editor->list.cursor].code,
        .step = value_field(values, editor->param).step};
    const Area alarm = area_take_top(&foot, 1);
    if (alarm_limits_spell(values, editor->param, &chosen, text, sizeof text))
        draw_text(alarm, STYLE_STRONG, text);
    draw_wrapped(foot, STYLE_PLAIN, meaning);
}

static void draw_number(Editor *editor, const char *title, Area body)
{
    const Values *values = values_of(editor);
    const char *meaning = explain_param(values->model, editor->param);
    const int meaning_rows =
        LESSER(draw_wrapped((Area){.width = body.width - 4}, STYLE_PLAIN, meaning), MEANING_ROWS);
    const int height = PANEL_HEIGHT + meaning_rows;
    /* The panel leaves the edited row in view. */
    const bool on_top = editor->row >= body.top + body.height - height;
    Area inside =
        draw_box(on_top ? area_take_top(&body, height) : area_take_bottom(&body, height), title);
    draw_wrapped(area_take_top(&inside, meaning_rows), STYLE_FAINT, meaning);
    Area row = area_row(inside, 0);
    row = area_columns(
        row,
        draw_format(row, STYLE_PLAIN, "%s → ",
                    value_with_unit(values, editor->param, &values->readings[editor->param]).text),
        0);
    input_draw(&editor->input, area_columns(row, 0, INPUT_WIDTH));
    draw_text(area_columns(row, INPUT_WIDTH + 1, 0), STYLE_PLAIN,
              value_unit(values, editor->param).text);
    editor->dialog.keys = is_in_segment(editor)
                              ? _("Tab Next field|Enter Continue|Ctrl-U Clear|Esc Cancel")
                              : _("Enter Continue|Ctrl-U Clear|Esc Cancel");
    if (!editor->is_ready) {
        draw_text(area_row(inside, 1), STYLE_FAINT, _("Reading its limits…"));
        return;
    }
    char range[ERROR_TEXT_SIZE];
    value_describe_range(values, editor->param, range, sizeof range);
    draw_format(area_row(inside, 1), STYLE_PLAIN, _("Limits: %s; steps of %s"), range,
                decimal_text(value_field(values, editor->param).step).text);
    Reading wanted;
    Error complaint;
    const bool is_typed = editor->input.text[0] != '\0';
    if (is_typed &&
        value_parse(values, editor->param, editor->input.text, &wanted, &complaint) != STATUS_OK)
        draw_text(area_row(inside, 2), STYLE_ALARM, complaint.text);
    else if (explain_unused(values, editor->param, range, sizeof range) ||
             alarm_limits_spell(values, editor->param, is_typed ? &wanted : NULL, range,
                                sizeof range))
        draw_text(area_row(inside, 2), STYLE_STRONG, range);
}

static void draw(Console *console, Dialog *dialog, Area body)
{
    Editor *editor = (Editor *)dialog;
    if (is_outdated(console, editor)) {
        dialog_notice(_("Cancelled"),
                      _("Another device has this address now. Nothing was written."));
        return;
    }
    char title[192];
    text_format(title, sizeof title, "%s %s (%s)", device_id(editor->device).text,
                param_of(editor)->full_name, param_of(editor)->key);
    console_watch(console, editor->param, true);
    console_watch_deciders(console, editor->param);
    get_ready(editor);
    const Labels *options = editor->is_ready ? options_of(editor) : NULL;
    if (options != NULL)
        draw_options(editor, options, title, body);
    else
        draw_number(editor, title, body);
}

/* False where what was typed is no value. Nothing typed leaves the field as it is. */
static bool keep(Editor *editor, const Labels *options)
{
    const Values *values = values_of(editor);
    Assignment wish = {editor->param,
                       {.state = READING_OK, .step = value_field(values, editor->param).step}};
    Error complaint;
    if (param_of(editor)->row->bits.count > 0)
        wish.value.count = (int64_t)editor->bits;
    else if (options != NULL && editor->list.cursor < options->count)
        wish.value.count = options->items[editor->list.cursor].code;
    else if (editor->input.text[0] == '\0')
        return true;
    else if (value_parse(values, editor->param, editor->input.text, &wish.value, &complaint) !=
             STATUS_OK)
        return false;
    editor->kept[editor->kept_count++] = wish;
    return true;
}

static void accept(Console *console, Editor *editor, const Labels *options, bool goes_on)
{
    const size_t next = goes_on ? next_field(editor) : NO_PARAM;
    if (!keep(editor, options))
        return;
    if (next != NO_PARAM) {
        editor->param = next;
        editor->is_ready = false;
        editor->input = (Input){""};
        editor->list = (List){0};
    } else if (editor->kept_count > 0) {
        request_edit(console, &(Edit){editor->kept, editor->kept_count,
                                      .is_setpoint_in_use = editor->is_setpoint_in_use});
    }
}

static void take_key(Console *console, Dialog *dialog, Key key)
{
    Editor *editor = (Editor *)dialog;
    if (key == PRESS_ESCAPE || is_outdated(console, editor)) {
        dialog_close();
        return;
    }
    const Labels *options = editor->is_ready ? options_of(editor) : NULL;
    if ((key == PRESS_ENTER || (key == PRESS_TAB && is_in_segment(editor))) && editor->is_ready)
        accept(console, editor, options, key == PRESS_TAB);
    else if (options == NULL)
        input_take(&editor->input, key);
    else if ((key == ' ' || key == 'x') && param_of(editor)->row->bits.count > 0)
        editor->bits ^= UINT64_C(1) << (uint64_t)options->items[editor->list.cursor].code;
    else
        list_move(&editor->list, keys_motion(key));
}

bool editor_is_offered(const Console *console)
{
    return console->device != NULL && console->device->node.driver->write != NULL &&
           !console->site->options.port.read_only;
}

void editor_open(Console *console, size_t param)
{
    if (!task_may_write(console))
        return;
    const Values *values = &console->device->node.values;
    const Param *own = &values->model->params[param];
    const ReadingState state = values->readings[param].state;
    if (!own->row->writable) {
        console_say(console, STYLE_WARNING, "%s is read-only.", own->label);
    } else if (state == READING_UNAVAILABLE) {
        console_say(console, STYLE_WARNING,
                    "%s is not available as the device is built or configured now.", own->label);
    } else if (state == READING_MISFIT) {
        console_say(console, STYLE_WARNING,
                    "The device's record does not fit its table; t chooses another.");
    } else {
        Editor *editor = memory_new(1, sizeof *editor);
        *editor = (Editor){
            {draw, take_key, ""}, console->device, console->device->generation, .param = param};
        dialog_open(&editor->dialog);
    }
}

static Editor *open_editor(const Console *console);

void editor_open_setpoint(Console *console, uint8_t channel)
{
    if (!task_may_write(console))
        return;
    const Values *values = &console->device->node.values;
    const size_t param = values_setpoint(values, channel);
    const size_t select = model_find_role(values->model, ROLE_SP_SELECT, 0);
    if (param != NO_PARAM)
        editor_open(console, param);
    else if (select != NO_PARAM && values->readings[select].state == READING_OK)
        console_say(console, STYLE_WARNING, "It follows none of its own setpoints, but: %s",
                    value_text(values, select).text);
    else if (select != NO_PARAM)
        console_say(console, STYLE_WARNING,
                    "It is not known yet which setpoint is in use; try again.");
    else
        console_say(console, STYLE_WARNING, "This channel has no setpoint.");
    if (open_editor(console) != NULL)
        open_editor(console)->is_setpoint_in_use = channel == 1;
}

static Editor *open_editor(const Console *console)
{
    Editor *editor = dialog_current() != NULL && dialog_current()->draw == draw
                         ? (Editor *)dialog_current()
                         : NULL;
    return editor != NULL && !is_outdated(console, editor) ? editor : NULL;
}

size_t editor_param(const Console *console)
{
    return open_editor(console) != NULL ? open_editor(console)->param : NO_PARAM;
}

void editor_draw_value(Console *console, size_t param, Area area, Style style, bool with_unit)
{
    const Values *values = &console->device->node.values;
    Editor *editor = open_editor(console);
    if (editor != NULL && editor->param == param && options_of(editor) == NULL) {
        editor->row = area.top;
        input_draw(&editor->input, area);
        return;
    }
    for (size_t i = 0; editor != NULL && i < editor->kept_count; i++) {
        if (editor->kept[i].param == param) {
            draw_right(area, STYLE_INPUT,
                       value_text_of(values, param, &editor->kept[i].value).text);
            return;
        }
    }
    const Reading *reading = &values->readings[param];
    const ValueText value =
        with_unit ? value_with_unit(values, param, reading) : value_text(values, param);
    const bool stale = site_reading_is_stale(console->device, param);
    char text[sizeof value.text + 2];
    text_format(text, sizeof text, stale ? "(%s)" : "%s",
                reading->state == READING_UNREAD && values->model->params[param].row->readable
                    ? "…"
                    : value.text);
    if (values_lack(values, param))
        text_copy(text, sizeof text, "-");
    if (style != STYLE_SELECTED)
        style = value.is_fault ? STYLE_ALARM : stale || !value.has_value ? STYLE_FAINT : style;
    draw_right(area, style, text);
}
