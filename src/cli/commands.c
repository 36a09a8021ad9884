#include "cli/commands.h"

#include <string.h>

#include "base/text.h"

enum {
    PLAIN = ORDINARY | PRINTS,
    ON_SCREEN = ORDINARY | OPENS_PORTS | SCANS | FULL_SCREEN,
    READING = PLAIN | OPENS_PORTS | NAMES_DEVICES,
};

static const CliCommand CONSOLE = {N_("the console"), "", "", 0, 0, ON_SCREEN, command_console};

static const CliCommand COMMANDS[] = {
    {"scan", "--port PORT", N_("list the devices"), 0, 0, PLAIN | OPENS_PORTS | SCANS,
     command_scan},
    {"status", "--port PORT DEVICE", N_("live values and alarms"), 1, 1, READING, command_status},
    {"get", "--port PORT DEVICE [KEY...]", N_("parameters, by key or group"), 1, SIZE_MAX, READING,
     command_get},
    {"set", "--port PORT DEVICE KEY=VALUE...", N_("check, write and read back"), 2, SIZE_MAX,
     READING | WRITES, command_set},
    {"do", "--port PORT DEVICE ACTION", N_("on, off, ack, start N, autotune"), 2, 3,
     READING | WRITES, command_do},
    {"undo", "--port PORT [DEVICE]", N_("take back the last write"), 0, 1, READING, command_undo},
    {"journal", "[DEVICE]", N_("the writes made so far"), 0, 1, PLAIN, command_journal},
    {"backup", "--port PORT DEVICE FILE", N_("save every setting"), 2, 2, READING | SCANS,
     command_backup},
    {"diff", "[--port PORT] A B", N_("compare; each a FILE or a DEVICE"), 2, 2, READING,
     command_diff},
    {"restore", "--port PORT DEVICE SOURCE", N_("write what a FILE or DEVICE has"), 2, 2,
     READING | WRITES, command_restore},
    {"open", "FILE...", N_("backups or a log, in the console"), 1, SIZE_MAX, ON_SCREEN,
     command_console},
    {"log", "--port PORT DEVICE...", N_("live values as CSV"), 1, SIZE_MAX, READING | SCANS,
     command_log},
    {"report", "--port PORT FILE [DEVICE...]", N_("one HTML page to hand over"), 1, SIZE_MAX,
     READING | SCANS, command_report},
    {"tune", "FILE [DEVICE]", N_("PID values from a logged step"), 1, 2, READING | WRITES,
     command_tune},
    {"monitor", "--port PORT", N_("listen only"), 0, 0, PLAIN | OPENS_PORTS, command_monitor},
    {"decode", "FILE", N_("a saved trace, in words"), 1, 1, PLAIN, command_decode},
    {"tables", "check [FILE...] | show FILE | list", N_("the device tables"), 1, SIZE_MAX, PLAIN,
     command_tables},
    {"keys", "", N_("the console's keys"), 0, 0, 0, command_keys},
    {"sim", "[SCENARIO]", N_("a simulated bus"), 0, 1, PLAIN, command_sim},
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
    return options_allow(&context->options, options_for((*command)->name, (*command)->traits),
                         *command == &CONSOLE ? _(CONSOLE.name) : (*command)->name, error);
}

/* Without a port, these work on files alone, or make one of their own. */
bool commands_take_default_port(const CliCommand *command)
{
    return command->run != command_sim && command->run != command_tune &&
           (command->run != command_console || command == &CONSOLE);
}
