#include "table/catalogue.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/text.h"
#include "table/model_section.h"
#include "table/row_words.h"
#include "table/table_parse.h"

static const char MODEL_HEADING[] = "Model-";
static const char SIMULATOR_HEADING[] = "Simulator-";

Catalogue *catalogue_new(void)
{
    Catalogue *catalogue = memory_new(1, sizeof *catalogue);
    catalogue->findings.arena = &catalogue->arena;
    return catalogue;
}

void catalogue_free(Catalogue *catalogue)
{
    if (catalogue == NULL)
        return;
    index_clear(&catalogue->tables);
    index_clear(&catalogue->types_by_name);
    index_clear(&catalogue->roles);
    index_clear(&catalogue->simulations);
    index_clear(&catalogue->english);
    index_clear(&catalogue->german);
    notebook_clear(&catalogue->notebook);
    free(catalogue->findings.items);
    free(catalogue->all_tables);
    free(catalogue->types);
    arena_free(&catalogue->arena);
    free(catalogue);
}

static void add_table(Catalogue *catalogue, const IniSection *section, TableKind kind)
{
    Table *table = table_parse(section, kind, &catalogue->findings);
    index_put(&catalogue->tables, section->name, table);
    catalogue->all_tables =
        memory_extend(catalogue->all_tables, catalogue->table_count, sizeof(Table *));
    catalogue->all_tables[catalogue->table_count++] = table;
}

static void add_type(Catalogue *catalogue, DeviceType *type)
{
    DeviceType *overridden = catalogue_type(catalogue, type->name);
    if (overridden != NULL) {
        if (type->family[0] == '\0')
            type->family = overridden->family;
        *overridden = *type;
        return;
    }
    index_put(&catalogue->types_by_name, type->name, type);
    catalogue->types = memory_extend(catalogue->types, catalogue->type_count, sizeof(DeviceType *));
    catalogue->types[catalogue->type_count++] = type;
}

static void add_directory_row(Catalogue *catalogue, const IniSection *section,
                              const IniEntry *entry)
{
    DeviceType *type = device_type_from_directory(section, entry, &catalogue->findings);
    if (section->problem != NULL)
        type->problem = section->problem;
    add_type(catalogue, type);
}

/* ROLE, backup=USE, or both. */
static Status parse_named_role(char *rest, NamedRole *role, Error *error)
{
    Status status = STATUS_OK;
    while (status == STATUS_OK && rest != NULL) {
        char *value = text_split(&rest, ',');
        const char *name = text_split(&value, '=');
        if (value == NULL) {
            status = role_parse(name, &role->role, &role->channel, error);
            continue;
        }
        const int use = text_find(text_trim(value), BACKUP_NAMES, BACKUP_COUNT);
        if (!text_equal(name, "backup") || use < 0)
            return FAIL(error, STATUS_INVALID, "%s=%s is not understood; see thermcon-tables(5)",
                        name, value);
        role->backup = (BackupUse)use;
    }
    return status;
}

static void add_role(Catalogue *catalogue, const IniSection *section, const IniEntry *entry)
{
    Arena *arena = &catalogue->arena;
    NamedRole *role = arena_new(arena, 1, sizeof *role);
    char *rest = arena_text(arena, entry->key);
    const char *key = text_split(&rest, ',');
    if (rest != NULL)
        key = arena_format(arena, "%s,%s", key, text_trim(rest));
    Error error;
    if (parse_named_role(arena_text(arena, entry->value), role, &error) == STATUS_OK)
        index_put(&catalogue->roles, key, role);
    else
        findings_add_at(&catalogue->findings, section, entry->line, true, error.text);
}

static void add_english(Catalogue *catalogue, const IniSection *section, const IniEntry *entry)
{
    (void)section;
    index_put(&catalogue->english, entry->key, (void *)entry);
    if (language_is_german())
        index_put(&catalogue->german, entry->value, (void *)entry);
}

static void add_list(Catalogue *catalogue, const IniSection *section)
{
    static const struct {
        const char *name;
        void (*add)(Catalogue *, const IniSection *, const IniEntry *);
    } lists[] = {{"Gerät", add_directory_row},
                 {"GERÄT", add_directory_row},
                 {"Geraet", add_directory_row},
                 {"Roles", add_role},
                 {"English", add_english}};
    if (section->problem != NULL)
        findings_add(&catalogue->findings, section->path, true, section->problem);
    for (size_t list = 0; list < COUNT_OF(lists); list++) {
        if (text_equal(section->name, lists[list].name)) {
            for (size_t i = 0; i < section->count; i++)
                lists[list].add(catalogue, section, &section->entries[i]);
            return;
        }
    }
    Error error;
    error_format(&error, "[%s] is no kind of section; see thermcon-tables(5)", section->name);
    if (section->problem == NULL)
        findings_add_at(&catalogue->findings, section, section->line, true, error.text);
}

IniFile catalogue_add_file(Catalogue *catalogue, const char *path)
{
    IniFile file = {0};
    Error error;
    if (ini_file_read(&catalogue->arena, path, &file, &error) != STATUS_OK) {
        findings_add(&catalogue->findings, path, true, error.text);
        return (IniFile){0};
    }
    for (size_t i = 0; i < file.count; i++) {
        const IniSection *section = &file.sections[i];
        TableKind kind = TABLE_ALARM;
        if (table_kind_of(section->name, &kind))
            add_table(catalogue, section, kind);
        else if (text_starts_with(section->name, MODEL_HEADING))
            add_type(catalogue, model_section_parse(section, section->name + strlen(MODEL_HEADING),
                                                    &catalogue->findings));
        else if (text_starts_with(section->name, SIMULATOR_HEADING) && section->problem == NULL)
            index_put(&catalogue->simulations, section->name + strlen(SIMULATOR_HEADING),
                      (void *)section);
        else if (!notebook_add(&catalogue->notebook, section, &catalogue->findings))
            add_list(catalogue, section);
    }
    return file;
}

static int is_table_file(const struct dirent *entry)
{
    const char *ending = strrchr(entry->d_name, '.');
    return entry->d_name[0] != '.' && ending != NULL && text_equal(ending, ".ini");
}

/* Not alphasort: which file overrides which must not depend on the locale. */
static int by_name(const struct dirent **a, const struct dirent **b)
{
    return strcmp((*a)->d_name, (*b)->d_name);
}

Status catalogue_add_directory(Catalogue *catalogue, const char *path, Error *error)
{
    struct dirent **entries = NULL;
    const int count = scandir(path, &entries, is_table_file, by_name);
    if (count < 0)
        return FAIL(error, STATUS_INVALID, "%s: %s; expected a directory of INI tables", path,
                    error_of_errno(errno));
    for (int i = 0; i < count; i++) {
        Path file;
        text_format(file.text, sizeof file.text, "%s/%s", path, entries[i]->d_name);
        catalogue_add_file(catalogue, file.text);
        free(entries[i]);
    }
    free(entries);
    return STATUS_OK;
}

Status catalogue_load(Catalogue *catalogue, const char *of_project, const char *const *directories,
                      size_t count, Error *error)
{
    const Path shipped = file_shipped("tables");
    const Path own = file_in_config("tables");
    Status status = catalogue_add_directory(catalogue, shipped.text, error);
    for (size_t i = 0; i < catalogue->type_count; i++)
        catalogue->types[i]->is_shipped = true;
    if (status == STATUS_OK && file_is_directory(own.text))
        status = catalogue_add_directory(catalogue, own.text, error);
    if (status == STATUS_OK && of_project != NULL && file_is_directory(of_project))
        status = catalogue_add_directory(catalogue, of_project, error);
    for (size_t i = 0; status == STATUS_OK && i < count; i++)
        status = catalogue_add_directory(catalogue, directories[i], error);
    return status;
}

DeviceType *catalogue_type(const Catalogue *catalogue, const char *name)
{
    return index_get(&catalogue->types_by_name, name);
}

DeviceType *catalogue_type_reporting(const Catalogue *catalogue, const char *family,
                                     const char *reported)
{
    for (size_t i = catalogue->type_count; i-- > 0;) {
        DeviceType *type = catalogue->types[i];
        if (text_equal(type->family, family) && text_equal(type->reports, reported))
            return type;
    }
    return NULL;
}

const char *catalogue_english(const Catalogue *catalogue, const char *german)
{
    const IniEntry *entry = index_get(&catalogue->english, german);
    return entry != NULL ? entry->value : german;
}

const char *catalogue_german(const Catalogue *catalogue, const char *english)
{
    const IniEntry *entry = index_get(&catalogue->german, english);
    return entry != NULL && strcmp(entry->value, english) == 0 ? entry->key : NULL;
}

NamedRole catalogue_role(const Catalogue *catalogue, const char *group, const char *name)
{
    char key[INI_LINE_LIMIT];
    text_format(key, sizeof key, "%s,%s", group, name);
    const NamedRole *role = index_get(&catalogue->roles, key);
    if (role == NULL)
        role = index_get(&catalogue->roles, name);
    return role != NULL ? *role : (NamedRole){0};
}
