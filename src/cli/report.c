#include "jobs/report.h"

#include "cli/backup.h"
#include "cli/commands.h"

static Status save(const Context *context, const char *path, const Report *report, Error *error)
{
    Path kept;
    Status status = file_keep(path, &kept, error);
    if (status == STATUS_OK)
        status = report_save(path, report, error);
    if (status == STATUS_OK)
        print_saved(context, path, &kept, report->devices);
    else
        file_unkeep(&kept);
    return status;
}

Status command_report(Context *context, Error *error)
{
    const char *path = context->arguments[0];
    Snapshots snapshots = {0};
    const Report report = {.catalogue = context->catalogue,
                           .devices = &snapshots,
                           .ports = &context->options.site.port,
                           .since = context->options.since,
                           .is_excerpt = context->argument_count > 1};
    Status status = check_target(path, error);
    if (status == STATUS_OK && context->argument_count == 1)
        status = lookup_devices(context, ALL_DEVICES, error);
    for (size_t i = 1; status == STATUS_OK && i < context->argument_count; i++)
        status = lookup_devices(context, context->arguments[i], error);
    if (status == STATUS_OK)
        status = read_all(context, report_take, &snapshots, error);
    if (status == STATUS_OK)
        status = save(context, path, &report, error);
    snapshots_free(&snapshots);
    return status;
}
