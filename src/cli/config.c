#include "cli/config.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/file.h"
#include "base/text.h"

enum { FORMAT = 1 };
static const char PORT_HEADING[] = "Port ";

/* No shell has seen this file. Only paths can begin with ~/, so every value is treated alike. */
static const char *with_home(Options *options, const char *value)
{
    const char *home = getenv("HOME");
    return text_starts_with(value, "~/") && home != NULL && home[0] == '/'
               ? arena_format(&options->config, "%s%s", home, value + 1)
               : value;
}

static Status take_entry(Options *options, const IniEntry *entry, OptionSet open, Error *error)
{
    const Option option = options_named(entry->key);
    if (text_equal(entry->key, "Format"))
        return ini_check_format(entry->value, FORMAT, error);
    if (option == OPTION_COUNT || options_configurable(option) == CONFIG_NEVER)
        return FAIL(error, STATUS_INVALID, "\"%s\" cannot be set here; see thermcon(1)",
                    entry->key);
    const char *value = with_home(options, entry->value);
    const char *before = options->values[option];
    if (!open.has[option] || (before != NULL && strcmp(before, value) == 0))
        return STATUS_OK;
    return options_set(options, option, value, error);
}

/* Takes the options that it mentions, even with "no", out of those that are left to the defaults.
 */
static Status take_section(Options *options, const IniSection *section, OptionSet open,
                           OptionSet *left, Error *error)
{
    for (const IniEntry *entry = section->entries; entry < section->entries + section->count;
         entry++) {
        if (take_entry(options, entry, open, error) != STATUS_OK)
            return FAIL(error, STATUS_INVALID, "%s:%u: %s", section->path, entry->line,
                        error->text);
        if (options_named(entry->key) < OPTION_COUNT)
            left->has[options_named(entry->key)] = false;
    }
    return STATUS_OK;
}

static Status check_section(Options *options, const IniSection *section, Error *error)
{
    OptionSet none = {0};
    const bool is_port = text_starts_with(section->name, PORT_HEADING);
    if (section->problem != NULL)
        return FAIL(error, STATUS_INVALID, "%s", section->problem);
    if (is_port ? ini_find(section, "port") == NULL : !text_equal(section->name, "Defaults"))
        return FAIL(error, STATUS_INVALID, "%s:%u: %s", section->path, section->line,
                    is_port ? _("it needs port=") : _("a section is [Defaults] or [Port NAME]"));
    return take_section(options, section, none, &none, error);
}

static const IniSection *find_section(const IniFile *file, const char *heading, const char *name)
{
    for (size_t i = 0; i < file->count; i++)
        if (text_starts_with(file->sections[i].name, heading) &&
            text_equal(file->sections[i].name + strlen(heading), name))
            return &file->sections[i];
    return NULL;
}

static Status read_file(Options *options, IniFile *file, Error *error)
{
    const char *path = arena_text(&options->config, file_in_config("config.ini").text);
    *file = (IniFile){0};
    return access(path, F_OK) == 0 ? ini_file_read_maybe_empty(&options->config, path, file, error)
                                   : STATUS_OK;
}

Status config_guard_ports(Options *options, Error *error)
{
    IniFile file;
    Status status = read_file(options, &file, error);
    for (size_t i = 0; status == STATUS_OK && i < file.count; i++) {
        const IniSection *section = &file.sections[i];
        const bool guards = text_starts_with(section->name, PORT_HEADING) &&
                            text_equal(ini_value(section, "read-only"), "yes");
        for (size_t port = 0; status == STATUS_OK && guards && port < options->ports.count; port++)
            if (site_is_same_port(with_home(options, ini_value(section, "port")),
                                  options->ports.items[port]))
                status = options_set(options, OPTION_READ_ONLY, "yes", error);
    }
    return status;
}

Status config_apply(Options *options, OptionSet allowed, bool takes_default_port, Error *error)
{
    IniFile file;
    Status status = read_file(options, &file, error);
    for (size_t i = 0; status == STATUS_OK && i < file.count; i++)
        status = check_section(options, &file.sections[i], error);
    const IniSection *defaults = find_section(&file, "Defaults", "");
    const Configurable least = options_has(options, OPTION_DEMO) ? CONFIG_ALWAYS : CONFIG_PLANT;
    OptionSet open;
    for (Option option = OPTION_PORT; option < OPTION_COUNT; option++)
        open.has[option] = allowed.has[option] && !options_has(options, option) &&
                           options_configurable(option) >= least;
    if (options_has(options, OPTION_ALL_LINES))
        open.has[OPTION_LINE] = false;
    OptionSet only_port = {.has[OPTION_PORT] = open.has[OPTION_PORT]};
    if (status == STATUS_OK && defaults != NULL && takes_default_port &&
        !options_has(options, OPTION_PROJECT))
        status = take_section(options, defaults, only_port, &only_port, error);
    open.has[OPTION_PORT] = false;
    OptionSet left = open;
    for (size_t i = 0; status == STATUS_OK && i < options->ports.count; i++) {
        const IniSection *named = find_section(&file, PORT_HEADING, options->ports.items[i]);
        if (named != NULL) {
            options->ports.items[i] = with_home(options, ini_value(named, "port"));
            status = take_section(options, named, open, &left, error);
        }
    }
    options->stated = options->given;
    return status == STATUS_OK && defaults != NULL
               ? take_section(options, defaults, left, &left, error)
               : status;
}
