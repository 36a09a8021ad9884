#ifndef THERMCON_TABLE_FINDINGS_H
#define THERMCON_TABLE_FINDINGS_H

#include "table/ini_file.h"

typedef struct {
    const char *text; /* "file:line: cause" */
    const char *path;
    bool fatal; /* otherwise the table is used, on the safe side of the flaw */
} Finding;

/* What is wrong with the tables that were read. */
typedef struct {
    Arena *arena;
    Finding *items;
    size_t count;
} Findings;

/* Each returns the finding's text, which lives as long as the arena. */
const char *findings_add(Findings *findings, const char *path, bool fatal, const char *text);
const char *findings_add_at(Findings *findings, const IniSection *section, uint32_t line,
                            bool fatal, const char *cause);

#endif
