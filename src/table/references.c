#include "table/references.h"

#include <string.h>

#include "table/notebook_check.h"
#include "table/rules_check.h"
#include "table/unit.h"

static void check_place(Catalogue *catalogue, const DeviceType *type, uint32_t line,
                        const Place *place)
{
    Error suspicion;
    if (place_is_suspect(place, &suspicion))
        findings_add_at(&catalogue->findings, type->source, line, false, suspicion.text);
}

/* Its limits and decimals may follow other rows, so only what no device could take is refused. */
static Status check_value(const Values *unread, const Put *put, Error *error)
{
    const size_t index = put->target != NULL ? model_find_target(unread->model, put) : NO_PARAM;
    if (index == NO_PARAM || strcmp(put->value, PUT_ARGUMENT) == 0)
        return STATUS_OK;
    const Param *param = &unread->model->params[index];
    Decimal number;
    Reading reading;
    if (!put->is_address && !param->row->writable)
        return FAIL(error, STATUS_INVALID, "%s (%s) is read-only", param->key, param->label);
    if (param->choices_from != NO_PARAM ||
        ((param->factor.param != NO_PARAM || param->unit_from != NO_PARAM) &&
         unit_parse_number(put->value, &number)))
        return STATUS_OK;
    return value_parse(unread, index, put->value, &reading, error);
}

static void check_procedure(Catalogue *catalogue, const Values *unread, const Procedure *procedure)
{
    const DeviceType *type = unread->model->type;
    for (size_t i = 0; i <= procedure->put_count; i++) {
        const Put *put = i < procedure->put_count ? &procedure->puts[i] : &procedure->back;
        Error error;
        if (put->is_address)
            check_place(catalogue, type, procedure->line, &put->place);
        if (check_value(unread, put, &error) == STATUS_OK)
            continue;
        error_format(&error, "%s=%s:%s has an unknown value: %s", procedure->name, put->target,
                     put->value, error.text);
        findings_add_at(&catalogue->findings, type->source, procedure->line, false, error.text);
    }
}

static void check_model(Catalogue *catalogue, const Model *model)
{
    const DeviceType *type = model->type;
    const Procedure *procedures[PROCEDURE_LIMIT];
    const size_t count = device_type_procedures(type, procedures);
    Values unread = values_new(model);
    for (size_t i = 0; i < count; i++)
        check_procedure(catalogue, &unread, procedures[i]);
    values_free(&unread);
    for (size_t i = 0; i < type->identify.count; i++)
        check_place(catalogue, type, ini_find(type->source, "Identify")->line,
                    &type->identify.items[i].place);
}

static void check_type(Catalogue *catalogue, DeviceType *type, Index *known)
{
    const Model *model = NULL;
    Error error;
    if (model_of(catalogue, type, &model, &error) == STATUS_OK)
        check_model(catalogue, model);
    else if (index_get(known, error.text) == NULL)
        index_put(known, findings_add(&catalogue->findings, type->source->path, true, error.text),
                  catalogue);
}

void references_check(Catalogue *catalogue)
{
    Index known = {0};
    Index used = {0};
    for (size_t i = 0; i < catalogue->findings.count; i++)
        index_put(&known, catalogue->findings.items[i].text, catalogue);
    for (size_t i = 0; i < catalogue->type_count; i++) {
        DeviceType *type = catalogue->types[i];
        check_type(catalogue, type, &known);
        for (size_t table = 0; table < type->table_count; table++)
            index_put(&used, type->tables[table], type);
    }
    /* A table that no type uses yet must make sense on its own. */
    for (size_t i = 0; i < catalogue->table_count; i++) {
        const IniSection *source = catalogue->all_tables[i]->source;
        if (index_get(&used, source->name) != NULL)
            continue;
        DeviceType *alone = device_type_new(&catalogue->arena, source, source->line, source->name);
        alone->tables[alone->table_count++] = source->name;
        check_type(catalogue, alone, &known);
    }
    notebook_check(catalogue);
    rules_check(catalogue);
    index_clear(&known);
    index_clear(&used);
}
