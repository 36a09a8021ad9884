/* Changing single lines of an INI file, so that its remarks and its order stay the user's. */
#ifndef THERMCON_TABLE_INI_EDIT_H
#define THERMCON_TABLE_INI_EDIT_H

#include <stdbool.h>
#include <stdio.h>

#include "base/memory.h"

typedef struct {
    Arena arena;
    const char **lines;
    size_t count;
    const char *line_end;
} IniEdit;

IniEdit ini_edit_begin(const char *text);

/* Adds the section where there is none. An empty value removes the line. */
void ini_edit_set(IniEdit *edit, const char *section, const char *key, const char *value);
bool ini_edit_has(const IniEdit *edit, const char *section);
void ini_edit_rename(IniEdit *edit, const char *section, const char *name);
void ini_edit_remove(IniEdit *edit, const char *section);

void ini_edit_write(const IniEdit *edit, FILE *out);
void ini_edit_free(IniEdit *edit);

#endif
