#include "ui/transfer.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "jobs/backup.h"
#include "jobs/restore.h"
#include "site/undo.h"
#include "ui/compare.h"
#include "ui/dialogs.h"
#include "ui/sources.h"
#include "ui/task.h"

enum { TEXT_SIZE = 1 << 18 };

typedef struct {
    Task task;
    Device *target;
    const char *source_name;
    const Step *then; /* for the target, once the source is at hand */
    Snapshots sources;
    Snapshots own;
    Restore restore;
    Undo undo;
} Transfer;

static void release(Task *task)
{
    Transfer *transfer = (Transfer *)task;
    restore_free(&transfer->restore);
    undo_free(&transfer->undo);
    snapshots_free(&transfer->sources);
    snapshots_free(&transfer->own);
}

static void list_changes(const Change *changes, size_t count, bool are_planned, char *out,
                         size_t size)
{
    for (const Change *change = changes; change < changes + count; change++) {
        char step[ERROR_TEXT_SIZE];
        if (are_planned)
            write_spell_step(&change->before, &change->wanted, step, sizeof step);
        else
            write_spell_outcome(change, step, sizeof step);
        text_append(out, size, "\n%s  %s  %s", change->key, change->label, step);
    }
}

static void list_omissions(const Restore *restore, char *out, size_t size)
{
    for (const Omission *each = restore->omissions;
         each < restore->omissions + restore->omission_count; each++)
        text_append(out, size, "\n%s  %s", each->key, restore_spell_omission(restore, each).text);
}

static Status apply_restore(Task *task, Error *error)
{
    return restore_apply(&((Transfer *)task)->restore, &task->options, error);
}

static void spell_restore(const Task *task, char *out, size_t size)
{
    const Restore *restore = &((const Transfer *)task)->restore;
    char summary[sizeof(Path) + ERROR_TEXT_SIZE];
    restore_summarise(restore, task->status, summary, sizeof summary);
    text_append(out, size, "%s%s", task->status != STATUS_OK ? "\n" : "", summary);
    if (task->status != STATUS_OK)
        list_changes(restore->changes, restore->count, false, out, size);
    list_omissions(restore, out, size);
}

static const Step RESTORING = {apply_restore, spell_restore, NULL, "writing", false};

static Status plan_restore(Task *task, Error *error)
{
    Transfer *transfer = (Transfer *)task;
    transfer->restore.device = transfer->target;
    return restore_plan(&transfer->restore, &task->options, error);
}

static void confirm_restore(Console *console, Task *task)
{
    const Transfer *transfer = (Transfer *)task;
    const Restore *restore = &transfer->restore;
    if (restore->count == 0) {
        task_start(console, &RESTORING, transfer->target);
        return;
    }
    char *text = arena_new(&task->arena, TEXT_SIZE, 1);
    text_format(text, TEXT_SIZE, "%zu to write, from %s. The present state is saved first.",
                restore->count, transfer->source_name);
    list_omissions(restore, text, TEXT_SIZE);
    list_changes(restore->changes, restore->count, true, text, TEXT_SIZE);
    task_confirm(console, &RESTORING, "Restore", text);
}

static Status read_own(Task *task, Error *error)
{
    return snapshot_take(task->job.device, task->options.progress,
                         snapshots_add(&((Transfer *)task)->own), error);
}

static void show_differences(Console *console, Task *task)
{
    const Transfer *transfer = (Transfer *)task;
    const Snapshots source = {(Snapshot *)transfer->restore.source, 1};
    Comparison comparison = {0};
    Error outcome;
    const Status status = compare_all(&transfer->own, &source, NULL, &comparison, &outcome);
    if (status == STATUS_OK) {
        compare_summarise(&comparison, outcome.text, sizeof outcome.text);
        compare_show(console, &comparison, device_label(transfer->target).text,
                     transfer->source_name);
    }
    task_end(console, status, outcome.text);
}

static const Step PLANNING = {plan_restore, NULL, confirm_restore, "reading", true};
static const Step COMPARING = {read_own, NULL, show_differences, "reading", true};

static Status read_source(Task *task, Error *error)
{
    Transfer *transfer = (Transfer *)task;
    Snapshot *source = snapshots_add(&transfer->sources);
    transfer->restore.source = source;
    return snapshot_take(task->job.device, task->options.progress, source, error);
}

static void turn_to_target(Console *console, Task *task)
{
    const Transfer *transfer = (Transfer *)task;
    task_start(console, transfer->then, transfer->target);
}

static void section_chosen(Console *console, const char *name)
{
    Transfer *transfer = (Transfer *)console->task;
    transfer->restore.source = snapshots_find(&transfer->sources, name);
    transfer->source_name =
        arena_format(&transfer->task.arena, "%s in %s", name, transfer->source_name);
    turn_to_target(console, &transfer->task);
}

static void choose_section(Console *console, Transfer *transfer)
{
    const Snapshots *sources = &transfer->sources;
    const char **names = arena_new(&transfer->task.arena, sources->count, sizeof *names);
    for (size_t i = 0; i < sources->count; i++)
        names[i] = arena_text(&transfer->task.arena, device_name_text(sources->items[i].name).text);
    dialog_choose(console, "Which of the file's devices?", names, sources->count, 0,
                  section_chosen);
}

static void begin(Console *console, const Step *then, const char *path, Device *source)
{
    static const Step reading = {read_source, NULL, turn_to_target, "reading", true};
    Transfer *transfer = task_new(console, sizeof *transfer, release);
    Arena *arena = &transfer->task.arena;
    Error error;
    transfer->target = console->device;
    transfer->then = then;
    transfer->source_name = source == NULL ? arena_text(arena, path)
                            : source->is_offline
                                ? arena_format(arena, "%s (offline)", device_label(source).text)
                                : arena_text(arena, device_label(source).text);
    if (source != NULL)
        task_start(console, &reading, source);
    else if (backup_load(console->site->catalogue, transfer->source_name, &transfer->sources,
                         &error) != STATUS_OK)
        task_end(console, STATUS_INVALID, error.text);
    else if (backup_pick(&transfer->sources, device_label(transfer->target).text,
                         &transfer->restore.source, &error) == STATUS_OK)
        turn_to_target(console, &transfer->task);
    else
        choose_section(console, transfer);
}

static void compare_with(Console *console, const char *path, Device *device)
{
    if (task_may_begin(console))
        begin(console, &COMPARING, path, device);
}

static void restore_from(Console *console, const char *path, Device *device)
{
    if (task_may_write(console))
        begin(console, &PLANNING, path, device);
}

void transfer_compare(Console *console)
{
    char title[64];
    if (!task_may_begin(console))
        return;
    text_format(title, sizeof title, "Compare %s with", device_label(console->device).text);
    sources_choose(console, title, console->device, compare_with);
}

void transfer_restore(Console *console)
{
    char title[64];
    if (!task_may_write(console))
        return;
    text_format(title, sizeof title, "Give %s the settings of", device_label(console->device).text);
    sources_choose(console, title, console->device, restore_from);
}

static Status apply_undo(Task *task, Error *error)
{
    return undo_apply(task->job.device, &((Transfer *)task)->undo, &task->options, error);
}

static void spell_undo(const Task *task, char *out, size_t size)
{
    const Undo *undo = &((const Transfer *)task)->undo;
    char outcome[ERROR_TEXT_SIZE];
    write_spell_outcome(&undo->changes[0], outcome, sizeof outcome);
    if (task->status != STATUS_OK)
        list_changes(undo->changes, undo->count, false, out, size);
    else if (undo->count == 1)
        text_append(out, size, "undone: %s %s", undo->changes[0].label, outcome);
    else
        text_append(out, size, "undone: %zu values are as before", undo->count);
}

static void confirm_undo(Console *console, Task *task)
{
    static const Step undoing = {apply_undo, spell_undo, NULL, "writing", false};
    const Undo *undo = &((Transfer *)task)->undo;
    char *text = arena_new(&task->arena, TEXT_SIZE, 1);
    text_format(text, TEXT_SIZE, "Written by %s on %.10s at %.8s.", undo->last->user,
                undo->last->time,
                undo->last->time + LESSER(strlen(undo->last->time), sizeof "2026-01-01"));
    list_changes(undo->changes, undo->count, true, text, TEXT_SIZE);
    task->options.dry_run = false;
    task_confirm(console, &undoing, "Undo the last write to", text);
}

void transfer_undo(Console *console)
{
    static const Step checking = {apply_undo, NULL, confirm_undo, "reading", true};
    const Site *site = console->site;
    if (!task_may_begin(console))
        return;
    const Port *port = console->device->port;
    Transfer *transfer = task_new(console, sizeof *transfer, release);
    Error error;
    Status status =
        undo_find(port->bus->options.journal, port->name, NULL, &transfer->undo, &error);
    const JournalEntry *last = transfer->undo.last;
    transfer->task.options.dry_run = true;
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
    task_end(console, status, status == STATUS_OK ? "There is no write to undo." : error.text);
}
