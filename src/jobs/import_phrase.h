/* A cell's text, made fit to be compared or to stand in a table. */
#ifndef THERMCON_JOBS_IMPORT_PHRASE_H
#define THERMCON_JOBS_IMPORT_PHRASE_H

#include <stdbool.h>

typedef struct {
    char text[160];
} Phrase;

/* Its words in lower-case ASCII, with a space between them: "Größe (hex.)" is "groesse hex". */
Phrase phrase_of(const char *cell);

/* Those before the first bracket. */
Phrase phrase_before_bracket(const char *cell);

/* The words run together, without those of the list. */
Phrase phrase_joined(const Phrase *phrase, const char *left_out);

/* Only the words of the list, in the phrase's order. */
Phrase phrase_kept(const Phrase *phrase, const char *list);

/* Whether one of its words is in the list. */
bool phrase_has(const Phrase *phrase, const char *list);

/* On one line, and without the signs that mean something in a table's row. */
Phrase phrase_for_table(const char *cell);

/* What follows the first of "one|the other" to start a word of the text, or NULL. */
const char *prose_after(const char *text, const char *starts);

#endif
