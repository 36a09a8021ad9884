#include "drivers/node.h"

#include <stdlib.h>
#include <string.h>

#include "drivers/inquiry.h"

/* One unavailable word can spoil a whole read, so the answer is remembered for a while. */
static const Micros UNAVAILABLE_LIFETIME = 30 * SECOND;

typedef struct {
    const Node *node;
    Values fresh;
    ReadDepth depth;
    Micros now;
    bool *asked;
    bool has_gates;
    uint32_t latched;
} ReadPlan;

static bool is_younger(const ReadPlan *plan, size_t param, Micros lifetime)
{
    const Reading *known = &plan->node->values.readings[param];
    return known->state != READING_UNREAD && known->time != 0 && plan->now - known->time < lifetime;
}

static void want(const ReadPlan *plan, size_t param)
{
    if (param == NO_PARAM)
        return;
    if (plan->fresh.model->params[param].part_of != NO_PARAM)
        param = plan->fresh.model->params[param].part_of;
    const Param *own = &plan->fresh.model->params[param];
    if (!own->row->readable)
        return;
    const bool remembered = plan->node->values.readings[param].state == READING_UNAVAILABLE &&
                            is_younger(plan, param, UNAVAILABLE_LIFETIME) &&
                            own->table->kind != TABLE_PROCESS && own->gates.count == 0;
    if (plan->depth == READ_AFRESH || !remembered)
        plan->asked[param] = true;
}

/* What is trusted for as long as a unit is. */
static void want_unless_recent(const ReadPlan *plan, size_t param, bool trusts)
{
    if (param != NO_PARAM &&
        (!trusts || !is_younger(plan, param, plan->node->driver->unit_lifetime)))
        want(plan, param);
}

/* A row's gates stand before it. A backup that is open as a device holds only what there is. */
static void want_gates(ReadPlan *plan)
{
    const Model *model = plan->fresh.model;
    for (size_t i = 0; plan->node->bus != NULL && i < model->fits.count; i++)
        want_unless_recent(plan, model->fits.items[i].param, plan->depth != READ_LIVE);
    for (size_t i = model->count; plan->node->bus != NULL && i-- > 0;) {
        for (size_t gate = 0; plan->asked[i] && gate < model->params[i].gates.count; gate++) {
            const size_t param = model->params[i].gates.items[gate].param;
            want_unless_recent(plan, param,
                               plan->depth != READ_AFRESH && !model->params[param].row->writable);
            plan->has_gates = true;
        }
    }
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
    want_unless_recent(plan, own->unit_from, plan->depth == READ_LIVE);
    want_unless_recent(plan, own->per_from, plan->depth == READ_LIVE);
    if (plan->depth == READ_LIVE)
        return;
    /* Those of a row that is read are asked for with it. */
    for (size_t i = 0; (!own->row->readable || own->part_of != NO_PARAM) && i < own->gates.count;
         i++)
        want(plan, own->gates.items[i].param);
    want(plan, own->choices_from);
    want(plan, own->write_limits_if);
    want_with_scale(plan, own->lower.param);
    want_with_scale(plan, own->upper.param);
}

/* A value that came along unasked is only of use with the decimals and faults of the same read,
 * and where the device is sure to have it. */
static bool is_complete(const Values *fresh, const Param *param)
{
    return param->gates.count == 0 &&
           (param->factor.param == NO_PARAM ||
            fresh->readings[param->factor.param].state != READING_UNREAD) &&
           (param->fault_from == NO_PARAM ||
            fresh->readings[param->fault_from].state != READING_UNREAD);
}

static void take_parts(const Values *values)
{
    const Model *model = values->model;
    for (size_t i = 0; i < model->count; i++) {
        const Param *part = &model->params[i];
        const Reading *whole = part->part_of != NO_PARAM ? &values->readings[part->part_of] : NULL;
        if (whole != NULL)
            values->readings[i] =
                (Reading){whole->state, .count = value_part_of(part->row, whole->count)};
    }
}

static void keep_readings(Node *node, const Values *fresh, const bool *asked)
{
    const Model *model = fresh->model;
    const Micros now = clock_now();
    for (size_t i = 0; i < model->count; i++) {
        Reading *reading = &fresh->readings[i];
        if (reading->state == READING_UNREAD ||
            (!asked[i] && !is_complete(fresh, &model->params[i])))
            continue;
        if (reading->step.units == 0)
            values_set_step(fresh, i);
        reading->time = now;
        node->values.readings[i] = *reading;
    }
}

static Status inquire(ReadPlan *plan, Node *node, Purpose purpose, const bool *asked, Values into,
                      Error *error)
{
    Inquiry inquiry = {node, purpose, asked, plan->depth == READ_AFRESH, .fresh = into};
    const Status status = inquiry_run(&inquiry, error);
    plan->latched |= inquiry.latched;
    take_parts(&into);
    return status;
}

/* Marks the rows whose gates are known to be open, unless they have come along with others. */
static bool mark_turn(const ReadPlan *plan, const Values *known, bool *waits, bool *turn)
{
    const Param *params = known->model->params;
    bool any = false;
    for (size_t i = 0; i < known->model->count; i++) {
        turn[i] = waits[i];
        for (size_t place = 0; turn[i] && place < params[i].gates.count; place++) {
            const size_t gate = params[i].gates.items[place].param;
            turn[i] = !waits[params[gate].part_of != NO_PARAM ? params[gate].part_of : gate];
        }
        if (turn[i] && values_closed_gate(known, params[i].gates) != NULL)
            known->readings[i] = plan->fresh.readings[i] = (Reading){.state = READING_UNAVAILABLE};
        if (turn[i] && plan->fresh.readings[i].state != READING_UNREAD)
            turn[i] = waits[i] = false;
        any = any || turn[i];
    }
    return any;
}

/* Some devices answer for what they lack with any number, so that is never asked for. */
static Status read_through_gates(ReadPlan *plan, Node *node, Purpose purpose, Error *error)
{
    const size_t count = plan->fresh.model->count;
    Values known = values_copy(&node->values);
    Values part = values_new(known.model);
    bool *waits = memcpy(memory_new(2 * count, sizeof *waits), plan->asked, count * sizeof *waits);
    bool *turn = waits + count;
    Status status = STATUS_OK;
    memset(plan->fresh.readings, 0, count * sizeof(Reading));
    while (status == STATUS_OK && mark_turn(plan, &known, waits, turn)) {
        status = inquire(plan, node, purpose, turn, part, error);
        for (size_t i = 0; i < count; i++) {
            waits[i] = waits[i] && !turn[i];
            const bool is_settled = plan->asked[i] && !waits[i] && !turn[i];
            if (part.readings[i].state != READING_UNREAD && !is_settled &&
                (plan->asked[i] || known.model->params[i].gates.count == 0))
                known.readings[i] = plan->fresh.readings[i] = part.readings[i];
        }
    }
    take_parts(&plan->fresh);
    free(waits);
    values_free(&part);
    values_free(&known);
    return status;
}

static Status read_plan(Node *node, Purpose purpose, void *context, Error *error)
{
    ReadPlan *plan = context;
    plan->latched = 0;
    return plan->has_gates ? read_through_gates(plan, node, purpose, error)
                           : inquire(plan, node, purpose, plan->asked, plan->fresh, error);
}

/* All that was read before is then in doubt too. */
static Status check_fit(const Node *node, const Values *fresh, Error *error)
{
    const Model *model = fresh->model;
    for (Gate *gate = model->fits.items; gate < model->fits.items + model->fits.count; gate++) {
        if (fresh->readings[gate->param].state == READING_UNREAD ||
            values_closed_gate(fresh, (Gates){gate, 1}) == NULL)
            continue;
        values_set_step(fresh, gate->param);
        memset(node->values.readings, 0, model->count * sizeof(Reading));
        return FAIL(error, STATUS_MISMATCH, "the table %s does not fit it: %s", model->type->name,
                    values_spell_gate(fresh, gate).text);
    }
    return STATUS_OK;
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
    want_gates(&plan);
    Status status = node_run_round(node, purpose, read_plan, &plan, error);
    /* Even where a later exchange failed: the device will not tell of these again. */
    if (status != STATUS_DOUBTFUL)
        node->latched |= plan.latched;
    if (status == STATUS_OK && node->bus != NULL)
        status = check_fit(node, &plan.fresh, error);
    if (status == STATUS_OK)
        keep_readings(node, &plan.fresh, plan.asked);
    free(plan.asked);
    values_free(&plan.fresh);
    return status;
}

Micros node_read_time(const Node *node, size_t param)
{
    const Param *own = &node->values.model->params[param];
    const size_t sources[] = {own->factor.param, own->unit_from,       own->per_from,
                              own->choices_from, own->write_limits_if, own->lower.param,
                              own->upper.param};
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
    node->refuses_holes = false;
    node->longest_read = 0;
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

bool node_has_volatile_writes(const Node *node)
{
    const DeviceType *type = node->values.model->type;
    return node->driver->has_volatile_writes ||
           (node->driver->write_raw != NULL && type->store_is_optional &&
            type->store->only_if.count == 0);
}
