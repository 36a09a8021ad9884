#include "ui/console.h"
#include "cli/commands.h"
#include "jobs/offline.h"
#include "jobs/recent_projects.h"

Status command_console(Context *context, Error *error)
{
    const Options *options = &context->options;
    const char *log = NULL;
    Status status = console_check_terminal(error);
    if (status == STATUS_OK)
        status = context_open_site(context, true, error);
    for (size_t i = 0; status == STATUS_OK && i < context->argument_count; i++) {
        site_lock(context->site);
        if (log_is_in(context->arguments[i]))
            log = context->arguments[i];
        else
            status = offline_open(context->site, context->arguments[i], error);
        site_unlock(context->site);
    }
    if (status != STATUS_OK)
        return status;
    const ConsoleSetup setup = {.site = context->site,
                                .sim = &context->sim,
                                .project = &context->project,
                                .reopens = &context->reopens,
                                .is_volatile = options_has(options, OPTION_VOLATILE),
                                .agrees = options_has(options, OPTION_YES),
                                .is_slow = options_has(options, OPTION_SLOW),
                                .log_interval = options->interval,
                                .log = log,
                                .log_format = &options->log,
                                .caught_signal = context_caught_signal};
    context->told_findings = true;
    if (context->project != NULL)
        recent_projects_add(context->project);
    Error last_word;
    status = console_run(&setup, &last_word, error);
    if (last_word.text[0] != '\0')
        output_remark("%s", last_word.text);
    return status;
}
