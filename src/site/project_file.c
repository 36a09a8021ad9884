#include "site/project_file.h"

#include <string.h>

#include "base/text.h"
#include "table/ini_file.h"

static const char TEXT_KEYS[] = "name customer note label port gsdml type version title found-as";
static const char PORT_HEADING[] = "Port";

typedef struct {
    ProjectFile *file;
    ProjectDevice *members;
    uint32_t line;
    Error *error;
} FileReader;

Status project_check_text(const char *text, size_t most, Error *error)
{
    Arena arena = {0};
    char *disarmed = arena_text(&arena, text);
    text_disarm(disarmed);
    const bool is_plain = strcmp(disarmed, text) == 0;
    arena_free(&arena);
    if (!is_plain)
        return FAIL(error, STATUS_INVALID,
                    "give one line of UTF-8 text, without control characters");
    return text_characters(text) <= most
               ? STATUS_OK
               : FAIL(error, STATUS_INVALID, "give at most %zu characters", most);
}

Status project_check_label(const char *text, Error *error)
{
    if (device_name_is_meant(text) || text_equal(text, ALL_DEVICES) ||
        text_starts_with(text, ALL_DEVICES "@"))
        return FAIL(error, STATUS_INVALID,
                    "\"%s\" would be taken for other devices; choose another label", text);
    return project_check_text(text, LABEL_CHARACTERS, error);
}

/* A slip in a key must not pass as a setting that is simply absent. */
static Status check_keys(FileReader *reader, const IniSection *section, const char *const *keys,
                         size_t count)
{
    for (const IniEntry *entry = section->entries; entry < section->entries + section->count;
         entry++) {
        if (text_find(entry->key, keys, count) < 0) {
            reader->line = entry->line;
            return FAIL(reader->error, STATUS_INVALID, "\"%s\" cannot be set here; see thermcon(1)",
                        entry->key);
        }
    }
    return STATUS_OK;
}

/* What fails next is told with its line. */
static const char *take(FileReader *reader, const IniSection *section, const char *key)
{
    const IniEntry *entry = ini_find(section, key);
    reader->line = entry != NULL ? entry->line : section->line;
    return entry != NULL ? entry->value : "";
}

static Status take_time(FileReader *reader, const IniSection *section, const char *key,
                        int64_t *wall)
{
    const char *text = take(reader, section, key);
    return text[0] == '\0' || clock_parse_iso(text, wall)
               ? STATUS_OK
               : FAIL(reader->error, STATUS_INVALID,
                      "\"%s\" is no time such as 2026-12-20T09:30:00.000+01:00", text);
}

static Status read_head(FileReader *reader, const IniSection *section)
{
    static const char *const keys[] = {"Format", "name",  "customer", "note",
                                       "gsdml",  "found", "accepted"};
    ProjectFile *file = reader->file;
    file->name = ini_value(section, "name");
    file->customer = ini_value(section, "customer");
    file->note = ini_value(section, "note");
    file->gsdml = ini_value(section, "gsdml");
    Status status = check_keys(reader, section, keys, COUNT_OF(keys));
    if (status == STATUS_OK)
        status = take_time(reader, section, "found", &file->found);
    return status == STATUS_OK ? take_time(reader, section, "accepted", &file->accepted) : status;
}

static Status read_port(FileReader *reader, const IniSection *section)
{
    const char *keys[SETTING_COUNT + 1] = {"port"};
    memcpy(keys + 1, SETTING_NAMES, sizeof SETTING_NAMES);
    const char *place = section->name + strlen(PORT_HEADING);
    int64_t number = 0;
    if (!integer_parse(place + strspn(place, " "), 1, PROJECT_PORT_LIMIT, &number) ||
        reader->file->ports[number].name != NULL)
        return FAIL(reader->error, STATUS_INVALID,
                    "give each port a number of its own, from [Port 1] to [Port %d]",
                    PROJECT_PORT_LIMIT);
    ProjectPort *port = &reader->file->ports[number];
    port->name = ini_value(section, "port");
    if (port->name[0] == '\0')
        return FAIL(reader->error, STATUS_INVALID, "it needs port=");
    SiteOptions trial = {0};
    Status status = check_keys(reader, section, keys, COUNT_OF(keys));
    for (Setting setting = SETTING_LINE; status == STATUS_OK && setting < SETTING_COUNT;
         setting++) {
        const char *text = port->settings[setting] = take(reader, section, SETTING_NAMES[setting]);
        if (text[0] != '\0')
            status = setting_take(&trial, setting, text, reader->error);
    }
    return status == STATUS_OK ? scan_check_options(&trial.scan, reader->error) : status;
}

static Status check_is_distinct(FileReader *reader, const IniSection *section,
                                const ProjectDevice *member)
{
    for (const ProjectDevice *other = reader->members; other < member; other++) {
        if (seat_equal(&other->seat, &member->seat))
            return FAIL(reader->error, STATUS_INVALID, "[%s] has the same address; keep one",
                        other->section);
        if (member->label[0] != '\0' && text_equal_folded(other->label, member->label)) {
            take(reader, section, "label");
            return FAIL(reader->error, STATUS_INVALID, "%s has the label \"%s\" already",
                        seat_text(other->seat).text, other->label);
        }
    }
    return STATUS_OK;
}

static Status read_figures(FileReader *reader, const IniSection *section, ProjectDevice *member)
{
    int64_t zones = 0;
    const char *text = take(reader, section, "zones");
    if (text[0] != '\0' &&
        (!member->seat.name.driver->has_zones || !integer_parse(text, 1, 64, &zones)))
        return FAIL(reader->error, STATUS_INVALID, "it cannot have %s zones", text);
    member->zones = (uint8_t)zones;
    text = take(reader, section, "line");
    return text[0] != '\0' ? line_parse(text, &member->line, reader->error) : STATUS_OK;
}

static Status read_member(FileReader *reader, const IniSection *section)
{
    static const char *const keys[] = {"label", "note",  "type",     "version", "title",
                                       "line",  "zones", "found-as", "table",   "signs"};
    enum { KEYS_OF_A_ZONE = 2 };
    ProjectDevice *member = &reader->members[reader->file->member_count++];
    *member = (ProjectDevice){.section = section->name,
                              .label = ini_value(section, "label"),
                              .note = ini_value(section, "note"),
                              .type = ini_value(section, "type"),
                              .version = ini_value(section, "version"),
                              .title = ini_value(section, "title"),
                              .found_as = ini_value(section, "found-as"),
                              .table = ini_value(section, "table"),
                              .showed_signs = text_equal(ini_value(section, "signs"), "yes")};
    Status status = seat_parse(section->name, &member->seat, reader->error);
    if (status != STATUS_OK)
        return status;
    const uint32_t port = member->seat.port = GREATER(member->seat.port, 1);
    if (reader->file->ports[port].name == NULL)
        return FAIL(reader->error, STATUS_INVALID, "the project has no [Port %u]", port);
    status = check_is_distinct(reader, section, member);
    if (status == STATUS_OK)
        status = check_keys(reader, section, keys,
                            member->seat.name.zone != 0 ? KEYS_OF_A_ZONE : COUNT_OF(keys));
    if (status == STATUS_OK)
        status = project_check_label(take(reader, section, "label"), reader->error);
    return status == STATUS_OK ? read_figures(reader, section, member) : status;
}

static Status check_format(FileReader *reader, const IniFile *ini)
{
    const char *format = ini->count > 0 ? take(reader, ini->sections, "Format") : "";
    if (format[0] == '\0' || !text_equal(ini->sections->name, PROJECT_SECTION))
        return FAIL(reader->error, STATUS_INVALID,
                    "this is no project: it does not start with [Project] and Format=");
    return ini_check_format(format, PROJECT_FORMAT, reader->error);
}

/* The ports come first, wherever they stand. */
static Status read_sections(FileReader *reader, const IniFile *ini)
{
    Status status = read_head(reader, ini->sections);
    size_t ports = 0;
    for (int pass = 0; pass < 2; pass++) {
        for (size_t i = 1; status == STATUS_OK && i < ini->count; i++) {
            const IniSection *section = &ini->sections[i];
            const bool is_port = text_starts_with(section->name, PORT_HEADING);
            reader->line = section->line;
            ports += is_port;
            if (is_port == (pass == 0))
                status = (is_port ? read_port : read_member)(reader, section);
        }
    }
    if (status == STATUS_OK && ports == 0)
        return FAIL(reader->error, STATUS_INVALID, "the project has no [Port %u]", 1U);
    return status;
}

Status project_file_read(Arena *arena, const char *path, const char *shown, ProjectFile *file,
                         Error *error)
{
    IniFile ini = {0};
    Status status = ini_file_read_with_texts(arena, path, TEXT_KEYS, &ini, error);
    if (status != STATUS_OK)
        return status;
    FileReader reader = {.file = file,
                         .members = arena_new(arena, ini.count + 1, sizeof(ProjectDevice)),
                         .line = 1,
                         .error = error};
    *file = (ProjectFile){.members = reader.members};
    status = check_format(&reader, &ini);
    for (size_t i = 0; status == STATUS_OK && i < ini.count; i++)
        if (ini.sections[i].problem != NULL)
            return FAIL(error, STATUS_INVALID, "%s", ini.sections[i].problem);
    if (status == STATUS_OK)
        status = read_sections(&reader, &ini);
    return status == STATUS_OK ? status
                               : FAIL(error, status, "%s:%u: %s", shown, reader.line, error->text);
}
