#include "base/text.h"

#include <locale.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <wctype.h>

#include "base/memory.h"

static bool is_continuation(char byte)
{
    return ((unsigned char)byte & 0xC0U) == 0x80U;
}

static void drop_cut_character(char *text)
{
    size_t last = strlen(text);
    while (last > 0 && is_continuation(text[last - 1]))
        last--;
    uint32_t character = 0;
    if (last > 0 && text_next(text + last - 1, &character) == 0)
        text[last - 1] = '\0';
}

__attribute__((format(printf, 3, 0))) static void format_list(char *out, size_t size,
                                                              const char *format, va_list arguments)
{
    const int length = vsnprintf(out, size, format, arguments);
    if (length < 0)
        out[0] = '\0';
    else if ((size_t)length >= size)
        drop_cut_character(out);
}

void text_format(char *out, size_t size, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    format_list(out, size, format, arguments);
    va_end(arguments);
}

void text_append(char *out, size_t size, const char *format, ...)
{
    const size_t used = strlen(out);
    va_list arguments;
    va_start(arguments, format);
    format_list(out + used, size - used, format, arguments);
    va_end(arguments);
}

void text_copy(char *out, size_t size, const char *text)
{
    const size_t length = strnlen(text, size - 1);
    const bool is_cut = text[length] != '\0';
    memmove(out, text, length);
    out[length] = '\0';
    if (is_cut)
        drop_cut_character(out);
}

void text_join(char *out, size_t size, const char *separator, const char *item)
{
    text_append(out, size, "%s%s", out[0] == '\0' ? "" : separator, item);
}

static int folded(char letter)
{
    return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : (unsigned char)letter;
}

static size_t common_length(const char *a, const char *b)
{
    size_t length = 0;
    while (a[length] != '\0' && folded(a[length]) == folded(b[length]))
        length++;
    return length;
}

int text_compare(const char *a, const char *b)
{
    const size_t length = common_length(a, b);
    return folded(a[length]) - folded(b[length]);
}

bool text_equal(const char *a, const char *b)
{
    return text_compare(a, b) == 0;
}

bool text_starts_with(const char *text, const char *start)
{
    return start[common_length(text, start)] == '\0';
}

bool text_contains(const char *text, const char *part)
{
    while (!text_starts_with(text, part))
        if (*text++ == '\0')
            return false;
    return true;
}

int text_find(const char *word, const char *const *words, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (words[i] != NULL && text_equal(word, words[i]))
            return (int)i;
    return -1;
}

bool text_has_word(const char *list, const char *word)
{
    while (list != NULL && *list != '\0') {
        const size_t length = strcspn(list, " ");
        if (length == strlen(word) && strncmp(list, word, length) == 0)
            return true;
        list += length + strspn(list + length, " ");
    }
    return false;
}

char *text_trim(char *text)
{
    text += strspn(text, " \t");
    size_t length = strlen(text);
    while (length > 0 && (text[length - 1] == ' ' || text[length - 1] == '\t'))
        length--;
    text[length] = '\0';
    return text;
}

char *text_split(char **rest, char separator)
{
    char *piece = strsep(rest, (const char[]){separator, '\0'});
    return piece == NULL ? NULL : text_trim(piece);
}

char *text_cut_line(char **rest)
{
    char *line = *rest;
    char *end = line + strcspn(line, "\r\n");
    *rest = end[0] == '\0' ? NULL : end + (end[0] == '\r' && end[1] == '\n' ? 2 : 1);
    *end = '\0';
    return line;
}

size_t text_next(const char *text, uint32_t *character)
{
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char first = (unsigned char)text[0];
    *character = first;
    if (first < 0x80)
        return 1;
    if (first < 0xC0 || first > 0xF4)
        return 0;
    const size_t length = first < 0xE0 ? 2 : first < 0xF0 ? 3 : 4;
    uint32_t code = first & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if (!is_continuation(text[i]))
            return 0;
        code = code << 6U | ((unsigned char)text[i] & 0x3FU);
    }
    if (code < smallest[length] || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF))
        return 0;
    *character = code;
    return length;
}

size_t text_characters(const char *text)
{
    size_t count = 0;
    for (; *text != '\0'; text++)
        count += !is_continuation(*text);
    return count;
}

static bool is_control(uint32_t character)
{
    const bool reorders = (character >= 0x2028 && character <= 0x202E) ||
                          (character >= 0x2066 && character <= 0x2069);
    return character < 0x20 || (character >= 0x7F && character < 0xA0) || reorders;
}

void text_disarm(char *text)
{
    /* Every line of every table comes through here at the start. */
    while (*text >= ' ' && *text <= '~')
        text++;
    char *out = text;
    while (*text != '\0') {
        uint32_t character = 0;
        const size_t length = text_next(text, &character);
        if (length == 0 || is_control(character)) {
            *out++ = character == '\t' ? ' ' : '?';
            text += GREATER(length, 1);
        } else {
            for (size_t i = 0; i < length; i++)
                *out++ = *text++;
        }
    }
    *out = '\0';
}

static const char *ascii_spelling(uint32_t character)
{
    static const struct {
        uint32_t character;
        const char *spelling;
    } spellings[] = {
        {U'ä', "ae"}, {U'ö', "oe"}, {U'ü', "ue"},  {U'Ä', "Ae"},    {U'Ö', "Oe"},
        {U'Ü', "Ue"}, {U'ß', "ss"}, {U'°', "deg"}, {U'→', "->"},    {U'…', "..."},
        {U'–', "-"},  {U'−', "-"},  {U'µ', "u"},   {U'Δ', "delta"}, {U'Ω', "Ohm"},
        {U'²', "2"},  {U'³', "3"},  {U'·', "-"},   {U'←', "<-"},    {U'↑', "^"},
        {U'↓', "v"},  {U'▶', ">"},  {U'─', "-"},   {U'│', "|"},     {U'┤', "|"},
    };
    for (size_t i = 0; i < COUNT_OF(spellings); i++)
        if (spellings[i].character == character)
            return spellings[i].spelling;
    return "?";
}

void text_to_ascii(char *out, size_t size, const char *text)
{
    size_t used = 0;
    while (*text != '\0') {
        uint32_t character = 0;
        const size_t length = text_next(text, &character);
        const char *spelling = length == 1 ? text : ascii_spelling(length == 0 ? 0 : character);
        const size_t needed = length == 1 ? 1 : strlen(spelling);
        if (used + needed >= size)
            break;
        for (size_t i = 0; i < needed; i++)
            out[used++] = spelling[i];
        text += GREATER(length, 1);
    }
    out[used] = '\0';
}

typedef struct {
    char text[512];
} Spelt;

static Spelt spelt(const char *text)
{
    Spelt out = {""};
    text_to_ascii(out.text, sizeof out.text, text);
    return out;
}

bool text_equal_spelt(const char *a, const char *b)
{
    const Spelt own = spelt(a);
    return text_equal(a, b) ||
           (strchr(own.text, '?') == NULL && text_equal(own.text, spelt(b).text));
}

bool text_contains_spelt(const char *text, const char *part)
{
    return text_contains(spelt(text).text, spelt(part).text);
}

/* A sharp s has two capitals, so the second is left in `owed`. */
static uint32_t next_capital(const char **text, uint32_t *owed, locale_t unicode)
{
    uint32_t character = *owed;
    *owed = 0;
    if (character != 0 || **text == '\0')
        return character;
    const size_t length = text_next(*text, &character);
    *text += GREATER(length, 1);
    if (character == U'ß' || character == U'ẞ')
        return *owed = 'S';
    return unicode != (locale_t)0 ? towupper_l(character, unicode) : towupper(character);
}

static locale_t unicode_locale;

static void open_unicode_locale(void)
{
    unicode_locale = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
}

bool text_equal_folded(const char *a, const char *b)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, open_unicode_locale);
    for (uint32_t owed[2] = {0, 0};;) {
        const uint32_t capital = next_capital(&a, &owed[0], unicode_locale);
        if (capital != next_capital(&b, &owed[1], unicode_locale))
            return false;
        if (capital == 0)
            return true;
    }
}
