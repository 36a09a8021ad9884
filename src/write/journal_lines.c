#include "write/journal_lines.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/memory.h"

static bool fetch_block(JournalLines *lines, off_t offset)
{
    if (offset >= lines->block_start && offset < lines->block_end)
        return true;
    const size_t wanted = (size_t)LESSER(lines->end - offset, (off_t)sizeof lines->block);
    const ssize_t count = pread(lines->fd, lines->block, wanted, offset);
    lines->block_start = offset;
    lines->block_end = offset + GREATER(count, 0);
    return count > 0;
}

static void put_text(JournalLines *lines, size_t place, const char *bytes, size_t count)
{
    if (place + count >= lines->room) {
        lines->room = 2 * (place + count + 1);
        char *larger = memory_new(lines->room, 1);
        if (place > 0)
            memcpy(larger, lines->text, place);
        free(lines->text);
        lines->text = larger;
    }
    memcpy(lines->text + place, bytes, count);
    lines->text[place + count] = '\0';
}

/* A crash can leave megabytes of zeros or of other files in the place of a line. */
static bool is_rest_needed(const char *text, size_t length)
{
    const char first = text[strspn(text, " \t\r")];
    return strlen(text) == length && (first == '{' || first == '\0');
}

char *journal_lines_next(JournalLines *lines, off_t *offset)
{
    size_t length = 0;
    put_text(lines, 0, "", 0);
    while (fetch_block(lines, *offset)) {
        const char *start = lines->block + (*offset - lines->block_start);
        const size_t left = (size_t)(lines->block_end - *offset);
        const char *newline = memchr(start, '\n', left);
        const size_t count = newline != NULL ? (size_t)(newline - start) : left;
        if (length == 0 || is_rest_needed(lines->text, length)) {
            put_text(lines, length, start, count);
            length += count;
        }
        *offset += (off_t)count + (newline != NULL);
        if (newline != NULL)
            return lines->text;
    }
    *offset = lines->end;
    return lines->text;
}

void journal_lines_close(JournalLines *lines)
{
    if (lines->fd >= 0)
        close(lines->fd);
    free(lines->text);
}
