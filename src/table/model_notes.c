#include "table/model_notes.h"

#include <string.h>

#include "base/text.h"
#include "table/segments.h"

typedef struct {
    Arena *arena;
    const Model *model;
    const Index *keys;
    Param *param;
} Annotator;

/* In its own segment, then in its own repeat, then anywhere. */
size_t model_refer(const Model *model, const Index *keys, const Param *from, const char *key)
{
    const Table *table = from->table;
    const Param *found = NULL;
    char near[96];
    if (table->prefix != NULL || table->segments.count > 0) {
        text_format(near, sizeof near, "%.*s%s", (int)(strlen(from->key) - strlen(from->row->key)),
                    from->key, key);
        found = index_get(keys, near);
    }
    if (found == NULL && segments_have_programs(table)) {
        text_format(near, sizeof near, "%s.%u.%s", table->prefix,
                    segments_place(table, from->record).program, key);
        found = index_get(keys, near);
    }
    if (found == NULL)
        found = index_get(keys, key);
    return found == NULL || found == from || !found->row->readable
               ? NO_PARAM
               : (size_t)(found - model->params);
}

static size_t refer(const Annotator *annotator, const char *key, char digit)
{
    return key == NULL ? NO_PARAM
                       : model_refer(annotator->model, annotator->keys, annotator->param,
                                     notebook_fill(annotator->arena, key, digit));
}

static void add_unused(void *user, const Mention *mention, char digit)
{
    const Annotator *annotator = user;
    Disuse **end = &annotator->param->disuses;
    while (*end != NULL)
        end = &(*end)->next;
    for (size_t i = 0; i < mention->note->unused_count; i++) {
        const Clause *clause = &mention->note->unused[i];
        *end = arena_new(annotator->arena, 1, sizeof(Disuse));
        **end = (Disuse){clause, refer(annotator, clause->condition.key, digit), NULL};
        end = &(*end)->next;
    }
}

static void add_trip(void *user, const Mention *mention, char digit)
{
    const Annotator *annotator = user;
    const TripRule *rule = mention->note->trip;
    Param *param = annotator->param;
    const uint32_t own = param->channel != 0            ? param->channel
                         : param->table->prefix != NULL ? param->record
                                                        : 1;
    Trip *trip = arena_new(annotator->arena, 1, sizeof *trip);
    *trip = (Trip){.rule = rule,
                   .hysteresis = refer(annotator, rule->hysteresis, digit),
                   .clears = refer(annotator, rule->clears, digit),
                   .latched_by = refer(annotator, rule->latched.condition.key, digit),
                   .first_channel = rule->channels[0] != 0 ? rule->channels[0] : (uint8_t)own,
                   .last_channel = rule->channels[1] != 0 ? rule->channels[1] : (uint8_t)own};
    for (size_t i = 0; i < rule->case_count; i++)
        trip->case_by[i] = refer(annotator, rule->cases[i].clause.condition.key, digit);
    param->trip = trip;
}

static void add_rule_sections(Catalogue *catalogue, Model *model)
{
    const Notebook *notebook = &catalogue->notebook;
    const DeviceType *type = model->type;
    model->rule_sections = arena_new(&catalogue->arena, notebook->count, sizeof(IniSection *));
    for (size_t i = 0; i < notebook->count; i++) {
        const NoteSheet *sheet = &notebook->sheets[i];
        bool is_for = false;
        for (size_t table = 0; sheet->kind == NOTE_RULES && table < type->table_count; table++)
            is_for =
                is_for || sheet_is_for(sheet, index_get(&catalogue->tables, type->tables[table]));
        if (is_for)
            model->rule_sections[model->rule_section_count++] = sheet->source;
    }
}

void model_add_notes(Catalogue *catalogue, Model *model, const Index *keys)
{
    const Notebook *notebook = &catalogue->notebook;
    add_rule_sections(catalogue, model);
    for (Param *param = model->params; param < model->params + model->count; param++) {
        const Table *table = param->table;
        Annotator annotator = {&catalogue->arena, model, keys, param};
        if (table == model->program && param->record > table->first_record) {
            const Param *first = &model->params[model_segment_param(
                model, table->first_record, (size_t)(param->row - table->rows))];
            param->meanings = first->meanings;
            param->disuses = table->segments.count == 0 ? first->disuses : NULL;
            if (table->segments.count > 0 && first->disuses != NULL)
                notebook_visit(notebook, NOTE_UNUSED, table, param->row, add_unused, &annotator);
            continue;
        }
        param->meanings = meanings_of(annotator.arena, notebook, table, param->row);
        notebook_visit(notebook, NOTE_UNUSED, table, param->row, add_unused, &annotator);
        notebook_visit(notebook, NOTE_TRIP, table, param->row, add_trip, &annotator);
    }
}
