#include "table/labels.h"

#include <string.h>

#include "base/text.h"

static size_t count_items(const char *text, char separator)
{
    size_t count = 1;
    for (; *text != '\0'; text++)
        count += *text == separator;
    return count;
}

static Status parse_code(const char *text, const CodeReader *reader, int64_t *code, Error *error)
{
    if (reader != NULL)
        return reader->read(reader->context, text, code)
                   ? STATUS_OK
                   : FAIL(error, STATUS_INVALID, "the code \"%s\" is not a number", text);
    return integer_parse(text, INT32_MIN, UINT32_MAX, code)
               ? STATUS_OK
               : FAIL(error, STATUS_INVALID, "the code \"%s\" is not a whole number", text);
}

static Status parse_span(char *text, const CodeReader *reader, Span *span, Error *error)
{
    const size_t length = strlen(text);
    const bool and_above = length > 1 && text[length - 1] == '+';
    char *dots = and_above ? text + length - 1 : strstr(text, "..");
    if (dots != NULL)
        *dots = '\0';
    Status status = parse_code(text_trim(text), reader, &span->lowest, error);
    span->highest = span->lowest + (and_above ? LABEL_AND_ABOVE : 0);
    if (status == STATUS_OK && dots != NULL && !and_above)
        status = parse_code(text_trim(dots + 2), reader, &span->highest, error);
    if (status == STATUS_OK && span->highest < span->lowest)
        return FAIL(error, STATUS_INVALID, "a range of codes is LOWEST..HIGHEST");
    return status;
}

Status codes_parse(Arena *arena, char *text, char separator, Codes *codes, Error *error)
{
    *codes = (Codes){.spans = arena_new(arena, count_items(text, separator), sizeof(Span))};
    Status status = STATUS_OK;
    while (status == STATUS_OK && text != NULL) {
        char *item = text_split(&text, separator);
        if (codes->count > 0 && strcmp(item, "?") == 0)
            codes->takes_absence = true;
        else
            status = parse_span(item, NULL, &codes->spans[codes->count++], error);
    }
    return status;
}

Status condition_parse(Arena *arena, char *text, Condition *condition, Error *error)
{
    condition->key = text_split(&text, ':');
    if (text == NULL || condition->key[0] == '\0')
        return FAIL(error, STATUS_INVALID, "a condition is \"if KEY:CODE|CODE\"");
    return codes_parse(arena, text, '|', &condition->codes, error);
}

Status labels_parse(Arena *arena, char *text, const CodeReader *reader, Labels *labels,
                    Error *error)
{
    *labels = (Labels){.items = arena_new(arena, count_items(text, '|'), sizeof(Label))};
    for (char *item = text_split(&text, '|'); item != NULL; item = text_split(&text, '|')) {
        char *code = text_split(&item, ':');
        Span span = {0, 0};
        if (item == NULL)
            return FAIL(error, STATUS_INVALID, "expected CODE:NAME, not \"%s\"", code);
        const Status status = parse_span(code, reader, &span, error);
        if (status != STATUS_OK)
            return status;
        if (labels_by_code(labels, span.lowest) != NULL)
            return FAIL(error, STATUS_INVALID, "the code %s is repeated", code);
        const char *name = text_trim(item);
        labels->items[labels->count++] =
            (Label){span.lowest, span.highest - span.lowest, name, name};
    }
    return STATUS_OK;
}

bool codes_have(Codes codes, int64_t code)
{
    for (size_t i = 0; i < codes.count; i++)
        if (code >= codes.spans[i].lowest && code <= codes.spans[i].highest)
            return true;
    return false;
}

const char *label_text(const Label *label)
{
    return language_is_german() ? label->name : label->english;
}

const Label *labels_by_code(const Labels *labels, int64_t code)
{
    for (size_t i = 0; i < labels->count; i++) {
        const Label *label = &labels->items[i];
        if (code >= label->code && code <= label->code + label->further)
            return label;
    }
    return NULL;
}

const Label *labels_by_name(const Labels *labels, const char *name)
{
    for (size_t i = 0; i < labels->count; i++)
        if (text_equal(name, labels->items[i].name) || text_equal(name, labels->items[i].english))
            return &labels->items[i];
    /* Only then as a terminal without umlauts shows it. */
    for (size_t i = 0; i < labels->count; i++)
        if (text_equal_spelt(name, labels->items[i].name))
            return &labels->items[i];
    return NULL;
}

int labels_word(const Labels *labels, int64_t code, const char *const *words, size_t count)
{
    const Label *label = labels_by_code(labels, code);
    return label != NULL ? text_find(label->name, words, count) : 0;
}
