/*
 * inih cuts long lines, joins indented ones and accepts repeats, all silently. The line reader
 * here stands in front of it and hands over only lines that it will read as they were meant.
 * It relies on no option of inih's, since only Debian's build takes them at run time.
 */
#include "table/ini_file.h"

#include <ini.h>
#include <stdlib.h>
#include <string.h>

#include "base/decimal.h"
#include "base/file.h"
#include "base/index.h"
#include "base/text.h"

/* inih also splits at a colon, so one within a key travels as this byte. */
enum { HIDDEN_COLON = 1 };

typedef struct {
    Arena *arena;
    const char *path;
    const char *text_keys; /* in lower case, with spaces between; or NULL */
    bool is_text;
    char *rest;
    uint32_t line;
    /* The parts of this line for which inih has no room, or NULL. */
    const char *long_key;
    const char *long_value;
    const char *remark;
    IniSection *sections;
    size_t section_count;
    IniEntry *entries; /* of the last section */
    size_t entry_count;
    Index section_names;
    Index keys;
    Status status;
    Error *error;
} Reader;

static void spoil_section(Reader *reader, const char *cause)
{
    IniSection *section = &reader->sections[reader->section_count - 1];
    if (section->problem == NULL)
        section->problem =
            arena_format(reader->arena, "%s:%u: %s", reader->path, reader->line, cause);
}

static void spoil_file(Reader *reader, const char *cause)
{
    reader->status =
        FAIL(reader->error, STATUS_INVALID, "%s:%u: %s", reader->path, reader->line, cause);
}

static void close_section(Reader *reader)
{
    if (reader->entry_count > 0) {
        IniEntry *kept = arena_new(reader->arena, reader->entry_count, sizeof *kept);
        memcpy(kept, reader->entries, reader->entry_count * sizeof *kept);
        reader->sections[reader->section_count - 1].entries = kept;
        reader->sections[reader->section_count - 1].count = reader->entry_count;
    }
    reader->entry_count = 0;
    index_clear(&reader->keys);
}

/* Whatever follows the bracket is a remark, as in Tecon's own tables. */
static void open_section(Reader *reader, char *line)
{
    close_section(reader);
    char *bracket = strchr(line, ']');
    if (bracket != NULL)
        *bracket = '\0';
    char *name = arena_text(reader->arena, text_trim(line + 1));
    reader->sections = memory_extend(reader->sections, reader->section_count, sizeof(IniSection));
    reader->sections[reader->section_count++] =
        (IniSection){.path = reader->path, .name = name, .line = reader->line};

    Error cause;
    if (bracket == NULL)
        error_format(&cause, "the section's name lacks its closing ]");
    else if (strlen(name) > INI_SECTION_LIMIT)
        error_format(&cause, "the section's name is longer than %d characters", INI_SECTION_LIMIT);
    else if (index_put(&reader->section_names, name, name) != NULL)
        error_format(&cause, "[%s] is repeated; keep one, or rename it", name);
    else
        return;
    spoil_section(reader, cause.text);
}

/* True where the line is a key and its value, which is inih's to read. */
static bool prepare_entry(Reader *reader, char *line)
{
    if (line[0] == '\0' || line[0] == ';' || line[0] == '#')
        return false;
    if (line[0] == '[') {
        open_section(reader, line);
        return false;
    }
    const size_t key_length = strcspn(line, "=;#");
    const bool is_entry = key_length > 0 && line[key_length] == '=';
    if (reader->section_count == 0) {
        if (is_entry)
            spoil_file(reader, _("this row stands before the first [section]; add its heading"));
        return false;
    }
    if (!is_entry)
        spoil_section(reader, _("expected KEY=VALUE; start a remark with ;"));
    for (size_t i = 0; i < key_length; i++)
        if (line[i] == ':')
            line[i] = HIDDEN_COLON;
    return is_entry;
}

/* inih knows only the semicolon. Tabs are spaces by now. */
static const char *cut_remark(char *line)
{
    for (char *space = strchr(line, ' '); space != NULL; space = strchr(space + 1, ' '))
        if (space[1] == ';' || space[1] == '#') {
            *space = '\0';
            return space + 1;
        }
    return NULL;
}

static bool has_text_key(const Reader *reader, const char *line)
{
    if (reader->text_keys == NULL)
        return false;
    char key[32];
    text_format(key, sizeof key, "%.*s", (int)strcspn(line, " ="), line);
    for (char *letter = key; *letter != '\0'; letter++)
        *letter = (char)(*letter >= 'A' && *letter <= 'Z' ? *letter - 'A' + 'a' : *letter);
    return text_has_word(reader->text_keys, key);
}

/* inih has some 200 bytes, and takes a line that fills them for a cut one. */
static void hand_over(Reader *reader, char *line, char *out, size_t size)
{
    const size_t room = size - sizeof "\r\n";
    reader->is_text = has_text_key(reader, line);
    reader->remark = reader->is_text ? NULL : cut_remark(line);
    reader->long_key = reader->long_value = NULL;
    if (strlen(line) <= room && !reader->is_text) {
        text_copy(out, size, line);
        return;
    }
    const char *key = text_split(&line, '=');
    reader->long_value = text_trim(line);
    if (strlen(key) >= room)
        reader->long_key = key;
    text_format(out, size, "%s=", reader->long_key != NULL ? "long" : key);
}

static char *next_line(char *out, int size, void *stream)
{
    Reader *reader = stream;
    while (reader->status == STATUS_OK && reader->rest != NULL) {
        char *line = text_cut_line(&reader->rest);
        reader->line++;
        if (strlen(line) > INI_LINE_LIMIT && text_characters(line) > INI_LINE_LIMIT) {
            spoil_file(reader, _("the line is longer than 4096 characters"));
            return NULL;
        }
        text_disarm(line);
        line = text_trim(line);
        if (prepare_entry(reader, line)) {
            hand_over(reader, line, out, (size_t)size);
            return out;
        }
    }
    return NULL;
}

static const char *unquoted(char *value, bool is_text)
{
    const size_t length = strlen(value);
    if (length < 2 || value[0] != '"' ||
        (is_text ? strrchr : strchr)(value + 1, '"') != value + length - 1)
        return value;
    value[length - 1] = '\0';
    return value + 1;
}

static int take_entry(void *user, const char *section, const char *name, const char *value)
{
    (void)section;
    Reader *reader = user;
    char *key = arena_text(reader->arena, reader->long_key != NULL ? reader->long_key : name);
    char *text = arena_text(reader->arena, reader->long_value != NULL ? reader->long_value : value);
    for (char *colon = strchr(key, HIDDEN_COLON); colon != NULL; colon = strchr(key, HIDDEN_COLON))
        *colon = ':';
    if (index_put(&reader->keys, key, key) != NULL) {
        Error cause;
        error_format(&cause, "%s= is repeated in this section; keep one, or renumber it", key);
        spoil_section(reader, cause.text);
    }
    reader->entries = memory_extend(reader->entries, reader->entry_count, sizeof(IniEntry));
    reader->entries[reader->entry_count++] =
        (IniEntry){key, unquoted(text, reader->is_text), reader->line,
                   reader->remark != NULL ? arena_text(reader->arena, reader->remark) : NULL};
    return 1;
}

Status ini_file_read_with_texts(Arena *arena, const char *path, const char *text_keys,
                                IniFile *file, Error *error)
{
    char *text = NULL;
    const Status status = file_read_text(path, INI_FILE_LIMIT, &text, error);
    if (status != STATUS_OK)
        return status;

    Reader reader = {.arena = arena,
                     .path = arena_text(arena, path),
                     .text_keys = text_keys,
                     .rest = text,
                     .error = error};
    if (ini_parse_stream(next_line, &reader, take_entry, &reader) != 0)
        spoil_file(&reader, _("the file is not in INI form"));
    close_section(&reader);

    IniSection *sections = arena_new(arena, reader.section_count, sizeof *sections);
    if (reader.section_count > 0)
        memcpy(sections, reader.sections, reader.section_count * sizeof *sections);
    *file = (IniFile){sections, reader.section_count};
    index_clear(&reader.section_names);
    free(reader.sections);
    free(reader.entries);
    free(text);
    return reader.status;
}

Status ini_file_read_maybe_empty(Arena *arena, const char *path, IniFile *file, Error *error)
{
    return ini_file_read_with_texts(arena, path, NULL, file, error);
}

Status ini_file_read(Arena *arena, const char *path, IniFile *file, Error *error)
{
    const Status status = ini_file_read_maybe_empty(arena, path, file, error);
    if (status == STATUS_OK && file->count == 0)
        return FAIL(error, STATUS_INVALID, "%s:1: there is no [section] in it", path);
    return status;
}

const IniEntry *ini_find(const IniSection *section, const char *key)
{
    for (size_t i = 0; i < section->count; i++)
        if (text_equal(section->entries[i].key, key))
            return &section->entries[i];
    return NULL;
}

Status ini_check_format(const char *value, int newest, Error *error)
{
    int64_t format = 0;
    if (!integer_parse(value, 1, INT32_MAX, &format))
        return FAIL(error, STATUS_INVALID, "\"%s\" is no format version; the newest is %d", value,
                    newest);
    return format <= newest
               ? STATUS_OK
               : FAIL(error, STATUS_INVALID, "format %s needs a newer thermcon", value);
}

const char *ini_value(const IniSection *section, const char *key)
{
    const IniEntry *entry = ini_find(section, key);
    return entry != NULL ? entry->value : "";
}
