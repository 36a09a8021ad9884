#include "table/model_names.h"

#include "table/segments.h"

static const char *in_use(const Catalogue *catalogue, const char *german)
{
    return language_is_german() ? german : catalogue_english(catalogue, german);
}

static void name_param(Catalogue *catalogue, Param *param)
{
    const Table *table = param->table;
    const char *group = in_use(catalogue, param->row->group);
    const char *name = in_use(catalogue, param->row->name);
    Arena *arena = &catalogue->arena;
    param->heading = group;
    param->label = name;
    if (table_has_records(table) && group[0] != '\0')
        param->label = name[0] == '\0' ? group : arena_format(arena, "%s: %s", group, name);
    else if (table->kind == TABLE_PROCESS && param->row->channel != 0)
        param->label = arena_format(arena, "%s %u", name, param->channel);
    else if (param->part > 0)
        param->label = arena_format(arena, _("%s, loops %u and %u"), name,
                                    param->part * CHANNELS_PER_PART + 1U,
                                    param->part * CHANNELS_PER_PART + 2U);
    if (param->label[0] == '\0')
        param->label = _("Reserved");

    if (table_is_program(table))
        param->heading =
            arena_format(arena, _("Segment %s"), segments_name(table, param->record).text);
    else if (table_has_records(table))
        param->heading =
            table->kind == TABLE_ALARM ? _("Alarm parameters") : _("Control parameters");
    else if (table->prefix != NULL)
        param->heading = arena_format(arena, "%s %u", group, param->record);
}

static void give_full_names(Catalogue *catalogue, const Model *model)
{
    Index labels = {0};
    for (Param *param = model->params; param < model->params + model->count; param++) {
        Param *namesake = index_put(&labels, param->label, param);
        Param *const pair[] = {param, namesake};
        param->full_name = param->label;
        for (size_t i = 0; namesake != NULL && i < COUNT_OF(pair); i++)
            if (pair[i]->full_name == pair[i]->label)
                pair[i]->full_name =
                    arena_format(&catalogue->arena, "%s: %s", pair[i]->heading, pair[i]->label);
    }
    index_clear(&labels);
}

static void name_all(Catalogue *catalogue, const Model *model)
{
    for (size_t i = 0; i < model->count; i++)
        name_param(catalogue, &model->params[i]);
    give_full_names(catalogue, model);
}

void model_give_names(Catalogue *catalogue, const Model *model)
{
    language_begin_english();
    name_all(catalogue, model);
    language_end_english();
    for (Param *param = model->params; param < model->params + model->count; param++) {
        param->english.heading = param->heading;
        param->english.label = param->label;
        param->english.full_name = param->full_name;
    }
    if (language_is_german())
        name_all(catalogue, model);
}
