#include "write/puts.h"

#include <string.h>

#include "base/text.h"
#include "write/send.h"

Status put_plan(Device *device, const Put *put, int64_t argument, Purpose purpose, Planned *planned,
                Error *error)
{
    const Values *values = &device->node.values;
    const DecimalText number = decimal_text((Decimal){argument, 0});
    const char *text = strcmp(put->value, PUT_ARGUMENT) == 0 ? number.text : put->value;
    *planned = (Planned){
        put, model_find_target(values->model, put), {.state = READING_OK, .step = {1, 0}}};
    const bool is_count =
        put->is_address && integer_parse(text, INT16_MIN, UINT16_MAX, &planned->value.count);
    if (planned->param == NO_PARAM)
        return STATUS_OK;
    const Param *param = &values->model->params[planned->param];
    const Status status = node_read(&device->node, purpose, &planned->param, 1, READ_AFRESH, error);
    if (status != STATUS_OK)
        return status;
    if (!put->is_address && !param->row->writable)
        return FAIL(error, STATUS_INVALID, "%s (%s) is read-only", param->key, param->label);
    if (!values_take_write(values, planned->param))
        return FAIL(error, STATUS_INVALID,
                    "%s is not available as the device is built or configured now", param->key);
    /* A command need not be among the values of the state that shares its address. */
    if (is_count && param->row->length == 1 &&
        decimal_compare(value_field(values, planned->param).step, (Decimal){1, 0}) == 0) {
        planned->value = reading_of_bits(param, (uint16_t)planned->value.count);
        planned->value.step = value_field(values, planned->param).step;
        return STATUS_OK;
    }
    return value_parse(values, planned->param, text, &planned->value, error) == STATUS_OK
               ? STATUS_OK
               : FAIL(error, STATUS_INVALID, "%s: %s", param->key, error->text);
}

Status put_send(Device *device, const Planned *planned, Error *error)
{
    Node *node = &device->node;
    return planned->param != NO_PARAM
               ? send_only(node, planned->param, &planned->value, error)
               : node->driver->write_raw(node, planned->put->place, (uint16_t)planned->value.count,
                                         error);
}

bool put_has_witness(const Device *device, const Planned *planned)
{
    return planned->param != NO_PARAM &&
           device->node.values.model->params[planned->param].row->readable;
}

bool put_is_held(const Device *device, const Planned *planned)
{
    return put_has_witness(device, planned) &&
           reading_equal(&device->node.values.readings[planned->param], &planned->value);
}

Status conditions_check(Device *device, const Conditions *conditions, Purpose purpose, Error *unmet,
                        Error *error)
{
    const Values *values = &device->node.values;
    size_t params[CONDITION_LIMIT];
    Gate gates[CONDITION_LIMIT];
    for (size_t i = 0; i < conditions->count; i++) {
        params[i] = model_find(values->model, conditions->items[i].key);
        gates[i] = (Gate){params[i], conditions->items[i].codes};
    }
    const Status status = conditions->count > 0 ? node_read(&device->node, purpose, params,
                                                            conditions->count, READ_AFRESH, error)
                                                : STATUS_OK;
    const Gate *closed = values_closed_gate(values, (Gates){gates, conditions->count});
    *unmet = closed != NULL ? values_spell_gate(values, closed) : (Error){""};
    return status;
}

bool conditions_name(const Model *model, const Conditions *conditions, size_t param)
{
    for (size_t i = 0; i < conditions->count; i++)
        if (model_find(model, conditions->items[i].key) == param)
            return true;
    return false;
}
