#include "base/language.h"

#include <libintl.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/memory.h"
#include "base/text.h"

static const char DOMAIN[] = "thermcon";

static Language chosen;
static _Thread_local unsigned english_depth;

bool language_is_german(void)
{
    return chosen == LANGUAGE_GERMAN && english_depth == 0;
}

const char *language_text(const char *text)
{
    /* For "", gettext gives the catalogue's header. */
    const char *found = language_is_german() && text[0] != '\0' ? dgettext(DOMAIN, text) : text;
    const char *context_end = strchr(found, '\004');
    return context_end != NULL ? context_end + 1 : found;
}

const char *language_plural(const char *one, const char *several, size_t count)
{
    return language_is_german() ? dngettext(DOMAIN, one, several, count)
           : count == 1         ? one
                                : several;
}

Language language_named(const char *name)
{
    static const char *const codes[LANGUAGE_COUNT] = {"en", "de"};
    Language language = LANGUAGE_ENGLISH;
    while (language < LANGUAGE_COUNT &&
           (strcspn(name, "_-.@:") != 2 || !text_starts_with(name, codes[language])))
        language++;
    return language;
}

/* What the environment asks for in that category, or "". */
static const char *locale_name(const char *category)
{
    const char *const variables[] = {"LC_ALL", category, "LANG"};
    for (size_t i = 0; i < COUNT_OF(variables); i++) {
        const char *name = getenv(variables[i]);
        if (name != NULL && name[0] != '\0')
            return name;
    }
    return "";
}

Language language_of_environment(void)
{
    for (const char *list = getenv("LANGUAGE"); list != NULL; list = strchr(list, ':')) {
        list += strspn(list, ":");
        if (language_named(list) != LANGUAGE_COUNT)
            return language_named(list);
    }
    return language_named(locale_name("LC_MESSAGES")) == LANGUAGE_GERMAN ? LANGUAGE_GERMAN
                                                                         : LANGUAGE_ENGLISH;
}

void language_take_character_set(void)
{
    const char *name = locale_name("LC_CTYPE");
    /* SSH passes the client's locale on, which this machine may lack. */
    if (setlocale(LC_CTYPE, "") == NULL &&
        (text_contains(name, "UTF-8") || text_contains(name, "utf8")))
        setlocale(LC_CTYPE, "C.UTF-8");
}

static bool open_catalogue(void)
{
    /*
     * gettext translates nothing in the C locale, nor since glibc 2.39 in C.UTF-8. With a
     * territory, that one loads all the same and is no longer taken for C, so no German locale need
     * be installed.
     */
#ifdef __GLIBC__
    const char *locale = "C_DE.UTF-8";
#else
    /* musl ignores LANGUAGE, and takes any locale's name. */
    const char *locale = "de_DE.UTF-8";
#endif
    if (setlocale(LC_MESSAGES, locale) == NULL)
        setlocale(LC_MESSAGES, "");
    setenv("LANGUAGE", "de", 1);
    bindtextdomain(DOMAIN, file_shipped("../locale").text);
    bind_textdomain_codeset(DOMAIN, "UTF-8");
    bind_textdomain_codeset("libc", "UTF-8");
    return dgettext(DOMAIN, "")[0] != '\0';
}

bool language_choose(Language language)
{
    chosen = language == LANGUAGE_GERMAN && open_catalogue() ? language : LANGUAGE_ENGLISH;
    if (chosen == LANGUAGE_ENGLISH)
        setlocale(LC_MESSAGES, "C");
    return chosen == language;
}

void language_begin_english(void)
{
    english_depth++;
}

void language_end_english(void)
{
    english_depth--;
}
