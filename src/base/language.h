/* English or German, through gettext. What files and JSON hold stays English. */
#ifndef THERMCON_BASE_LANGUAGE_H
#define THERMCON_BASE_LANGUAGE_H

#include <stdbool.h>
#include <stddef.h>

/*
 * _ translates, and C_ does so for a word whose translation depends on its place. N_ only marks a
 * text that is translated later. FAIL, error_format and the functions that speak to the user
 * translate their format themselves; po/extract lists them.
 */
/* NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
#define _(text) language_text(text)
#define N_(text) text
#define C_(context, text) language_text(context "\004" text)

const char *language_text(const char *text) __attribute__((format_arg(1), returns_nonnull));
const char *language_plural(const char *one, const char *several, size_t count)
    __attribute__((format_arg(1), format_arg(2), returns_nonnull));

typedef enum { LANGUAGE_ENGLISH, LANGUAGE_GERMAN, LANGUAGE_COUNT } Language;

/* Takes de, en_GB or de_CH.UTF-8. LANGUAGE_COUNT for any other. */
Language language_named(const char *name);

/* By LANGUAGE, or else the locale's name, whether or not that locale is installed. */
Language language_of_environment(void);

/* Of the locale, only that: numbers mean the same in every one. */
void language_take_character_set(void);

/* Before any thread starts. False, leaving it English, where the catalogue cannot be had. */
bool language_choose(Language language);

bool language_is_german(void);

/* Between these, the calling thread speaks English: for what goes into a file. They nest. */
void language_begin_english(void);
void language_end_english(void);

#endif
