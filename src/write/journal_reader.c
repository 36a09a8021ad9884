/*
 * The lines of one write may lie anywhere in the file. So it is taken a part at a time: the part's
 * lines are parsed, and all others are skimmed for the same ids.
 */
#include "write/journal_reader.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/index.h"
#include "write/journal_lines.h"

/* Larger parts mean fewer skims and more memory. The newest is small: it is often all one needs. */
enum { PART_SIZE = 8 << 20, NEWEST_PART_SIZE = 256 << 10, FILTER_BITS = 1 << 20 };

typedef struct {
    const char *time; /* of its first line */
    off_t last_line;
    bool began_earlier;
} Write;

typedef struct {
    size_t number;
    Arena arena;
    Write **writes; /* in the order of their first lines */
    size_t count;
    Index by_id;
    unsigned char filter[FILTER_BITS / CHAR_BIT]; /* a bit for the hash of each id */
} Part;

struct JournalReader {
    JournalLines lines;
    off_t start;
    size_t part_count;
    size_t *unreadable; /* for each part */
    Part part;
    JournalPlace place;
    JournalEntry entry;
};

Status journal_open(const char *path, size_t limit, JournalReader **reader, Error *error)
{
    const int fd = open(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0 && errno != ENOENT)
        return FAIL(error, STATUS_INVALID, "%s: %s", path, error_of_errno(errno));
    struct stat file;
    const off_t size = fd >= 0 && fstat(fd, &file) == 0 ? file.st_size : 0;
    JournalReader *own = *reader = memory_new(1, sizeof *own);
    own->lines.fd = fd;
    own->lines.end = size;
    own->start = limit != SIZE_MAX && (uintmax_t)size > limit ? size - (off_t)limit : 0;
    own->part_count =
        1 + (size_t)(((int64_t)size - own->start - NEWEST_PART_SIZE + PART_SIZE - 1) / PART_SIZE);
    own->unreadable = memory_new(own->part_count, sizeof *own->unreadable);
    own->part.number = own->place.part = own->part_count;
    return STATUS_OK;
}

static void clear_part(Part *part)
{
    index_clear(&part->by_id);
    free(part->writes);
    arena_free(&part->arena);
    memset(part, 0, sizeof *part);
}

void journal_close(JournalReader *reader)
{
    clear_part(&reader->part);
    journal_lines_close(&reader->lines);
    free(reader->unreadable);
    free(reader);
}

/* The offset of its first line. */
static off_t start_of_part(JournalReader *reader, size_t number)
{
    if (number == 0)
        return reader->start;
    if (number == reader->part_count)
        return reader->lines.end;
    const off_t parts_between = (off_t)(reader->part_count - 1 - number);
    off_t offset = reader->lines.end - NEWEST_PART_SIZE - parts_between * PART_SIZE - 1;
    journal_lines_next(&reader->lines, &offset);
    return offset;
}

static void add_line(Part *part, const JournalEntry *entry, off_t line)
{
    Write *write = index_get(&part->by_id, entry->id);
    if (write == NULL) {
        const uint32_t bit = journal_hash_id(entry->id) % FILTER_BITS;
        part->filter[bit / CHAR_BIT] |= (unsigned char)(1U << bit % CHAR_BIT);
        write = arena_new(&part->arena, 1, sizeof *write);
        write->time = arena_text(&part->arena, entry->time);
        index_put(&part->by_id, arena_text(&part->arena, entry->id), write);
        part->writes = memory_extend(part->writes, part->count, sizeof(Write *));
        part->writes[part->count++] = write;
    }
    write->last_line = line;
}

/* Returns how many are unreadable. One that the reader's limit has cut is not to blame. */
static size_t parse_lines(JournalReader *reader, off_t offset, off_t end)
{
    size_t unreadable = 0;
    while (offset < end) {
        const off_t line = offset;
        char *text = journal_lines_next(&reader->lines, &offset);
        JournalEntry entry;
        if (journal_parse(text, &entry))
            add_line(&reader->part, &entry, line);
        else if (line == 0 || line > reader->start)
            unreadable += text[strspn(text, " \r")] != '\0';
    }
    return unreadable;
}

static Write *write_of_line(const Part *part, char *text)
{
    uint32_t hash = 0;
    JournalEntry entry;
    if (journal_skim(text, &hash) &&
        (part->filter[hash % FILTER_BITS / CHAR_BIT] & 1U << hash % CHAR_BIT) == 0)
        return NULL;
    return journal_parse(text, &entry) ? index_get(&part->by_id, entry.id) : NULL;
}

static void skim_lines(JournalReader *reader, off_t offset, off_t end)
{
    while (reader->part.count > 0 && offset < end) {
        const off_t line = offset;
        Write *write = write_of_line(&reader->part, journal_lines_next(&reader->lines, &offset));
        if (write != NULL && line < write->last_line)
            write->began_earlier = true;
        else if (write != NULL)
            write->last_line = line;
    }
}

static const Part *load_part(JournalReader *reader, size_t number)
{
    if (reader->part.number != number) {
        const off_t start = start_of_part(reader, number);
        const off_t end = start_of_part(reader, number + 1);
        clear_part(&reader->part);
        reader->part.number = number;
        reader->unreadable[number] = parse_lines(reader, start, end);
        skim_lines(reader, reader->start, start);
        skim_lines(reader, end, reader->lines.end);
    }
    return &reader->part;
}

/* False for a write that has its place in an earlier part. */
static bool load_entry(JournalReader *reader, const Write *write)
{
    off_t offset = write->last_line;
    if (write->began_earlier ||
        !journal_parse(journal_lines_next(&reader->lines, &offset), &reader->entry))
        return false;
    reader->entry.time = write->time;
    return true;
}

const JournalEntry *journal_older(JournalReader *reader)
{
    JournalPlace *place = &reader->place;
    while (place->part > 0 || place->write > 0) {
        if (place->write == 0)
            place->write = load_part(reader, --place->part)->count;
        else if (--place->write < load_part(reader, place->part)->count &&
                 load_entry(reader, reader->part.writes[place->write]))
            return &reader->entry;
    }
    return NULL;
}

const JournalEntry *journal_newer(JournalReader *reader)
{
    JournalPlace *place = &reader->place;
    while (place->part < reader->part_count) {
        const Part *part = load_part(reader, place->part);
        if (place->write >= part->count)
            *place = (JournalPlace){place->part + 1, 0};
        else if (load_entry(reader, part->writes[place->write++]))
            return &reader->entry;
    }
    return NULL;
}

JournalPlace journal_tell(const JournalReader *reader)
{
    return reader->place;
}

void journal_seek(JournalReader *reader, JournalPlace place)
{
    reader->place = place;
}

size_t journal_unreadable(const JournalReader *reader)
{
    size_t sum = 0;
    for (size_t i = 0; i < reader->part_count; i++)
        sum += reader->unreadable[i];
    return sum;
}

Status journal_read(const char *path, size_t limit, Journal *journal, Error *error)
{
    *journal = (Journal){0};
    JournalReader *reader = NULL;
    const Status status = journal_open(path, limit, &reader, error);
    if (status != STATUS_OK)
        return status;
    journal_seek(reader, JOURNAL_START);
    for (const JournalEntry *entry; (entry = journal_newer(reader)) != NULL;)
        journal_add(journal, entry);
    journal->unreadable = journal_unreadable(reader);
    journal_close(reader);
    return STATUS_OK;
}
