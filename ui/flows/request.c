#include "ui/flows/request.h"

#include <stdlib.h>

#include "base/text.h"
#include "site/device_table.h"
#include "table/alarm_limits.h"
#include "ui/flows/review_warning.h"
#include "ui/widgets/dialogs.h"

enum { TEXT_SIZE = 4096 };

typedef struct {
    Task task;
    Changes changes;
    const char *result; /* of those that write nothing */
    const char *table;
} UserRequest;

static Status write_values(Task *task, Error *error)
{
    UserRequest *request = (UserRequest *)task;
    task->changes = &request->changes;
    return write_changes(task->job.device, &request->changes, &task->writes, error);
}

static void spell_values(const Task *task, char *out, size_t size)
{
    const Changes *changes = &((const UserRequest *)task)->changes;
    const size_t written = changes_count(changes, OUTCOME_WRITTEN);
    const bool has_implied = changes->items[changes->count - 1].is_implied;
    char outcome[ERROR_TEXT_SIZE];
    change_spell_outcome(&changes->items[0], outcome, sizeof outcome);
    if (task->status != STATUS_OK) {
        if (written > 0 || (has_implied && task->writes.batch.text[0] != '\0'))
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

static Status choose_table(Task *task, Error *error)
{
    UserRequest *request = (UserRequest *)task;
    request->result = arena_format(&task->arena, _("now uses the table %s"), request->table);
    return device_choose_table(task->job.device, request->table, error);
}

static void spell_result(const Task *task, char *out, size_t size)
{
    if (task->status == STATUS_OK)
        text_append(out, size, "%s", ((const UserRequest *)task)->result);
}

static const Step WRITING = {write_values, spell_values, NULL, N_("working"), false, false};
static const Step CHOOSING = {choose_table, spell_result, NULL, N_("working"), false, false};

static void release(Task *task)
{
    changes_free(&((UserRequest *)task)->changes);
}

static UserRequest *begin(Console *console)
{
    return task_new(console, sizeof(UserRequest), release);
}

void request_write(Console *console, const Assignment *assignments, size_t count)
{
    request_write_with(console, "", assignments, count);
}

void request_write_with(Console *console, const char *preface, const Assignment *assignments,
                        size_t count)
{
    const Values *values = &console->device->node.values;
    UserRequest *request = begin(console);
    char text[TEXT_SIZE];
    text_copy(text, sizeof text, preface);
    bool gives_meaning = false;
    for (const Assignment *wish = assignments; wish < assignments + count; wish++) {
        const Param *param = &values->model->params[wish->param];
        const Stated before = change_state(values, wish->param, &values->readings[wish->param]);
        const Stated wanted = change_state(values, wish->param, &wish->value);
        /* The write path parses and checks again, against the device as it is by then. */
        changes_add(&request->changes,
                    (Change){.key = param->key,
                             .text = arena_text(&request->task.arena, wanted.exact.text),
                             .agreed_unit = arena_text(&request->task.arena, wanted.unit.text)});
        gives_meaning = gives_meaning || param->gives_meaning;
        char step[ERROR_TEXT_SIZE];
        change_spell_step(&before, &wanted, step, sizeof step);
        if (count == 1 || !reading_equal(&before.reading, &wanted.reading))
            text_append(text, sizeof text, "%s%s  %s%s", text[0] != '\0' ? "\n" : "",
                        param->full_name, step,
                        param->row->device_wide && console->device->node.zone != 0
                            ? _(" for all zones")
                            : "");
        if (count == 1 && alarm_limits_spell(values, wish->param, &wish->value, step, sizeof step))
            text_append(text, sizeof text, "\n%s", step);
    }
    if (gives_meaning && text[0] != '\0')
        text_append(text, sizeof text,
                    _("\nThe values that depend on it keep their meaning, and are written again "
                      "where needed. The setpoint may be lower for a moment."));
    review_confirm(console, &WRITING, _("Write to %s?"),
                   text[0] != '\0' ? text : _("Nothing differs, as far as was last read."),
                   assignments, count);
}

static void table_chosen(Console *console, const char *name)
{
    if (!task_may_begin(console))
        return;
    UserRequest *request = begin(console);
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
    char title[160];
    text_format(title, sizeof title, _("Table for %s"), device_id(device).text);
    if (likely.text[0] != '\0')
        text_append(title, sizeof title, _(", likely %s"), likely.text);
    dialog_choose(title, names, count, current, table_chosen);
    free(names);
}
