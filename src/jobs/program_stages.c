#include "jobs/program_stages.h"

#include "table/segments.h"
#include "write/goal.h"

static void add_count(const Wishes *wishes, Changes *stage, size_t param, int64_t count)
{
    const Values *values = &wishes->wanted;
    if (param == NO_PARAM || values_lack(values, param))
        return;
    const Reading reading = {
        .state = READING_OK, .count = count, .step = value_field(values, param).step};
    changes_add(stage,
                (Change){.key = values->model->params[param].key,
                         .text = arena_text(&wishes->file->arena,
                                            value_spell_exactly(values, param, &reading).text)});
}

/* What only an end has may lie in another row's place, and must not inherit its number. */
static void add_end_type(const Wishes *wishes, Changes *stage, uint32_t segment, int64_t code)
{
    const Model *model = wishes->wanted.model;
    const size_t type = model_segment_role(model, segment, ROLE_TYPE);
    const size_t first = model_segment_param(model, segment, 0);
    Wishes ended = {.file = wishes->file, .wanted = values_copy(&wishes->wanted)};
    Reading end = ended.wanted.readings[type];
    end.count = code;
    values_assume(&ended.wanted, type, &end);
    add_count(&ended, stage, type, code);
    for (size_t param = first; param < first + model->program->row_count; param++)
        if (param_is_limited_by(&model->params[param], type) && model->params[param].row->writable)
            add_count(&ended, stage, param, layout_blank(&ended.wanted, param).count);
    wishes_free(&ended);
}

static void add_end(const Wishes *wishes, Changes *stage, uint32_t segment)
{
    const Model *model = wishes->wanted.model;
    const size_t next = segments_have_programs(model->program)
                            ? segments_program_role(model, segment, ROLE_NEXT)
                            : NO_PARAM;
    int64_t code = 0;
    if (layout_linking(model) == LINKED_BY_NUMBER) {
        add_count(wishes, stage, model_segment_role(model, segment, ROLE_NEXT),
                  layout_end_number(model, segment));
        return;
    }
    if (next != NO_PARAM && layout_end_program(&wishes->wanted, next, &code))
        add_count(wishes, stage, next, code);
    if (layout_linking(model) == LINKED_BY_LAST)
        add_count(wishes, stage, segments_program_role(model, segment, ROLE_LAST_SEGMENT),
                  model->program->segments.first);
    else if (layout_find_kind(model, KIND_END, &code))
        add_end_type(wishes, stage, segment, code);
}

/* One write is whole or not at all, and needs no order. */
static bool takes_several_writes(const Model *model, const Changes *plan)
{
    const Change *first = NULL;
    FOR_EACH_CHANGE(change, plan)
    {
        if (change->outcome != OUTCOME_PLANNED)
            continue;
        if (first != NULL &&
            !model_same_record(&model->params[first->param], &model->params[change->param]))
            return true;
        first = first != NULL ? first : change;
    }
    return false;
}

bool stages_is_link(const Param *param)
{
    return param->role == ROLE_NEXT || param->role == ROLE_LAST_SEGMENT || param->role == ROLE_TYPE;
}

static bool type_comes_first(const Model *model, const Changes *plan, uint32_t first)
{
    const size_t type = model_segment_role(model, first, ROLE_TYPE);
    bool changes_first = false;
    FOR_EACH_CHANGE(change, plan)
    changes_first = changes_first || (change->outcome == OUTCOME_PLANNED &&
                                      segments_of_param(model, change->param) == first);
    return changes_first && type != NO_PARAM && model->params[type].sets_limit;
}

Stages stages_make(const Wishes *wishes, const Changes *plan, uint32_t first, bool is_running)
{
    const Model *model = wishes->wanted.model;
    const bool cuts = !is_running && model->program != NULL &&
                      layout_linking(model) != LINKED_UNKNOWN && takes_several_writes(model, plan);
    const bool shortens = cuts && type_comes_first(model, plan, first);
    Stages stages = {0};
    if (shortens &&
        segments_first_of(model->program, first + 1) == segments_first_of(model->program, first))
        add_end(wishes, &stages.of[STAGE_SHORTEN], first + 1);
    if (cuts)
        add_end(wishes, &stages.of[STAGE_CUT], first);
    for (int links = 0; links < 2; links++) {
        FOR_EACH_CHANGE(wish, &wishes->changes)
        {
            const Param *param = &model->params[wish->param];
            const bool is_of_first = segments_of_param(model, wish->param) == first;
            const bool joins =
                cuts && is_of_first && (param->table == model->program || stages_is_link(param));
            if ((joins && stages_is_link(param)) != (links == 1))
                continue;
            if (shortens && is_of_first)
                changes_add(&stages.of[STAGE_FIRST], *wish);
            changes_add(&stages.of[joins ? STAGE_JOIN : STAGE_BODY], *wish);
        }
    }
    return stages;
}

void stages_free(Stages *stages)
{
    for (Stage stage = STAGE_SHORTEN; stage < STAGE_COUNT; stage++)
        changes_free(&stages->of[stage]);
}
