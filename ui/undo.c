#include "ui/undo.h"

#include <string.h>

#include "base/text.h"
#include "ui/task.h"
#include "write/undo.h"

enum { TEXT_SIZE = 1 << 18 };

typedef struct {
    Task task;
    Undo undo;
} UndoTask;

static void release(Task *task)
{
    undo_free(&((UndoTask *)task)->undo);
}

static Status apply_undo(Task *task, Error *error)
{
    return undo_apply(task->job.device, &((UndoTask *)task)->undo, &task->writes, error);
}

static void spell_undo(const Task *task, char *out, size_t size)
{
    const Undo *undo = &((const UndoTask *)task)->undo;
    char outcome[ERROR_TEXT_SIZE];
    change_spell_outcome(&undo->changes[0], outcome, sizeof outcome);
    if (task->status != STATUS_OK)
        change_list(undo->changes, undo->count, false, out, size);
    else if (undo->count == 1)
        text_append(out, size, _("undone: %s %s"), undo->changes[0].label, outcome);
    else
        text_append(out, size, _("undone: %zu values are as before"), undo->count);
}

static void confirm_undo(Console *console, Task *task)
{
    static const Step undoing = {apply_undo, spell_undo, NULL, N_("writing"), false, false};
    const Undo *undo = &((UndoTask *)task)->undo;
    char *text = arena_new(&task->arena, TEXT_SIZE, 1);
    text_format(text, TEXT_SIZE, _("Written by %s at %s."), undo->last->user,
                clock_to_the_second(undo->last->time).text);
    change_list(undo->changes, undo->count, true, text, TEXT_SIZE);
    task->writes.dry_run = false;
    task_confirm(console, &undoing, _("Undo the last write to %s?"), text);
}

void undo_offer(Console *console)
{
    static const Step checking = {apply_undo, NULL, confirm_undo, N_("reading"), true, false};
    const Site *site = console->site;
    if (!task_may_begin(console))
        return;
    const Port *port = console->device->port;
    UndoTask *own = task_new(console, sizeof *own, release);
    Error error;
    Status status = undo_find(port->options.leaves_no_trace, port->name, NULL, &own->undo, &error);
    const JournalEntry *last = own->undo.last;
    own->task.writes.dry_run = true;
    for (size_t i = 0; status == STATUS_OK && last != NULL && i < site->device_count; i++) {
        if (site->devices[i]->port == port &&
            strcmp(device_label(site->devices[i]).text, last->device) == 0) {
            task_start(console, &checking, site->devices[i]);
            return;
        }
    }
    if (status == STATUS_OK && last != NULL)
        status = FAIL(&error, STATUS_INVALID, "The last write was to %s, which has not been found.",
                      last->device);
    task_end(console, status, status == STATUS_OK ? _("There is no write to undo.") : error.text);
}
