/* Each type end to end, with each field at both limits and one step beyond them. */
#include "base/text.h"
#include "tests/support/rig.h"

SUITE(every_type);

enum { SHARES = 8 };

/* The manual has tables that none of its types uses. */
static const char SPARE_TABLES[] = "[Gerät]\n"
                                   "901-0001=201,302,415,506,601,707\n"
                                   "902-0001=201,302,444,523,601,707\n"
                                   "903-0001=201,302,445,529,601,707\n";

static Status set_count(Rig *rig, Device *device, const Param *param, const Field *field,
                        int64_t count)
{
    const Values *values = &device->node.values;
    const Reading reading = {READING_OK, count, .step = field->step};
    const bool is_code = field->choices != NULL || param->row->bits.count > 0;
    const ValueText text =
        value_spell_exactly(values, (size_t)(param - values->model->params), &reading);
    const DecimalText number = decimal_text(reading_value(&reading));
    Change change = {.key = param->key, .text = is_code && count >= 0 ? text.text : number.text};
    /* Asking who it is before each of thousands of writes would take minutes, and has a test of its
     * own. */
    device->identified = clock_now();
    return write_change(device, &change, &rig->job, &rig->error);
}

static Span limits_of(const Param *param, const Field *field)
{
    Span span = {field->lowest, field->highest};
    if (field->choices != NULL)
        span = (Span){field->choices->items[0].code,
                      field->choices->items[field->choices->count - 1].code};
    for (size_t i = 0; field->choices != NULL && i < field->choices->count; i++) {
        span.lowest = LESSER(span.lowest, field->choices->items[i].code);
        span.highest = GREATER(span.highest, field->choices->items[i].code);
    }
    if (param->row->bits.count > 0)
        span.highest = 0;
    for (size_t i = 0; i < param->row->bits.count; i++)
        span.highest += 1 << param->row->bits.items[i].code;
    return span;
}

static void check_field(Rig *rig, Device *device, size_t index)
{
    const Values *values = &device->node.values;
    const Param *param = &values->model->params[index];
    rig_get(device, param->key);
    const Field field = value_field(values, index);
    const Reading before = values->readings[index];
    const Span span = limits_of(param, &field);
    const char *name = scratch_format("%s %s", values->model->type->name, param->key);
    if (before.state != READING_OK)
        return;
    const uint32_t writes = panel_writes(rig, 0);
    cr_assert_eq(set_count(rig, device, param, &field, span.lowest - 1), STATUS_INVALID, "%s",
                 name);
    cr_assert_eq(set_count(rig, device, param, &field, span.highest + 1), STATUS_INVALID, "%s",
                 name);
    cr_assert_eq(panel_writes(rig, 0), writes, "%s", name);
    /* Of an SSC's ranges only the device knows, and a start segment is an action. */
    if (!field.has_lower || !field.has_upper || param->role == ROLE_SEGMENT || param->has_parts)
        return;
    const int64_t counts[] = {span.lowest, span.highest, before.count};
    /* Other fields may depend on this one, so it goes back to what it was. */
    const bool restores = !table_has_records(param->table) && before.count >= span.lowest &&
                          before.count <= span.highest;
    for (size_t i = 0; i < (restores ? 3 : 2); i++) {
        const Reading wanted = {READING_OK, counts[i], .step = field.step};
        cr_assert_eq(set_count(rig, device, param, &field, counts[i]), STATUS_OK, "%s: %s", name,
                     rig->error.text);
        cr_assert_str_eq(panel_get(rig, 0, param->key), value_text_of(values, index, &wanted).text,
                         "%s", name);
    }
}

static void check_type(const DeviceType *type, Index *checked)
{
    const char *name = scratch_format("%s:1", type->family);
    Rig *rig = rig_new(scratch_format("[%s]\ntype=%s\n", name, type->name));
    if (text_equal(type->family, "modbus") && type->identify.count == 0)
        rig->table = type->name;
    rig_hurry(type->name);
    Device *device = rig_device(rig, type->has_zones ? "ssc:1/1" : name);
    const Model *model = device->node.values.model;
    cr_assert_eq(model->type, type, "%s", type->name);
    cr_assert_str_eq(rig_poll(device)->channels[0].state, "ok", "%s", type->name);
    for (size_t i = 0; i < model->count; i++) {
        const Param *param = &model->params[i];
        const Table *table = param->table;
        const bool is_last = param->record == table->first_record + table->record_count - 1;
        /* A table's rows are the same in every type, so each share of the types tries them once. */
        const char *row = scratch_format("%s %u", table->source->name, param->row->line);
        if (param->row->writable && param->row->readable && !param->is_stepped && is_last &&
            (table->kind == TABLE_PROCESS || index_put(checked, row, device) == NULL))
            check_field(rig, device, i);
        else if (is_last && param->row->readable && (i == 0 || param[-1].table != table))
            cr_assert_str_neq(rig_get(device, param->key), "table does not fit", "%s", type->name);
    }
    rig_close_bus(rig);
}

static void check_share(size_t share)
{
    scratch_file("tables/spare.ini", SPARE_TABLES);
    const Catalogue *catalogue = scratch_catalogue();
    const size_t size = (catalogue->type_count + SHARES - 1) / SHARES;
    Index checked = {0};
    /* A unit that sends unasked and a PROFINET station have tests of their own. */
    for (size_t i = share * size; i < LESSER((share + 1) * size, catalogue->type_count); i++)
        if (!text_equal(catalogue->types[i]->name, "TR-mode-0") &&
            !driver_named(catalogue->types[i]->family)->is_on_network)
            check_type(catalogue->types[i], &checked);
    index_clear(&checked);
}

/* In shares, so that they run side by side. */
#define SHARE(number)                                                                              \
    Test(every_type, share_##number)                                                               \
    {                                                                                              \
        check_share(number);                                                                       \
    }

SHARE(0)
SHARE(1)
SHARE(2)
SHARE(3)
SHARE(4)
SHARE(5)
SHARE(6)
SHARE(7)

Test(every_type, every_table_belongs_to_a_type_that_is_tried)
{
    scratch_file("tables/spare.ini", SPARE_TABLES);
    const Catalogue *catalogue = scratch_catalogue();
    for (size_t table = 0; table < catalogue->table_count; table++) {
        const char *name = catalogue->all_tables[table]->source->name;
        bool used = false;
        for (size_t type = 0; type < catalogue->type_count; type++)
            used = used || text_find(name, catalogue->types[type]->tables, TYPE_TABLE_LIMIT) >= 0;
        cr_assert(used, "%s", name);
    }
}
