/* Not getopt_long: it takes abbreviations, and each new option would break a script that uses one.
 */
#include "cli/options.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "cli/output.h"

static const struct {
    const char *name;
    const char *value;
    const char *help;
} SPECS[OPTION_COUNT] = {
    [OPTION_PORT] = {"port", "PORT",
                     N_("a path, tcp:HOST:PORT, rfc2217:HOST:PORT, profinet:INTERFACE")},
    [OPTION_DEMO] = {"demo", NULL, N_("a simulated plant in place of a port")},
    [OPTION_LINE] = {"line", "9600,8N1",
                     N_("speed and format; otherwise each family's factory setting")},
    [OPTION_TIMEOUT] = {"timeout", "MS", N_("how long to wait for a reply to begin")},
    [OPTION_TABLES] = {"tables", "DIR", N_("your own tables; repeatable")},
    [OPTION_TABLE] = {"table", "NAME", N_("use this type's tables for the device")},
    [OPTION_GSDML] = {"gsdml", "FILE", N_("the vendor's description of a PROFINET station")},
    [OPTION_JSON] = {"json", NULL, N_("results as JSON")},
    [OPTION_YES] = {"yes", NULL, N_("answer every question with yes")},
    [OPTION_READ_ONLY] = {"read-only", NULL, N_("refuse every write")},
    [OPTION_DRY_RUN] = {"dry-run", NULL, N_("check and show, but write nothing")},
    [OPTION_VOLATILE] = {"volatile", NULL, N_("write to RAM only, where the device can")},
    [OPTION_FAMILY] = {"family", "F,...", N_("scan only these families")},
    [OPTION_ADDRESS] = {"address", "1-32,40", N_("scan only these addresses")},
    [OPTION_ALL_LINES] = {"all-lines", NULL, N_("scan every speed and format, likeliest first")},
    [OPTION_RS485] = {"rs485", "MODE",
                      N_("switch the converter's direction: kernel, rts or rts-low")},
    [OPTION_SOFT_PARITY] = {"soft-parity", NULL,
                            N_("send 7-bit formats as 8N1, with the parity in bit 7")},
    [OPTION_TRACE] = {"trace", "FILE", N_("save every frame, for a bug report")},
    [OPTION_FRAMES] = {"count", "N",
                       N_("stop after N frames or samples; of the journal, the last N")},
    [OPTION_INTERVAL] = {"interval", "SECONDS",
                         N_("between a log's samples; 1 unless given, 0 for no pause")},
    [OPTION_FROM] = {"from", "DEVICE", N_("which of a backup's devices to use")},
    [OPTION_SINCE] = {"since", "DATE", N_("leave out writes before that day, such as 2026-12-20")},
    [OPTION_CHANNEL] = {"channel", "N", N_("which of a logged device's channels to tune")},
    [OPTION_SPAN] = {"span", "WIDTH", N_("the measuring span that a band in percent refers to")},
    [OPTION_APPLY] = {"apply", "PACE", N_("write the gentle, normal or fast proposal")},
    [OPTION_SCENARIO] = {"scenario", "FILE", N_("the plant or lesson for --demo")},
    [OPTION_SLOW] = {"slow", NULL, N_("spare the terminal's line, as at 9600 baud")},
    [OPTION_LINK] = {"link", "PATH", N_("make a symbolic link to the simulator's pty")},
    [OPTION_LISTEN] = {"listen", "PORT", N_("serve the simulator over TCP, on loopback")},
    [OPTION_LANG] = {"lang", "de|en", N_("German or English, whatever the locale")},
    [OPTION_HELP] = {"help", NULL, N_("this text")},
    [OPTION_VERSION] = {"version", NULL, N_("the program's version")},
};

static void add_word(Words *words, const char *word)
{
    words->items = memory_extend(words->items, words->count, sizeof(const char *));
    words->items[words->count++] = word;
}

void options_add_port(Options *options, const char *port)
{
    add_word(&options->ports, port);
}

bool options_has(const Options *options, Option option)
{
    return (options->given & OPTION_BIT(option)) != 0;
}

static Status take_direction(const char *value, Direction *direction, Error *error)
{
    static const char *const names[DIRECTION_COUNT] = {"auto", "kernel", "rts", "rts-low"};
    const int place = text_find(value, names, DIRECTION_COUNT);
    if (place < 0)
        return FAIL(error, STATUS_INVALID, "--rs485 takes kernel, rts, rts-low or auto, not \"%s\"",
                    value);
    *direction = (Direction)place;
    return STATUS_OK;
}

static Status take_value(Options *options, Option option, const char *value, Error *error)
{
    SiteOptions *site = &options->site;
    int64_t number = 0;
    Decimal span;
    switch (option) {
    case OPTION_PORT:
    case OPTION_TABLES:
        add_word(option == OPTION_PORT ? &options->ports : &options->table_directories, value);
        return STATUS_OK;
    case OPTION_FAMILY:
        return scan_parse_families(value, &site->scan, error);
    case OPTION_ADDRESS:
        return scan_parse_addresses(value, &site->scan, error);
    default:
        break;
    }
    if (options->values[option] != NULL)
        return FAIL(error, STATUS_INVALID, "--%s is given twice; give it once", SPECS[option].name);
    options->values[option] = value;
    switch (option) {
    case OPTION_LINE:
        return line_parse(value, &site->scan.line, error);
    case OPTION_LANG:
        return language_named(value) != LANGUAGE_COUNT
                   ? STATUS_OK
                   : FAIL(error, STATUS_INVALID, "--lang takes de or en, not \"%s\"", value);
    case OPTION_RS485:
        return take_direction(value, &site->port.link.direction, error);
    case OPTION_TIMEOUT:
        if (!integer_parse(value, 1, 60000, &number))
            return FAIL(error, STATUS_INVALID,
                        "--timeout takes milliseconds from 1 to 60000, not \"%s\"", value);
        site->port.window = number * MILLISECOND;
        return STATUS_OK;
    case OPTION_INTERVAL:
        return clock_parse_seconds(value, &options->interval)
                   ? STATUS_OK
                   : FAIL(error, STATUS_INVALID,
                          "--interval takes seconds from 0 to 86400, not \"%s\"", value);
    case OPTION_CHANNEL:
        return integer_parse(value, 1, 255, &options->channel)
                   ? STATUS_OK
                   : FAIL(error, STATUS_INVALID, "--channel takes a number from 1 up, not \"%s\"",
                          value);
    case OPTION_SPAN:
        options->span = decimal_parse(value, &span) ? decimal_to_double(span) : 0;
        return options->span > 0
                   ? STATUS_OK
                   : FAIL(error, STATUS_INVALID,
                          "--span takes a width above 0, such as 400, not \"%s\"", value);
    case OPTION_SINCE:
        return clock_parse_day(value, &options->since)
                   ? STATUS_OK
                   : FAIL(error, STATUS_INVALID,
                          "--since takes a day such as 2026-12-20, not \"%s\"", value);
    case OPTION_FRAMES:
        return integer_parse(value, 1, INT32_MAX, &options->count)
                   ? STATUS_OK
                   : FAIL(error, STATUS_INVALID, "--count takes a number from 1 up, not \"%s\"",
                          value);
    default:
        return STATUS_OK;
    }
}

/* Moves *at past the option's value, where that is a word of its own. */
static Status take_option(int count, char **words, int *at, Options *options, Error *error)
{
    const char *word = strcmp(words[*at], "-h") == 0 ? "--help" : words[*at];
    const size_t length = strcspn(word, "=");
    for (Option option = OPTION_PORT; option < OPTION_COUNT; option++) {
        const char *name = SPECS[option].name;
        if (word[1] != '-' || length != strlen(name) + 2 ||
            strncmp(word + 2, name, length - 2) != 0)
            continue;
        options->given |= OPTION_BIT(option);
        if (SPECS[option].value == NULL)
            return word[length] == '\0' ? STATUS_OK
                                        : FAIL(error, STATUS_INVALID, "--%s takes no value", name);
        if (word[length] == '=')
            return take_value(options, option, word + length + 1, error);
        if (*at + 1 == count || text_starts_with(words[*at + 1], "--"))
            return FAIL(error, STATUS_INVALID, "--%s needs a value: --%s %s", name, name,
                        SPECS[option].value);
        return take_value(options, option, words[++*at], error);
    }
    return FAIL(error, STATUS_INVALID, "there is no option %s; see thermcon --help", word);
}

static Status settle(Options *options, Error *error)
{
    options->site.port.read_only = options_has(options, OPTION_READ_ONLY);
    options->site.port.network.takes_control = options_has(options, OPTION_YES);
    options->site.port.link.soft_parity = options_has(options, OPTION_SOFT_PARITY);
    options->site.scan.all_lines = options_has(options, OPTION_ALL_LINES);
    return scan_check_options(&options->site.scan, error);
}

Status options_parse(int count, char **words, Options *options, Error *error)
{
    *options = (Options){.interval = SECOND};
    bool only_arguments = false;
    Status status = STATUS_OK;
    for (int at = 1; status == STATUS_OK && at < count; at++) {
        if (only_arguments || words[at][0] != '-' || words[at][1] == '\0')
            add_word(&options->arguments, words[at]);
        else if (strcmp(words[at], "--") == 0)
            only_arguments = true;
        else
            status = take_option(count, words, &at, options, error);
    }
    return status == STATUS_OK ? settle(options, error) : status;
}

Language options_language(int count, char **words)
{
    Language language = LANGUAGE_COUNT;
    for (int at = 1; at < count && strcmp(words[at], "--") != 0; at++) {
        if (strcmp(words[at], "--json") == 0)
            return LANGUAGE_ENGLISH;
        if (strcmp(words[at - 1], "--lang") == 0)
            language = language_named(words[at]);
        else if (text_starts_with(words[at], "--lang="))
            language = language_named(words[at] + strlen("--lang="));
    }
    return language != LANGUAGE_COUNT ? language : language_of_environment();
}

Option options_named(const char *name)
{
    Option option = OPTION_PORT;
    while (option < OPTION_COUNT && !text_equal(SPECS[option].name, name))
        option++;
    return option;
}

Status options_set(Options *options, Option option, const char *value, Error *error)
{
    const bool is_switch = SPECS[option].value == NULL;
    if (is_switch && !text_equal(value, "yes") && !text_equal(value, "no"))
        return FAIL(error, STATUS_INVALID, "%s= takes yes or no", SPECS[option].name);
    if (!is_switch || text_equal(value, "yes"))
        options->given |= OPTION_BIT(option);
    const Status status = is_switch ? STATUS_OK : take_value(options, option, value, error);
    return status == STATUS_OK ? settle(options, error) : status;
}

void options_free(Options *options)
{
    gsdml_free(options->site.port.network.gsdml);
    arena_free(&options->config);
    free(options->ports.items);
    free(options->table_directories.items);
    free(options->arguments.items);
}

Status options_allow(const Options *options, uint32_t allowed, const char *command, Error *error)
{
    for (Option option = OPTION_PORT; option < OPTION_COUNT; option++)
        if (options_has(options, option) && (allowed & OPTION_BIT(option)) == 0)
            return FAIL(error, STATUS_INVALID, "--%s does not go with %s; see thermcon --help",
                        SPECS[option].name, command);
    return STATUS_OK;
}

void options_print_help(void)
{
    for (Option option = OPTION_PORT; option < OPTION_COUNT; option++) {
        char usage[40];
        text_format(usage, sizeof usage, "%s %s", SPECS[option].name,
                    SPECS[option].value != NULL ? SPECS[option].value : "");
        output_line("  --%-17s%s", usage, _(SPECS[option].help));
    }
}
