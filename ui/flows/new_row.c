#include "ui/flows/new_row.h"

#include "base/text.h"
#include "jobs/own_table.h"
#include "ui/flows/assistant.h"
#include "ui/state/task.h"

enum { CAUTIOUS_WORDS = 8, TEXT_SIZE = 1024 };

/* The names go into the file, and so are English. */
static const struct {
    const char *name;
    const char *key;
    Role role;
    bool may_be_written;
    const char *unit;
} KINDS[] = {
    {N_("Actual value"), "pv", ROLE_PV, .may_be_written = false, "°C"},
    {N_("Setpoint"), "sp", ROLE_SP, .may_be_written = true, "°C"},
    {N_("Output"), "out", ROLE_OUT, .may_be_written = false, "%"},
    {N_("Proportional band"), "pb", ROLE_BAND, .may_be_written = true, "°C"},
    {N_("Integral time"), "ti", ROLE_INTEGRAL, .may_be_written = true, "s"},
    {N_("Derivative time"), "td", ROLE_DERIVATIVE, .may_be_written = true, "s"},
    {N_("Another value"), NULL, ROLE_NONE, .may_be_written = true, "-"},
};

static const char NO_UNIT[] = "-";

typedef struct {
    Task task;
    OwnAddition addition;
} Adding;

static struct {
    Device *device;
    size_t kind;
    OwnAddition addition;
} draft;

static Status add(Task *task, Error *error)
{
    return own_table_add(task->job.device, &((Adding *)task)->addition, error);
}

static void added(Console *console, Task *task)
{
    const OwnAddition *addition = &((Adding *)task)->addition;
    char text[ERROR_TEXT_SIZE];
    text_format(text, sizeof text,
                addition->row.role != ROLE_NONE
                    ? _("%s is now a row of the table %s. 2 shows the faceplate.")
                    : _("%s is now a row of the table %s. 3 shows the parameters."),
                addition->row.key, addition->model);
    console->has_new_model = true;
    task_end(console, STATUS_OK, text);
}

static const Step ADDING = {.work = add, .proceed = added, .doing = N_("adding the row")};

static void confirmed(Console *console, bool yes)
{
    if (!yes || console->device != draft.device || !task_may_begin(console))
        return;
    Adding *adding = task_new(console, sizeof *adding, NULL);
    adding->addition = draft.addition;
    task_start(console, &ADDING, draft.device);
}

static void confirm(Console *console)
{
    const Model *model = draft.device->node.values.model;
    const DeviceType *type = catalogue_type(draft.device->catalogue, draft.addition.model);
    OwnRow row = draft.addition.row;
    Error error;
    if (own_row_fit(&row, model, &error) != STATUS_OK) {
        console_say(console, STYLE_WARNING, "%s", error.text);
        return;
    }
    char text[TEXT_SIZE];
    own_row_spell(&row, text, sizeof text);
    text_append(text, sizeof text, "\n\n");
    text_append(text, sizeof text, _("It goes into %s."),
                own_table_path(draft.device, draft.addition.model).text);
    if (type != NULL && type->is_shipped)
        text_append(text, sizeof text,
                    _(" That file then stands in for the shipped %s, for all such devices."),
                    type->name);
    if (model != NULL && row.role != ROLE_NONE && model_find_role(model, row.role, 0) != NO_PARAM)
        text_join(text, sizeof text, "\n",
                  _("The table has such a value already, so this one is a further loop's."));
    if (row.match.is_unproven)
        text_join(text, sizeof text, "\n",
                  _("One of its two registers may be a neighbour's; a value such as 250.3 tells."));
    if (row.role == ROLE_PV)
        text_join(text, sizeof text, "\n",
                  _("A broken sensor shows as a number until you add its code with faults=."));
    dialog_confirm(_("Add this row?"), text, _("y Add|n Cancel"), confirmed);
}

/* False, after saying why, where the question is to be asked again. */
static bool accepts(Console *console, Status status, const Error *error)
{
    console_say(console, STYLE_WARNING, "%s", status == STATUS_OK ? "" : error->text);
    return status == STATUS_OK;
}

static void ask_model(const char *start);

static void model_typed(Console *console, const char *text)
{
    Error error;
    if (!accepts(console, own_table_check_name(draft.device->catalogue, text, &error), &error)) {
        ask_model(text);
        return;
    }
    text_copy(draft.addition.model, sizeof draft.addition.model, text);
    confirm(console);
}

static void ask_model(const char *start)
{
    dialog_prompt(_("What is this type of controller called? Such as Acme-T100"), start,
                  model_typed);
}

static void choose_model(Console *console)
{
    const DeviceType *type = draft.device->node.identity.table;
    if (type == NULL) {
        ask_model("");
        return;
    }
    text_copy(draft.addition.model, sizeof draft.addition.model, type->name);
    confirm(console);
}

static void ask_limits(const char *start);

static void limits_typed(Console *console, const char *text)
{
    Error error;
    if (accepts(console, own_row_set_limits(&draft.addition.row, text, &error), &error))
        choose_model(console);
    else
        ask_limits(text);
}

static void ask_limits(const char *start)
{
    dialog_prompt(_("The lowest and highest value that is safe to write? Such as 0..400"), start,
                  limits_typed);
}

static void access_picked(Console *console, size_t place)
{
    if (place == 0)
        choose_model(console);
    else if (draft.addition.row.match.is_unproven)
        dialog_inform(_("Not added"),
                      _("One of its two registers may be a neighbour's, which a write would spoil. "
                        "Give it a value such as 250.3 at the device, and take the match that then "
                        "has no ?."));
    else
        ask_limits("");
}

static void ask_unit(const char *start);

static void unit_typed(Console *console, const char *text)
{
    static const char *const choices[] = {N_("Only show it"),
                                          N_("Let it be written, within limits")};
    OwnRow *row = &draft.addition.row;
    const char *unit = text_equal(text, NO_UNIT)                           ? ""
                       : text_equal(text, "C") || text_equal(text, "degC") ? "°C"
                       : text_equal(text, "F") || text_equal(text, "degF") ? "°F"
                                                                           : text;
    Error error;
    if (!accepts(console, own_row_set_unit(row, unit, &error), &error))
        ask_unit(text);
    else if (KINDS[draft.kind].may_be_written && place_is_writable(row->match.area))
        dialog_menu(_("May it be changed?"), choices, COUNT_OF(choices), access_picked);
    else
        choose_model(console);
}

static void ask_unit(const char *start)
{
    dialog_offer(_("Its unit? C and F stand for degrees, and - for none"), start, unit_typed);
}

static void ask_name(const char *start);

static void name_typed(Console *console, const char *text)
{
    Error error;
    if (accepts(console, own_row_set_name(&draft.addition.row, text, &error), &error))
        ask_unit(KINDS[draft.kind].unit);
    else
        ask_name(text);
}

static void ask_name(const char *start)
{
    dialog_prompt(_("Its name? The key is made from that"), start, name_typed);
}

static void kind_picked(Console *console, size_t place)
{
    (void)console;
    OwnRow *row = &draft.addition.row;
    draft.kind = place;
    row->role = KINDS[place].role;
    row->group = row->role == ROLE_NONE        ? "Values"
                 : row->role <= ROLE_LAST_LIVE ? "Process"
                                               : "Control";
    if (KINDS[place].key == NULL) {
        ask_name("");
        return;
    }
    text_copy(row->name, sizeof row->name, KINDS[place].name);
    text_copy(row->key, sizeof row->key, KINDS[place].key);
    ask_unit(KINDS[draft.kind].unit);
}

void new_row_offer(Console *console, const RegisterMatch *match, uint32_t words_per_read)
{
    if (!task_may_begin(console))
        return;
    if (console->device->port->options.leaves_no_trace) {
        console_say(console, STYLE_WARNING, "The demo leaves your tables as they are.");
        return;
    }
    /* Its device might get a new model, and the step could then not be taken back. */
    if (assistant_is_stepping()) {
        console_say(console, STYLE_WARNING, "No table is changed while a step test is running.");
        return;
    }
    draft.device = console->device;
    draft.addition = (OwnAddition){
        .words_per_read = LESSER(GREATER(words_per_read, 1), CAUTIOUS_WORDS), .row.match = *match};
    OwnRow trial = draft.addition.row;
    Error error;
    text_copy(trial.key, sizeof trial.key, KINDS[0].key);
    if (!accepts(console, own_row_fit(&trial, draft.device->node.values.model, &error), &error))
        return;
    const char *names[COUNT_OF(KINDS)];
    char title[128];
    for (size_t i = 0; i < COUNT_OF(KINDS); i++)
        names[i] = KINDS[i].name;
    text_format(title, sizeof title, _("What is register %u?"), match->address);
    dialog_menu(title, names, COUNT_OF(names), kind_picked);
}
