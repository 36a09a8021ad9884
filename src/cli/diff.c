#include <stdlib.h>

#include "base/text.h"
#include "cli/backup.h"
#include "cli/changes.h"
#include "cli/commands.h"
#include "jobs/compare.h"

static void print_json(const Context *context, const Comparison *comparison)
{
    json_t *list = json_array();
    for (const Difference *each = comparison->items; each < comparison->items + comparison->count;
         each++) {
        json_array_append_new(
            list,
            json_labelled(json_pack("{s:o,s:o,s:o,s:o,s:o}", "device", json_text(each->device.text),
                                    "key", json_text(each->key), "name", json_text(each->name), "a",
                                    json_with_unit(&each->sides[0]), "b",
                                    json_with_unit(&each->sides[1])),
                          each->label));
    }
    output_json(json_pack("{s:o,s:o,s:I,s:I,s:o}", "a", json_text(context->arguments[0]), "b",
                          json_text(context->arguments[1]), "compared",
                          (json_int_t)comparison->compared, "one_sided",
                          (json_int_t)comparison->one_sided, "differences", list));
}

static void print_text(const Context *context, const Comparison *comparison)
{
    const size_t skip = comparison->pairs > 1 ? 0 : 1;
    Columns columns = {0};
    if (comparison->count > 0)
        columns_add_row(&columns,
                        (const char *[]){_("Device"), _("Key"), _("Name"), context->arguments[0],
                                         context->arguments[1]} +
                            skip,
                        5 - skip);
    for (const Difference *each = comparison->items; each < comparison->items + comparison->count;
         each++)
        columns_add_row(&columns,
                        (const char *[]){caption_of(each->label, each->device).text, each->key,
                                         each->name, compare_side(each, 0).text,
                                         compare_side(each, 1).text} +
                            skip,
                        5 - skip);
    columns_print(&columns);
    char summary[ERROR_TEXT_SIZE];
    compare_summarise(comparison, summary, sizeof summary);
    output_remark("%s", summary);
}

/* "all" is every device that the other side, a file, has. */
static Status read_those_of(Context *context, const Snapshots *file, Snapshots *snapshots,
                            Error *error)
{
    Status status = STATUS_OK;
    for (size_t i = 0; status == STATUS_OK && i < file->count; i++)
        status = read_source(context, device_name_text(file->items[i].name).text, snapshots, error);
    return status;
}

static Status read_sides(Context *context, Snapshots *sides, Error *error)
{
    const char *const *names = context->arguments;
    /* A file comes first, so that a bad one costs no time on the bus. */
    const size_t first =
        device_list_is_meant(context->project, names[0]) || text_equal(names[0], ALL_DEVICES) ? 1
                                                                                              : 0;
    const Status status = read_source(context, names[first], &sides[first], error);
    if (status != STATUS_OK)
        return status;
    return text_equal(names[1 - first], ALL_DEVICES)
               ? read_those_of(context, &sides[first], &sides[1 - first], error)
               : read_source(context, names[1 - first], &sides[1 - first], error);
}

Status command_diff(Context *context, Error *error)
{
    Snapshots sides[2] = {0};
    Comparison comparison = {0};
    Status status = read_sides(context, sides, error);
    if (status == STATUS_OK)
        status = compare_all(&sides[0], &sides[1], context->options.values[OPTION_FROM],
                             &comparison, error);
    if (status == STATUS_OK)
        (context->json ? print_json : print_text)(context, &comparison);
    if (status == STATUS_OK && comparison.count > 0)
        status = FAIL(error, STATUS_DIFFERENT, "%s", "");
    free(comparison.items);
    snapshots_free(&sides[0]);
    snapshots_free(&sides[1]);
    return status;
}
