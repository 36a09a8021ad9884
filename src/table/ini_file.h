#ifndef THERMCON_TABLE_INI_FILE_H
#define THERMCON_TABLE_INI_FILE_H

#include <stdbool.h>
#include <stdint.h>

#include "base/memory.h"
#include "base/status.h"

enum { INI_FILE_LIMIT = 4 << 20, INI_LINE_LIMIT = 4096, INI_SECTION_LIMIT = 48 };

typedef struct {
    const char *key;
    const char *value;
    uint32_t line;
    const char *remark; /* from its ; or # on; NULL where there is none */
} IniEntry;

typedef struct {
    const char *path;
    const char *name;
    uint32_t line;
    const IniEntry *entries;
    size_t count;
    const char *problem; /* "file:line: cause" where the section could not be read whole */
} IniSection;

typedef struct {
    const IniSection *sections;
    size_t count;
} IniFile;

/*
 * Reads a file into the arena. A fault within a section spoils only that section, which then
 * has a problem; a fault of the whole file is an error.
 */
Status ini_file_read(Arena *arena, const char *path, IniFile *file, Error *error);

/* The same, but it takes a file without a section. */
Status ini_file_read_maybe_empty(Arena *arena, const char *path, IniFile *file, Error *error);

/* The same. The values of these keys are people's text, in which ; and # start no remark. */
Status ini_file_read_with_texts(Arena *arena, const char *path, const char *text_keys,
                                IniFile *file, Error *error);

/* Refuses a Format= that is not from 1 to the newest. The error names neither file nor line. */
Status ini_check_format(const char *value, int newest, Error *error);

const IniEntry *ini_find(const IniSection *section, const char *key);

/* "" where the section lacks the key. */
const char *ini_value(const IniSection *section, const char *key);

#endif
