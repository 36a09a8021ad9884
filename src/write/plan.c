#include "write/plan.h"

#include <string.h>

#include "base/text.h"

/* What gives other values their meaning goes first, then limits, then what they limit. */
typedef enum { RANK_MEANING, RANK_LIMIT, RANK_PLAIN, RANK_NEVER_STORED, RANK_COUNT } Rank;

static Status find_param(const Device *device, Change *change, bool is_volatile, Error *error)
{
    const Node *node = &device->node;
    const Model *model = node->values.model;
    change->param = model_find(model, change->key);
    if (change->param == NO_PARAM)
        return FAIL(error, STATUS_INVALID,
                    "there is no parameter \"%s\"; \"thermcon get\" lists the keys", change->key);
    const Param *param = &model->params[change->param];
    change->label = param->full_name;
    if (node->driver->write == NULL)
        return FAIL(error, STATUS_UNSUPPORTED,
                    "%s's protocol is read-only; change %s on the device itself",
                    node->driver->vendor, change->key);
    if (!param->row->writable)
        return FAIL(error, STATUS_INVALID, "%s (%s) is read-only", change->key, param->label);
    if (is_volatile && !node->driver->has_volatile_writes && !param->row->never_stored)
        return FAIL(error, STATUS_UNSUPPORTED, "it stores every write to %s; leave out --volatile",
                    change->key);
    return STATUS_OK;
}

Status plan_find_params(const Device *device, Change *changes, size_t count, bool is_volatile,
                        Error *error)
{
    for (size_t i = 0; i < count; i++) {
        changes[i].outcome = OUTCOME_NOT_WRITTEN;
        const Status status = find_param(device, &changes[i], is_volatile, error);
        if (status != STATUS_OK)
            return status;
        for (size_t earlier = 0; earlier < i; earlier++)
            if (changes[earlier].param == changes[i].param)
                return FAIL(error, STATUS_INVALID, "%s is given twice; give it once",
                            changes[i].key);
    }
    return STATUS_OK;
}

static Status check_present(const Values *values, const Change *change, Error *error)
{
    const Param *param = &values->model->params[change->param];
    const ReadingState state = values->readings[change->param].state;
    if (state == READING_MISFIT)
        return FAIL(error, STATUS_MISMATCH,
                    "%s: the device's record is not as long as [%s] says, so it is not written; "
                    "choose another table",
                    change->key, param->table->source->name);
    if ((param->row->readable && state != READING_OK) ||
        (param->factor.param != NO_PARAM &&
         values->readings[param->factor.param].state != READING_OK))
        return FAIL(error, STATUS_INVALID,
                    "%s is not available as the device is built or configured now", change->key);
    if (change->agreed_unit != NULL &&
        strcmp(change->agreed_unit, value_unit(values, change->param).text) != 0)
        return FAIL(error, STATUS_INVALID,
                    "the unit of %s has changed on the device; enter it again", change->key);
    return STATUS_OK;
}

Status plan_check(const Values *values, Change *change, Error *error)
{
    Reading wanted = {0};
    Status status = check_present(values, change, error);
    if (status == STATUS_OK &&
        value_parse(values, change->param, change->text, &wanted, error) != STATUS_OK)
        status = FAIL(error, STATUS_INVALID, "%s: %s", change->key, error->text);
    if (status != STATUS_OK)
        return change->origin != NULL ? FAIL(error, status, "%s: %s", change->origin, error->text)
                                      : status;
    change->before = change_state(values, change->param, &values->readings[change->param]);
    change->wanted = change_state(values, change->param, &wanted);
    return STATUS_OK;
}

static Rank rank_of(const Param *param)
{
    if (param->gives_meaning || param->sets_limit)
        return param->gives_meaning ? RANK_MEANING : RANK_LIMIT;
    return param->row->never_stored ? RANK_NEVER_STORED : RANK_PLAIN;
}

/* Moves the first change that is possible now to the front, keeping the order of the others. */
static Status take_possible(const Values *values, Change **waiting, size_t count, Error *error)
{
    Status first = STATUS_OK;
    for (size_t i = 0; i < count; i++) {
        Change *change = waiting[i];
        Error later;
        const Status status = plan_check(values, change, i == 0 ? error : &later);
        if (status == STATUS_OK) {
            memmove(waiting + 1, waiting, i * sizeof(Change *));
            waiting[0] = change;
            return STATUS_OK;
        }
        first = i == 0 ? status : first;
    }
    return first;
}

Status plan_order(const Values *values, Change *changes, size_t count, Change **order, Error *error)
{
    for (Change *change = changes; change < changes + count; change++)
        change->original = change_state(values, change->param, &values->readings[change->param]);
    size_t placed = 0;
    for (Rank rank = RANK_MEANING; rank < RANK_COUNT; rank++)
        for (size_t i = 0; i < count; i++)
            if (rank_of(&values->model->params[changes[i].param]) == rank)
                order[placed++] = &changes[i];

    Values future = values_copy(values);
    Status status = STATUS_OK;
    for (size_t i = 0; status == STATUS_OK && i < placed; i++) {
        status = take_possible(&future, order + i, placed - i, error);
        /* The device is asked again before each write, in case it does otherwise. */
        if (status == STATUS_OK && values->model->params[order[i]->param].row->readable)
            values_assume(&future, order[i]->param, &order[i]->wanted.reading);
    }
    for (size_t i = 0; status == STATUS_OK && i < count; i++) {
        Change at_the_end = changes[i];
        status = plan_check(&future, &at_the_end, error);
    }
    values_free(&future);
    return status;
}
