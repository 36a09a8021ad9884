#include "write/journal.h"

#include <errno.h>
#include <fcntl.h>
#include <pwd.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/decimal.h"
#include "base/text.h"

enum { FORMAT = 1, FIELD_LIMIT = 1024 };

#define FIELD(name)                                                                                \
    {                                                                                              \
#name, offsetof(JournalEntry, name)                                                        \
    }

static const struct {
    const char *name;
    size_t offset;
} FIELDS[] = {
    FIELD(time),          FIELD(user),    FIELD(port),      FIELD(device),  FIELD(type),
    FIELD(kind),          FIELD(key),     FIELD(name),      FIELD(old),     FIELD(old_unit),
    FIELD(new),           FIELD(unit),    FIELD(held),      FIELD(outcome), FIELD(storage),
    FIELD(old_exact),     FIELD(id),      FIELD(batch),     FIELD(undoes),  FIELD(may_follow),
    FIELD(port_as_given), FIELD(request), FIELD(remaining), FIELD(group),   FIELD(project_port),
    FIELD(label)};

static const char **field_of(JournalEntry *entry, size_t field)
{
    return (const char **)(void *)((char *)entry + FIELDS[field].offset);
}

Path journal_path(bool is_scratch)
{
    static Path scratch;
    if (is_scratch && scratch.text[0] == '\0')
        text_format(scratch.text, sizeof scratch.text, "/proc/self/fd/%d",
                    memfd_create("journal", MFD_CLOEXEC));
    return is_scratch ? scratch : file_in_state(JOURNAL_FILE);
}

JournalId journal_new_id(void)
{
    static atomic_uint made;
    JournalId id = {""};
    text_format(id.text, sizeof id.text, "%llx-%x-%x", (unsigned long long)clock_wall(),
                (unsigned)getpid(), ++made);
    return id;
}

static void name_user(char *out, size_t size)
{
    struct passwd entry;
    struct passwd *found = NULL;
    char room[4096];
    const char *through_sudo = getenv("SUDO_USER");
    if (getpwuid_r(getuid(), &entry, room, sizeof room, &found) == 0 && found != NULL)
        text_copy(out, size, found->pw_name);
    else
        text_format(out, size, "%u", (unsigned)getuid());
    if (through_sudo != NULL && getuid() == 0)
        text_append(out, size, " (%s)", through_sudo);
}

json_t *journal_json(const JournalEntry *entry)
{
    JournalEntry own = *entry;
    json_t *line = json_pack("{s:i}", "format", FORMAT);
    for (size_t i = 0; i < COUNT_OF(FIELDS); i++) {
        const char *value = *field_of(&own, i);
        char text[FIELD_LIMIT];
        text_copy(text, sizeof text, value != NULL ? value : "");
        text_disarm(text);
        if (text[0] != '\0')
            json_object_set_new(line, FIELDS[i].name, json_string(text));
    }
    return line;
}

static void print_entry(FILE *out, JournalEntry entry)
{
    const TimeText time = clock_iso(clock_wall());
    char user[96];
    name_user(user, sizeof user);
    entry.time = time.text;
    entry.user = user;
    json_t *line = journal_json(&entry);
    json_dumpf(line, out, JSON_COMPACT);
    fputc('\n', out);
    json_decref(line);
}

Status journal_append(const char *path, const JournalEntry *entries, size_t count, Error *error)
{
    const Status status = file_make_parents(path, error);
    if (status != STATUS_OK)
        return status;
    FILE *file = fopen(path, "a+e");
    if (file == NULL)
        return FAIL(error, STATUS_INVALID, "%s: %s", path, error_of_errno(errno));
    flock(fileno(file), LOCK_EX);
    /* A line that a full disk cut short must not take the next one with it. */
    const off_t size = lseek(fileno(file), 0, SEEK_END);
    char last = '\n';
    if (size > 0 && pread(fileno(file), &last, 1, size - 1) == 1 && last != '\n')
        fputc('\n', file);
    for (size_t i = 0; i < count; i++)
        print_entry(file, entries[i]);
    const bool good = fflush(file) == 0 && ferror(file) == 0 && fdatasync(fileno(file)) == 0;
    const int cause = errno;
    fclose(file);
    if (good && size == 0)
        file_sync_directory_of(path);
    return good ? STATUS_OK : FAIL(error, STATUS_INVALID, "%s: %s", path, error_of_errno(cause));
}

/* The closing quote of a string that needs no decoding, or NULL. */
static char *end_of_plain_string(char *text)
{
    while (*text != '"') {
        uint32_t character = (unsigned char)*text;
        const size_t length = character < 0x80 ? 1 : text_next(text, &character);
        if (length == 0 || character < ' ' || character == '\\')
            return NULL;
        text += length;
    }
    return text;
}

/*
 * A line as print_entry writes it, without escapes: nearly every line, and many times as fast as
 * through jansson. It leaves any other unchanged.
 */
static bool parse_plain(char *line, char **values)
{
    static const char opening[] = "{\"format\":1";
    char *ends[COUNT_OF(FIELDS)] = {NULL};
    if (strncmp(line, opening, strlen(opening)) != 0)
        return false;
    char *rest = line + strlen(opening);
    bool has_id = false;
    for (size_t i = 0; i < COUNT_OF(FIELDS) && strncmp(rest, ",\"", 2) == 0; i++) {
        const size_t length = strlen(FIELDS[i].name);
        if (strncmp(rest + 2, FIELDS[i].name, length) != 0 ||
            strncmp(rest + 2 + length, "\":\"", 3) != 0)
            continue;
        values[i] = rest + 2 + length + 3;
        ends[i] = end_of_plain_string(values[i]);
        if (ends[i] == NULL)
            return false;
        rest = ends[i] + 1;
        has_id = has_id || FIELDS[i].offset == offsetof(JournalEntry, id);
    }
    if ((strcmp(rest, "}") != 0 && strcmp(rest, "}\r") != 0) || !has_id)
        return false;
    for (size_t i = 0; i < COUNT_OF(FIELDS); i++)
        if (ends[i] != NULL)
            *ends[i] = '\0';
    return true;
}

/* The values take the line's place: decoded, they are shorter than it. */
static bool parse_any(char *line, char **values)
{
    json_t *object = json_loads(line, 0, NULL);
    const bool known = json_integer_value(json_object_get(object, "format")) == FORMAT &&
                       json_is_string(json_object_get(object, "id"));
    for (size_t i = 0; known && i < COUNT_OF(FIELDS); i++) {
        const char *value = json_string_value(json_object_get(object, FIELDS[i].name));
        values[i] = value != NULL ? line : NULL;
        if (value != NULL)
            line = mempcpy(line, value, strlen(value) + 1);
    }
    json_decref(object);
    return known;
}

bool journal_parse(char *line, JournalEntry *entry)
{
    char *values[COUNT_OF(FIELDS)] = {NULL};
    if (!parse_plain(line, values) && !parse_any(line, values))
        return false;
    for (size_t i = 0; i < COUNT_OF(FIELDS); i++) {
        if (values[i] != NULL)
            text_disarm(values[i]);
        *field_of(entry, i) = values[i] != NULL ? values[i] : "";
    }
    return true;
}

/* FNV-1a, up to the first character that JSON or text_disarm may have changed. */
static uint32_t hash_plain_start(const char **text)
{
    uint32_t hash = 2166136261U;
    for (; **text >= ' ' && **text <= '~' && **text != '"' && **text != '\\'; ++*text)
        hash = (hash ^ ((unsigned char)**text | 0x20U)) * 16777619U;
    return hash;
}

uint32_t journal_hash_id(const char *id)
{
    return hash_plain_start(&id);
}

bool journal_skim(const char *line, uint32_t *hash)
{
    static const char key[] = "\"id\"";
    const char *rest = strstr(line, key);
    if (rest == NULL)
        return false;
    rest += strlen(key);
    rest += strspn(rest, ": ");
    if (*rest++ != '"')
        return false;
    *hash = hash_plain_start(&rest);
    /* Another key could be the id too, with its letters as they are or as escapes. */
    const char *escape = strchr(line, '\\');
    return *rest == '"' && strstr(rest, key) == NULL &&
           (escape == NULL || strstr(escape, "\\u006") == NULL);
}

void journal_add(Journal *journal, const JournalEntry *entry)
{
    JournalEntry own = *entry;
    for (size_t i = 0; i < COUNT_OF(FIELDS); i++)
        *field_of(&own, i) = arena_text(&journal->arena, *field_of(&own, i));
    journal->entries = memory_extend(journal->entries, journal->count, sizeof own);
    journal->entries[journal->count++] = own;
}

void journal_free(Journal *journal)
{
    free(journal->entries);
    arena_free(&journal->arena);
    *journal = (Journal){0};
}
