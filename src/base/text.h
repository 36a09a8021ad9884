#ifndef THERMCON_BASE_TEXT_H
#define THERMCON_BASE_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* All text inside the program is UTF-8. What does not fit a buffer is cut between characters. */
void text_copy(char *out, size_t size, const char *text);
void text_format(char *out, size_t size, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
void text_append(char *out, size_t size, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Appends an item to a list, after the separator unless it is the first. */
void text_join(char *out, size_t size, const char *separator, const char *item);

/* These ignore the case of ASCII letters, whatever the locale. */
int text_compare(const char *a, const char *b);
bool text_equal(const char *a, const char *b);
bool text_starts_with(const char *text, const char *start);
bool text_contains(const char *text, const char *part);

/* The place of a word in a list whose entries may be NULL, or -1. */
int text_find(const char *word, const char *const *words, size_t count);

/* Whether a list with spaces between its words has this one, in this letter case. It takes NULL. */
bool text_has_word(const char *list, const char *word);

char *text_trim(char *text);

/* Cuts the next trimmed piece off *rest. NULL when none is left. */
char *text_split(char **rest, char separator);

/* Cuts off a line that ends in LF, CR LF or CR. After the last, *rest is NULL. */
char *text_cut_line(char **rest);

/* Decodes one character and returns its length, or 0 where the bytes are not UTF-8. */
size_t text_next(const char *text, uint32_t *character);

/* Replaces control characters and broken UTF-8 by '?', so that no terminal obeys the text. */
void text_disarm(char *text);

size_t text_characters(const char *text);

/* For terminals without UTF-8: degC, Fuehler. */
void text_to_ascii(char *out, size_t size, const char *text);

/* In any letter case, of any alphabet. */
bool text_equal_folded(const char *a, const char *b);

/* For what is typed: "fuehler" and "FÜHLER" both match "Fühler". */
bool text_equal_spelt(const char *a, const char *b);
bool text_contains_spelt(const char *text, const char *part);

#endif
