#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/text.h"
#include "cli/commands.h"
#include "cli/config.h"
#include "cli/project_option.h"
#include "jobs/project_states.h"

enum {
    EXIT_DONE = 0,
    EXIT_DEVICE_FAILED = 1,
    EXIT_WRONG_CALL = 2,
    EXIT_DIFFERENT = 3,
    MOST_WARNINGS = 5
};

/* A broken table never stops the others. Where it stopped this command, the error says so. */
static void warn_of_tables(const Context *context, const char *failure)
{
    const Findings *findings = &context->catalogue->findings;
    size_t told = 0;
    for (size_t i = 0; !context->told_findings && i < findings->count && told < MOST_WARNINGS;
         i++) {
        if (findings->items[i].fatal && strstr(failure, findings->items[i].text) == NULL) {
            output_remark("warning: not loaded: %s", findings->items[i].text);
            told++;
        }
    }
}

static Status apply_config(Options *options, OptionSet allowed, bool takes_default_port,
                           Error *error)
{
    const Status status = config_apply(options, allowed, takes_default_port, error);
    if (status == STATUS_OK && options_has(options, OPTION_LANG) &&
        !options_has(options, OPTION_JSON) &&
        !language_choose(language_named(options->values[OPTION_LANG])))
        output_remark("warning: the German texts are not installed");
    return status;
}

static Status run(Context *context, Error *error)
{
    const Options *options = &context->options;
    if (options_has(options, OPTION_HELP)) {
        /* Not even a broken config file keeps the help from showing. */
        apply_config(&context->options, (OptionSet){.has[OPTION_LANG] = true}, false, error);
        commands_print_help(&options->arguments);
        return STATUS_OK;
    }
    if (options_has(options, OPTION_VERSION)) {
        output_line("thermcon %s", PACKAGE_VERSION);
        return STATUS_OK;
    }
    if (options_has(options, OPTION_COMPLETE)) {
        options_print_values(options->values[OPTION_COMPLETE]);
        return STATUS_OK;
    }
    const CliCommand *command = NULL;
    Status status = commands_find(context, &command, error);
    if (status == STATUS_OK && options_has(options, OPTION_PROJECT))
        status = project_option_open(context, error);
    if (status == STATUS_OK)
        status = apply_config(&context->options, options_for(command->name, command->traits),
                              commands_take_default_port(command), error);
    if (status == STATUS_OK && context->project != NULL)
        status = project_option_apply(context, error);
    if (status != STATUS_OK)
        return status;
    context->json = options_has(options, OPTION_JSON);
    context->catalogue = catalogue_new();
    const Path own_tables =
        context->project != NULL ? project_path(context->project, PROJECT_TABLES) : (Path){""};
    status =
        catalogue_load(context->catalogue, context->project != NULL ? own_tables.text : NULL,
                       options->table_directories.items, options->table_directories.count, error);
    if (status == STATUS_OK && options_has(options, OPTION_GSDML))
        status = gsdml_load(options->values[OPTION_GSDML],
                            &context->options.site.port.network.gsdml, error);
    if (status != STATUS_OK)
        return status;
    status = command->run(context, error);
    warn_of_tables(context, status != STATUS_OK ? error->text : "");
    return status;
}

static int exit_status(Status status)
{
    if (status == STATUS_INVALID || status == STATUS_UNSUPPORTED || status == STATUS_CONSENT)
        return EXIT_WRONG_CALL;
    if (status == STATUS_DIFFERENT)
        return EXIT_DIFFERENT;
    return status == STATUS_OK ? EXIT_DONE : EXIT_DEVICE_FAILED;
}

/* A project brings its own ports, settings and tables, so the console starts afresh with it. */
static Status start_with_project(int count, char **words, const char *folder, Error *error)
{
    const char **again = memory_new((size_t)count + 3, sizeof *again);
    again[0] = words[0];
    again[1] = "--project";
    again[2] = folder;
    memcpy(again + 3, words + 1, (size_t)(count - 1) * sizeof *words);
    execv("/proc/self/exe", (char *const *)again);
    free(again);
    return FAIL(error, STATUS_PORT, "%s; start thermcon --project %s", error_of_errno(errno),
                folder);
}

int main(int count, char **words)
{
    language_take_character_set();
    language_choose(options_language(count, words));
    context_catch_signals();
    Context context = {0};
    Error error = {""};
    Status status = options_parse(count, words, &context.options, &error);
    if (status == STATUS_OK)
        status = run(&context, &error);
    Error later;
    const Status closed = context_close(&context, &later);
    if (status == STATUS_OK && context.reopens.text[0] != '\0')
        status = start_with_project(count, words, context.reopens.text, &error);
    /* A reader that has had enough, such as head, is no failure. */
    struct pollfd reader = {STDOUT_FILENO, 0, 0};
    const bool printed = (fflush(stdout) == 0 && ferror(stdout) == 0) || poll(&reader, 1, 0) > 0;
    if (status != STATUS_OK && error.text[0] != '\0')
        output_remark("%s", error.text);
    if (closed != STATUS_OK)
        output_remark("%s", later.text);
    if (!printed)
        output_remark("the results could not be written whole");
    /* So that a shell's loop stops too. */
    if (status == STATUS_DEFERRED && context_caught_signal() != 0) {
        signal(context_caught_signal(), SIG_DFL);
        raise(context_caught_signal());
    }
    return (status == STATUS_OK || status == STATUS_DIFFERENT) && (closed != STATUS_OK || !printed)
               ? EXIT_DEVICE_FAILED
               : exit_status(status);
}
