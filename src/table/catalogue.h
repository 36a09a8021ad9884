/* Every table and device type that was loaded. Later files override earlier ones by name. */
#ifndef THERMCON_TABLE_CATALOGUE_H
#define THERMCON_TABLE_CATALOGUE_H

#include "base/index.h"
#include "table/device_type.h"
#include "table/notebook.h"

typedef struct {
    Arena arena;
    Findings findings;
    Index tables;
    Index types_by_name;
    Index roles;
    Index simulations; /* a type's IniSection for the simulator */
    Index english;
    Index german;
    Notebook notebook;
    Table **all_tables; /* overridden ones too */
    size_t table_count;
    DeviceType **types;
    size_t type_count;
} Catalogue;

typedef struct {
    Role role;
    uint8_t channel;
    BackupUse backup;
} NamedRole;

Catalogue *catalogue_new(void);
void catalogue_free(Catalogue *catalogue);

/* What is wrong in a file becomes a finding, and never stops another from loading. */
IniFile catalogue_add_file(Catalogue *catalogue, const char *path);
Status catalogue_add_directory(Catalogue *catalogue, const char *path, Error *error);

/* The shipped tables, then the user's from the XDG directory, a project's unless that is NULL, and
 * those of `directories`. */
Status catalogue_load(Catalogue *catalogue, const char *of_project, const char *const *directories,
                      size_t count, Error *error);

DeviceType *catalogue_type(const Catalogue *catalogue, const char *name);

/* The type of that family which reports itself so, or NULL. */
DeviceType *catalogue_type_reporting(const Catalogue *catalogue, const char *family,
                                     const char *reported);

const char *catalogue_english(const Catalogue *catalogue, const char *german);

/* While German is in use, a name that translates to exactly this one. Otherwise NULL. */
const char *catalogue_german(const Catalogue *catalogue, const char *english);

/* What the [Roles] section gives to one of Tecon's names: in that group, or else in any. */
NamedRole catalogue_role(const Catalogue *catalogue, const char *group, const char *name);

#endif
