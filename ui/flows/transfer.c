#include "ui/flows/transfer.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "jobs/backup.h"
#include "jobs/restore.h"
#include "ui/flows/sources.h"
#include "ui/state/compared.h"
#include "ui/state/task.h"
#include "ui/widgets/dialogs.h"

enum { TEXT_SIZE = 1 << 18 };

typedef struct {
    Task task;
    Device *target;
    const char *source_name;
    const Step *then; /* for the target, once the source is at hand */
    Snapshots sources;
    Snapshots own;
    const Snapshot *source;
    Restore *restores; /* the first is the target's */
    size_t count;
    size_t at;
} Transfer;

static void release(Task *task)
{
    Transfer *transfer = (Transfer *)task;
    for (size_t i = 0; i < transfer->count; i++)
        restore_free(&transfer->restores[i]);
    snapshots_free(&transfer->sources);
    snapshots_free(&transfer->own);
}

static void list_omissions(const Restore *restore, char *out, size_t size)
{
    for (const Omission *each = restore->omissions;
         each < restore->omissions + restore->omission_count; each++)
        text_append(out, size, "\n%s  %s", each->key, restore_spell_omission(restore, each).text);
}

/* Zones of one controller, so one thread has them all. */
static Status apply_restore(Task *task, Error *error)
{
    Transfer *transfer = (Transfer *)task;
    /* The plan that was agreed to shows any loss. */
    task->writes.consents |= CONSENT_LOSS;
    const Status status =
        restore_apply(transfer->restores, transfer->count, &transfer->at, &task->writes, error);
    task->job.device = transfer->restores[transfer->at].device;
    return status;
}

static void spell_restore(const Task *task, char *out, size_t size)
{
    const Transfer *transfer = (const Transfer *)task;
    const Restore *restore = &transfer->restores[transfer->at];
    char summary[sizeof(Path) + ERROR_TEXT_SIZE];
    restore_summarise(restore, task->status, summary, sizeof summary);
    if (task->status == STATUS_OK && transfer->count > 1)
        text_format(out, size, _("%zu zones now have the settings of %s, read back."),
                    transfer->count, transfer->source_name);
    else
        text_append(out, size, "%s%s", task->status != STATUS_OK ? "\n" : "", summary);
    if (task->status != STATUS_OK && transfer->count > 1)
        text_append(out, size, _("\nThe %zu zones before it are done, and the rest untouched."),
                    transfer->at);
    if (task->status != STATUS_OK)
        change_list(&restore->changes, false, out, size);
    for (size_t i = 0; i <= transfer->at && i < transfer->count; i++)
        list_omissions(&transfer->restores[i], out, size);
}

static const Step RESTORING = {apply_restore, spell_restore, NULL, N_("writing"), false, false};

static Status plan_restore(Task *task, Error *error)
{
    Transfer *transfer = (Transfer *)task;
    transfer->restores[transfer->at].source = transfer->source;
    return restore_plan(&transfer->restores[transfer->at], &task->writes, error);
}

static void confirm_restore(Console *console, Task *task)
{
    Transfer *transfer = (Transfer *)task;
    if (++transfer->at < transfer->count) {
        task_start(console, task->step, transfer->restores[transfer->at].device);
        return;
    }
    size_t total = 0;
    transfer->at = 0;
    for (size_t i = 0; i < transfer->count; i++)
        total += changes_count(&transfer->restores[i].changes, OUTCOME_PLANNED);
    if (total == 0) {
        task_start(console, &RESTORING, transfer->target);
        return;
    }
    char *text = arena_new(&task->arena, TEXT_SIZE, 1);
    text_format(text, TEXT_SIZE, _("%zu to write, from %s. The present state is saved first."),
                total, transfer->source_name);
    for (const Restore *restore = transfer->restores;
         restore < transfer->restores + transfer->count; restore++) {
        if (transfer->count > 1)
            text_append(text, TEXT_SIZE, _("\nZone %u:%s"), restore->device->node.zone,
                        changes_count(&restore->changes, OUTCOME_PLANNED) == 0
                            ? _(" nothing to write")
                            : "");
        list_omissions(restore, text, TEXT_SIZE);
        change_list(&restore->changes, true, text, TEXT_SIZE);
    }
    task_confirm(console, &RESTORING,
                 transfer->count > 1 ? _("Copy to the zones up to %s?") : _("Restore %s?"), text);
}

static Status read_own(Task *task, Error *error)
{
    return snapshot_take(task->job.device, PURPOSE_USER, task->writes.progress,
                         snapshots_add(&((Transfer *)task)->own), error);
}

static void show_differences(Console *console, Task *task)
{
    const Transfer *transfer = (Transfer *)task;
    const Snapshots source = {(Snapshot *)transfer->source, 1};
    Comparison comparison = {0};
    Error outcome;
    const Status status = compare_all(&transfer->own, &source, NULL, &comparison, &outcome);
    if (status == STATUS_OK) {
        compare_summarise(&comparison, outcome.text, sizeof outcome.text);
        compared_show(console, &comparison, device_id(transfer->target).text,
                      transfer->source_name);
    }
    task_end(console, status, outcome.text);
}

static const Step PLANNING = {plan_restore, NULL, confirm_restore, N_("reading"), true, false};
static const Step COMPARING = {read_own, NULL, show_differences, N_("reading"), true, false};

static Status read_source(Task *task, Error *error)
{
    Transfer *transfer = (Transfer *)task;
    Snapshot *source = snapshots_add(&transfer->sources);
    transfer->source = source;
    return snapshot_take(task->job.device, PURPOSE_USER, task->writes.progress, source, error);
}

static void turn_to_target(Console *console, Task *task)
{
    const Transfer *transfer = (Transfer *)task;
    task_start(console, transfer->then, transfer->target);
}

static void section_chosen(Console *console, const char *name)
{
    Transfer *transfer = (Transfer *)console->task;
    transfer->source = snapshots_find(&transfer->sources, name);
    transfer->source_name =
        arena_format(&transfer->task.arena, _("%s in %s"), name, transfer->source_name);
    turn_to_target(console, &transfer->task);
}

static void choose_section(Transfer *transfer)
{
    const Snapshots *sources = &transfer->sources;
    const char **names = arena_new(&transfer->task.arena, sources->count, sizeof *names);
    for (size_t i = 0; i < sources->count; i++)
        names[i] = arena_text(&transfer->task.arena, device_name_text(sources->items[i].name).text);
    dialog_choose(_("Which of the file's devices?"), names, sources->count, 0, section_chosen);
}

static void begin(Console *console, const Step *then, Device *const *targets, size_t count,
                  const char *path, Device *source)
{
    static const Step reading = {read_source, NULL, turn_to_target, N_("reading"), true, false};
    Transfer *transfer = task_new(console, sizeof *transfer, release);
    Arena *arena = &transfer->task.arena;
    Error error;
    transfer->target = targets[0];
    transfer->restores = arena_new(arena, count, sizeof(Restore));
    for (; transfer->count < count; transfer->count++)
        transfer->restores[transfer->count].device = targets[transfer->count];
    transfer->then = then;
    transfer->source_name = source == NULL ? arena_text(arena, path)
                            : source->is_offline
                                ? arena_format(arena, _("%s (offline)"), device_id(source).text)
                                : arena_text(arena, device_id(source).text);
    if (source != NULL)
        task_start(console, &reading, source);
    else if (backup_load(console->site->catalogue, transfer->source_name, &transfer->sources,
                         &error) != STATUS_OK)
        task_end(console, STATUS_INVALID, error.text);
    else if (backup_pick(&transfer->sources, device_id(transfer->target).text, &transfer->source,
                         &error) == STATUS_OK)
        turn_to_target(console, &transfer->task);
    else
        choose_section(transfer);
}

static void compare_with(Console *console, const char *path, Device *device)
{
    if (task_may_begin(console))
        begin(console, &COMPARING, &console->device, 1, path, device);
}

static void restore_from(Console *console, const char *path, Device *device)
{
    if (task_may_write(console))
        begin(console, &PLANNING, &console->device, 1, path, device);
}

void transfer_compare(Console *console)
{
    char title[160];
    if (!task_may_begin(console))
        return;
    text_format(title, sizeof title, _("Compare %s with"), device_id(console->device).text);
    sources_choose(console, title, console->device, compare_with);
}

void transfer_restore(Console *console)
{
    char title[160];
    if (!task_may_write(console))
        return;
    text_format(title, sizeof title, _("Give %s the settings of"), device_id(console->device).text);
    sources_choose(console, title, console->device, restore_from);
}

static void zones_typed(Console *console, const char *list)
{
    const Site *site = console->site;
    Device *targets[ADDRESS_COUNT];
    size_t count = 0;
    size_t named = 0;
    ScanOptions chosen = {.all_lines = false};
    Error error;
    if (!task_may_write(console))
        return;
    const bool is_list = scan_parse_addresses(list, &chosen, &error) == STATUS_OK;
    chosen.addresses[console->device->node.zone] = false;
    for (size_t i = 0; i < ADDRESS_COUNT; i++)
        named += chosen.addresses[i];
    for (size_t i = 0; i < site->device_count; i++)
        if (device_is_sibling(site->devices[i], console->device) &&
            chosen.addresses[site->devices[i]->node.zone])
            targets[count++] = site->devices[i];
    if (is_list && count > 0 && count == named)
        begin(console, &PLANNING, targets, count, "", console->device);
    else
        console_say(console, STYLE_WARNING,
                    "\"%s\" is no list of this controller's other zones; give one such as 2-8,12.",
                    list);
}

void transfer_copy_zone(Console *console)
{
    char title[160];
    if (!task_may_write(console))
        return;
    text_format(title, sizeof title, _("Copy zone %u to the zones (such as 2-8,12)"),
                console->device->node.zone);
    dialog_prompt(title, "", zones_typed);
}
