#include "jobs/import_phrase.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "base/text.h"

Phrase phrase_of(const char *cell)
{
    Phrase ascii;
    Phrase out = {""};
    size_t length = 0;
    text_to_ascii(ascii.text, sizeof ascii.text, cell);
    for (const char *at = ascii.text; *at != '\0'; at++) {
        if (isalnum((unsigned char)*at))
            out.text[length++] = (char)(*at >= 'A' && *at <= 'Z' ? *at - 'A' + 'a' : *at);
        else if (length > 0 && out.text[length - 1] != ' ')
            out.text[length++] = ' ';
    }
    text_trim(out.text);
    return out;
}

Phrase phrase_before_bracket(const char *cell)
{
    Phrase start;
    text_copy(start.text, sizeof start.text, cell);
    start.text[strcspn(start.text, "([")] = '\0';
    return phrase_of(start.text);
}

Phrase phrase_joined(const Phrase *phrase, const char *left_out)
{
    Phrase words = *phrase;
    Phrase out = {""};
    for (char *rest = words.text; rest != NULL;) {
        const char *word = text_split(&rest, ' ');
        if (!text_has_word(left_out, word))
            text_append(out.text, sizeof out.text, "%s", word);
    }
    return out;
}

Phrase phrase_kept(const Phrase *phrase, const char *list)
{
    Phrase words = *phrase;
    Phrase out = {""};
    for (char *rest = words.text; rest != NULL;) {
        const char *word = text_split(&rest, ' ');
        if (text_has_word(list, word))
            text_join(out.text, sizeof out.text, " ", word);
    }
    return out;
}

bool phrase_has(const Phrase *phrase, const char *list)
{
    return phrase_kept(phrase, list).text[0] != '\0';
}

Phrase phrase_for_table(const char *cell)
{
    static const char meaningful[] = ",=|{}\"\n\t";
    static const char harmless[] = ";:/()'  ";
    Phrase text;
    Phrase out = {""};
    size_t length = 0;
    text_copy(text.text, sizeof text.text, cell);
    for (const char *at = text.text; *at != '\0'; at++) {
        const char *sign = strchr(meaningful, *at);
        const char next = *(sign != NULL ? harmless + (sign - meaningful) : at);
        const bool follows_space = length > 0 && out.text[length - 1] == ' ';
        /* After a space, these would start a remark. */
        const bool is_remark_sign = next == ';' || next == '#';
        if ((next == ' ' && follows_space) || (length == 0 && (next == ' ' || is_remark_sign)))
            continue;
        length -= is_remark_sign && follows_space;
        out.text[length++] = next;
    }
    text_trim(out.text);
    text_disarm(out.text);
    return out;
}

const char *prose_after(const char *text, const char *starts)
{
    for (const char *at = text; *at != '\0'; at++) {
        if (at > text && isalnum((unsigned char)at[-1]) && isalnum((unsigned char)*at))
            continue;
        for (const char *start = starts; *start != '\0'; start += *start == '|') {
            const size_t length = strcspn(start, "|");
            if (strncasecmp(at, start, length) == 0 &&
                !(isdigit((unsigned char)at[length - 1]) && isdigit((unsigned char)at[length])))
                return at + length;
            start += length;
        }
    }
    return NULL;
}
