#include "jobs/snapshot.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "table/unit.h"

/* Each of a Tecon's records is a step. The other families plan their reads best all at once. */
static size_t end_of_step(const Model *model, const size_t *params, size_t first, size_t count)
{
    const Param *start = &model->params[params[first]];
    size_t end = first + 1;
    while (end < count &&
           (table_has_records(start->table) ? model_same_record(start, &model->params[params[end]])
                                            : !table_has_records(model->params[params[end]].table)))
        end++;
    return end;
}

static Status read_settings(Device *device, Purpose purpose, Progress progress, Error *error)
{
    const Values *values = &device->node.values;
    const Model *model = values->model;
    size_t *params = memory_new(model->count, sizeof *params);
    const size_t live = model_find_role(model, ROLE_SP, 0);
    const bool moves_setting = live != NO_PARAM && model->params[live].backup != BACKUP_NO;
    size_t count = 0;
    for (size_t i = 0; i < model->count; i++)
        if (model->params[i].backup != BACKUP_NO ||
            (moves_setting && model->params[i].row->phases.count > 0))
            params[count++] = i;
    Status status = STATUS_OK;
    for (size_t first = 0; status == STATUS_OK && first < count;) {
        const size_t end = end_of_step(model, params, first, count);
        if (progress_step(progress, first, count) && values->model == model)
            status =
                node_read(&device->node, purpose, params + first, end - first, READ_AFRESH, error);
        else
            status = FAIL(error, STATUS_DEFERRED, "stopped");
        if (status == STATUS_OK && values->readings[params[first]].state == READING_MISFIT)
            status = FAIL(error, STATUS_MISMATCH,
                          "its record is not as long as [%s] says; choose another table",
                          model->params[params[first]].table->source->name);
        /* The directory says that it has this record, so without it the settings are not whole. */
        if (status == STATUS_OK && table_has_records(model->params[params[first]].table) &&
            device->node.record_of == NULL && !device->is_offline)
            status = FAIL(error, STATUS_MISMATCH,
                          "it does not have the record of %s; choose another table",
                          model->params[params[first]].key);
        first = end;
    }
    /* A setting that is missing for a moment must not be missing from the file. */
    size_t missing = 0;
    for (size_t i = 0; status == STATUS_OK && device->node.driver->await_ready == NULL && i < count;
         i++)
        if (values->readings[params[i]].state == READING_UNAVAILABLE &&
            !values_lack(values, params[i]))
            params[missing++] = params[i];
    if (missing > 0)
        status = node_read(&device->node, purpose, params, missing, READ_AFRESH, error);
    free(params);
    return status;
}

Status snapshot_take(Device *device, Purpose purpose, Progress progress, Snapshot *snapshot,
                     Error *error)
{
    const Node *node = &device->node;
    *snapshot =
        (Snapshot){.name = device_name(device), .label = device->label, .port = device->port->name};
    Status status = device_confirm(device, purpose, error);
    text_copy(snapshot->type, sizeof snapshot->type, node->identity.type);
    text_copy(snapshot->version, sizeof snapshot->version, node->identity.version);
    device_describe(device, snapshot->summary, sizeof snapshot->summary);
    if (status != STATUS_OK || node->identity.table == NULL)
        return status;
    status = device_require_model(device, error);
    if (status == STATUS_OK)
        status = read_settings(device, purpose, progress, error);
    if (status != STATUS_OK)
        return status;
    snapshot->values = values_copy(&node->values);
    /* A running program moves the setpoint, which is then no setting. */
    live_of(device, &snapshot->live);
    const bool runs = snapshot->live.segment >= 0 || snapshot->live.phase != PHASE_RESET;
    for (size_t i = 0; runs && i < node->values.model->count; i++)
        if (node->values.model->params[i].role == ROLE_SP)
            snapshot->values.readings[i].state = READING_UNREAD;
    return STATUS_OK;
}

void snapshot_free(Snapshot *snapshot)
{
    values_free(&snapshot->values);
    free(snapshot->lines);
    snapshot->lines = NULL;
}

bool snapshot_has(const Snapshot *snapshot, size_t param)
{
    return snapshot->values.model->params[param].backup != BACKUP_NO &&
           value_text(&snapshot->values, param).has_value;
}

size_t snapshot_count(const Snapshot *snapshot)
{
    size_t count = 0;
    for (size_t i = 0; snapshot->values.model != NULL && i < snapshot->values.model->count; i++)
        count += snapshot_has(snapshot, i);
    return count;
}

Status snapshot_parse(const Values *values, size_t param, const char *text, Reading *reading,
                      Error *error)
{
    const Reading held = values->readings[param];
    Decimal typed = {0, 0};
    unit_parse_number(text, &typed);
    while (typed.places > 1 && typed.units % 10 == 0)
        typed = (Decimal){typed.units / 10, (uint8_t)(typed.places - 1)};
    /* Where a device sends its own exponent, the text's decimals are all that is known of it. */
    values->readings[param] = (Reading){.state = READING_OK, .step = {1, typed.places}};
    const Status status = value_parse(values, param, text, reading, error);
    values->readings[param] = held;
    return status;
}

ValueText snapshot_spell(const Snapshot *snapshot, size_t param)
{
    const Values *values = &snapshot->values;
    const Reading *reading = &values->readings[param];
    const Labels *choices = value_field(values, param).choices;
    const Label *label =
        labels_by_code(&values->model->params[param].row->specials, reading->count);
    if (label == NULL && choices != NULL)
        label = labels_by_code(choices, reading->count);
    if (reading->off_step != 0)
        return value_spell_exactly(values, param, reading);
    ValueText out = {.has_value = true, .is_number = label == NULL};
    text_copy(out.text, sizeof out.text,
              label != NULL ? label->name : decimal_text(reading_value(reading)).text);
    return out;
}

bool snapshot_is_within_limits(const Snapshot *snapshot, size_t param)
{
    Reading again;
    Error error;
    return snapshot_parse(&snapshot->values, param, snapshot_spell(snapshot, param).text, &again,
                          &error) == STATUS_OK &&
           value_same(snapshot->values.model, param, &again, &snapshot->values.readings[param]);
}

static bool is_same_setting(const Param *a, const Param *b)
{
    return a->table->kind == b->table->kind && a->position == b->position && a->area == b->area &&
           a->row->type == b->row->type && a->row->length == b->row->length &&
           strcmp(a->english.label, b->english.label) == 0 && strcmp(a->unit, b->unit) == 0 &&
           a->factor.is_number == b->factor.is_number &&
           decimal_compare(a->factor.number, b->factor.number) == 0;
}

static const Param *first_unmatched(const Model *a, const Model *b)
{
    for (size_t i = 0; a != b && i < a->count; i++) {
        const size_t other = a->params[i].backup != BACKUP_NO ? model_find_like(b, a, i) : i;
        if (a->params[i].backup != BACKUP_NO &&
            (other == NO_PARAM || !is_same_setting(&a->params[i], &b->params[other])))
            return &a->params[i];
    }
    return NULL;
}

Status snapshot_check_layout(const Model *a, const Model *b, Error *error)
{
    if (!text_equal(a->type->family, b->type->family))
        return FAIL(error, STATUS_INVALID, "a %s and a %s are of different families",
                    a->type->title, b->type->title);
    const Param *odd = first_unmatched(a, b);
    if (odd == NULL)
        odd = first_unmatched(b, a);
    return odd == NULL ? STATUS_OK
                       : FAIL(error, STATUS_INVALID,
                              "%s and %s have different layouts: %s (%s) is not the same in both",
                              a->type->name, b->type->name, odd->key, odd->label);
}

Snapshot *snapshots_add(Snapshots *snapshots)
{
    snapshots->items = memory_extend(snapshots->items, snapshots->count, sizeof(Snapshot));
    return &snapshots->items[snapshots->count++];
}

const Snapshot *snapshots_find(const Snapshots *snapshots, const char *name)
{
    for (size_t i = 0; i < snapshots->count; i++)
        if (text_equal(device_name_text(snapshots->items[i].name).text, name))
            return &snapshots->items[i];
    return NULL;
}

bool snapshots_are_zones(const Snapshots *snapshots)
{
    for (size_t i = 0; i < snapshots->count; i++) {
        const DeviceName *first = &snapshots->items[0].name;
        const DeviceName *own = &snapshots->items[i].name;
        if (own->zone == 0 || own->address != first->address ||
            strcmp(own->station, first->station) != 0)
            return false;
    }
    return true;
}

const Snapshot *snapshots_counterpart(const Snapshots *snapshots, const char *name)
{
    DeviceName wanted;
    Error error;
    if (!snapshots_are_zones(snapshots) || device_name_parse(name, &wanted, &error) != STATUS_OK)
        return snapshots_find(snapshots, name);
    for (size_t i = 0; i < snapshots->count; i++)
        if (snapshots->items[i].name.zone == wanted.zone)
            return &snapshots->items[i];
    return NULL;
}

void snapshots_free(Snapshots *snapshots)
{
    for (size_t i = 0; i < snapshots->count; i++)
        snapshot_free(&snapshots->items[i]);
    free(snapshots->items);
    *snapshots = (Snapshots){0};
}
