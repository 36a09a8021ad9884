#include "jobs/compare.h"

#include <string.h>

#include "base/text.h"
#include "jobs/backup.h"

Difference *comparison_add(Comparison *comparison)
{
    comparison->items = memory_extend(comparison->items, comparison->count, sizeof(Difference));
    return &comparison->items[comparison->count++];
}

static bool are_in_other_units(const Stated *a, const Stated *b)
{
    return a->text.is_number && a->unit.text[0] != '\0' && b->unit.text[0] != '\0' &&
           strcmp(a->unit.text, b->unit.text) != 0;
}

Status compare_pair(const Snapshot *a, const Snapshot *b, Comparison *comparison, Error *error)
{
    const Model *model = a->values.model;
    if (model == NULL || b->values.model == NULL)
        return FAIL(error, STATUS_INVALID, "%s has no table",
                    device_name_text((model == NULL ? a : b)->name).text);
    const Status status = snapshot_check_layout(model, b->values.model, error);
    comparison->pairs++;
    for (size_t i = 0; status == STATUS_OK && i < model->count; i++) {
        if (model->params[i].backup == BACKUP_NO)
            continue;
        const size_t other = model_find_like(b->values.model, model, i);
        const Reading *left = &a->values.readings[i];
        const Reading *right = &b->values.readings[other];
        comparison->one_sided += snapshot_has(a, i) != snapshot_has(b, other);
        if (!snapshot_has(a, i) || !snapshot_has(b, other))
            continue;
        comparison->compared++;
        const Difference difference = {
            device_name_text(a->name),
            model->params[i].key,
            model->params[i].full_name,
            {change_state(&a->values, i, left), change_state(&b->values, other, right)},
            a->label.text[0] != '\0' ||
                    !text_equal(device_name_text(a->name).text, device_name_text(b->name).text)
                ? a->label
                : b->label};
        if (!value_same(model, i, left, right) ||
            are_in_other_units(&difference.sides[0], &difference.sides[1]))
            *comparison_add(comparison) = difference;
    }
    return status;
}

static void add_lone_device(Comparison *comparison, const Snapshot *device, size_t side)
{
    Difference difference = {device_name_text(device->name), .key = "device.type",
                             .name = _("Device"), .label = device->label};
    for (size_t i = 0; i < 2; i++) {
        difference.sides[i].reading.state = READING_UNAVAILABLE;
        text_copy(difference.sides[i].text.text, sizeof difference.sides[i].text.text,
                  i == side ? device->type : _("absent"));
    }
    comparison->pairs++;
    *comparison_add(comparison) = difference;
}

static Status compare_buses(const Snapshots *a, const Snapshots *b, Comparison *comparison,
                            Error *error)
{
    const Snapshot *(*find)(const Snapshots *, const char *) =
        snapshots_are_zones(a) && snapshots_are_zones(b) ? snapshots_counterpart : snapshots_find;
    Status status = STATUS_OK;
    for (const Snapshot *own = a->items; status == STATUS_OK && own < a->items + a->count; own++) {
        const Snapshot *other = find(b, device_name_text(own->name).text);
        if (other != NULL)
            status = compare_pair(own, other, comparison, error);
        else
            add_lone_device(comparison, own, 0);
    }
    for (const Snapshot *other = b->items; other < b->items + b->count; other++)
        if (find(a, device_name_text(other->name).text) == NULL)
            add_lone_device(comparison, other, 1);
    return status;
}

Status compare_all(const Snapshots *a, const Snapshots *b, const char *from, Comparison *comparison,
                   Error *error)
{
    if (a->count > 1 && b->count > 1 && from == NULL)
        return compare_buses(a, b, comparison, error);
    const NameText single = device_name_text((a->count == 1 ? a : b)->items[0].name);
    const Snapshot *left = NULL;
    const Snapshot *right = NULL;
    Status status = backup_pick(a, from != NULL ? from : single.text, &left, error);
    if (status == STATUS_OK)
        status = backup_pick(b, from != NULL ? from : single.text, &right, error);
    return status == STATUS_OK ? compare_pair(left, right, comparison, error) : status;
}

ValueText compare_side(const Difference *difference, size_t side)
{
    const Stated *stated = &difference->sides[side];
    ValueText out = stated->text;
    if (out.is_number && stated->unit.text[0] != '\0')
        text_append(out.text, sizeof out.text, " %s", stated->unit.text);
    return out;
}

void compare_summarise(const Comparison *comparison, char *out, size_t size)
{
    if (comparison->count == 0)
        text_format(out, size, _("No difference in %zu settings"), comparison->compared);
    else
        text_format(out, size,
                    language_plural("%zu difference in %zu settings",
                                    "%zu differences in %zu settings", comparison->count),
                    comparison->count, comparison->compared);
    if (comparison->one_sided > 0)
        text_append(out, size, _("; %zu more exist on one side only"), comparison->one_sided);
}
