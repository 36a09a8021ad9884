#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "table/model.h"
#include "table/model_check.h"
#include "table/model_links.h"
#include "table/model_names.h"
#include "table/model_notes.h"
#include "table/model_process.h"
#include "table/segments.h"

typedef struct {
    Catalogue *catalogue;
    Arena *arena;
    Model model;
    Index keys; /* of the parameters so far, to their index plus one */
} Builder;

static void translate(const Builder *builder, const Labels *labels)
{
    for (size_t i = 0; i < labels->count; i++)
        labels->items[i].english = catalogue_english(builder->catalogue, labels->items[i].name);
}

static void translate_row(const Builder *builder, const Row *row)
{
    translate(builder, &row->choices);
    translate(builder, &row->specials);
    translate(builder, &row->faults);
    translate(builder, &row->absences);
    translate(builder, &row->bits);
    for (size_t i = 0; i < row->choice_list_count; i++)
        translate(builder, &row->choice_lists[i].choices);
}

static const char *key_of(const Builder *builder, const Param *param)
{
    const Table *table = param->table;
    const char *prefix = table->kind == TABLE_ALARM     ? "alarm"
                         : table->kind == TABLE_CONTROL ? "control"
                                                        : "program";
    const Row *row = param->row;
    const size_t number = (size_t)(row - table->rows) + 1;
    if (table_has_records(table) && (table->record_count > 1 || table->kind == TABLE_PROGRAM))
        return arena_format(builder->arena, "%s.%u.%02zu", prefix, param->record, number);
    if (table_has_records(table))
        return arena_format(builder->arena, "%s.%02zu", prefix, number);
    if (table->prefix != NULL || table->segments.count > 0)
        return arena_format(builder->arena, "%s.%s.%s",
                            table->prefix != NULL ? table->prefix : prefix,
                            segments_name(table, param->record).text, row->key);
    if (table->kind == TABLE_PROCESS && row->channel != 0)
        return arena_format(builder->arena, "%s%u", row->key, param->channel);
    if (param->part > 0)
        return arena_format(builder->arena, "%s-%u", row->key, param->part + 1U);
    return row->key;
}

/* Without a channel of its own, the second row of a role belongs to the second loop. */
static void cast_role(const Builder *builder, Param *param, uint8_t seen[ROLE_COUNT])
{
    const Row *row = param->row;
    NamedRole role = table_has_records(param->table)
                         ? catalogue_role(builder->catalogue, row->group, row->name)
                         : (NamedRole){0};
    param->backup = row->backup != BACKUP_UNSTATED ? row->backup : role.backup;
    if (row->role != ROLE_NONE || role.role == ROLE_NONE)
        role = (NamedRole){.role = row->role, .channel = row->channel};
    param->role = role.role;
    if (role.channel != 0)
        param->channel = (uint8_t)(role.channel + param->part * CHANNELS_PER_PART);
    else if (role.role != ROLE_NONE)
        param->channel = ++seen[role.role];
}

static void add_param(Builder *builder, Param param)
{
    Model *model = &builder->model;
    /* A later table's row takes the place of an earlier one with its key. */
    Param *place = index_get(&builder->keys, param.key);
    if (place == NULL) {
        place = &model->params[model->count++];
        index_put(&builder->keys, param.key, place);
    }
    *place = param;
}

static size_t copies_of(const DeviceType *type, const Table *table)
{
    return table->kind == TABLE_PROCESS ? type->addresses : table->record_count;
}

static bool has_role(const Table *table, Role role)
{
    for (size_t i = 0; i < table->row_count; i++)
        if (table->rows[i].role == role)
            return true;
    return false;
}

static void add_table(Builder *builder, const Table *table, uint8_t seen[ROLE_COUNT])
{
    const DeviceType *type = builder->model.type;
    const bool in_parts = table->kind == TABLE_PROCESS;
    const bool repeats_loops = table->repeat.count > 0 && has_role(table, ROLE_PV);
    if (table_is_program(table)) {
        builder->model.program = table;
        builder->model.first_segment_param = builder->model.count;
    }
    for (uint32_t copy = 0; copy < copies_of(type, table); copy++) {
        uint8_t seen_in_segment[ROLE_COUNT] = {0};
        for (const Row *row = table->rows; row < table->rows + table->row_count; row++) {
            if (table->kind == TABLE_MESSAGES && !device_type_has_message(type, row->message))
                continue;
            Param param = {.table = table,
                           .row = row,
                           .record = table->first_record + (in_parts ? 0 : copy),
                           .position = row->position + table_offset(table, copy),
                           .area = device_type_area(type, row->place),
                           .is_low_word_first =
                               (row->order != ORDER_UNSTATED ? row->order : type->order) ==
                               ORDER_LOW_FIRST,
                           .loop = repeats_loops ? (uint8_t)(copy + 1) : row->channel,
                           .part = (uint8_t)(in_parts ? copy : 0)};
            cast_role(builder, &param, table_is_program(table) ? seen_in_segment : seen);
            param.key = key_of(builder, &param);
            add_param(builder, param);
            if (copy == 0)
                translate_row(builder, row);
        }
    }
}

static void add_alarm_texts(Builder *builder, const Table *table)
{
    Model *model = &builder->model;
    translate(builder, &table->texts);
    model->alarm_texts = arena_new(builder->arena, table->texts.count, sizeof(AlarmText));
    for (size_t i = 0; i < table->texts.count; i++) {
        const Label *label = &table->texts.items[i];
        model->alarm_texts[model->alarm_text_count++] =
            (AlarmText){label, catalogue_role(builder->catalogue, "", label->name)};
    }
}

/* A state is no setting: restoring it would start or stop something. */
static BackupUse backup_use_of(const Model *model, size_t index)
{
    const Param *param = &model->params[index];
    const Row *row = param->row;
    if (param->backup != BACKUP_UNSTATED)
        return !row->readable  ? BACKUP_NO
               : row->writable ? param->backup
                               : LESSER(param->backup, BACKUP_SAVE);
    const bool is_state = row->never_stored || row->modes.count > 0 || row->phases.count > 0 ||
                          param->role == ROLE_STATUS || param->role == ROLE_SEGMENT;
    return row->readable && row->writable && !is_state ? BACKUP_RESTORE : BACKUP_NO;
}

static void note_stepped(Param *param)
{
    param->is_stepped = true;
    param->backup =
        param->backup == BACKUP_UNSTATED ? BACKUP_NO : LESSER(param->backup, BACKUP_SAVE);
}

/* What an action or a step writes is a state too, unless its row says otherwise. */
static void note_targets(const Model *model, const Procedure *procedure)
{
    for (size_t i = 0; i < procedure->put_count; i++) {
        const size_t target = model_find_target(model, &procedure->puts[i]);
        if (target == NO_PARAM)
            continue;
        Param *param = &model->params[target];
        if (param->backup == BACKUP_UNSTATED)
            param->backup = BACKUP_NO;
        if (!device_type_has_step(model->type, procedure))
            continue;
        note_stepped(param);
        for (size_t other = 0; other < model->count; other++)
            if (other == param->part_of || model->params[other].part_of == target)
                note_stepped(&model->params[other]);
    }
}

static void note_uses(const Model *model)
{
    const Procedure *procedures[PROCEDURE_LIMIT];
    const size_t count = device_type_procedures(model->type, procedures);
    for (size_t i = 0; i < count; i++)
        note_targets(model, procedures[i]);
    for (size_t i = 0; i < model->count; i++) {
        model->params[i].backup = backup_use_of(model, i);
        model->params[i].gives_meaning = model->params[i].row->gives != GIVES_NOTHING;
    }
    for (const Param *param = model->params; param < model->params + model->count; param++) {
        const size_t meanings[] = {param->factor.param, param->unit_from, param->per_from,
                                   param->choices_from};
        const size_t limits[] = {param->lower.param, param->upper.param, param->write_limits_if};
        if (param->part_of != NO_PARAM)
            model->params[param->part_of].has_parts = true;
        for (size_t i = 0; i < COUNT_OF(meanings); i++) {
            Param *source = meanings[i] != NO_PARAM ? &model->params[meanings[i]] : NULL;
            if (source != NULL && param->backup != BACKUP_NO)
                source->backup = GREATER(source->backup, BACKUP_SAVE);
            if (source != NULL)
                source->gives_meaning = true;
        }
        for (size_t i = 0; i < COUNT_OF(limits); i++)
            if (limits[i] != NO_PARAM)
                model->params[limits[i]].sets_limit = true;
        for (size_t i = 0; i < param->gates.count; i++) {
            Param *gate = &model->params[param->gates.items[i].param];
            gate->sets_limit = true;
            if (param->backup != BACKUP_NO)
                gate->backup = GREATER(gate->backup, BACKUP_SAVE);
        }
    }
}

static Status find_tables(const Builder *builder, const Table **tables, size_t *param_count,
                          Error *error)
{
    const DeviceType *type = builder->model.type;
    if (type->problem != NULL)
        return FAIL(error, STATUS_INVALID, "%s", type->problem);
    for (size_t i = 0; i < type->table_count; i++) {
        tables[i] = index_get(&builder->catalogue->tables, type->tables[i]);
        if (tables[i] == NULL)
            return FAIL(error, STATUS_INVALID, "%s:%u: missing reference: there is no table [%s]",
                        type->source->path, type->line, type->tables[i]);
        if (tables[i]->problem != NULL)
            return FAIL(error, STATUS_INVALID, "%s", tables[i]->problem);
        *param_count += copies_of(type, tables[i]) * tables[i]->row_count;
    }
    return STATUS_OK;
}

static int by_position(const void *left, const void *right)
{
    const Param *a = *(const Param *const *)left;
    const Param *b = *(const Param *const *)right;
    return a->area != b->area ? (int)a->area - (int)b->area : (int)a->position - (int)b->position;
}

static void list_readable(Arena *arena, Model *model)
{
    model->readable = arena_new(arena, model->count, sizeof(const Param *));
    for (size_t i = 0; i < model->count; i++)
        if (model->params[i].row->readable && model->params[i].part_of == NO_PARAM)
            model->readable[model->readable_count++] = &model->params[i];
    qsort(model->readable, model->readable_count, sizeof(const Param *), by_position);
}

static Status build(Builder *builder, Error *error)
{
    Model *model = &builder->model;
    const Table *tables[TYPE_TABLE_LIMIT] = {0};
    size_t room = 0;
    Status status = find_tables(builder, tables, &room, error);
    if (status != STATUS_OK)
        return status;
    model->params = arena_new(builder->arena, room, sizeof(Param));
    uint8_t seen[ROLE_COUNT] = {0};
    for (size_t i = 0; i < TYPE_TABLE_LIMIT && tables[i] != NULL; i++) {
        if (tables[i]->kind == TABLE_ALARM_TEXTS)
            add_alarm_texts(builder, tables[i]);
        else
            add_table(builder, tables[i], seen);
    }
    translate(builder, &model->type->exceptions);
    status = model_link(builder->catalogue, model, &builder->keys, error);
    if (status == STATUS_OK)
        model_fit_process_data(builder->arena, model);
    model_give_names(builder->catalogue, model);
    model_add_notes(builder->catalogue, model, &builder->keys);
    list_readable(builder->arena, model);
    if (status == STATUS_OK)
        note_uses(model);
    return status == STATUS_OK ? model_check(model, error) : status;
}

Status model_of(Catalogue *catalogue, DeviceType *type, const Model **model, Error *error)
{
    if (type->model == NULL) {
        Builder builder = {.catalogue = catalogue, .arena = &catalogue->arena, .model.type = type};
        const Status status = build(&builder, error);
        index_clear(&builder.keys);
        if (status != STATUS_OK) {
            type->problem = arena_text(&catalogue->arena, error->text);
            return status;
        }
        type->model = arena_new(&catalogue->arena, 1, sizeof(Model));
        *type->model = builder.model;
    }
    *model = type->model;
    return STATUS_OK;
}
