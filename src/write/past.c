#include "write/past.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "write/goal.h"
#include "write/trail.h"

enum { LAST_BATCHES = 128 << 10 };

/* Later than this, a mode may be on because someone wants it on, and a command is a new one. */
static const Micros MEMORY = 3600 * SECOND;
/* A write that has not shown by then was ignored. */
static const Micros LONGEST_LAG = 60 * SECOND;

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
                 .name = device_id(device),
                 .type = device->node.identity.type};
    Error error;
    journal_read(past.port->journal.text, reach, &past.journal, &error);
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

static bool is_younger(const JournalEntry *entry, Micros span)
{
    int64_t wall = 0;
    return clock_parse_iso(entry->time, &wall) && clock_wall() - wall < span;
}

#define FOR_EACH_ENTRY(entry, past)                                                                \
    for (const JournalEntry *(entry) = (past).journal.entries;                                     \
         (entry) < (past).journal.entries + (past).journal.count; (entry)++)

Unfinished past_unfinished(const Device *device, WriteJob *job)
{
    const Model *model = device->node.values.model;
    Unfinished unfinished = {.commit = false};
    bool has_steps = model->type->store != NULL || model_find_flag(model, FLAG_REMOTE) != NO_PARAM;
    for (WriteStep step = STEP_UNLOCK; step < STEP_COUNT; step++)
        has_steps = has_steps || model->type->steps[step] != NULL;
    if (!has_steps)
        return unfinished;
    Past past = past_read(device, job, LAST_BATCHES);
    FOR_EACH_ENTRY(entry, past)
    {
        if (strcmp(entry->kind, JOURNAL_COMMIT) == 0 && concerns(&past, entry))
            unfinished.commit = !is_written(entry);
        const int step = text_find(entry->kind, STEP_NAMES, STEP_COUNT);
        if (step < 0 || !concerns(&past, entry))
            continue;
        unfinished.steps[step].is_on =
            (!is_written(entry) || strcmp(entry->new, "on") == 0) && is_younger(entry, MEMORY);
        integer_parse(entry->old_exact, INT64_MIN, INT64_MAX, &unfinished.steps[step].found);
    }
    journal_free(&past.journal);
    return unfinished;
}

static bool may_follow(const JournalEntry *entry)
{
    const bool was_refused = entry->key[0] != '\0' && entry->may_follow[0] == '\0' &&
                             strcmp(entry->outcome, OUTCOME_NAMES[OUTCOME_FAILED]) == 0;
    return !is_written(entry) && !was_refused && is_younger(entry, LONGEST_LAG);
}

bool past_action_may_follow(const Device *device, WriteJob *job)
{
    bool may = false;
    Past past = past_read(device, job, LAST_BATCHES);
    FOR_EACH_ENTRY(entry, past)
    if (strcmp(entry->kind, JOURNAL_ACTION) == 0 && concerns(&past, entry))
        may = may_follow(entry);
    journal_free(&past.journal);
    return may;
}

void past_mark_unsettled(const Device *device, WriteJob *job, Unsettled *marks)
{
    const Values *values = &device->node.values;
    const bool must_store = node_has_volatile_writes(&device->node) && !job->is_volatile;
    Past past = past_read(device, job, must_store ? JOURNAL_RECENT : LAST_BATCHES);
    FOR_EACH_ENTRY(entry, past)
    {
        const size_t param = entry->key[0] != '\0' && strcmp(entry->kind, JOURNAL_PLAN) != 0 &&
                                     concerns(&past, entry)
                                 ? model_find(values->model, entry->key)
                                 : NO_PARAM;
        if (param == NO_PARAM)
            continue;
        const bool is_held =
            strcmp(entry->new,
                   change_state(values, param, &values->readings[param]).english.text) == 0;
        if (!is_held && may_follow(entry))
            marks[param] = UNSETTLED_MAY_CHANGE;
        else if (must_store && !values->model->params[param].row->never_stored &&
                 strcmp(entry->storage, "volatile") == 0)
            marks[param] = is_held ? UNSETTLED_IN_RAM : UNSETTLED_NOT;
        else if (is_written(entry))
            marks[param] = UNSETTLED_NOT;
    }
    journal_free(&past.journal);
}

static bool is_cut_off(const JournalEntry *entry)
{
    return !is_written(entry) || entry->remaining[0] != '\0';
}

/*
 * The last entry of the request's last run, or with NULL of any request's, if that was cut off and
 * has been neither finished nor undone since.
 */
static const JournalEntry *find_cut_off(const Past *past, const char *request, bool *is_latest)
{
    const JournalEntry *found = NULL;
    FOR_EACH_ENTRY(entry, *past)
    {
        const bool is_end = strcmp(entry->kind, JOURNAL_PLAN) == 0 && entry->key[0] == '\0';
        if ((!is_end && strcmp(entry->kind, JOURNAL_VALUE) != 0) || !concerns(past, entry))
            continue;
        if (is_end) {
            found = found != NULL && strcmp(entry->batch, found->batch) == 0 ? NULL : found;
            continue;
        }
        *is_latest = request == NULL || strcmp(entry->request, request) == 0;
        if (*is_latest)
            found = is_cut_off(entry) ? entry : NULL;
        else if (found != NULL && strcmp(entry->undoes, found->batch) == 0)
            found = NULL;
    }
    return found;
}

static bool is_written_since(const Past *past, const JournalEntry *cut, const char *key)
{
    FOR_EACH_ENTRY(entry, *past)
    if (entry > cut && trail_may_have_changed(entry) && strcmp(entry->key, key) == 0 &&
        concerns(past, entry))
        return true;
    return false;
}

static bool is_all_there(const Past *past, const JournalEntry *cut, const Trail *trail,
                         const Values *values)
{
    for (const TrailItem *item = trail->items; item < trail->items + trail->count; item++) {
        const size_t param = model_find(values->model, item->first->key);
        if (is_written_since(past, cut, item->first->key)
                ? param != NO_PARAM && values->model->params[param].gives_meaning
                : !trail_explains(trail, item, values))
            return false;
    }
    return true;
}

static void add_leftovers(const Past *past, const JournalEntry *cut, const Trail *trail,
                          const Model *model, Changes *changes, Arena *arena)
{
    for (const TrailItem *item = trail->items; item < trail->items + trail->count; item++) {
        const size_t param = model_find(model, item->first->key);
        if (item->plan == NULL || item->plan->new[0] == '\0' || param == NO_PARAM ||
            goal_pending(changes, param) != NULL || is_written_since(past, cut, item->first->key))
            continue;
        const Param *own = &model->params[param];
        changes_add(changes, (Change){own->key, arena_text(arena, item->plan->new),
                                      arena_text(arena, item->plan->unit), .is_optional = true,
                                      .is_incidental = true, .is_implied = true, .param = param,
                                      .label = own->full_name});
    }
}

static void recall_setpoints(const Trail *trail, const Values *values, const Values *lowered)
{
    const Model *model = values->model;
    for (const TrailItem *item = trail->items; item < trail->items + trail->count; item++) {
        const size_t param = model_find(model, item->first->key);
        if (param != NO_PARAM && item->last != NULL && model->params[param].role != ROLE_SETPOINT &&
            model->params[param].role != ROLE_SP_LOW &&
            strcmp(item->first->old,
                   change_state(values, param, &values->readings[param]).english.text) != 0)
            return;
    }
    for (const TrailItem *item = trail->items; item < trail->items + trail->count; item++) {
        const size_t param = model_find(model, item->first->key);
        Decimal old;
        if (param != NO_PARAM && model->params[param].role == ROLE_SETPOINT &&
            decimal_parse(item->first->old, &old))
            lowered->readings[param] = (Reading){READING_OK, old.units, .step = {1, old.places}};
    }
}

static void warn_of_cut_off(const Past *past, const Model *model, WriteJob *job)
{
    bool is_latest = false;
    const JournalEntry *cut = find_cut_off(past, NULL, &is_latest);
    if (cut == NULL || strcmp(cut->batch, job->batch.text) == 0)
        return;
    FOR_EACH_ENTRY(entry, *past)
    {
        const size_t param = strcmp(entry->batch, cut->batch) == 0 && trail_may_have_changed(entry)
                                 ? model_find(model, entry->key)
                                 : NO_PARAM;
        if (param != NO_PARAM && model->params[param].gives_meaning)
            job_warn(job,
                     "the write of %s at %s was cut off, and this does not complete it. If "
                     "that was this device, check its values",
                     entry->key, clock_to_the_second(cut->time).text);
    }
}

Status past_resume(Device *device, Changes *changes, WriteJob *job, const char *request,
                   Resumption *resumption, Error *error)
{
    const Values *values = &device->node.values;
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
        /* One value that it cannot have left shows another device, or other hands. */
        resumption->resumes = status == STATUS_OK && is_all_there(&past, cut, &trail, values);
        const bool goes_on = resumption->resumes && is_latest && is_younger(cut, MEMORY);
        if (resumption->resumes)
            add_leftovers(&past, cut, &trail, values->model, changes, &resumption->texts);
        if (goes_on)
            recall_setpoints(&trail, values, &resumption->lowered);
        if (goes_on && !job->dry_run && job->batch.text[0] == '\0')
            text_copy(job->batch.text, sizeof job->batch.text, cut->batch);
        free(trail.items);
    }
    if (!resumption->resumes)
        warn_of_cut_off(&past, values->model, job);
    journal_free(&past.journal);
    return status;
}
