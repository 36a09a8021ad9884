#include "table/model_check.h"

#include <string.h>

#include "base/text.h"

static bool is_modbus(const DeviceType *type)
{
    return text_equal(type->family, "modbus") || text_equal(type->family, "tlk");
}

static Status check_put(const Model *model, const Procedure *procedure, const Put *put,
                        Error *error)
{
    int64_t value = 0;
    if (put->target == NULL || model_find_target(model, put) != NO_PARAM)
        return STATUS_OK;
    if (!put->is_address || !is_modbus(model->type))
        return FAIL(error, STATUS_INVALID, "missing reference: %s= names the key %s",
                    procedure->name, put->target);
    const bool is_bit = place_is_bit(put->place.area);
    if (strcmp(put->value, PUT_ARGUMENT) != 0 &&
        !integer_parse(put->value, is_bit ? 0 : INT16_MIN, is_bit ? 1 : UINT16_MAX, &value))
        return FAIL(error, STATUS_INVALID, "%s=: %s cannot hold \"%s\"", procedure->name,
                    put->target, put->value);
    return STATUS_OK;
}

static Status check_conditions(const Model *model, const Procedure *procedure,
                               const Conditions *conditions, Error *error)
{
    for (size_t i = 0; i < conditions->count; i++) {
        const size_t param = model_find(model, conditions->items[i].key);
        if (param == NO_PARAM || !model->params[param].row->readable)
            return FAIL(error, STATUS_INVALID, "missing reference: %s= names the key %s",
                        procedure->name, conditions->items[i].key);
    }
    return STATUS_OK;
}

static Status check_use(const Model *model, const Procedure *procedure, Error *error)
{
    const DeviceType *type = model->type;
    const size_t last = model_find_target(model, &procedure->puts[procedure->put_count - 1]);
    if (procedure_takes_argument(procedure) && procedure != type->actions[ACTION_START][0])
        return FAIL(error, STATUS_INVALID, "only Start= takes %s", PUT_ARGUMENT);
    if (!device_type_has_step(type, procedure))
        return procedure->back.target == NULL && procedure->pause == 0 && !procedure->stops_control
                   ? STATUS_OK
                   : FAIL(error, STATUS_INVALID,
                          "back=, pause= and stops= are for Unlock=, Remote= and Setup=");
    if (procedure->back.target == NULL && (last == NO_PARAM || !model->params[last].row->readable))
        return FAIL(error, STATUS_INVALID,
                    "%s= needs back=, for what it writes cannot be read and put back",
                    procedure->name);
    return STATUS_OK;
}

static Status check_procedure(const Model *model, const Procedure *procedure, Error *error)
{
    Status status = check_put(model, procedure, &procedure->back, error);
    for (size_t i = 0; status == STATUS_OK && i < procedure->put_count; i++)
        status = check_put(model, procedure, &procedure->puts[i], error);
    if (status == STATUS_OK)
        status = check_conditions(model, procedure, &procedure->shows, error);
    if (status == STATUS_OK)
        status = check_conditions(model, procedure, &procedure->only_if, error);
    return status == STATUS_OK ? check_use(model, procedure, error) : status;
}

static Status check_row(const Model *model, const Param *param, Error *error)
{
    const DeviceType *type = model->type;
    const Row *row = param->row;
    const Param *whole = param->part_of != NO_PARAM ? &model->params[param->part_of] : NULL;
    if (whole != NULL && whole->part_of != NO_PARAM)
        return FAIL(error, STATUS_INVALID, "%s is itself a part of another row", row->part_of);
    if (whole != NULL && (whole->row->type >= NUMBER_FLOAT ||
                          (whole->row->length == 1 && row->part_mask > UINT16_MAX) ||
                          (row->writable && !place_is_writable(whole->row->place.area))))
        return FAIL(error, STATUS_INVALID, "%s does not have these bits, or they cannot be written",
                    row->part_of);
    if (param->factor.param != NO_PARAM && !model->params[param->factor.param].factor.is_number)
        return FAIL(error, STATUS_INVALID, "%s must have a number for its own factor",
                    row->factor.key);
    if (row->needs_setup && type->steps[STEP_SETUP] == NULL && type->family[0] != '\0')
        return FAIL(error, STATUS_INVALID, "needs=setup, but the model has no Setup=");
    if (param->table->kind == TABLE_REGISTERS && row->length > 1 && row->writable &&
        !type->writes_two_words)
        return FAIL(
            error, STATUS_INVALID,
            "a value of 2 registers is written with function 16; give Write=16, or Write=6|16");
    return STATUS_OK;
}

Status model_check(const Model *model, Error *error)
{
    const Procedure *procedures[PROCEDURE_LIMIT];
    const size_t count = device_type_procedures(model->type, procedures);
    for (size_t i = 0; i < count; i++)
        if (check_procedure(model, procedures[i], error) != STATUS_OK)
            return FAIL(error, STATUS_INVALID, "%s:%u: %s", model->type->source->path,
                        procedures[i]->line, error->text);
    for (const Param *param = model->params; param < model->params + model->count; param++)
        if (check_row(model, param, error) != STATUS_OK)
            return FAIL(error, STATUS_INVALID, "%s:%u: %s", param->table->source->path,
                        param->row->line, error->text);
    return STATUS_OK;
}
