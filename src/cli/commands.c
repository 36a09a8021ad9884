#include "cli/commands.h"

#include <string.h>

#include "base/text.h"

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

static const CliCommand CONSOLE = {N_("the console"), "", "", 0, 0, CONSOLE_OPTIONS,
                                   command_console};

static const CliCommand COMMANDS[] = {
    {"scan", "--port PORT", N_("list the devices"), 0, 0, SCAN_OPTIONS, command_scan},
    {"status", "--port PORT DEVICE", N_("live values and alarms"), 1, 1, READ_OPTIONS,
     command_status},
    {"get", "--port PORT DEVICE [KEY...]", N_("parameters, by key or group"), 1, SIZE_MAX,
     READ_OPTIONS, command_get},
    {"set", "--port PORT DEVICE KEY=VALUE...", N_("check, write and read back"), 2, SIZE_MAX,
     WRITE_OPTIONS, command_set},
    {"do", "--port PORT DEVICE ACTION", N_("on, off, ack, start N, autotune"), 2, 3, WRITE_OPTIONS,
     command_do},
    {"undo", "--port PORT [DEVICE]", N_("take back the last write"), 0, 1,
     WRITE_OPTIONS & ~OPTION_BIT(OPTION_VOLATILE), command_undo},
    {"journal", "[DEVICE]", N_("the writes made so far"), 0, 1,
     COMMON_OPTIONS | OPTION_BIT(OPTION_FRAMES) | OPTION_BIT(OPTION_SINCE), command_journal},
    {"backup", "--port PORT DEVICE FILE", N_("save every setting"), 2, 2, SURVEY_OPTIONS,
     command_backup},
    {"diff", "[--port PORT] A B", N_("compare; each a FILE or a DEVICE"), 2, 2,
     READ_OPTIONS | OPTION_BIT(OPTION_FROM), command_diff},
    {"restore", "--port PORT DEVICE SOURCE", N_("write what a FILE or DEVICE has"), 2, 2,
     WRITE_OPTIONS | OPTION_BIT(OPTION_FROM), command_restore},
    {"open", "FILE...", N_("backups or a log, in the console"), 1, SIZE_MAX, CONSOLE_OPTIONS,
     command_console},
    {"log", "--port PORT DEVICE...", N_("live values as CSV"), 1, SIZE_MAX,
     SURVEY_OPTIONS | OPTION_BIT(OPTION_FRAMES) | OPTION_BIT(OPTION_INTERVAL), command_log},
    {"report", "--port PORT FILE [DEVICE...]", N_("one HTML page to hand over"), 1, SIZE_MAX,
     SURVEY_OPTIONS | OPTION_BIT(OPTION_SINCE), command_report},
    {"tune", "FILE [DEVICE]", N_("PID values from a logged step"), 1, 2,
     WRITE_OPTIONS | OPTION_BIT(OPTION_CHANNEL) | OPTION_BIT(OPTION_SPAN) |
         OPTION_BIT(OPTION_APPLY),
     command_tune},
    {"monitor", "--port PORT", N_("listen only"), 0, 0, PORT_OPTIONS | OPTION_BIT(OPTION_FRAMES),
     command_monitor},
    {"decode", "FILE", N_("a saved trace, in words"), 1, 1, COMMON_OPTIONS, command_decode},
    {"tables", "check [FILE...] | show FILE | list", N_("the device tables"), 1, SIZE_MAX,
     COMMON_OPTIONS, command_tables},
    {"keys", "", N_("the console's keys"), 0, 0, 0, command_keys},
    {"sim", "[SCENARIO]", N_("a simulated bus"), 0, 1,
     COMMON_OPTIONS | OPTION_BIT(OPTION_PORT) | OPTION_BIT(OPTION_LINK) | OPTION_BIT(OPTION_LISTEN),
     command_sim},
};

void commands_print_help(void)
{
    output_line("%-41s%s", "thermcon [--port PORT]...", _("the console; without a port, a picker"));
    output_line("%-41s%s", "thermcon --demo", _("the console on a simulated plant"));
    output_line(_("thermcon COMMAND ..."));
    for (size_t i = 0; i < COUNT_OF(COMMANDS); i++) {
        char usage[64];
        text_format(usage, sizeof usage, "%-8s%s", COMMANDS[i].name, COMMANDS[i].usage);
        output_line("  %-44s%s", usage, _(COMMANDS[i].help));
    }
    output_line("%s", "");
    options_print_help();
    output_line("%s", "");
    output_line(_("DEVICE is FAMILY:ADDRESS[/ZONE], such as tlk:1."));
    output_line(_("Families: %s."), driver_families().text);
    output_line(
        _("backup, restore, log and report take tlk:1,tlk:2, elotech:oven/2-9 or \"all\"."));
    output_line(
        _("A station's further actions are blink, name NAME and ip ADDRESS/BITS[,GATEWAY]."));
    output_line(
        _("Exit status: 0 done, 1 the device or line failed, 2 a wrong call, value or file,"));
    output_line(_("3 diff found differences."));
}

Status commands_find(Context *context, const CliCommand **command, Error *error)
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
        return FAIL(error, STATUS_INVALID, "%s; use: thermcon %s %s",
                    context->argument_count < (*command)->fewest ? _("too few arguments")
                                                                 : _("too many arguments"),
                    (*command)->name, (*command)->usage);
    return options_allow(&context->options, (*command)->options | OPTION_BIT(OPTION_LANG),
                         *command == &CONSOLE ? _(CONSOLE.name) : (*command)->name, error);
}

/* Without a port, these work on files alone, or make one of their own. */
bool commands_take_default_port(const CliCommand *command)
{
    return command->run != command_sim && command->run != command_tune &&
           (command->run != command_console || command == &CONSOLE);
}
