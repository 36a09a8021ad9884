#include "write/trail.h"

#include <stdlib.h>
#include <string.h>

#include "write/meaning.h"

static bool has_outcome(const JournalEntry *entry, Outcome outcome)
{
    return strcmp(entry->outcome, OUTCOME_NAMES[outcome]) == 0;
}

bool trail_may_have_changed(const JournalEntry *entry)
{
    return strcmp(entry->kind, JOURNAL_VALUE) == 0 && entry->old_exact[0] != '\0' &&
           (!has_outcome(entry, OUTCOME_FAILED) || entry->may_follow[0] != '\0' ||
            strcmp(entry->held, entry->old) != 0);
}

static bool is_part_of(const Trail *trail, const JournalEntry *entry)
{
    return (strcmp(entry->batch, trail->batch) == 0 || strcmp(entry->undoes, trail->batch) == 0) &&
           strcmp(entry->device, trail->device) == 0;
}

Trail trail_of(const Journal *journal, const char *batch, const char *device)
{
    Trail trail = {.journal = journal, .batch = batch, .device = device};
    for (const JournalEntry *entry = journal->entries; entry < journal->entries + journal->count;
         entry++) {
        const bool is_plan = strcmp(entry->kind, JOURNAL_PLAN) == 0 && entry->undoes[0] == '\0';
        if (!is_part_of(&trail, entry) || (!is_plan && !trail_may_have_changed(entry)))
            continue;
        trail.is_complete = is_plan && entry->key[0] == '\0';
        if (trail.is_complete)
            continue;
        size_t place = 0;
        while (place < trail.count && strcmp(trail.items[place].first->key, entry->key) != 0)
            place++;
        if (place == trail.count) {
            trail.items = memory_extend(trail.items, trail.count, sizeof(TrailItem));
            trail.items[trail.count++] = (TrailItem){.first = entry};
        }
        *(is_plan ? &trail.items[place].plan : &trail.items[place].last) = entry;
        trail.has_plan = trail.has_plan || is_plan;
    }
    return trail;
}

Status trail_read(const Trail *trail, Device *device, Purpose purpose, Error *error)
{
    size_t *params = memory_new(trail->count, sizeof *params);
    size_t count = 0;
    for (size_t i = 0; i < trail->count; i++) {
        params[count] = model_find(device->node.values.model, trail->items[i].first->key);
        count += params[count] != NO_PARAM;
    }
    const Status status = node_read(&device->node, purpose, params, count, READ_AFRESH, error);
    free(params);
    return status;
}

static bool holds(const Stated *held, const char *text, const char *unit)
{
    Decimal number;
    const bool is_number =
        held->text.is_number && held->reading.off_step == 0 && decimal_parse(text, &number);
    return is_number ? decimal_compare(number, reading_value(&held->reading)) == 0 &&
                           strcmp(unit, held->unit.text) == 0
                     : strcmp(text, held->english.text) == 0 &&
                           (!held->text.is_number || strcmp(unit, held->unit.text) == 0);
}

static bool may_hold(const Stated *held, const char *text, const char *unit, bool may_be_rescaled)
{
    Decimal number;
    if (!may_be_rescaled || text[0] == '\0')
        return holds(held, text, unit);
    /* A choice's name, or a number that a special count has, changes with its meaning. */
    return !decimal_parse(text, &number) || !held->text.is_number ||
           meaning_may_stem_from(&held->reading, number);
}

static bool is_rescaled_by(const Trail *trail, const Model *model, size_t param)
{
    for (const TrailItem *item = trail->items; item < trail->items + trail->count; item++) {
        const size_t other = model_find(model, item->first->key);
        if (other != NO_PARAM && item->last != NULL && model_takes_meaning(model, param, other))
            return true;
    }
    return false;
}

const char *trail_obscured_by(const Trail *trail, const TrailItem *item, const Model *model)
{
    const size_t param = model_find(model, item->first->key);
    for (const JournalEntry *entry = trail->items[0].first;
         trail->has_plan && param != NO_PARAM && entry < item->first; entry++) {
        const size_t other = is_part_of(trail, entry) && trail_may_have_changed(entry)
                                 ? model_find(model, entry->key)
                                 : NO_PARAM;
        if (other != NO_PARAM && model_takes_meaning(model, param, other))
            return entry->key;
    }
    return NULL;
}

/* Whether a later write may have given it another meaning, or pulled it along. */
static bool may_have_moved(const Trail *trail, const TrailItem *own, const Model *model)
{
    const size_t param = model_find(model, own->first->key);
    for (const TrailItem *item = trail->items; item < trail->items + trail->count; item++) {
        const size_t other = model_find(model, item->first->key);
        if (other != NO_PARAM && item->last != NULL && item->last > own->last &&
            (model_takes_meaning(model, param, other) ||
             param_is_limited_by(&model->params[param], other)))
            return true;
    }
    return false;
}

const JournalEntry *trail_certain(const Trail *trail, const TrailItem *item, const Model *model)
{
    const JournalEntry *last = item->last;
    if (last != NULL && has_outcome(last, OUTCOME_WRITTEN) && !may_have_moved(trail, item, model))
        return last;
    return trail->is_complete && item->plan != NULL && item->plan->new[0] != '\0' ? item->plan
                                                                                  : NULL;
}

/* Two rows may share a word, of which a segment's type chooses one. */
static bool shares_word(const Trail *trail, const Model *model, size_t param)
{
    const Param *own = &model->params[param];
    for (size_t i = 0; own->gates.count > 0 && i < trail->count; i++) {
        const size_t other = model_find(model, trail->items[i].first->key);
        if (other != NO_PARAM && trail->items[i].last != NULL && other != param &&
            own->table->kind == TABLE_REGISTERS && model->params[other].table == own->table &&
            model->params[other].position == own->position)
            return true;
    }
    return false;
}

bool trail_explains(const Trail *trail, const TrailItem *item, const Values *values)
{
    const Model *model = values->model;
    const size_t param = model_find(model, item->first->key);
    /* It cannot be written either, and is left out. */
    if (param == NO_PARAM || values->readings[param].state != READING_OK)
        return true;
    const Stated held = change_state(values, param, &values->readings[param]);
    const JournalEntry *certain = trail_certain(trail, item, model);
    if (certain != NULL)
        return holds(&held, certain->new, certain->unit) ||
               (certain == item->plan && holds(&held, certain->old, certain->old_unit));
    const bool is_rescaled = is_rescaled_by(trail, model, param);
    bool may = shares_word(trail, model, param) ||
               may_hold(&held, item->first->old, item->first->old_unit, is_rescaled);
    const Journal *journal = trail->journal;
    /* A device may pull a value along with its limit. */
    for (const JournalEntry *entry = item->first; entry < journal->entries + journal->count;
         entry++) {
        const size_t other = is_part_of(trail, entry) && trail_may_have_changed(entry)
                                 ? model_find(model, entry->key)
                                 : NO_PARAM;
        if (other != NO_PARAM &&
            (other == param || param_is_limited_by(&model->params[param], other)))
            may = may || may_hold(&held, entry->new, entry->unit, is_rescaled) ||
                  may_hold(&held, entry->held, entry->unit, is_rescaled);
    }
    return may;
}

bool trail_never_showed(const Trail *trail, const Values *values)
{
    for (const TrailItem *item = trail->items; item < trail->items + trail->count; item++) {
        const size_t param = model_find(values->model, item->first->key);
        if (item->last == NULL)
            continue;
        if (param == NO_PARAM || item->last != item->first ||
            !has_outcome(item->last, OUTCOME_FAILED))
            return false;
        const Stated held = change_state(values, param, &values->readings[param]);
        if (!holds(&held, item->first->old, item->first->old_unit))
            return false;
    }
    return true;
}
