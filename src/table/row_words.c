#include "table/row_words.h"

#include <string.h>

#include "base/text.h"

bool word_is_key(const char *text)
{
    static const char letters[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
    if (strspn(text, letters) == 0 || strlen(text) > 24)
        return false;
    for (; *text != '\0'; text++)
        if (strchr(letters, *text) == NULL && strchr("0123456789.-_", *text) == NULL)
            return false;
    return true;
}

Status word_parse_key(const char *text, const char **key, Error *error)
{
    if (!word_is_key(text))
        return FAIL(error, STATUS_INVALID,
                    "\"%s\" is no key: use a letter, then up to 23 letters, digits, . - or _",
                    text);
    *key = text;
    return STATUS_OK;
}

Status word_parse_count(const char *what, const char *text, uint32_t lowest, uint32_t highest,
                        uint32_t *count, Error *error)
{
    int64_t value = 0;
    if (!integer_parse(text, lowest, highest, &value))
        return FAIL(error, STATUS_INVALID, "the %s \"%s\" must be a whole number from %u to %u",
                    what, text, lowest, highest);
    *count = (uint32_t)value;
    return STATUS_OK;
}

Status word_parse(const char *what, const char *word, const char *const *words, size_t count,
                  int *place, Error *error)
{
    const int found = text_find(word, words, count);
    *place = GREATER(found, 0);
    if (found >= 0)
        return STATUS_OK;
    char known[ERROR_TEXT_SIZE] = "";
    for (size_t i = 0; i < count; i++)
        if (words[i] != NULL)
            text_join(known, sizeof known, ", ", words[i]);
    return FAIL(error, STATUS_INVALID, "unknown %s \"%s\"; use one of %s", what, word, known);
}

Status role_parse(const char *text, Role *role, uint8_t *channel, Error *error)
{
    char copy[64];
    text_copy(copy, sizeof copy, text);
    char *rest = copy;
    int place = 0;
    uint32_t number = 0;
    Status status =
        word_parse("role", text_split(&rest, ' '), ROLE_NAMES, ROLE_COUNT, &place, error);
    if (status == STATUS_OK && rest != NULL)
        status = word_parse_count(_("channel"), text_trim(rest), 1, LOOP_LIMIT, &number, error);
    if (status == STATUS_OK) {
        *role = (Role)place;
        *channel = (uint8_t)number;
    }
    return status;
}
