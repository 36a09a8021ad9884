#include <locale.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "base/text.h"
#include "cli/commands.h"
#include "cli/config.h"
#include "jobs/offline.h"
#include "ui/console.h"

enum {
    EXIT_DONE = 0,
    EXIT_DEVICE_FAILED = 1,
    EXIT_WRONG_CALL = 2,
    EXIT_DIFFERENT = 3,
    MOST_WARNINGS = 5
};

#define COMMON_OPTIONS                                                                             \
    (OPTION_BIT(OPTION_JSON) | OPTION_BIT(OPTION_YES) | OPTION_BIT(OPTION_READ_ONLY) |             \
     OPTION_BIT(OPTION_LINE) | OPTION_BIT(OPTION_TIMEOUT) | OPTION_BIT(OPTION_TABLES) |            \
     OPTION_BIT(OPTION_GSDML))
#define PORT_OPTIONS                                                                               \
    (COMMON_OPTIONS | OPTION_BIT(OPTION_PORT) | OPTION_BIT(OPTION_DEMO) |                          \
     OPTION_BIT(OPTION_SCENARIO) | OPTION_BIT(OPTION_RS485) | OPTION_BIT(OPTION_SOFT_PARITY) |     \
     OPTION_BIT(OPTION_TRACE))
#define SCAN_OPTIONS                                                                               \
    (PORT_OPTIONS | OPTION_BIT(OPTION_FAMILY) | OPTION_BIT(OPTION_ADDRESS) |                       \
     OPTION_BIT(OPTION_ALL_LINES))
#define CONSOLE_OPTIONS                                                                            \
    ((SCAN_OPTIONS | OPTION_BIT(OPTION_VOLATILE) | OPTION_BIT(OPTION_INTERVAL) |                   \
      OPTION_BIT(OPTION_SLOW)) &                                                                   \
     ~OPTION_BIT(OPTION_JSON))
#define READ_OPTIONS (PORT_OPTIONS | OPTION_BIT(OPTION_TABLE))
#define SURVEY_OPTIONS (SCAN_OPTIONS | OPTION_BIT(OPTION_TABLE))
#define WRITE_OPTIONS (READ_OPTIONS | OPTION_BIT(OPTION_DRY_RUN) | OPTION_BIT(OPTION_VOLATILE))

typedef struct {
    const char *name;
    const char *usage;
    const char *help;
    size_t fewest;
    size_t most;
    uint32_t options;
    Status (*run)(Context *context, Error *error);
} CliCommand;

static Status command_console(Context *context, Error *error)
{
    const Options *options = &context->options;
    const char *log = NULL;
    Status status = console_check_terminal(error);
    if (status == STATUS_OK)
        status = context_open_site(context, true, error);
    for (size_t i = 0; status == STATUS_OK && i < context->argument_count; i++) {
        site_lock(context->site);
        if (console_is_log(context->arguments[i]))
            log = context->arguments[i];
        else
            status = offline_open(context->site, context->arguments[i], error);
        site_unlock(context->site);
    }
    if (status != STATUS_OK)
        return status;
    const ConsoleSetup setup = {.site = context->site,
                                .sim = &context->sim,
                                .is_volatile = options_has(options, OPTION_VOLATILE),
                                .agrees = options_has(options, OPTION_YES),
                                .is_slow = options_has(options, OPTION_SLOW),
                                .log_interval = options->interval,
                                .log = log,
                                .caught_signal = context_caught_signal};
    context->told_findings = true;
    Error last_word;
    status = console_run(&setup, &last_word, error);
    if (last_word.text[0] != '\0')
        output_remark("%s", last_word.text);
    return status;
}

static const CliCommand CONSOLE = {"the console", "", "", 0, 0, CONSOLE_OPTIONS, command_console};

static const CliCommand COMMANDS[] = {
    {"scan", "--port PORT", "list the devices", 0, 0, SCAN_OPTIONS, command_scan},
    {"status", "--port PORT DEVICE", "live values and alarms", 1, 1, READ_OPTIONS, command_status},
    {"get", "--port PORT DEVICE [KEY...]", "parameters, by key or group", 1, SIZE_MAX, READ_OPTIONS,
     command_get},
    {"set", "--port PORT DEVICE KEY=VALUE...", "check, write and read back", 2, SIZE_MAX,
     WRITE_OPTIONS, command_set},
    {"do", "--port PORT DEVICE ACTION", "on, off, ack, start N, autotune", 2, 3, WRITE_OPTIONS,
     command_do},
    {"undo", "--port PORT [DEVICE]", "take back the last write", 0, 1,
     WRITE_OPTIONS & ~OPTION_BIT(OPTION_VOLATILE), command_undo},
    {"journal", "[DEVICE]", "the writes made so far", 0, 1,
     COMMON_OPTIONS | OPTION_BIT(OPTION_FRAMES) | OPTION_BIT(OPTION_SINCE), command_journal},
    {"backup", "--port PORT DEVICE FILE", "save every setting", 2, 2, SURVEY_OPTIONS,
     command_backup},
    {"diff", "[--port PORT] A B", "compare; each a FILE or a DEVICE", 2, 2,
     READ_OPTIONS | OPTION_BIT(OPTION_FROM), command_diff},
    {"restore", "--port PORT DEVICE SOURCE", "write what a FILE or DEVICE has", 2, 2,
     WRITE_OPTIONS | OPTION_BIT(OPTION_FROM), command_restore},
    {"open", "FILE...", "backups or a log, in the console", 1, SIZE_MAX, CONSOLE_OPTIONS,
     command_console},
    {"log", "--port PORT DEVICE...", "live values as CSV", 1, SIZE_MAX,
     SURVEY_OPTIONS | OPTION_BIT(OPTION_FRAMES) | OPTION_BIT(OPTION_INTERVAL), command_log},
    {"report", "--port PORT FILE [DEVICE...]", "one HTML page to hand over", 1, SIZE_MAX,
     SURVEY_OPTIONS | OPTION_BIT(OPTION_SINCE), command_report},
    {"tune", "FILE [DEVICE]", "PID values from a logged step", 1, 2,
     WRITE_OPTIONS | OPTION_BIT(OPTION_CHANNEL) | OPTION_BIT(OPTION_SPAN) |
         OPTION_BIT(OPTION_APPLY),
     command_tune},
    {"monitor", "--port PORT", "listen only", 0, 0, PORT_OPTIONS | OPTION_BIT(OPTION_FRAMES),
     command_monitor},
    {"decode", "FILE", "a saved trace, in words", 1, 1, COMMON_OPTIONS, command_decode},
    {"tables", "check [FILE...] | show FILE | list", "the device tables", 1, SIZE_MAX,
     COMMON_OPTIONS, command_tables},
    {"keys", "", "the console's keys", 0, 0, 0, command_keys},
    {"sim", "[SCENARIO]", "a simulated bus", 0, 1,
     COMMON_OPTIONS | OPTION_BIT(OPTION_PORT) | OPTION_BIT(OPTION_LINK) | OPTION_BIT(OPTION_LISTEN),
     command_sim},
};

static void print_help(void)
{
    output_line("thermcon [--port PORT]...%*sthe console; without a port, a picker", 16, "");
    output_line("thermcon --demo%*sthe console on a simulated plant", 26, "");
    output_line("thermcon COMMAND ...");
    for (size_t i = 0; i < COUNT_OF(COMMANDS); i++) {
        char usage[64];
        text_format(usage, sizeof usage, "%-8s%s", COMMANDS[i].name, COMMANDS[i].usage);
        output_line("  %-44s%s", usage, COMMANDS[i].help);
    }
    output_line("%s", "");
    options_print_help();
    output_line("%s", "");
    output_line("DEVICE is FAMILY:ADDRESS[/ZONE], such as tlk:1.");
    output_line("Families: %s.", driver_families().text);
    output_line("backup, restore, log and report take tlk:1,tlk:2, elotech:oven/2-9 or \"all\".");
    output_line("A station's further actions are blink, name NAME and ip ADDRESS/BITS[,GATEWAY].");
    output_line("Exit status: 0 done, 1 the device or line failed, 2 a wrong call, value or file,");
    output_line("3 diff found differences.");
}

static Status find_command(Context *context, const CliCommand **command, Error *error)
{
    const Words *words = &context->options.arguments;
    *command = words->count == 0 ? &CONSOLE : NULL;
    for (size_t i = 0; *command == NULL && i < COUNT_OF(COMMANDS); i++)
        if (strcmp(words->items[0], COMMANDS[i].name) == 0)
            *command = &COMMANDS[i];
    if (*command == NULL)
        return FAIL(error, STATUS_INVALID, "there is no command \"%s\"; see thermcon --help",
                    words->items[0]);
    if (words->count > 0) {
        context->arguments = words->items + 1;
        context->argument_count = words->count - 1;
    }
    if (context->argument_count < (*command)->fewest || context->argument_count > (*command)->most)
        return FAIL(error, STATUS_INVALID, "too %s arguments; use: thermcon %s %s",
                    context->argument_count < (*command)->fewest ? "few" : "many", (*command)->name,
                    (*command)->usage);
    return options_allow(&context->options, (*command)->options, (*command)->name, error);
}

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

static Status run(Context *context, Error *error)
{
    const Options *options = &context->options;
    if (options_has(options, OPTION_HELP)) {
        print_help();
        return STATUS_OK;
    }
    if (options_has(options, OPTION_VERSION)) {
        output_line("thermcon %s", PACKAGE_VERSION);
        return STATUS_OK;
    }
    const CliCommand *command = NULL;
    Status status = find_command(context, &command, error);
    if (status == STATUS_OK)
        status = config_apply(&context->options, command->options,
                              command->run != command_sim && command->run != command_tune &&
                                  (command->run != command_console || command == &CONSOLE),
                              error);
    if (status != STATUS_OK)
        return status;
    context->json = options_has(options, OPTION_JSON);
    context->catalogue = catalogue_new();
    status = catalogue_load(context->catalogue, options->table_directories.items,
                            options->table_directories.count, error);
    if (status == STATUS_OK && options_has(options, OPTION_GSDML))
        status = gsdml_load(options->values[OPTION_GSDML], &context->options.site.bus.gsdml, error);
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

int main(int count, char **words)
{
    /* Only the character set: numbers mean the same in every locale. */
    setlocale(LC_CTYPE, "");
    context_catch_signals();
    Context context = {0};
    Error error = {""};
    Status status = options_parse(count, words, &context.options, &error);
    if (status == STATUS_OK)
        status = run(&context, &error);
    Error later;
    const Status closed = context_close(&context, &later);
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
