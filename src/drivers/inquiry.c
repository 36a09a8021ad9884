#include "drivers/inquiry.h"

#include <stdlib.h>

enum { CALM_TRIES = 40 };

/* Reads those that are marked. Others may come with them. */
static Status read_marked(Inquiry *inquiry, const bool *marked, Reading *readings, Error *error)
{
    const Model *model = inquiry->fresh.model;
    for (size_t i = 0; i < model->count; i++)
        readings[i] = (Reading){.state = marked[i] ? READING_WANTED : READING_UNREAD};
    const Status status =
        inquiry->node->driver->read(inquiry->node, inquiry->purpose, readings, error);
    for (size_t i = 0; i < model->count; i++) {
        if (readings[i].state == READING_WANTED)
            readings[i].state = READING_UNAVAILABLE;
        if (readings[i].state == READING_OK)
            inquiry->latched |=
                (uint32_t)readings[i].count & model->params[i].row->flags[FLAG_LATCHED];
    }
    return status;
}

static bool may_only_be_busy(const Inquiry *inquiry, size_t param)
{
    return inquiry->asked[param] && inquiry->fresh.readings[param].state == READING_UNAVAILABLE &&
           (inquiry->doubts_unavailable ||
            inquiry->node->values.readings[param].state != READING_UNAVAILABLE);
}

/* Asks again for one value, or with NO_PARAM for all. Calm: nothing shows that it was busy. */
static Status ask_while_ready(Inquiry *inquiry, size_t only, bool *is_calm, Error *error)
{
    Node *node = inquiry->node;
    const size_t count = inquiry->fresh.model->count;
    bool *marked = memory_new(count, sizeof *marked);
    Reading *again = memory_new(count, sizeof *again);
    bool was_busy = false;
    bool is_busy = false;
    for (size_t i = 0; i < count; i++)
        marked[i] = (only == NO_PARAM || i == only) && may_only_be_busy(inquiry, i);
    Status status = node->driver->await_ready(node, inquiry->purpose, &was_busy, error);
    if (status == STATUS_OK)
        status = read_marked(inquiry, marked, again, error);
    if (status == STATUS_OK)
        status = node->driver->await_ready(node, inquiry->purpose, &is_busy, error);
    *is_calm = !is_busy && (!was_busy || only != NO_PARAM);
    for (size_t i = 0; status == STATUS_OK && i < count; i++) {
        if (marked[i] && again[i].state != READING_UNAVAILABLE) {
            inquiry->fresh.readings[i] = again[i];
            *is_calm = false;
        }
    }
    free(again);
    free(marked);
    return status;
}

/* "Unavailable" counts only where the device was ready just before and just after it. */
static Status rule_out_busy(Inquiry *inquiry, Error *error)
{
    const size_t count = inquiry->fresh.model->count;
    bool is_calm = true;
    for (size_t i = 0; inquiry->node->driver->await_ready != NULL && i < count; i++)
        is_calm = is_calm && !may_only_be_busy(inquiry, i);
    Status status = is_calm ? STATUS_OK : ask_while_ready(inquiry, NO_PARAM, &is_calm, error);
    for (size_t i = 0; !is_calm && i < count; i++) {
        bool is_sure = false;
        for (int tried = 0; status == STATUS_OK && !is_sure && may_only_be_busy(inquiry, i);
             tried++) {
            if (tried == CALM_TRIES)
                return FAIL(error, STATUS_REFUSED, "it stays busy; try again");
            status = ask_while_ready(inquiry, i, &is_sure, error);
        }
    }
    return status;
}

static bool is_same_reply(const Reading *a, const Reading *b)
{
    return a->state == b->state && a->count == b->count && decimal_compare(a->step, b->step) == 0;
}

static bool is_between(const Reading *middle, const Reading *a, const Reading *b)
{
    return a->state == READING_OK && b->state == READING_OK && middle->state == READING_OK &&
           decimal_compare(a->step, middle->step) == 0 &&
           decimal_compare(b->step, middle->step) == 0 &&
           (a->count < middle->count) == (middle->count < b->count);
}

/* One that two agree on. Of a number that moves, the middle one lies between two true ones. */
static const Reading *choose(const Reading *const three[3], bool may_move)
{
    for (size_t i = 0; i < 3; i++)
        if (is_same_reply(three[i], three[(i + 1) % 3]))
            return three[i];
    for (size_t i = 0; may_move && i < 3; i++)
        if (is_between(three[i], three[(i + 1) % 3], three[(i + 2) % 3]))
            return three[i];
    return NULL;
}

/* Where our own reply is lost, nothing else shows that the one in its place was another's. */
static Status rule_out_others(Inquiry *inquiry, Sharing sharing, Error *error)
{
    const Model *model = inquiry->fresh.model;
    Reading *first = inquiry->fresh.readings;
    Reading *second = memory_new(2 * model->count, sizeof *second);
    Reading *third = second + model->count;
    bool *doubted = memory_new(model->count, sizeof *doubted);
    for (size_t i = 0; i < model->count; i++)
        doubted[i] = first[i].state != READING_UNREAD;
    Status status = read_marked(inquiry, doubted, second, error);
    bool any = false;
    for (size_t i = 0; i < model->count; i++) {
        doubted[i] = doubted[i] && !is_same_reply(&first[i], &second[i]);
        any = any || doubted[i];
    }
    if (status == STATUS_OK && any)
        status = read_marked(inquiry, doubted, third, error);
    for (size_t i = 0; status == STATUS_OK && i < model->count; i++) {
        if (!doubted[i])
            continue;
        const Param *param = &model->params[i];
        const bool may_move = sharing != SHARING_SEEN && param->row->bits.count == 0 &&
                              param->row->choices.count == 0 && !param->gives_meaning;
        const Reading *const three[] = {&first[i], &second[i], &third[i]};
        const Reading *chosen = choose(three, may_move);
        first[i] = chosen != NULL ? *chosen : (Reading){.state = READING_UNREAD};
        if (chosen == NULL && inquiry->asked[i])
            status = round_doubt(inquiry->node->bus, error);
    }
    free(doubted);
    free(second);
    return status;
}

Status inquiry_run(Inquiry *inquiry, Error *error)
{
    inquiry->latched = 0;
    Status status = read_marked(inquiry, inquiry->asked, inquiry->fresh.readings, error);
    if (status == STATUS_OK)
        status = rule_out_busy(inquiry, error);
    const Sharing sharing = node_sharing(inquiry->node);
    return status == STATUS_OK && sharing != SHARING_NONE ? rule_out_others(inquiry, sharing, error)
                                                          : status;
}
