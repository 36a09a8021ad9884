#include "table/model_links.h"

#include <string.h>

#include "base/text.h"
#include "table/model_notes.h"
#include "table/segments.h"

enum { GATE_LIMIT = 4 };

typedef struct {
    Catalogue *catalogue;
    Model *model;
    const Index *keys;
} Linker;

static Status refer(const Linker *linker, const Param *param, const char *key, size_t *index,
                    Error *error)
{
    *index = NO_PARAM;
    if (key == NULL)
        return STATUS_OK;
    *index = model_refer(linker->model, linker->keys, param, key);
    if (*index == NO_PARAM)
        return FAIL(error, STATUS_INVALID,
                    "%s:%u: missing reference: no other readable row has the key %s",
                    param->table->source->path, param->row->line, key);
    return STATUS_OK;
}

static Status resolve_term(const Linker *linker, const Param *param, Term term, Operand *operand,
                           Error *error)
{
    *operand = (Operand){.is_number = term.kind == TERM_NUMBER, .number = term.number};
    return refer(linker, param, term.kind == TERM_KEY ? term.key : NULL, &operand->param, error);
}

/* {Unit}/min takes its start from the parameter Unit, and {Unit}/{Base} its end from Base too. */
static Status resolve_unit(const Linker *linker, Param *param, Error *error)
{
    char *start = NULL;
    char *end = NULL;
    param->unit = param->row->unit;
    if (strchr(param->unit, '}') != NULL) {
        char *unit = arena_text(&linker->catalogue->arena, param->unit);
        if (unit[0] == '{') {
            start = unit + 1;
            unit = strchr(unit, '}');
            *unit++ = '\0';
        }
        end = strchr(unit, '{');
        if (end != NULL) {
            *end++ = '\0';
            end[strcspn(end, "}")] = '\0';
        }
        param->unit = unit;
    }
    const Status status = refer(linker, param, start, &param->unit_from, error);
    return status == STATUS_OK ? refer(linker, param, end, &param->per_from, error) : status;
}

/* The device has the nth repeat where that row counts n or more. */
static Condition counted(const Linker *linker, const Repetition *repetition, uint32_t number)
{
    if (repetition->up_to == NULL)
        return (Condition){NULL};
    Span *span = arena_new(&linker->catalogue->arena, 1, sizeof *span);
    *span = (Span){number + 1 - repetition->first, INT32_MAX};
    return (Condition){repetition->up_to, {span, .count = 1}};
}

static Status resolve_gates(const Linker *linker, Param *param, Error *error)
{
    const Table *table = param->table;
    const SegmentPlace place = segments_place(table, param->record);
    const Condition conditions[GATE_LIMIT] = {
        table->present_if,
        counted(linker, &table->repeat, table->segments.count > 0 ? place.program : param->record),
        counted(linker, &table->segments, place.step), param->row->present_if};
    Status status = STATUS_OK;
    for (size_t i = 0; status == STATUS_OK && i < GATE_LIMIT; i++) {
        if (conditions[i].key == NULL)
            continue;
        if (param->gates.items == NULL)
            param->gates.items = arena_new(&linker->catalogue->arena, GATE_LIMIT - i, sizeof(Gate));
        Gate *gate = &param->gates.items[param->gates.count++];
        gate->codes = conditions[i].codes;
        status = refer(linker, param, conditions[i].key, &gate->param, error);
        /* So that one pass in the rows' order settles them all, and there is no circle. */
        if (status == STATUS_OK && linker->model->params + gate->param > param)
            return FAIL(error, STATUS_INVALID,
                        "%s:%u: %s must stand before the rows that depend on it",
                        table->source->path, param->row->line, conditions[i].key);
    }
    return status;
}

/* The sensor flag or fault of its own channel, or else one that names no channel, or else the alarm
 * code. */
static size_t find_fault_source(const Model *model, const Param *param)
{
    if (param->role != ROLE_PV && param->role != ROLE_READOUT)
        return NO_PARAM;
    size_t common = NO_PARAM;
    for (size_t i = 0; i < model->count; i++) {
        const Param *source = &model->params[i];
        if (source->row->flags[FLAG_SENSOR] == 0 && source->role != ROLE_FAULT)
            continue;
        if ((source->loop != 0 ? source->loop : source->channel) == param->channel)
            return i;
        if (source->loop == 0 && common == NO_PARAM)
            common = i;
    }
    return common != NO_PARAM ? common
                              : model_find_role(model, ROLE_ALARM_CODE, (uint8_t)(param->part + 1));
}

static Status resolve(const Linker *linker, Param *param, Error *error)
{
    const Row *row = param->row;
    param->doubt = row->doubt == NULL || language_is_german()
                       ? row->doubt
                       : catalogue_english(linker->catalogue, row->doubt);
    param->fault_from = find_fault_source(linker->model, param);
    Status status = resolve_term(linker, param, row->factor, &param->factor, error);
    if (status == STATUS_OK)
        status = resolve_term(linker, param, row->lower, &param->lower, error);
    if (status == STATUS_OK)
        status = resolve_term(linker, param, row->upper, &param->upper, error);
    if (status == STATUS_OK)
        status = resolve_unit(linker, param, error);
    if (status == STATUS_OK)
        status = refer(linker, param, row->choices_by, &param->choices_from, error);
    if (status == STATUS_OK)
        status = refer(linker, param, row->readback, &param->readback, error);
    if (status == STATUS_OK)
        status = refer(linker, param, row->degrees_if.key, &param->degrees_if, error);
    if (status == STATUS_OK)
        status = refer(linker, param, row->write_limits_if.key, &param->write_limits_if, error);
    if (status == STATUS_OK)
        status = refer(linker, param, row->part_of, &param->part_of, error);
    return status == STATUS_OK ? resolve_gates(linker, param, error) : status;
}

static Status link_conditions(const Linker *linker, const Conditions *conditions, Gates *gates,
                              Error *error)
{
    const DeviceType *type = linker->model->type;
    *gates = (Gates){arena_new(&linker->catalogue->arena, conditions->count, sizeof(Gate)),
                     conditions->count};
    for (size_t i = 0; i < conditions->count; i++) {
        const Condition *condition = &conditions->items[i];
        gates->items[i] = (Gate){model_find(linker->model, condition->key), condition->codes};
        if (gates->items[i].param == NO_PARAM ||
            !linker->model->params[gates->items[i].param].row->readable)
            return FAIL(error, STATUS_INVALID,
                        "%s:%u: missing reference: no other readable row has the key %s",
                        type->source->path, type->line, condition->key);
    }
    return STATUS_OK;
}

Status model_link(Catalogue *catalogue, Model *model, const Index *keys, Error *error)
{
    const Linker linker = {catalogue, model, keys};
    Status status = link_conditions(&linker, &model->type->guards, &model->guards, error);
    if (status == STATUS_OK)
        status = link_conditions(&linker, &model->type->fits, &model->fits, error);
    for (size_t i = 0; status == STATUS_OK && i < model->count; i++)
        status = resolve(&linker, &model->params[i], error);
    return status;
}
