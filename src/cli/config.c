#include "cli/config.h"

#include <string.h>
#include <unistd.h>

#include "base/file.h"
#include "base/text.h"

enum { FORMAT = 1 };
static const char PORT_HEADING[] = "Port ";

/* Nothing that agrees to a write may stand in a file. */
#define FOR_THE_DEMO (OPTION_BIT(OPTION_TABLES) | OPTION_BIT(OPTION_SLOW) | OPTION_BIT(OPTION_LANG))
#define CONFIGURABLE                                                                               \
    (FOR_THE_DEMO | OPTION_BIT(OPTION_PORT) | OPTION_BIT(OPTION_LINE) |                            \
     OPTION_BIT(OPTION_TIMEOUT) | OPTION_BIT(OPTION_GSDML) | OPTION_BIT(OPTION_FAMILY) |           \
     OPTION_BIT(OPTION_ADDRESS) | OPTION_BIT(OPTION_RS485) | OPTION_BIT(OPTION_SOFT_PARITY) |      \
     OPTION_BIT(OPTION_READ_ONLY))

static Status take_entry(Options *options, const IniEntry *entry, uint32_t open, Error *error)
{
    const Option option = options_named(entry->key);
    if (text_equal(entry->key, "Format"))
        return ini_check_format(entry->value, FORMAT, error);
    if (option == OPTION_COUNT || (OPTION_BIT(option) & CONFIGURABLE) == 0)
        return FAIL(error, STATUS_INVALID, "\"%s\" cannot be set here; see thermcon(1)",
                    entry->key);
    const char *before = options->values[option];
    if ((OPTION_BIT(option) & open) == 0 || (before != NULL && strcmp(before, entry->value) == 0))
        return STATUS_OK;
    return options_set(options, option, entry->value, error);
}

/* Adds the bits of the options that it mentions, even with "no". */
static Status take_section(Options *options, const IniSection *section, uint32_t open,
                           uint32_t *mentioned, Error *error)
{
    for (const IniEntry *entry = section->entries; entry < section->entries + section->count;
         entry++) {
        if (take_entry(options, entry, open, error) != STATUS_OK)
            return FAIL(error, STATUS_INVALID, "%s:%u: %s", section->path, entry->line,
                        error->text);
        *mentioned |=
            options_named(entry->key) < OPTION_COUNT ? OPTION_BIT(options_named(entry->key)) : 0;
    }
    return STATUS_OK;
}

static Status check_section(Options *options, const IniSection *section, Error *error)
{
    uint32_t mentioned = 0;
    const bool is_port = text_starts_with(section->name, PORT_HEADING);
    if (section->problem != NULL)
        return FAIL(error, STATUS_INVALID, "%s", section->problem);
    if (is_port ? ini_find(section, "port") == NULL : !text_equal(section->name, "Defaults"))
        return FAIL(error, STATUS_INVALID, "%s:%u: %s", section->path, section->line,
                    is_port ? _("it needs port=") : _("a section is [Defaults] or [Port NAME]"));
    return take_section(options, section, 0, &mentioned, error);
}

static const IniSection *find_section(const IniFile *file, const char *heading, const char *name)
{
    for (size_t i = 0; i < file->count; i++)
        if (text_starts_with(file->sections[i].name, heading) &&
            text_equal(file->sections[i].name + strlen(heading), name))
            return &file->sections[i];
    return NULL;
}

Status config_apply(Options *options, uint32_t allowed, bool takes_default_port, Error *error)
{
    const char *path = arena_text(&options->config, file_in_config("config.ini").text);
    IniFile file = {0};
    Status status = access(path, F_OK) == 0
                        ? ini_file_read_maybe_empty(&options->config, path, &file, error)
                        : STATUS_OK;
    for (size_t i = 0; status == STATUS_OK && i < file.count; i++)
        status = check_section(options, &file.sections[i], error);
    const IniSection *defaults = find_section(&file, "Defaults", "");
    uint32_t open = allowed & ~options->given &
                    (options_has(options, OPTION_DEMO) ? FOR_THE_DEMO : CONFIGURABLE);
    uint32_t mentioned = 0;
    if (options_has(options, OPTION_ALL_LINES))
        open &= ~OPTION_BIT(OPTION_LINE);
    if (status == STATUS_OK && defaults != NULL && takes_default_port)
        status =
            take_section(options, defaults, open & OPTION_BIT(OPTION_PORT), &(uint32_t){0}, error);
    open &= ~OPTION_BIT(OPTION_PORT);
    for (size_t i = 0; status == STATUS_OK && i < options->ports.count; i++) {
        const IniSection *named = find_section(&file, PORT_HEADING, options->ports.items[i]);
        if (named != NULL) {
            options->ports.items[i] = ini_value(named, "port");
            status = take_section(options, named, open, &mentioned, error);
        }
    }
    return status == STATUS_OK && defaults != NULL
               ? take_section(options, defaults, open & ~mentioned, &mentioned, error)
               : status;
}
