/* The lines of a journal's file by their offsets, with only one of them in memory. */
#ifndef THERMCON_WRITE_JOURNAL_LINES_H
#define THERMCON_WRITE_JOURNAL_LINES_H

#include <sys/types.h>

/* Set the first two, and zero the rest. */
typedef struct {
    int fd;
    off_t end; /* what is appended later is not read, so that every pass sees the same */
    char block[64 * 1024];
    off_t block_start;
    off_t block_end;
    char *text;
    size_t room;
} JournalLines;

/*
 * The text from `*offset` to the end of its line, which the caller may change until the next call.
 * Moves `*offset` on to the next line. Of a huge line that cannot be JSON, it is only the start.
 */
char *journal_lines_next(JournalLines *lines, off_t *offset) __attribute__((returns_nonnull));

void journal_lines_close(JournalLines *lines);

#endif
