/* Not getopt_long: it takes abbreviations, and each new option would break a script that uses one.
 */
#include "cli/options.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/nearest.h"
#include "base/text.h"
#include "cli/output.h"
#include "jobs/register_match.h"
#include "site/port_settings.h"

typedef struct {
    const char *name;
    const char *value; /* NULL for a switch */
    const char *help;
    uint32_t traits;
    const char *commands; /* further ones, by name */
    Configurable config;
    bool repeats;
    Status (*take)(Options *options, const char *value, Error *error);
    const char *words;   /* its usual values */
    void (*offer)(void); /* or what prints them */
} OptionSpec;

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
    return options->given.has[option];
}

static Status take_port(Options *options, const char *value, Error *error)
{
    (void)error;
    add_word(&options->ports, value);
    return STATUS_OK;
}

static Status take_tables(Options *options, const char *value, Error *error)
{
    (void)error;
    add_word(&options->table_directories, value);
    return STATUS_OK;
}

static Status take_language(Options *options, const char *value, Error *error)
{
    (void)options;
    return language_named(value) != LANGUAGE_COUNT
               ? STATUS_OK
               : FAIL(error, STATUS_INVALID, "--lang takes de or en, not \"%s\"", value);
}

static Status take_interval(Options *options, const char *value, Error *error)
{
    return clock_parse_seconds(value, &options->interval)
               ? STATUS_OK
               : FAIL(error, STATUS_INVALID, "--interval takes seconds from 0 to 86400, not \"%s\"",
                      value);
}

static Status take_channel(Options *options, const char *value, Error *error)
{
    return integer_parse(value, 1, 255, &options->channel)
               ? STATUS_OK
               : FAIL(error, STATUS_INVALID, "--channel takes a number from 1 up, not \"%s\"",
                      value);
}

/* NAN where it is none. */
static double number_of(const char *value)
{
    Decimal number;
    return decimal_parse(value, &number) ? decimal_to_double(number) : NAN;
}

static Status take_span(Options *options, const char *value, Error *error)
{
    options->pid.span = number_of(value);
    return options->pid.span > 0
               ? STATUS_OK
               : FAIL(error, STATUS_INVALID,
                      "--span takes a width above 0, such as 400, not \"%s\"", value);
}

static Status take_band_unit(Options *options, const char *value, Error *error)
{
    options->pid.band_is_in_degrees = text_equal(value, "K");
    return options->pid.band_is_in_degrees || strcmp(value, "%") == 0
               ? STATUS_OK
               : FAIL(error, STATUS_INVALID, "--band-unit takes K or %%, not \"%s\"", value);
}

static Status take_cycle(Options *options, const char *value, Error *error)
{
    options->pid.has_cycle = true;
    options->pid.cycle = number_of(value);
    return options->pid.cycle >= 0 && options->pid.cycle <= 3600
               ? STATUS_OK
               : FAIL(error, STATUS_INVALID, "--cycle takes seconds from 0 to 3600, not \"%s\"",
                      value);
}

static Status take_time_unit(Options *options, const char *value, Error *error)
{
    options->log.time_unit = fmax(heading_seconds(value), number_of(value));
    return options->log.time_unit > 0
               ? STATUS_OK
               : FAIL(error, STATUS_INVALID,
                      "--time-unit takes ms, s, min, h or seconds such as 0.1, not \"%s\"", value);
}

static Status take_full_scale(Options *options, const char *value, Error *error)
{
    options->log.full_scale = number_of(value);
    return options->log.full_scale > 0
               ? STATUS_OK
               : FAIL(error, STATUS_INVALID,
                      "--full-scale takes a number above 0, such as 255, not \"%s\"", value);
}

static Status take_output_before(Options *options, const char *value, Error *error)
{
    options->output_before = number_of(value);
    return fabs(options->output_before) <= 100
               ? STATUS_OK
               : FAIL(error, STATUS_INVALID,
                      "--out-before takes a percentage, such as 0, not \"%s\"", value);
}

static Status take_since(Options *options, const char *value, Error *error)
{
    return clock_parse_day(value, &options->since)
               ? STATUS_OK
               : FAIL(error, STATUS_INVALID, "--since takes a day such as 2026-12-20, not \"%s\"",
                      value);
}

static Status take_count(Options *options, const char *value, Error *error)
{
    return integer_parse(value, 1, INT32_MAX, &options->count)
               ? STATUS_OK
               : FAIL(error, STATUS_INVALID, "--count takes a number from 1 up, not \"%s\"", value);
}

static Status take_area(Options *options, const char *value, Error *error)
{
    const int place = text_find(value, AREA_NAMES, AREA_COUNT);
    if (place < 0)
        return FAIL(error, STATUS_INVALID,
                    "--area takes holding, input, coil or discrete, not \"%s\"", value);
    options->area = (RegisterArea)place;
    return STATUS_OK;
}

static Status take_shown(Options *options, const char *value, Error *error)
{
    return register_match_parse(value, &options->shown, error);
}

static void offer_families(void)
{
    for (size_t i = 0; i < DRIVER_COUNT; i++)
        output_line("%s", DRIVERS[i]->family);
}

#define OPTION_SPEC(constant, ...) {__VA_ARGS__},
static const OptionSpec SPECS[OPTION_COUNT] = {EACH_OPTION(OPTION_SPEC)};

static Status take_value(Options *options, Option option, const char *value, Error *error)
{
    const OptionSpec *spec = &SPECS[option];
    if (options->values[option] != NULL)
        return FAIL(error, STATUS_INVALID, "--%s is given twice; give it once", spec->name);
    options->values[option] = spec->repeats ? NULL : value;
    const int setting = text_find(spec->name, SETTING_NAMES, SETTING_COUNT);
    if (setting >= 0)
        return setting_take(&options->site, (Setting)setting, value, error);
    return spec->take != NULL ? spec->take(options, value, error) : STATUS_OK;
}

static Status refuse_option(const char *word, Error *error)
{
    const char *start = word + strspn(word, "-");
    char name[64];
    text_format(name, sizeof name, "%.*s", (int)strcspn(start, "="), start);
    Nearest nearest = {.typed = name};
    for (Option option = OPTION_PORT; option < OPTION_COUNT; option++)
        nearest_offer(&nearest, SPECS[option].name);
    return FAIL(error, STATUS_INVALID, "there is no option %s; %s", word,
                nearest_hint(&nearest, "--", _("see thermcon --help")).text);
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
        options->given.has[option] = true;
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
    return refuse_option(word, error);
}

static Status settle(Options *options, Error *error)
{
    options->site.port.read_only = options_has(options, OPTION_READ_ONLY);
    options->site.port.network.takes_control = options_has(options, OPTION_YES);
    options->site.port.link.soft_parity = options_has(options, OPTION_SOFT_PARITY);
    options->site.scan.all_lines = options_has(options, OPTION_ALL_LINES);
    options->log.columns[COLUMN_PV] = options->values[OPTION_PV_COLUMN];
    options->log.columns[COLUMN_SP] = options->values[OPTION_SP_COLUMN];
    options->log.columns[COLUMN_OUT] = options->values[OPTION_OUT_COLUMN];
    options->log.columns[COLUMN_TIME] = options->values[OPTION_TIME_COLUMN];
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

Configurable options_configurable(Option option)
{
    return SPECS[option].config;
}

Status options_set(Options *options, Option option, const char *value, Error *error)
{
    const bool is_switch = SPECS[option].value == NULL;
    if (is_switch && !text_equal(value, "yes") && !text_equal(value, "no"))
        return FAIL(error, STATUS_INVALID, "%s= takes yes or no", SPECS[option].name);
    if (!is_switch || text_equal(value, "yes"))
        options->given.has[option] = true;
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

OptionSet options_for(const char *command, uint32_t traits)
{
    OptionSet set;
    for (Option option = OPTION_PORT; option < OPTION_COUNT; option++)
        set.has[option] =
            (SPECS[option].traits & traits) != 0 || text_has_word(SPECS[option].commands, command);
    return set;
}

Status options_allow(const Options *options, OptionSet allowed, const char *command, Error *error)
{
    for (Option option = OPTION_PORT; option < OPTION_COUNT; option++)
        if (options_has(options, option) && !allowed.has[option])
            return FAIL(error, STATUS_INVALID, "--%s does not go with %s; see thermcon --help",
                        SPECS[option].name, command);
    return STATUS_OK;
}

void options_print_help(OptionSet shown)
{
    for (Option option = OPTION_PORT; option < OPTION_COUNT; option++) {
        if (!shown.has[option])
            continue;
        char usage[40];
        text_format(usage, sizeof usage, "%s %s", SPECS[option].name,
                    SPECS[option].value != NULL ? SPECS[option].value : "");
        output_line("  --%-17s%s", usage, _(SPECS[option].help));
    }
}

void options_print_values(const char *name)
{
    const Option option = options_named(name);
    if (option < OPTION_COUNT && SPECS[option].offer != NULL)
        SPECS[option].offer();
    for (const char *word = option < OPTION_COUNT ? SPECS[option].words : NULL; word != NULL;
         word = strchr(word, ' ')) {
        word += *word == ' ';
        output_line("%.*s", (int)strcspn(word, " "), word);
    }
}
