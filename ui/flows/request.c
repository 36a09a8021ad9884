#include "ui/flows/request.h"

#include <stdlib.h>

#include "base/text.h"
#include "site/device_table.h"
#include "table/alarm_limits.h"
#include "table/keys.h"
#include "ui/flows/group_task.h"
#include "ui/flows/review_warning.h"
#include "ui/state/marks.h"
#include "write/group_work.h"

enum { TEXT_SIZE = 4096 };

typedef struct {
    GroupTask base;
    const char *preface;
} ValueRequest;

typedef struct {
    Task task;
    const char *result;
    const char *table;
} TableRequest;

static void spell_values(const Member *member, Status status, char *out, size_t size)
{
    const Changes *changes = member->changes;
    const size_t written = changes_count(changes, OUTCOME_WRITTEN);
    const bool has_implied = changes->items[changes->count - 1].is_implied;
    char outcome[ERROR_TEXT_SIZE];
    change_spell_outcome(&changes->items[0], outcome, sizeof outcome);
    if (status != STATUS_OK) {
        if (written > 0 || (has_implied && member->job.batch.text[0] != '\0'))
            change_list(changes, false, out, size);
    } else if (changes->count == 1 || changes->items[1].is_implied) {
        text_append(out, size, "%s %s", changes->items[0].label, outcome);
        if (written > 1)
            text_append(out, size, _("; %zu more with it"), written - 1);
    } else {
        text_append(out, size, _("%zu of %zu values differed, and were written and read back"),
                    written, changes->count);
    }
}

static void confirm_values(Console *console, GroupTask *own)
{
    group_task_confirm(console, own, _("Write to %s?"), ((ValueRequest *)own)->preface);
}

static const GroupFlow EDITING = {
    .checked = confirm_values, .spell_single = spell_values, .reviews = true};

/* What another device calls it: the same, or by a key of every make. NULL where it has none. */
static const char *key_for(const Model *model, const Model *edited, size_t param)
{
    if (key_find_same(model, edited, param) != NO_PARAM)
        return edited->params[param].key;
    const Role role = edited->params[param].role;
    const bool is_common = role >= ROLE_FIRST_KEY && role <= ROLE_LAST_KEY &&
                           model_find(edited, ROLE_NAMES[role]) == param;
    return is_common && model_common_role(model, ROLE_NAMES[role]) == role ? ROLE_NAMES[role]
                                                                           : NULL;
}

/* The write path parses and checks again, against each device as it is by then. */
static Status add_device(GroupTask *own, const Device *edited, Device *device, const Edit *edit,
                         Error *error)
{
    const Values *values = &edited->node.values;
    const Model *model = device->node.values.model;
    Changes wishes = {0};
    Status status = device_require_model(device, error);
    for (size_t i = 0; status == STATUS_OK && i < edit->count; i++) {
        const Assignment *wish = &edit->assignments[i];
        const Param *param = &values->model->params[wish->param];
        const Stated wanted = change_state(values, wish->param, &wish->value);
        const char *key = edit->is_setpoint_in_use && device != edited
                              ? ROLE_NAMES[ROLE_SETPOINT]
                              : key_for(model, values->model, wish->param);
        /* Elsewhere a choice's code may stand for something else, so its name goes. */
        const bool has_same_codes =
            device == edited || (model == values->model && param->choices_from == NO_PARAM);
        const ValueText *text = has_same_codes ? &wanted.exact : &wanted.english;
        if (key == NULL)
            status = FAIL(error, STATUS_INVALID, "the %s has no setting like %s (%s)",
                          device_title(device).text, param->key, param->full_name);
        changes_add(&wishes,
                    (Change){.key = key,
                             .text = arena_text(&own->task.arena, text->text),
                             .agreed_unit = arena_text(&own->task.arena, wanted.unit.text)});
    }
    if (status == STATUS_OK)
        group_add_values(&own->group, device, &wishes);
    changes_free(&wishes);
    return status;
}

static void spell_edit(const Device *device, const Edit *edit, char *out, size_t size)
{
    const Values *values = &device->node.values;
    bool gives_meaning = false;
    text_copy(out, size, edit->preface != NULL ? edit->preface : "");
    for (const Assignment *wish = edit->assignments; wish < edit->assignments + edit->count;
         wish++) {
        const Param *param = &values->model->params[wish->param];
        const Stated before = change_state(values, wish->param, &values->readings[wish->param]);
        const Stated wanted = change_state(values, wish->param, &wish->value);
        gives_meaning = gives_meaning || param->gives_meaning;
        char step[ERROR_TEXT_SIZE];
        change_spell_step(&before, &wanted, step, sizeof step);
        if (edit->count == 1 || !reading_equal(&before.reading, &wanted.reading))
            text_append(out, size, "%s%s  %s%s", out[0] != '\0' ? "\n" : "", param->full_name, step,
                        param->row->device_wide && device->node.zone != 0 ? _(" for all zones")
                                                                          : "");
        if (edit->count == 1 &&
            alarm_limits_spell(values, wish->param, &wish->value, step, sizeof step))
            text_append(out, size, "\n%s", step);
    }
    if (gives_meaning && out[0] != '\0')
        text_append(out, size,
                    _("\nThe values that depend on it keep their meaning, and are written again "
                      "where needed. The setpoint may be lower for a moment."));
    if (out[0] == '\0')
        text_copy(out, size, _("Nothing differs, as far as was last read."));
}

static void write_to_selected(Console *console, const Edit *edit)
{
    GroupTask *own = group_task_new(console, sizeof(ValueRequest), &EDITING, NULL);
    char text[TEXT_SIZE];
    Error error;
    add_device(own, console->device, console->device, edit, &error);
    spell_edit(console->device, edit, text, sizeof text);
    review_confirm(console, group_task_unchecked(own), _("Write to %s?"), text, edit->assignments,
                   edit->count);
}

static void write_to_marked(Console *console, const Edit *edit)
{
    ValueRequest *own = group_task_new(console, sizeof *own, &EDITING, NULL);
    const Devices targets = marks_targets(console);
    char text[TEXT_SIZE] = "";
    Error error;
    Status status = STATUS_OK;
    for (size_t i = 0; status == STATUS_OK && i < targets.count; i++) {
        status = add_device(&own->base, console->device, targets.items[i], edit, &error);
        if (status != STATUS_OK)
            error_format(&error, "%s: %s. Nothing was written.",
                         device_caption(targets.items[i]).text, error.text);
    }
    free(targets.items);
    if (!marks_has(console->device))
        text_format(text, sizeof text, _("%s itself is NOT marked, and is not written."),
                    device_caption(console->device).text);
    if (edit->preface != NULL && edit->preface[0] != '\0')
        text_join(text, sizeof text, "\n", edit->preface);
    own->preface = arena_text(&own->base.task.arena, text);
    if (status == STATUS_OK) {
        dialog_close();
        group_task_check(console, &own->base);
    } else {
        task_end(console, status, error.text);
    }
}

void request_edit(Console *console, const Edit *edit)
{
    if (marks_count() == 0)
        write_to_selected(console, edit);
    else if (group_task_may_write(console))
        write_to_marked(console, edit);
}

void request_write(Console *console, const Assignment *assignments, size_t count)
{
    request_write_with(console, "", assignments, count);
}

void request_write_with(Console *console, const char *preface, const Assignment *assignments,
                        size_t count)
{
    write_to_selected(console,
                      &(Edit){.assignments = assignments, .count = count, .preface = preface});
}

static Status choose_table(Task *task, Error *error)
{
    TableRequest *request = (TableRequest *)task;
    request->result = arena_format(&task->arena, _("now uses the table %s"), request->table);
    return device_choose_table(task->job.device, request->table, error);
}

static void spell_result(const Task *task, char *out, size_t size)
{
    if (task->status == STATUS_OK)
        text_append(out, size, "%s", ((const TableRequest *)task)->result);
}

static const Step CHOOSING = {.work = choose_table, .spell = spell_result, .doing = N_("working")};

static void table_chosen(Console *console, const char *name)
{
    if (!task_may_begin(console))
        return;
    TableRequest *request = task_new(console, sizeof *request, NULL);
    request->table = arena_text(&request->task.arena, name);
    task_start(console, &CHOOSING, console->device);
}

void request_table(Console *console)
{
    if (!task_may_begin(console))
        return;
    const Device *device = console->device;
    const size_t room = device->catalogue->type_count + 1;
    const DeviceType **tables = memory_new(room, sizeof(const DeviceType *));
    const char **names = memory_new(room, sizeof *names);
    size_t count = device_list_tables(device, tables);
    size_t current = 0;
    for (size_t i = 0; i < count; i++) {
        names[i] = tables[i]->name;
        current = tables[i] == device->node.identity.table ? i : current;
    }
    free(tables);
    if (device->is_nameless && device->node.identity.table != NULL)
        names[count++] = NO_TABLE;
    const NameText likely = device_likely_tables(device);
    char title[sizeof(Caption) + 160];
    text_format(title, sizeof title, _("Table for %s"), device_caption(device).text);
    if (likely.text[0] != '\0')
        text_append(title, sizeof title, _(", likely %s"), likely.text);
    dialog_choose(title, names, count, current, table_chosen);
    free(names);
}
