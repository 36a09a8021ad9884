#include "ui/flows/undo.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "ui/flows/group_task.h"
#include "ui/state/marks.h"
#include "write/undo.h"

typedef struct {
    GroupTask base;
    Undo undo;
    UndoSearch search;
    const Port **ports; /* as the search has them */
} UndoTask;

static void release(Task *task)
{
    group_task_release(task);
    undo_free(&((UndoTask *)task)->undo);
}

static void spell_single(const Member *member, Status status, char *out, size_t size)
{
    const Changes *changes = member->changes;
    const size_t left_out = changes_count(changes, OUTCOME_NOT_WRITTEN);
    if (status == STATUS_OK && changes->count == 1 && left_out == 0) {
        char outcome[ERROR_TEXT_SIZE];
        change_spell_outcome(&changes->items[0], outcome, sizeof outcome);
        text_append(out, size, _("undone: %s %s"), changes->items[0].label, outcome);
    } else if (status == STATUS_OK) {
        text_append(out, size, _("undone: %zu values are as before"),
                    changes_count(changes, OUTCOME_WRITTEN));
    }
    if (status != STATUS_INVALID && (status != STATUS_OK || left_out > 0))
        change_list(changes, false, out, size);
}

static void spell_success(const GroupTask *own, char *out, size_t size)
{
    text_format(out, size, "%s: ", group_title(&own->group).text);
    text_append(out, size, _("undone: %zu values are as before"),
                group_count(&own->group, OUTCOME_WRITTEN));
}

static void find_batch(Console *console, UndoTask *own);

static void confirm_undo(Console *console, GroupTask *base)
{
    UndoTask *own = (UndoTask *)base;
    const Undo *undo = &own->undo;
    if (undo_never_showed(undo)) {
        own->search.skipped++;
        find_batch(console, own);
        return;
    }
    char text[2 * ERROR_TEXT_SIZE];
    text_format(text, sizeof text, _("Written by %s at %s."), undo->last->user,
                clock_to_the_second(undo->last->time).text);
    if (undo->elsewhere != NULL)
        text_append(text, sizeof text, _(" It stays on %s of %s, which is not open."),
                    undo->elsewhere->device, undo->elsewhere->port);
    group_task_confirm(console, base, _("Undo the last write to %s?"), text);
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
    Group *group = &own->base.group;
    Undo *undo = &own->undo;
    Error error;
    release(&own->base.task);
    own->base.task.group = NULL;
    group->job = &own->base.task.writes;
    Status status = undo_find(&own->search, undo, &error);
    for (UndoPart *part = undo->parts; status == STATUS_OK && part < undo->parts + undo->count;
         part++) {
        part->device = device_named(own->ports[part->port], part->name);
        if (part->device == NULL)
            status = FAIL(&error, STATUS_INVALID,
                          "The last write was to %s, which has not been found.", part->name);
    }
    if (status != STATUS_OK || undo->last == NULL) {
        task_end(console, status,
                 status == STATUS_OK ? _("There is no write to undo.") : error.text);
        return;
    }
    undo_add(group, undo);
    group_task_check(console, &own->base);
}

static void add_port(UndoTask *own, const Port *port)
{
    UndoSearch *search = &own->search;
    for (size_t i = 0; i < search->count; i++)
        if (own->ports[i] == port)
            return;
    own->ports[search->count] = port;
    search->ports[search->count++] = port_name_of(port->name, &port->options);
}

/* The last write is looked for where an edit would go. Its other shares may be on any port. */
static void list_ports(const Console *console, UndoTask *own)
{
    const Site *site = console->site;
    Arena *arena = &own->base.task.arena;
    const Devices targets = marks_targets(console);
    own->ports = arena_new(arena, site->port_count, sizeof(const Port *));
    own->search.ports = arena_new(arena, site->port_count, sizeof(PortName));
    for (size_t i = 0; i < targets.count; i++)
        add_port(own, targets.items[i]->port);
    free(targets.items);
    own->search.searched = own->search.count;
    for (size_t i = 0; i < site->port_count; i++)
        add_port(own, site->ports[i]);
}

void undo_offer(Console *console)
{
    static const GroupFlow undoing = {
        .checked = confirm_undo, .spell_single = spell_single, .spell_success = spell_success};
    if (!task_may_begin(console))
        return;
    UndoTask *own = group_task_new(console, sizeof *own, &undoing, release);
    list_ports(console, own);
    find_batch(console, own);
}
