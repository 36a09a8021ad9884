#include "write/past.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "write/goal.h"
#include "write/trail.h"

enum { LAST_BATCHES = 128 << 10 };

/* Later than this, Remote may be on because someone wants it on, and a command is a new one. */
static const Micros MEMORY = 3600 * SECOND;

typedef struct {
    Journal journal;
    PortName *port;
    NameText name;
    const char *type;
} Past;

/* A journal that cannot be read tells nothing. */
static Past past_read(const Device *device, WriteJob *job, size_t reach)
{
    Past past = {.port = job_port_name(job, device->port),
                 .name = device_label(device),
                 .type = device->node.identity.type};
    Error error;
    journal_read(journal_path(device->port->options.leaves_no_trace).text, reach, &past.journal,
                 &error);
    return past;
}

static bool concerns(const Past *past, const JournalEntry *entry)
{
    return strcmp(entry->device, past->name.text) == 0 && strcmp(entry->type, past->type) == 0 &&
           port_name_matches(past->port, entry);
}

static bool is_written(const JournalEntry *entry)
{
    return strcmp(entry->outcome, OUTCOME_NAMES[OUTCOME_WRITTEN]) == 0;
}

static bool is_recent(const JournalEntry *entry)
{
    int64_t wall = 0;
    return clock_parse_iso(entry->time, &wall) && clock_wall() - wall < MEMORY;
}

#define FOR_EACH_ENTRY(entry, past)                                                                \
    for (const JournalEntry *(entry) = (past).journal.entries;                                     \
         (entry) < (past).journal.entries + (past).journal.count; (entry)++)

Unfinished past_unfinished(const Device *device, WriteJob *job)
{
    const Model *model = device->node.values.model;
    Unfinished unfinished = {.commit = false};
    if (!model->type->has_commit && model_find_flag(model, FLAG_REMOTE) == NO_PARAM)
        return unfinished;
    Past past = past_read(device, job, LAST_BATCHES);
    FOR_EACH_ENTRY(entry, past)
    {
        if (strcmp(entry->kind, JOURNAL_COMMIT) == 0 && concerns(&past, entry))
            unfinished.commit = !is_written(entry);
        if (strcmp(entry->kind, JOURNAL_REMOTE) == 0 && concerns(&past, entry))
            unfinished.remote_on =
                (!is_written(entry) || strcmp(entry->new, "on") == 0) && is_recent(entry);
    }
    journal_free(&past.journal);
    return unfinished;
}

void past_mark_in_ram(const Device *device, WriteJob *job, bool *in_ram)
{
    const Values *values = &device->node.values;
    if (!device->node.driver->has_volatile_writes || job->is_volatile)
        return;
    Past past = past_read(device, job, JOURNAL_RECENT);
    FOR_EACH_ENTRY(entry, past)
    {
        const size_t param = entry->key[0] != '\0' && strcmp(entry->kind, JOURNAL_PLAN) != 0 &&
                                     concerns(&past, entry)
                                 ? model_find(values->model, entry->key)
                                 : NO_PARAM;
        if (param == NO_PARAM || values->model->params[param].row->never_stored)
            continue;
        if (strcmp(entry->storage, "volatile") == 0)
            in_ram[param] =
                strcmp(entry->new,
                       change_state(values, param, &values->readings[param]).english.text) == 0;
        else if (is_written(entry))
            in_ram[param] = false;
    }
    journal_free(&past.journal);
}

/* The last entry of the request's last run, if that was cut off and has not been undone since. */
static const JournalEntry *find_cut_off(const Past *past, const char *request, bool *is_latest)
{
    const JournalEntry *found = NULL;
    FOR_EACH_ENTRY(entry, *past)
    {
        if (strcmp(entry->kind, JOURNAL_VALUE) != 0 || !concerns(past, entry))
            continue;
        *is_latest = strcmp(entry->request, request) == 0;
        if (*is_latest)
            found = !is_written(entry) || entry->remaining[0] != '\0' ? entry : NULL;
        else if (found != NULL && strcmp(entry->undoes, found->batch) == 0)
            found = NULL;
    }
    return found;
}

/* Returns whether the device is as the batch left it in every value. */
static bool add_leftovers(const Trail *trail, const Values *values, Changes *changes, Arena *arena)
{
    bool is_all_there = true;
    for (const TrailItem *item = trail->items; item < trail->items + trail->count; item++) {
        const size_t param = model_find(values->model, item->first->key);
        const bool is_there = trail_explains(trail, item, values);
        is_all_there = is_all_there && is_there;
        if (!is_there || item->plan == NULL || item->plan->new[0] == '\0' || param == NO_PARAM ||
            goal_pending(changes, param) != NULL)
            continue;
        const Param *own = &values->model->params[param];
        changes_add(changes, (Change){own->key, arena_text(arena, item->plan->new),
                                      arena_text(arena, item->plan->unit), .is_optional = true,
                                      .is_incidental = true, .is_implied = true, .param = param,
                                      .label = own->full_name});
    }
    return is_all_there;
}

Status past_resume(Device *device, Changes *changes, WriteJob *job, const char *request,
                   Arena *arena, Error *error)
{
    bool is_latest = false;
    if (job->undoes != NULL || job->is_action)
        return STATUS_OK;
    Past past = past_read(device, job, LAST_BATCHES);
    const JournalEntry *cut = find_cut_off(&past, request, &is_latest);
    if (cut != NULL) {
        journal_free(&past.journal);
        past = past_read(device, job, JOURNAL_RECENT);
        cut = find_cut_off(&past, request, &is_latest);
    }
    Status status = STATUS_OK;
    if (cut != NULL && strcmp(cut->batch, job->batch.text) != 0) {
        const Trail trail = trail_of(&past.journal, cut->batch, past.name.text);
        status = trail_read(&trail, device, job->purpose, error);
        if (status == STATUS_OK && add_leftovers(&trail, &device->node.values, changes, arena) &&
            is_latest && is_recent(cut) && !job->dry_run && job->batch.text[0] == '\0')
            text_copy(job->batch.text, sizeof job->batch.text, cut->batch);
        free(trail.items);
    }
    journal_free(&past.journal);
    return status;
}
