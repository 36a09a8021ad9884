#include "cli/commands.h"

#include <string.h>

#include "base/nearest.h"
#include "base/text.h"

enum {
    PLAIN = ORDINARY | PRINTS,
    ON_SCREEN = ORDINARY | OPENS_PORTS | SCANS | FULL_SCREEN,
    READING = PLAIN | OPENS_PORTS | NAMES_DEVICES,
};

static const CliCommand CONSOLE = {N_("the console"), "",      "", 0, 0, ON_SCREEN,
                                   command_console,   "--demo"};

static const CliCommand COMMANDS[] = {
    {"scan", "--port PORT", N_("list the devices"), 0, 0, PLAIN | OPENS_PORTS | SCANS, command_scan,
     "--port /dev/ttyUSB0 --address 1-32"},
    {"status", "--port PORT DEVICES...", N_("live values and alarms"), 1, SIZE_MAX, READING | SCANS,
     command_status, "--port /dev/ttyUSB0 tlk:1-10 tecon:5"},
    {"get", "--port PORT DEVICE [KEY...]", N_("parameters, by key or group"), 1, SIZE_MAX, READING,
     command_get, "--port /dev/ttyUSB0 tlk:1 setpoint pid"},
    {"matrix", "--port PORT DEVICES [KEY...]", N_("parameters side by side"), 1, SIZE_MAX,
     READING | SCANS, command_matrix, "--port /dev/ttyUSB0 tlk:1-10 --differences"},
    {"set", "--port PORT DEVICES KEY=VALUE...", N_("check, write and read back"), 2, SIZE_MAX,
     READING | WRITES | SCANS, command_set,
     "--port /dev/ttyUSB0 tlk:1 setpoint=180°C integral=90s"},
    {"do", "--port PORT DEVICES ACTION [N]", N_("on, off, ack, start, autotune..."), 2, 3,
     READING | WRITES | SCANS, command_do, "--port /dev/ttyUSB0 tecon:5 start 1"},
    {"project", "new DIR | accept | check | ...", N_("a plant's devices and reference"), 1,
     SIZE_MAX, READING | SCANS, command_project,
     "new bakery --port /dev/ttyUSB0 --address 1-32 --name Bakery"},
    {"label", "DEVICE TEXT", N_("name a device of the project"), 2, 2, READING, command_label,
     "--project bakery tlk:3 \"Oven 3\""},
    {"note", "DEVICE TEXT", N_("keep a remark on one"), 2, 2, READING, command_note,
     "--project bakery \"Oven 3\" \"New door seal\""},
    {"undo", "--port PORT [DEVICE]", N_("take back the last write"), 0, 1, READING, command_undo,
     "--port /dev/ttyUSB0 --dry-run"},
    {"journal", "[DEVICE]", N_("the writes made so far"), 0, 1, PLAIN, command_journal,
     "tlk:1 --count 10"},
    {"backup", "--port PORT DEVICES FILE", N_("save every setting"), 1, 2, READING | SCANS,
     command_backup, "--port /dev/ttyUSB0 tlk:1 oven.ini"},
    {"diff", "[--port PORT] A B", N_("compare; each a FILE or a DEVICE"), 2, 2, READING,
     command_diff, "--port /dev/ttyUSB0 oven.ini tlk:1"},
    {"review", "[--port PORT] DEVICES | FILE", N_("settings that contradict each other"), 1,
     SIZE_MAX, READING | SCANS, command_review, "--port /dev/ttyUSB0 tlk:1-10"},
    {"restore", "--port PORT DEVICES SOURCE", N_("write what a FILE or DEVICE has"), 1, 2,
     READING | WRITES, command_restore, "--port /dev/ttyUSB0 tlk:2-10 oven.ini --dry-run"},
    {"program", "--port PORT DEVICE VERB [FILE]", N_("show, save or load it as CSV"), 2, 3, READING,
     command_program, "--port /dev/ttyUSB0 tecon:5 load anneal.csv --dry-run"},
    {"open", "FILE...", N_("backups or a log, in the console"), 1, SIZE_MAX, ON_SCREEN,
     command_console, "oven.ini"},
    {"log", "--port PORT DEVICES...", N_("live values as CSV"), 1, SIZE_MAX, READING | SCANS,
     command_log, "--port /dev/ttyUSB0 tlk:1-3 --interval 5 > trial.csv"},
    {"report", "--port PORT FILE [DEVICES...]", N_("one HTML page to hand over"), 1, SIZE_MAX,
     READING | SCANS, command_report,
     "--port /dev/ttyUSB0 ovens.html --log trial.csv --tolerance 2"},
    {"tune", "FILE [DEVICE]", N_("PID values from a logged step"), 1, 2, READING | WRITES,
     command_tune, "trial.csv"},
    {"registers", "--port PORT DEVICE [RANGE...]", N_("Modbus, by address; reads only"), 1,
     SIZE_MAX, READING, command_registers, "--port /dev/ttyUSB0 modbus:7 0-99 --area input"},
    {"monitor", "--port PORT", N_("listen only"), 0, 0, PLAIN | OPENS_PORTS, command_monitor,
     "--port /dev/ttyUSB0 --line 9600,8N1"},
    {"decode", "FILE", N_("a saved trace, in words"), 1, 1, PLAIN, command_decode, "bug.trace"},
    {"tables", "check | show | import FILE | list", N_("the device tables"), 1, SIZE_MAX, PLAIN,
     command_tables, "check my-controller.ini"},
    {"keys", "", N_("the console's keys"), 0, 0, 0, command_keys, "--lang de"},
    {"sim", "[SCENARIO]", N_("a simulated bus"), 0, 1, PLAIN, command_sim, "--link bus"},
};

static const CliCommand *command_named(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(COMMANDS); i++)
        if (strcmp(name, COMMANDS[i].name) == 0)
            return &COMMANDS[i];
    return NULL;
}

static void explain_device(void)
{
    output_line(_("DEVICE is FAMILY:ADDRESS[/ZONE], such as tlk:1."));
    output_line(_("In a project it may be a label, or tlk:1@2 for one on the second port."));
    output_line(_("Families: %s."), driver_families().text);
}

static void explain_devices(void)
{
    output_line(_("DEVICES is one, or tlk:1,ssc:12, tlk:1-10, elotech:oven/2-9 or \"all\"."));
}

static void explain_keys(void)
{
    output_line(_("KEY is one that get lists, or for every make: setpoint, sp-select, sp-low,"));
    output_line(_("sp-high, band, integral, derivative. The last three are the group pid."));
}

static void explain_actions(void)
{
    output_line(
        _("ACTION is on, off, ack, autotune, cancel, manual or auto, where N names a loop;"));
    output_line(_("or for a program start N, hold, resume or reset."));
    output_line(
        _("A station's further actions are blink, name NAME and ip ADDRESS/BITS[,GATEWAY]."));
}

static void explain_project(void)
{
    static const char *const lines[][2] = {
        {"new DIR --port PORT", N_("scan, and save the state as found")},
        {"accept [DEVICES]", N_("make the present settings the reference")},
        {"check", N_("what is missing, new or different; then it exits 3")},
        {"visit", N_("the same, and a new state as found for the report")},
        {"show", N_("the ports and devices, without asking any")},
        {"set KEY=TEXT...", N_("the plant's name, customer or note")},
        {"move DEVICE NAME", N_("one has another address now")},
        {"forget DEVICE", N_("take out one that is gone for good")},
    };
    for (size_t i = 0; i < COUNT_OF(lines); i++)
        output_line("  %-21s%s", lines[i][0], _(lines[i][1]));
    output_line(_("Without --project, the project is the present directory."));
}

static void explain_ranges(void)
{
    output_line(_("RANGE is 0-99, 0x1000-0x1010 or one address, counted from 0 as on the wire."));
    output_line(_("Without one, it looks for the readable ranges, for up to a minute."));
}

static void print_command_help(const CliCommand *command)
{
    const struct {
        const char *word; /* of the usage */
        void (*explain)(void);
    } notes[] = {{"new DIR", explain_project}, {"DEVICE", explain_device},
                 {"DEVICES", explain_devices}, {"KEY", explain_keys},
                 {"RANGE", explain_ranges},    {"ACTION", explain_actions}};
    output_line("thermcon %s%s%s", command->name, command->usage[0] != '\0' ? " " : "",
                command->usage);
    output_line("  %s", _(command->help));
    output_line("%s", "");
    options_print_help(options_for(command->name, command->traits));
    output_line("%s", "");
    for (size_t i = 0; i < COUNT_OF(notes); i++)
        if (strstr(command->usage, notes[i].word) != NULL)
            notes[i].explain();
    output_line(_("Example:"));
    output_line("  thermcon %s %s", command->name, command->example);
}

static void print_overview(void)
{
    output_line("%-41s%s", "thermcon [--port PORT]...", _("the console; without a port, a picker"));
    output_line("%-41s%s", "thermcon --demo", _("the console on a simulated plant"));
    output_line(_("thermcon COMMAND ..."));
    for (size_t i = 0; i < COUNT_OF(COMMANDS); i++) {
        char usage[64];
        text_format(usage, sizeof usage, "%-7s %s", COMMANDS[i].name, COMMANDS[i].usage);
        output_line("  %-44s%s", usage, _(COMMANDS[i].help));
    }
    output_line("%s", "");
    OptionSet all;
    for (Option option = OPTION_PORT; option < OPTION_COUNT; option++)
        all.has[option] = true;
    options_print_help(all);
    output_line("%s", "");
    explain_device();
    explain_devices();
    explain_keys();
    explain_actions();
    output_line(
        _("Exit status: 0 done, 1 the device or line failed, 2 a wrong call, value or file,"));
    output_line(_("3 diff or project check found differences."));
    output_line(_("thermcon COMMAND --help shows that command's options and an example."));
}

void commands_print_help(const Words *arguments)
{
    const CliCommand *command = arguments->count > 0 ? command_named(arguments->items[0]) : NULL;
    if (command != NULL)
        print_command_help(command);
    else
        print_overview();
}

static Status refuse_command(const char *name, Error *error)
{
    Nearest nearest = {.typed = name};
    for (size_t i = 0; i < COUNT_OF(COMMANDS); i++)
        nearest_offer(&nearest, COMMANDS[i].name);
    return FAIL(error, STATUS_INVALID, "there is no command \"%s\"; %s", name,
                nearest_hint(&nearest, "", _("see thermcon --help")).text);
}

/* The commands on a project take the present directory, and the console a folder that it is to
 * open. */
static void imply_project(Context *context, const CliCommand *command)
{
    const char *folder = NULL;
    const char *last =
        context->argument_count > 0 ? context->arguments[context->argument_count - 1] : "";
    if (options_has(&context->options, OPTION_PROJECT) ||
        (command->run == command_project && strcmp(context->arguments[0], "new") == 0))
        return;
    if (command->run == command_project || command->run == command_label ||
        command->run == command_note)
        folder = ".";
    if ((command->run == command_console ||
         (command->run == command_project && context->argument_count > 1)) &&
        last[0] != '\0' && project_is_in(last)) {
        folder = last;
        context->argument_count--;
    }
    context->options.given.has[OPTION_PROJECT] = folder != NULL;
    context->options.values[OPTION_PROJECT] = folder;
}

Status commands_find(Context *context, const CliCommand **command, Error *error)
{
    const Words *words = &context->options.arguments;
    *command = words->count == 0 ? &CONSOLE : command_named(words->items[0]);
    if (*command == NULL)
        return refuse_command(words->items[0], error);
    if (words->count > 0) {
        context->arguments = words->items + 1;
        context->argument_count = words->count - 1;
    }
    /* Their last argument has a default in a project. */
    const bool needs_file =
        ((*command)->run == command_backup || (*command)->run == command_restore) &&
        !options_has(&context->options, OPTION_PROJECT);
    const size_t fewest = (*command)->fewest + needs_file;
    if (context->argument_count < fewest || context->argument_count > (*command)->most)
        return FAIL(error, STATUS_INVALID, "%s; use: thermcon %s %s",
                    context->argument_count < fewest ? _("too few arguments")
                                                     : _("too many arguments"),
                    (*command)->name, (*command)->usage);
    imply_project(context, *command);
    return options_allow(&context->options, options_for((*command)->name, (*command)->traits),
                         *command == &CONSOLE ? _(CONSOLE.name) : (*command)->name, error);
}

/* Without a port, these work on files alone, or make one of their own. */
bool commands_take_default_port(const CliCommand *command)
{
    return command->run != command_sim && command->run != command_tune &&
           (command->run != command_console || command == &CONSOLE);
}
