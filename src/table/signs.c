#include "table/signs.h"

#include <string.h>

#include "base/text.h"

/* A match counts where no more than one word in so many would give it. */
enum { SIGN_LIMIT = 32, RARE_ENOUGH = 256 };

static bool parse_sign(Arena *arena, char *text, Sign *sign)
{
    char *place = text_split(&text, ':');
    int64_t mask = UINT16_MAX;
    Error error;
    if (!place_parse(text_split(&place, '&'), &sign->place) || text == NULL ||
        (place != NULL && !integer_parse(text_trim(place), 1, UINT16_MAX, &mask)))
        return false;
    sign->mask = (uint16_t)mask;
    text = text_trim(text);
    const size_t length = strlen(text);
    if (length > 2 && text[0] == '"' && text[length - 1] == '"') {
        text[length - 1] = '\0';
        sign->text = text + 1;
        return length - 2 <= SIGN_TEXT_LIMIT && place == NULL && !place_is_bit(sign->place.area) &&
               sign->place.address + sign_length(sign) <= UINT16_MAX + 1;
    }
    if (codes_parse(arena, text, '/', &sign->values, &error) != STATUS_OK)
        return false;
    for (const Span *span = sign->values.spans; span < sign->values.spans + sign->values.count;
         span++)
        if (span->lowest < 0 || span->highest > UINT16_MAX ||
            ((uint64_t)span->lowest & ~(uint64_t)mask) != 0)
            return false;
    return true;
}

Status signs_parse(Arena *arena, const char *name, char *text, Signs *signs, Error *error)
{
    *signs = (Signs){.items = arena_new(arena, SIGN_LIMIT, sizeof(Sign))};
    while (text != NULL) {
        if (signs->count == SIGN_LIMIT ||
            !parse_sign(arena, text_split(&text, '|'), &signs->items[signs->count]))
            return FAIL(error, STATUS_INVALID,
                        "%s= takes REGISTER:VALUE, each 0 to 0xFFFF; thermcon-tables(5) has its "
                        "other forms",
                        name);
        signs->count++;
    }
    return STATUS_OK;
}

uint16_t sign_length(const Sign *sign)
{
    return sign->text != NULL ? (uint16_t)((strlen(sign->text) + 1) / 2) : 1;
}

static bool has_text(const char *text, const uint16_t *words, bool low_byte_first)
{
    for (size_t i = 0; text[i] != '\0'; i++)
        if (((i % 2 == 0) == low_byte_first ? words[i / 2] % 256 : words[i / 2] / 256) !=
            (uint8_t)text[i])
            return false;
    return true;
}

bool sign_holds(const Sign *sign, const uint16_t *words)
{
    /* Manuals seldom say which byte of a word comes first. */
    return sign->text != NULL
               ? has_text(sign->text, words, false) || has_text(sign->text, words, true)
               : codes_have(sign->values, (uint32_t)words[0] & sign->mask);
}

uint16_t sign_example(const Sign *sign, size_t word)
{
    if (sign->text == NULL)
        return (uint16_t)sign->values.spans[0].lowest;
    return (uint16_t)((uint8_t)sign->text[2 * word] * 256 + (uint8_t)sign->text[2 * word + 1]);
}

/* One in how many words would do. Any device has registers that hold 0, 1 or all bits. */
static double rarity(const Sign *sign)
{
    static const uint16_t commonplace[] = {0, 1, UINT16_MAX};
    if (sign->text != NULL)
        return RARE_ENOUGH;
    for (size_t i = 0; i < COUNT_OF(commonplace); i++)
        if (sign_holds(sign, &commonplace[i]))
            return 1;
    int64_t fitting = 0;
    for (size_t i = 0; i < sign->values.count; i++)
        fitting += sign->values.spans[i].highest - sign->values.spans[i].lowest + 1;
    return (double)(1U << (uint32_t)__builtin_popcount(sign->mask)) / (double)fitting;
}

bool signs_are_weak(const Signs *signs)
{
    double all = 1;
    for (size_t i = 0; i < signs->count; i++)
        all *= rarity(&signs->items[i]);
    return all < RARE_ENOUGH;
}

bool signs_are_plain(const Signs *signs)
{
    for (const Sign *sign = signs->items; sign < signs->items + signs->count; sign++)
        if (sign->place.has_area || sign->mask != UINT16_MAX || sign->values.count != 1 ||
            sign->values.spans[0].lowest != sign->values.spans[0].highest)
            return false;
    return true;
}
