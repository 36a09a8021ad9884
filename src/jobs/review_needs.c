#include "jobs/review_needs.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "jobs/review_aims.h"
#include "site/program.h"

/* Rows that are judged together: where one of them changes, all are needed. */
typedef struct {
    const Values *values;
    const Model *model;
    const Assignment *before;
    size_t count;
    bool *topic;
    bool *needed;
} Needs;

static void add(const Needs *needs, size_t param)
{
    if (param == NO_PARAM)
        return;
    needs->topic[param] = true;
    for (const Disuse *disuse = needs->model->params[param].disuses; disuse != NULL;
         disuse = disuse->next)
        if (disuse->by != NO_PARAM)
            needs->topic[disuse->by] = true;
}

static void add_rule(const Needs *needs, const Rule *rule)
{
    add(needs, rule->rows[0]);
    add(needs, rule->rows[1]);
    for (size_t i = 0; i < rule->test_count; i++) {
        add(needs, rule->tests[i].param);
        add(needs, rule->tests[i].against.param);
    }
}

static bool is_touched(const Needs *needs)
{
    for (size_t i = 0; i < needs->count; i++)
        if (needs->topic[needs->before[i].param])
            return true;
    return false;
}

static void end_topic(const Needs *needs, bool is_needed)
{
    for (size_t i = 0; is_needed && i < needs->model->count; i++)
        needs->needed[i] = needs->needed[i] || needs->topic[i];
    memset(needs->topic, 0, needs->model->count * sizeof(bool));
}

static void add_roles(const Needs *needs, Role first, Role last)
{
    for (size_t i = 0; i < needs->model->count; i++) {
        const Param *param = &needs->model->params[i];
        if (param->role >= first && param->role <= last &&
            (param->role != ROLE_SP || (param->row->writable && review_aim_is_clear(param))))
            add(needs, i);
    }
}

static void add_bounds(const Needs *needs, const Rules *rules)
{
    add_roles(needs, ROLE_SP_LOW, ROLE_SP_HIGH);
    for (size_t i = 0; i < needs->model->count; i++) {
        const Trip *trip = needs->model->params[i].trip;
        if (trip == NULL || trip->rule->aside)
            continue;
        add(needs, i);
        add(needs, trip->hysteresis);
        add(needs, trip->clears);
        add(needs, trip->latched_by);
        for (size_t each = 0; each < trip->rule->case_count; each++)
            add(needs, trip->case_by[each]);
    }
    for (size_t i = 0; i < rules->count; i++)
        if (rules->items[i].kind == RULE_SENSOR || rules->items[i].kind == RULE_SCALE)
            add_rule(needs, &rules->items[i]);
}

static void add_segment(const Needs *needs, uint32_t segment)
{
    size_t params[PROGRAM_NEEDS_LIMIT];
    const size_t count = program_needs(needs->model, segment, params);
    for (size_t i = 0; i < count; i++)
        needs->topic[params[i]] = true;
}

/* To look for the others takes a request for each segment, which would make a write slow. */
static void add_first_program(const Needs *needs)
{
    Chain *chain = memory_new(1, sizeof *chain);
    program_follow(needs->values, needs->model->program->first_record, NAN, chain);
    for (size_t i = 0; i < chain->count; i++)
        add_segment(needs, chain->segments[i]);
    if (chain->end == CHAIN_UNREAD)
        add_segment(needs, (uint32_t)chain->beyond);
    free(chain);
}

static void add_temperatures(const Needs *needs, const Rules *rules)
{
    const Model *model = needs->model;
    add_bounds(needs, rules);
    const bool moves_bound = is_touched(needs);
    bool moves_program = false;
    for (size_t i = 0; i < needs->count; i++) {
        const Param *param = &model->params[needs->before[i].param];
        if (param->table == model->program)
            add_segment(needs, param->record);
        moves_program = moves_program || param->table == model->program;
    }
    const size_t target = model->program != NULL
                              ? model_segment_role(model, model->program->first_record, ROLE_TARGET)
                              : NO_PARAM;
    if (moves_bound && target != NO_PARAM && review_aim_is_clear(&model->params[target]))
        add_first_program(needs);
    end_topic(needs, moves_bound || moves_program);

    add_bounds(needs, rules);
    add_roles(needs, ROLE_SP, ROLE_SP);
    add_roles(needs, ROLE_SETPOINT, ROLE_SP_SELECT);
    end_topic(needs, is_touched(needs));
}

/* A band matters only where it ends on/off control. */
static void add_times(const Needs *needs)
{
    bool is_needed = false;
    add_roles(needs, ROLE_BAND, ROLE_DERIVATIVE);
    for (const Assignment *old = needs->before; old < needs->before + needs->count; old++)
        is_needed = is_needed ||
                    (needs->topic[old->param] &&
                     (needs->model->params[old->param].role != ROLE_BAND || old->value.count == 0));
    end_topic(needs, is_needed);
}

/* A limit that is put at the end of its field may have been the last guard. */
static void add_guard(const Needs *needs, const Rules *rules)
{
    bool moves_limit = false;
    for (size_t i = 0; i < needs->count; i++)
        moves_limit = moves_limit || needs->model->params[needs->before[i].param].trip != NULL;
    for (size_t i = 0; i < rules->count; i++)
        if (rules->items[i].kind == RULE_GUARDED)
            add_rule(needs, &rules->items[i]);
    end_topic(needs, moves_limit || is_touched(needs));
}

static bool is_changed(const Needs *needs, size_t param)
{
    for (size_t i = 0; i < needs->count; i++)
        if (needs->before[i].param == param)
            return true;
    return false;
}

/* The rows of an alarm that is off are not worth a request, so its switch is read first. */
static bool may_be_skipped(const Needs *needs, size_t param)
{
    const Disuse *first = needs->model->params[param].disuses;
    if (first == NULL || first->by == NO_PARAM ||
        needs->model->params[param].table == needs->model->program || is_changed(needs, first->by))
        return false;
    return needs->values->readings[first->by].state == READING_UNREAD ||
           explain_clause(needs->values, first->by, first->clause) == TRUTH_HOLDS;
}

size_t review_needs(const Values *values, const Assignment *before, size_t count, size_t *out)
{
    const Model *model = values->model;
    const Needs needs = {.values = values,
                         .model = model,
                         .before = before,
                         .count = count,
                         .topic = memory_new(model->count, sizeof(bool)),
                         .needed = memory_new(model->count, sizeof(bool))};
    Rules rules = rules_of(model);
    add_temperatures(&needs, &rules);
    add_times(&needs);
    add_guard(&needs, &rules);
    for (size_t i = 0; i < rules.count; i++) {
        if (rules.items[i].kind > RULE_WARNING)
            continue;
        add_rule(&needs, &rules.items[i]);
        end_topic(&needs, is_touched(&needs));
    }
    size_t listed = 0;
    for (size_t i = 0; i < model->count; i++)
        if (needs.needed[i] && model->params[i].row->readable && !may_be_skipped(&needs, i))
            out[listed++] = i;
    rules_free(&rules);
    free(needs.topic);
    free(needs.needed);
    return listed;
}
