#include "drivers/node.h"

#include <stdlib.h>

#include "drivers/inquiry.h"

/* One unavailable word can spoil a whole read, so the answer is remembered for a while. */
static const Micros UNAVAILABLE_LIFETIME = 30 * SECOND;

typedef struct {
    const Node *node;
    Values fresh;
    ReadDepth depth;
    Micros now;
    bool *asked;
    Inquiry inquiry;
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

static Status read_plan(Node *node, Purpose purpose, void *context, Error *error)
{
    ReadPlan *plan = context;
    plan->inquiry.purpose = purpose;
    plan->inquiry.node = node;
    return inquiry_run(&plan->inquiry, error);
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
    plan.inquiry = (Inquiry){
        .asked = plan.asked, .fresh = plan.fresh, .doubts_unavailable = depth == READ_AFRESH};
    const Status status = node_run_round(node, purpose, read_plan, &plan, error);
    /* Even where a later exchange failed: the device will not tell of these again. */
    if (status != STATUS_DOUBTFUL)
        node->latched |= plan.inquiry.latched;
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
