#include "ui/flows/transfer.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "jobs/backup.h"
#include "jobs/project_states.h"
#include "jobs/restore.h"
#include "ui/flows/group_task.h"
#include "ui/flows/sources.h"
#include "ui/state/compared.h"
#include "ui/state/marks.h"

typedef struct Transfer {
    GroupTask base;
    Devices targets;
    const char *source_name;
    void (*then)(Console *console, struct Transfer *transfer); /* once the sources are at hand */
    Snapshots sources;
    Snapshots own;
    const Snapshot *source; /* NULL where each target has its own among the sources */
    bool are_references;    /* then they are in the targets' order */
} Transfer;

static void release(Task *task)
{
    Transfer *transfer = (Transfer *)task;
    group_task_release(task);
    free(transfer->targets.items);
    snapshots_free(&transfer->sources);
    snapshots_free(&transfer->own);
}

/* NULL where the file has none for it. */
static const Snapshot *source_for(const Transfer *transfer, size_t place)
{
    const Device *target = transfer->targets.items[place];
    const Snapshot *source =
        transfer->are_references ? &transfer->sources.items[place] : transfer->source;
    Error error;
    if (source == NULL)
        backup_pick(&transfer->sources, device_id(target).text, &source, &error);
    return source;
}

static void print_omissions(const Member *member, FILE *out)
{
    const Restore *restore = member->own;
    for (const Omission *each = restore->omissions;
         each < restore->omissions + restore->omission_count; each++) {
        fputc('\n', out);
        if (member->group->count > 1)
            fprintf(out, "%s  ", member_name(member).text);
        fprintf(out, "%s  %s", each->key, restore_spell_omission(restore, each).text);
    }
}

static void spell_single(const Member *member, Status status, char *out, size_t size)
{
    char summary[sizeof(Path) + ERROR_TEXT_SIZE];
    restore_summarise(member->own, status, summary, sizeof summary);
    text_append(out, size, "%s%s", status != STATUS_OK ? "\n" : "", summary);
    if (status != STATUS_OK)
        change_list(member->changes, false, out, size);
}

static void spell_success(const GroupTask *own, char *out, size_t size)
{
    text_format(out, size, _("%s now have the settings of %s, read back."),
                group_title(&own->group).text, ((const Transfer *)own)->source_name);
}

static void confirm_restore(Console *console, GroupTask *own)
{
    const size_t total = group_count(&own->group, OUTCOME_PLANNED);
    if (total == 0)
        group_task_write(console, own);
    else
        group_task_confirm(
            console, own, _("Restore %s?"),
            arena_format(&own->task.arena,
                         _("%zu to write, from %s. The present state is saved first."), total,
                         ((Transfer *)own)->source_name));
}

static void plan_restore(Console *console, Transfer *transfer)
{
    for (size_t i = 0; i < transfer->targets.count; i++) {
        Device *target = transfer->targets.items[i];
        restore_add(&transfer->base.group, target, source_for(transfer, i), NULL);
    }
    group_task_check(console, &transfer->base);
}

static Status read_own(Task *task, Error *error)
{
    return snapshot_take(task->job.device, PURPOSE_USER, task->writes.progress,
                         snapshots_add(&((Transfer *)task)->own), error);
}

static void show_differences(Console *console, Task *task)
{
    const Transfer *transfer = (Transfer *)task;
    const Device *target = transfer->targets.items[0];
    const Snapshots source = {(Snapshot *)source_for(transfer, 0), 1};
    Comparison comparison = {0};
    Error outcome;
    const Status status = compare_all(&transfer->own, &source, NULL, &comparison, &outcome);
    if (status == STATUS_OK) {
        compare_summarise(&comparison, outcome.text, sizeof outcome.text);
        compared_show(console, &comparison, device_caption(target).text, transfer->source_name);
    }
    task_end(console, status, outcome.text);
}

static void read_to_compare(Console *console, Transfer *transfer)
{
    static const Step comparing = {
        .work = read_own, .proceed = show_differences, .doing = N_("reading"), .only_reads = true};
    task_start(console, &comparing, transfer->targets.items[0]);
}

static Status read_source(Task *task, Error *error)
{
    Transfer *transfer = (Transfer *)task;
    Snapshot *source = snapshots_add(&transfer->sources);
    transfer->source = source;
    return snapshot_take(task->job.device, PURPOSE_USER, task->writes.progress, source, error);
}

static void turn_to_target(Console *console, Task *task)
{
    Transfer *transfer = (Transfer *)task;
    /* Control of the source's station is no leave to take that of a target's. */
    if (!console->setup->agrees)
        task->writes.consents = 0;
    task->writes.asked = 0;
    transfer->then(console, transfer);
}

static void section_chosen(Console *console, const char *name)
{
    Transfer *transfer = (Transfer *)console->task;
    transfer->source = snapshots_find(&transfer->sources, name);
    transfer->source_name =
        arena_format(&transfer->base.task.arena, _("%s in %s"), name, transfer->source_name);
    turn_to_target(console, &transfer->base.task);
}

static void choose_section(Transfer *transfer)
{
    const Snapshots *sources = &transfer->sources;
    const char **names = arena_new(&transfer->base.task.arena, sources->count, sizeof *names);
    for (size_t i = 0; i < sources->count; i++)
        names[i] =
            arena_text(&transfer->base.task.arena, device_name_text(sources->items[i].name).text);
    dialog_choose(_("Which of the file's devices?"), names, sources->count, 0, section_chosen);
}

static bool has_source_for_each(const Transfer *transfer)
{
    for (size_t i = 0; i < transfer->targets.count; i++)
        if (source_for(transfer, i) == NULL)
            return false;
    return true;
}

static Status load_sources(const Site *site, Transfer *transfer, Error *error)
{
    Project *project = site->options.port.project;
    if (!transfer->are_references)
        return backup_load(site->catalogue, transfer->source_name, &transfer->sources, error);
    transfer->source_name =
        arena_text(&transfer->base.task.arena, project_spell_reference(project).text);
    return project_references(project, transfer->targets.items, transfer->targets.count,
                              &transfer->sources, error);
}

/* It takes the targets over. */
static void begin(Console *console, void (*then)(Console *console, Transfer *transfer),
                  Devices targets, const char *path, Device *source)
{
    static const Step reading = {
        .work = read_source, .proceed = turn_to_target, .doing = N_("reading"), .only_reads = true};
    static const GroupFlow restoring = {.checked = confirm_restore,
                                        .spell_single = spell_single,
                                        .spell_success = spell_success,
                                        .print_notes = print_omissions,
                                        .reviews = true};
    Transfer *transfer = group_task_new(console, sizeof *transfer, &restoring, release);
    Arena *arena = &transfer->base.task.arena;
    Error error;
    transfer->targets = targets;
    transfer->then = then;
    transfer->are_references = path == NULL && source == NULL;
    transfer->source_name =
        source == NULL       ? arena_text(arena, path != NULL ? path : "")
        : source->is_offline ? arena_format(arena, _("%s (offline)"), device_caption(source).text)
                             : arena_text(arena, device_caption(source).text);
    if (source != NULL)
        task_start(console, &reading, source);
    else if (load_sources(console->site, transfer, &error) != STATUS_OK)
        task_end(console, STATUS_INVALID, error.text);
    else if (has_source_for_each(transfer))
        then(console, transfer);
    else
        choose_section(transfer);
}

static void compare_with(Console *console, const char *path, Device *device)
{
    Devices selected = {0};
    if (!task_may_begin(console))
        return;
    devices_add(&selected, console->device);
    begin(console, read_to_compare, selected, path, device);
}

static void restore_from(Console *console, const char *path, Device *device)
{
    if (group_task_may_write(console))
        begin(console, plan_restore, marks_targets(console), path, device);
}

void transfer_compare(Console *console)
{
    char title[sizeof(Caption) + 64];
    if (!task_may_begin(console))
        return;
    text_format(title, sizeof title, _("Compare %s with"), device_caption(console->device).text);
    sources_choose(console, title, console->device, compare_with);
}

void transfer_restore(Console *console)
{
    char title[sizeof(Caption) + 64];
    if (!group_task_may_write(console))
        return;
    const Device *first = marks_first_target(console);
    if (marks_count() > 1)
        text_format(title, sizeof title, _("Give the %zu marked the settings of"), marks_count());
    else
        text_format(title, sizeof title, _("Give %s the settings of"), device_caption(first).text);
    sources_choose(console, title, first, restore_from);
}

static void zones_typed(Console *console, const char *list)
{
    const Site *site = console->site;
    Devices targets = {0};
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
            devices_add(&targets, site->devices[i]);
    if (is_list && targets.count > 0 && targets.count == named) {
        begin(console, plan_restore, targets, "", console->device);
        return;
    }
    free(targets.items);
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
