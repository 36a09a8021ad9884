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
#include "base/index.h"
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
    FIELD(time),          FIELD(user),    FIELD(port),     FIELD(device),  FIELD(type),
    FIELD(kind),          FIELD(key),     FIELD(name),     FIELD(old),     FIELD(old_unit),
    FIELD(new),           FIELD(unit),    FIELD(held),     FIELD(outcome), FIELD(storage),
    FIELD(old_exact),     FIELD(id),      FIELD(batch),    FIELD(undoes),  FIELD(may_follow),
    FIELD(port_as_given), FIELD(request), FIELD(remaining)};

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
    return is_scratch ? scratch : file_in_state("journal.jsonl");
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

static bool read_entry(Arena *arena, const char *text, JournalEntry *entry)
{
    json_t *line = json_loads(text, 0, NULL);
    const bool known = json_integer_value(json_object_get(line, "format")) == FORMAT &&
                       json_is_string(json_object_get(line, "id"));
    for (size_t i = 0; known && i < COUNT_OF(FIELDS); i++) {
        const char *value = json_string_value(json_object_get(line, FIELDS[i].name));
        char *kept = arena_text(arena, value != NULL ? value : "");
        text_disarm(kept);
        *field_of(entry, i) = kept;
    }
    json_decref(line);
    return known;
}

/* An outcome takes the place of its intent, which keeps its time. */
static void keep_entry(Journal *journal, Index *places, JournalEntry entry)
{
    const size_t *place = index_get(places, entry.id);
    if (place != NULL) {
        entry.time = journal->entries[*place].time;
        journal->entries[*place] = entry;
        return;
    }
    size_t *new_place = arena_new(&journal->arena, 1, sizeof *new_place);
    *new_place = journal->count;
    index_put(places, entry.id, new_place);
    journal->entries = memory_extend(journal->entries, journal->count, sizeof entry);
    journal->entries[journal->count++] = entry;
}

Status journal_read(const char *path, size_t limit, Journal *journal, Error *error)
{
    *journal = (Journal){0};
    FILE *file = fopen(path, "re");
    if (file == NULL)
        return errno == ENOENT ? STATUS_OK
                               : FAIL(error, STATUS_INVALID, "%s: %s", path, error_of_errno(errno));
    const off_t size = fseeko(file, 0, SEEK_END) == 0 ? ftello(file) : 0;
    const bool is_cut = (size_t)size > limit;
    fseeko(file, is_cut ? size - (off_t)limit : 0, SEEK_SET);
    Index places = {0};
    char *line = NULL;
    size_t room = 0;
    for (size_t number = 0; ftello(file) < size && getline(&line, &room, file) > 0; number++) {
        JournalEntry entry = {0};
        if (read_entry(&journal->arena, line, &entry))
            keep_entry(journal, &places, entry);
        else
            journal->unreadable += (number > 0 || !is_cut) && line[strspn(line, " \r\n")] != '\0';
    }
    free(line);
    index_clear(&places);
    fclose(file);
    return STATUS_OK;
}

void journal_free(Journal *journal)
{
    free(journal->entries);
    arena_free(&journal->arena);
    *journal = (Journal){0};
}
