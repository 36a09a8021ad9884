#include "jobs/report.h"

#include "base/text.h"
#include "cli/backup.h"
#include "cli/commands.h"
#include "jobs/log_summary.h"
#include "jobs/project_report.h"

static void warn(const char *text)
{
    output_remark("warning: %s", text);
}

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

static Status take_log(const Options *options, const char *path, ReportLog *log, Error *error)
{
    const char *tolerance = options->values[OPTION_TOLERANCE];
    *log = (ReportLog){.path = options->values[OPTION_LOG], .format = options->log};
    if (tolerance != NULL && log->path == NULL)
        return FAIL(error, STATUS_INVALID, "--tolerance is for a log's soaks; give --log FILE too");
    const Status status =
        tolerance != NULL ? log_parse_tolerance(tolerance, &log->tolerance, error) : STATUS_OK;
    return status == STATUS_OK ? report_check_log(path, log, error) : status;
}

Status command_report(Context *context, Error *error)
{
    const char *path = context->arguments[0];
    Survey survey = {0};
    ProjectReport of_project = {0};
    Report report = {.catalogue = context->catalogue,
                     .devices = &survey.snapshots,
                     .ports = &context->options.site.port,
                     .since = context->options.since,
                     .warn = warn,
                     .is_excerpt = context->argument_count > 1 &&
                                   !text_equal(context->arguments[1], ALL_DEVICES)};
    Status status = check_target(path, error);
    if (status == STATUS_OK)
        status = take_log(&context->options, path, &report.log, error);
    if (status == STATUS_OK)
        status =
            project_report_fill(context->project, context->catalogue, &of_project, &report, error);
    context->skips_missing = true;
    if (status == STATUS_OK && context->argument_count == 1)
        status = lookup_devices(context, ALL_DEVICES, error);
    for (size_t i = 1; status == STATUS_OK && i < context->argument_count; i++)
        status = lookup_devices(context, context->arguments[i], error);
    if (status == STATUS_OK)
        status = read_all(context, report_take, &survey, error);
    if (status == STATUS_OK)
        status = save(context, path, &report, error);
    survey_free(&survey);
    project_report_free(&of_project);
    return status;
}
