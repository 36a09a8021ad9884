#include "ui/flows/undo.h"

#include <string.h>

#include "base/text.h"
#include "ui/state/task.h"
#include "write/undo.h"

enum { TEXT_SIZE = 1 << 18 };

typedef struct {
    Task task;
    Undo undo;
    size_t skipped;
} UndoTask;

static void release(Task *task)
{
    undo_free(&((UndoTask *)task)->undo);
}

static Status plan_undo(Task *task, Error *error)
{
    return undo_plan(&((UndoTask *)task)->undo, &task->writes, error);
}

static Status apply_undo(Task *task, Error *error)
{
    return undo_apply(&((UndoTask *)task)->undo, &task->writes, error);
}

static void list_parts(const Undo *undo, bool are_planned, char *out, size_t size)
{
    for (const UndoPart *part = undo->parts; part < undo->parts + undo->count; part++) {
        if (undo->count > 1)
            text_append(out, size, "\n%s:", part->name);
        change_list(&part->changes, are_planned, out, size);
    }
}

static void spell_undo(const Task *task, char *out, size_t size)
{
    const Undo *undo = &((const UndoTask *)task)->undo;
    const Changes *first = &undo->parts[0].changes;
    size_t written = 0;
    size_t left_out = 0;
    for (size_t i = 0; i < undo->count; i++) {
        written += changes_count(&undo->parts[i].changes, OUTCOME_WRITTEN);
        left_out += changes_count(&undo->parts[i].changes, OUTCOME_NOT_WRITTEN);
    }
    char outcome[ERROR_TEXT_SIZE];
    change_spell_outcome(&first->items[0], outcome, sizeof outcome);
    if (task->status == STATUS_OK && undo->count == 1 && first->count == 1 && left_out == 0)
        text_append(out, size, _("undone: %s %s"), first->items[0].label, outcome);
    else if (task->status == STATUS_OK)
        text_append(out, size, _("undone: %zu values are as before"), written);
    if (task->status != STATUS_INVALID && (task->status != STATUS_OK || left_out > 0))
        list_parts(undo, false, out, size);
}

static void find_batch(Console *console, UndoTask *own);

static void confirm_undo(Console *console, Task *task)
{
    static const Step undoing = {.work = apply_undo, .spell = spell_undo, .doing = N_("writing")};
    UndoTask *own = (UndoTask *)task;
    const Undo *undo = &own->undo;
    if (undo->never_showed) {
        own->skipped++;
        find_batch(console, own);
        return;
    }
    char *text = arena_new(&task->arena, TEXT_SIZE, 1);
    text_format(text, TEXT_SIZE, _("Written by %s at %s."), undo->last->user,
                clock_to_the_second(undo->last->time).text);
    list_parts(undo, true, text, TEXT_SIZE);
    /* The plan shows any loss. */
    task->writes.consents |= CONSENT_LOSS;
    task_confirm(console, &undoing, _("Undo the last write to %s?"), text);
}

static Device *device_named(const Port *port, const char *name)
{
    const Site *site = port->site;
    for (size_t i = 0; i < site->device_count; i++)
        if (site->devices[i]->port == port && strcmp(device_id(site->devices[i]).text, name) == 0)
            return site->devices[i];
    return NULL;
}

static void find_batch(Console *console, UndoTask *own)
{
    static const Step checking = {
        .work = plan_undo, .proceed = confirm_undo, .doing = N_("reading"), .only_reads = true};
    const Port *port = own->task.job.device->port;
    Undo *undo = &own->undo;
    Error error;
    undo_free(undo);
    PortName name = port_name_of(port->name, &port->options);
    Status status = undo_find(&name, NULL, own->skipped, undo, &error);
    for (UndoPart *part = undo->parts; status == STATUS_OK && part < undo->parts + undo->count;
         part++) {
        part->device = device_named(port, part->name);
        if (part->device == NULL)
            status = FAIL(&error, STATUS_INVALID,
                          "The last write was to %s, which has not been found.", part->name);
    }
    if (status == STATUS_OK && undo->last != NULL)
        task_start(console, &checking, undo->parts[0].device);
    else
        task_end(console, status,
                 status == STATUS_OK ? _("There is no write to undo.") : error.text);
}

void undo_offer(Console *console)
{
    if (task_may_begin(console))
        find_batch(console, task_new(console, sizeof(UndoTask), release));
}
