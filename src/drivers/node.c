#include "drivers/node.h"

#include <stdlib.h>

/* One unavailable word can spoil a whole read, so the answer is remembered for a while. */
static const Micros UNAVAILABLE_LIFETIME = 30 * SECOND;

typedef struct {
    const Node *node;
    Values fresh;
    ReadDepth depth;
    Micros now;
    bool *asked;
    uint32_t latched;
} ReadPlan;

static bool is_younger(const ReadPlan *plan, size_t param, Micros lifetime)
{
    const Reading *known = &plan->node->values.readings[param];
    return known->state != READING_UNREAD && known->time != 0 && plan->now - known->time < lifetime;
}

static void want(const ReadPlan *plan, size_t param)
{
    if (param == NO_PARAM || !plan->fresh.model->params[param].row->readable)
        return;
    if (plan->fresh.model->params[param].part_of != NO_PARAM)
        param = plan->fresh.model->params[param].part_of;
    const bool remembered = plan->node->values.readings[param].state == READING_UNAVAILABLE &&
                            is_younger(plan, param, UNAVAILABLE_LIFETIME) &&
                            plan->fresh.model->params[param].table->kind != TABLE_PROCESS;
    if (plan->depth == READ_AFRESH || !remembered)
        plan->asked[param] = true;
}

static void want_with_scale(const ReadPlan *plan, size_t param)
{
    if (param == NO_PARAM)
        return;
    const Param *own = &plan->fresh.model->params[param];
    want(plan, param);
    want(plan, own->factor.param);
    want(plan, own->fault_from);
}

static void want_whole(const ReadPlan *plan, size_t param)
{
    const Param *own = &plan->fresh.model->params[param];
    want_with_scale(plan, param);
    if (plan->depth == READ_BARE)
        return;
    if (own->unit_from != NO_PARAM &&
        (plan->depth != READ_LIVE ||
         !is_younger(plan, own->unit_from, plan->node->driver->unit_lifetime)))
        want(plan, own->unit_from);
    if (plan->depth == READ_LIVE)
        return;
    want(plan, own->choices_from);
    want(plan, own->write_limits_if);
    want_with_scale(plan, own->lower.param);
    want_with_scale(plan, own->upper.param);
}

/* A value that came along unasked is only of use with the decimals and faults of the same read. */
static bool is_complete(const Values *fresh, const Param *param)
{
    return (param->factor.param == NO_PARAM ||
            fresh->readings[param->factor.param].state != READING_UNREAD) &&
           (param->fault_from == NO_PARAM ||
            fresh->readings[param->fault_from].state != READING_UNREAD);
}

static void keep_readings(Node *node, const Values *fresh, const bool *asked)
{
    const Model *model = fresh->model;
    const Micros now = clock_now();
    for (size_t i = 0; i < model->count; i++) {
        Reading *reading = &fresh->readings[i];
        if (model->params[i].part_of != NO_PARAM) {
            const Reading *whole = &fresh->readings[model->params[i].part_of];
            *reading =
                (Reading){whole->state, .count = value_part_of(model->params[i].row, whole->count)};
        }
        if (reading->state == READING_UNREAD ||
            (!asked[i] && !is_complete(fresh, &model->params[i])))
            continue;
        if (reading->step.units == 0)
            values_set_step(fresh, i);
        reading->time = now;
        node->values.readings[i] = *reading;
    }
}

/* Reads those that are marked. Others may come with them. */
static Status read_marked(Node *node, Purpose purpose, ReadPlan *plan, const bool *marked,
                          Reading *readings, Error *error)
{
    const Model *model = plan->fresh.model;
    for (size_t i = 0; i < model->count; i++)
        readings[i] = (Reading){.state = marked[i] ? READING_WANTED : READING_UNREAD};
    const Status status = node->driver->read(node, purpose, readings, error);
    for (size_t i = 0; i < model->count; i++) {
        if (readings[i].state == READING_WANTED)
            readings[i].state = READING_UNAVAILABLE;
        if (readings[i].state == READING_OK)
            plan->latched |=
                (uint32_t)readings[i].count & model->params[i].row->flags[FLAG_LATCHED];
    }
    return status;
}

static bool may_only_be_busy(const ReadPlan *plan, size_t param)
{
    return plan->node->driver->await_ready != NULL && plan->asked[param] &&
           plan->fresh.readings[param].state == READING_UNAVAILABLE &&
           (plan->depth == READ_AFRESH ||
            plan->node->values.readings[param].state != READING_UNAVAILABLE);
}

/*
 * Where our own reply is lost, nothing shows that the one before it was another's. So a setting
 * is read twice wherever that can be, and a live value, which may move, once it has been seen.
 */
static bool may_be_anothers(const ReadPlan *plan, Sharing sharing, size_t index)
{
    const Param *param = &plan->fresh.model->params[index];
    if (sharing == SHARING_NONE || param->part_of != NO_PARAM ||
        plan->fresh.readings[index].state == READING_UNREAD)
        return false;
    const bool is_live = param->role != ROLE_NONE && param->role <= ROLE_LAST_LIVE;
    const bool is_setting =
        param->table->kind != TABLE_PROCESS && (param->row->writable || param->gives_meaning);
    return (is_setting && (!is_live || plan->depth != READ_LIVE)) ||
           (sharing == SHARING_SEEN && plan->asked[index]);
}

static bool is_same_reply(const Reading *a, const Reading *b)
{
    return a->state == b->state && a->count == b->count && decimal_compare(a->step, b->step) == 0;
}

/* Reads again what one reading cannot be trusted for, until nothing more comes to light. */
static Status confirm(Node *node, Purpose purpose, ReadPlan *plan, Error *error)
{
    const size_t count = plan->fresh.model->count;
    const Sharing sharing = node_sharing(node);
    Reading *first = plan->fresh.readings;
    Reading *again = NULL;
    bool *doubted = memory_new(count, sizeof *doubted);
    Status status = STATUS_OK;
    for (bool has_news = true; has_news && status == STATUS_OK;) {
        bool any = false;
        bool any_busy = false;
        for (size_t i = 0; i < count; i++) {
            any_busy = any_busy || may_only_be_busy(plan, i);
            doubted[i] = may_only_be_busy(plan, i) || may_be_anothers(plan, sharing, i);
            any = any || doubted[i];
        }
        if (!any)
            break;
        again = again != NULL ? again : memory_new(count, sizeof *again);
        if (any_busy)
            status = node->driver->await_ready(node, purpose, error);
        if (status == STATUS_OK)
            status = read_marked(node, purpose, plan, doubted, again, error);
        has_news = false;
        for (size_t i = 0; status == STATUS_OK && i < count; i++) {
            if (!doubted[i] || is_same_reply(&first[i], &again[i]))
                continue;
            has_news = first[i].state == READING_UNAVAILABLE;
            first[i] = again[i];
            if (!has_news)
                status = round_doubt(node->bus, error);
        }
    }
    free(again);
    free(doubted);
    return status;
}

static Status read_plan(Node *node, Purpose purpose, void *context, Error *error)
{
    ReadPlan *plan = context;
    plan->latched = 0;
    const Status status =
        read_marked(node, purpose, plan, plan->asked, plan->fresh.readings, error);
    return status == STATUS_OK ? confirm(node, purpose, plan, error) : status;
}

Status node_read(Node *node, Purpose purpose, const size_t *params, size_t count, ReadDepth depth,
                 Error *error)
{
    const Model *model = node->values.model;
    ReadPlan plan = {.node = node,
                     .fresh = values_new(model),
                     .depth = depth,
                     .now = clock_now(),
                     .asked = memory_new(model->count, sizeof(bool))};
    for (size_t i = 0; i < count; i++)
        want_whole(&plan, params[i]);
    const Status status = node_run_round(node, purpose, read_plan, &plan, error);
    /* Even where a later exchange failed: the device will not tell of these again. */
    if (status != STATUS_DOUBTFUL)
        node->latched |= plan.latched;
    if (status == STATUS_OK)
        keep_readings(node, &plan.fresh, plan.asked);
    free(plan.asked);
    values_free(&plan.fresh);
    return status;
}

Micros node_read_time(const Node *node, size_t param)
{
    const Param *own = &node->values.model->params[param];
    const size_t sources[] = {own->factor.param,    own->unit_from,   own->choices_from,
                              own->write_limits_if, own->lower.param, own->upper.param};
    Micros oldest = own->row->readable ? node->values.readings[param].time : clock_now();
    for (size_t i = 0; i < COUNT_OF(sources); i++)
        if (sources[i] != NO_PARAM &&
            node->values.readings[sources[i]].state != READING_UNAVAILABLE)
            oldest = LESSER(oldest, node->values.readings[sources[i]].time);
    return oldest;
}

void node_use_model(Node *node, const Model *model)
{
    values_free(&node->values);
    if (model != NULL)
        node->values = values_new(model);
    node->record_of = NULL;
    node->latched = 0;
}

void node_doubt_unavailable(Node *node)
{
    for (size_t i = 0; i < node->values.model->count; i++)
        if (node->values.readings[i].state == READING_UNAVAILABLE)
            node->values.readings[i].time = 0;
}

Status node_in_own_step(const Node *node, const Assignment *change, Reading *out, Error *error)
{
    const Reading *held = &node->values.readings[change->param];
    const Decimal value = reading_value(&change->value);
    int64_t own_count = 0;
    *out = (Reading){READING_OK, value.units, .step = decimal_power_of_ten(-value.places)};
    if (held->state == READING_OK && decimal_count(value, held->step, &own_count) &&
        own_count >= INT16_MIN && own_count <= INT16_MAX)
        *out = (Reading){READING_OK, own_count, .step = held->step};
    const Param *param = &node->values.model->params[change->param];
    const Span span = table_span(param->table, param->row);
    if (out->count < span.lowest || out->count > span.highest)
        return FAIL(error, STATUS_REFUSED, "%s does not fit 16 bits", decimal_text(value).text);
    return STATUS_OK;
}
