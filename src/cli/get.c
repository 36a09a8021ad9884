#include <stdlib.h>

#include "base/text.h"
#include "cli/commands.h"
#include "site/setpoint_choice.h"
#include "table/explanation.h"
#include "table/keys.h"

typedef struct {
    size_t *params;
    const char **keys; /* as each was asked for */
    size_t count;
} Selection;

static void add(Selection *selection, size_t param, const char *key)
{
    selection->params = memory_extend(selection->params, selection->count, sizeof(size_t));
    selection->keys = memory_extend(selection->keys, selection->count, sizeof(const char *));
    selection->params[selection->count] = param;
    selection->keys[selection->count++] = key;
}

static void add_pid(const Model *model, Selection *selection)
{
    for (Role role = ROLE_BAND; role <= ROLE_DERIVATIVE; role++) {
        const size_t param = model_find(model, ROLE_NAMES[role]);
        if (param != NO_PARAM)
            add(selection, param, ROLE_NAMES[role]);
    }
}

static Status refuse_key(const Model *model, const char *key, Error *error)
{
    Nearest nearest = key_nearest(model, key);
    if (model_find(model, ROLE_NAMES[ROLE_BAND]) != NO_PARAM)
        nearest_offer(&nearest, PID_GROUP);
    for (size_t i = 0; i < model->count; i++)
        nearest_offer(&nearest, model->params[i].heading);
    return FAIL(error, STATUS_INVALID, "there is no parameter or group \"%s\"; %s", key,
                nearest_hint(&nearest, "", _("get without a key lists them all")).text);
}

/* Without a key, every parameter. */
static Status select_key(Device *device, const char *key, Selection *selection, Error *error)
{
    const Model *model = device->node.values.model;
    size_t exact = key != NULL ? model_find(model, key) : NO_PARAM;
    const size_t before = selection->count;
    const bool is_in_use = key != NULL && key_is_setpoint_in_use(model, key);
    bool is_unclear = false;
    if (is_in_use) {
        const Status status = setpoint_choice_read(device, error);
        if (status != STATUS_OK)
            return status;
        is_unclear = key_find(&device->node.values, key, &exact, error) != STATUS_OK;
    }
    if (exact != NO_PARAM)
        add(selection, exact, key);
    /* Scripts rely on "setpoint" as a group's name too. */
    for (size_t i = 0; (exact == NO_PARAM || is_in_use) && i < model->count; i++)
        if (key == NULL || model_in_group(&model->params[i], key))
            add(selection, i, model->params[i].key);
    if (is_unclear && selection->count == before)
        return STATUS_INVALID;
    if (is_unclear)
        output_remark("warning: %s", error->text);
    /* Only then by its German heading, so that a key means the same in both languages. */
    const bool is_unknown = key != NULL && selection->count == before;
    for (size_t i = 0; is_unknown && i < model->count; i++)
        if (text_equal_spelt(model->params[i].heading, key))
            add(selection, i, model->params[i].key);
    if (key != NULL && selection->count == before && text_equal(key, PID_GROUP))
        add_pid(model, selection);
    return selection->count > before || key == NULL ? STATUS_OK : refuse_key(model, key, error);
}

/* Of a group, what the device is known not to have is left out. */
static void drop_lacking(const Values *values, Selection *selection)
{
    size_t kept = 0;
    for (size_t i = 0; i < selection->count; i++) {
        const size_t param = selection->params[i];
        if (values_lack(values, param) && selection->keys[i] == values->model->params[param].key)
            continue;
        selection->params[kept] = param;
        selection->keys[kept++] = selection->keys[i];
    }
    selection->count = kept;
}

static void add_if_said(json_t *object, const char *name, const char *text)
{
    if (text[0] != '\0')
        json_object_set_new(object, name, json_text(text));
}

static json_t *json_labels(const Param *param, const Labels *labels, const char *code_name)
{
    json_t *list = json_array();
    for (const Label *label = labels->items; label < labels->items + labels->count; label++) {
        json_t *item = json_pack("{s:I,s:o}", code_name, (json_int_t)label->code, "text",
                                 json_text(label->english));
        add_if_said(item, "meaning", meanings_choice(&param->meanings, label, label->code));
        json_array_append_new(list, item);
    }
    return list;
}

static void add_explanation(json_t *value, const Values *values, size_t index, const Field *field)
{
    const Param *param = &values->model->params[index];
    const Explanation all = explanation_of(values, index);
    add_if_said(value, "meaning", all.of_row);
    add_if_said(value, "value_meaning", all.of_value);
    add_if_said(value, "trips", all.trips);
    add_if_said(value, "unused", all.unused);
    if (field->choices != NULL || param->row->bits.count > 0 || param->meanings.choices == NULL)
        return;
    json_t *list = json_array();
    for (const ChoiceMeaning *each = param->meanings.choices; each != NULL; each = each->next)
        json_array_append_new(list, json_pack("{s:o,s:o}", "value",
                                              json_decimal(decimal_times(field->step, each->count)),
                                              "meaning", json_text(wording_text(&each->wording))));
    json_object_set_new(value, "meanings", list);
}

static json_t *json_value(const Values *values, size_t index)
{
    const Param *param = &values->model->params[index];
    const ValueText text = value_text(values, index);
    const Field field = value_field(values, index);
    const bool limited = param->row->writable;
    json_t *value = json_pack(
        "{s:o,s:o,s:o,s:o,s:o,s:o,s:o,s:b}", "value",
        text.has_value ? json_decimal(reading_value(&values->readings[index])) : json_null(),
        "text", json_text(text.text), "unit", json_text(field.unit.text), "min",
        limited && field.has_lower ? json_decimal(decimal_times(field.step, field.lowest))
                                   : json_null(),
        "max",
        limited && field.has_upper ? json_decimal(decimal_times(field.step, field.highest))
                                   : json_null(),
        "name", json_text(param->label), "group", json_text(param->heading), "writable",
        param->row->writable);
    if (field.choices != NULL)
        json_object_set_new(value, "choices", json_labels(param, field.choices, "value"));
    if (param->row->bits.count > 0)
        json_object_set_new(value, "bits", json_labels(param, &param->row->bits, "bit"));
    add_explanation(value, values, index, &field);
    return value;
}

static void print_json(const Device *device, const Selection *selection)
{
    json_t *values = json_object();
    for (size_t i = 0; i < selection->count; i++)
        json_object_set_new(values, selection->keys[i],
                            json_value(&device->node.values, selection->params[i]));
    output_json(json_labelled(
        json_pack("{s:o,s:o}", "device", json_text(device_id(device).text), "values", values),
        device->label));
}

static void print_text(const Values *values, const Selection *selection)
{
    Columns columns = {0};
    for (size_t i = 0; i < selection->count; i++) {
        const size_t index = selection->params[i];
        const ExplanationText explanation = explanation_text(values, index);
        char about[2 * ERROR_TEXT_SIZE];
        char range[ERROR_TEXT_SIZE];

        value_describe_range(values, index, range, sizeof range);
        text_format(about, sizeof about, "%s (%s)", values->model->params[index].full_name, range);
        if (explanation.text[0] != '\0')
            text_append(about, sizeof about, "  %s", explanation.text);
        columns_add_row(
            &columns,
            (const char *[]){selection->keys[i],
                             value_with_unit(values, index, &values->readings[index]).text, about},
            3);
    }
    columns_print(&columns);
}

static Status check_fit(const Values *values, const Selection *selection, Error *error)
{
    for (size_t i = 0; i < selection->count; i++)
        if (values->readings[selection->params[i]].state == READING_MISFIT)
            return FAIL(error, STATUS_MISMATCH,
                        "the device's record is not as long as [%s] says; choose another table "
                        "with --table",
                        values->model->params[selection->params[i]].table->source->name);
    return STATUS_OK;
}

Status command_get(Context *context, Error *error)
{
    Status status = lookup_device(context, context->arguments[0], error);
    if (status != STATUS_OK)
        return status;
    Node *node = &context->device->node;
    Selection selection = {0};
    if (context->argument_count == 1)
        select_key(context->device, NULL, &selection, error);
    for (size_t i = 1; status == STATUS_OK && i < context->argument_count; i++)
        status = select_key(context->device, context->arguments[i], &selection, error);
    if (status == STATUS_OK)
        status =
            node_read(node, PURPOSE_USER, selection.params, selection.count, READ_AFRESH, error);
    if (status == STATUS_OK) {
        drop_lacking(&node->values, &selection);
        if (context->json)
            print_json(context->device, &selection);
        else
            print_text(&node->values, &selection);
        status = check_fit(&node->values, &selection, error);
    }
    free(selection.params);
    free(selection.keys);
    return about_device(context->device, status, error);
}
