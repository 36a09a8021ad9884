#include "table/note.h"

#include <string.h>

#include "base/text.h"

static Status parse_wording(char *rest, Wording *wording, Error *error)
{
    const char *english = text_split(&rest, '|');
    const char *german = text_split(&rest, '|');
    *wording = (Wording){
        {[LANGUAGE_ENGLISH] = english, [LANGUAGE_GERMAN] = german != NULL ? german : english}};
    return rest == NULL ? STATUS_OK : FAIL(error, STATUS_INVALID, "a meaning is ENGLISH | GERMAN");
}

/* Cuts the clause, if there is one, off the end of the text. */
static Status cut_clause(Arena *arena, char *text, Clause *clause, Error *error)
{
    for (char *word = text; word != NULL; word = strchr(word + 1, ' ')) {
        char *start = word + (word[0] == ' ');
        clause->unless = text_starts_with(start, "unless ");
        if (clause->unless || text_starts_with(start, "if ")) {
            char *codes = strchr(start, ' ') + 1;
            *word = '\0';
            return condition_parse(arena, codes, &clause->condition, error);
        }
        if (word[0] == '\0')
            break;
    }
    return STATUS_OK;
}

static Status not_understood(const char *text, Error *error)
{
    return FAIL(error, STATUS_INVALID, "\"%s\" is not understood; see thermcon-tables(5)", text);
}

static Status too_many(Error *error)
{
    return FAIL(error, STATUS_INVALID, "more than %d conditions in one line", NOTE_CLAUSE_LIMIT);
}

static Status parse_unused(Arena *arena, char *rest, Note *note, Error *error)
{
    for (char *item = text_split(&rest, ','); item != NULL; item = text_split(&rest, ',')) {
        if (note->unused_count == NOTE_CLAUSE_LIMIT)
            return too_many(error);
        Clause *clause = &note->unused[note->unused_count++];
        const Status status = cut_clause(arena, item, clause, error);
        if (status != STATUS_OK)
            return status;
        if (item[0] != '\0' || clause->condition.key == NULL)
            return not_understood(item, error);
    }
    return STATUS_OK;
}

static bool parse_channels(const char *range, uint8_t channels[2])
{
    char copy[32];
    char *text = copy;
    text_copy(copy, sizeof copy, range);
    int64_t first = 0;
    int64_t last = 0;
    const char *start = text_split(&text, '-');
    if (!integer_parse(start, 1, UINT8_MAX, &first) ||
        !integer_parse(text != NULL ? text_trim(text) : start, first, UINT8_MAX, &last))
        return false;
    channels[0] = (uint8_t)first;
    channels[1] = (uint8_t)last;
    return true;
}

static Status parse_trip_field(char *value, TripRule *rule, Error *error)
{
    const char *name = text_split(&value, '=');
    value = text_trim(value);
    bool good = value[0] != '\0';
    if (text_equal(name, "hysteresis"))
        rule->hysteresis = value;
    else if (text_equal(name, "clears"))
        rule->clears = value;
    else if (text_equal(name, "off"))
        good = rule->has_off = integer_parse(value, INT32_MIN, UINT32_MAX, &rule->off);
    else
        good = text_equal(name, "channels") && parse_channels(value, rule->channels);
    return good ? STATUS_OK
                : FAIL(error, STATUS_INVALID, "%s=%s is not understood; see thermcon-tables(5)",
                       name, value);
}

static Status parse_trip_word(Arena *arena, char *item, TripRule *rule, Error *error)
{
    static const struct {
        const char *words;
        TripSide side;
        int8_t from_setpoint;
    } kinds[] = {{"above", TRIP_ABOVE, 0},      {"below", TRIP_BELOW, 0},
                 {"above sp+", TRIP_ABOVE, 1},  {"below sp+", TRIP_BELOW, 1},
                 {"above sp-", TRIP_ABOVE, -1}, {"below sp-", TRIP_BELOW, -1},
                 {"away", TRIP_AWAY, 0}};
    Clause clause = {0};
    const Status status = cut_clause(arena, item, &clause, error);
    if (status != STATUS_OK)
        return status;
    item = text_trim(item);
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        if (!text_equal(item, kinds[i].words))
            continue;
        if (rule->case_count == NOTE_CLAUSE_LIMIT)
            return too_many(error);
        rule->cases[rule->case_count++] = (TripCase){kinds[i].side, kinds[i].from_setpoint, clause};
        return STATUS_OK;
    }
    if (text_equal(item, "latched") && clause.condition.key != NULL)
        rule->latched = clause;
    else if (text_equal(item, "aside") && clause.condition.key == NULL)
        rule->aside = true;
    else
        return not_understood(item, error);
    return STATUS_OK;
}

static Status parse_trip(Arena *arena, char *rest, TripRule *rule, Error *error)
{
    for (char *item = text_split(&rest, ','); item != NULL; item = text_split(&rest, ',')) {
        const Status status = strchr(item, '=') != NULL ? parse_trip_field(item, rule, error)
                                                        : parse_trip_word(arena, item, rule, error);
        if (status != STATUS_OK)
            return status;
    }
    bool whole = rule->case_count > 0 && (rule->clears == NULL || rule->hysteresis == NULL);
    for (size_t i = 0; i < rule->case_count; i++)
        whole = whole && (rule->cases[i].side != TRIP_AWAY || rule->clears != NULL);
    return whole ? STATUS_OK
                 : FAIL(error, STATUS_INVALID,
                        "a limit trips above, below, or away from clears=, and has either "
                        "clears= or hysteresis=");
}

Status note_parse(Arena *arena, NoteKind kind, const char *text, Note *note, Error *error)
{
    char *rest = arena_text(arena, text);
    if (kind == NOTE_MEANING)
        return parse_wording(rest, &note->wording, error);
    if (kind == NOTE_UNUSED)
        return parse_unused(arena, rest, note, error);
    TripRule *rule = arena_new(arena, 1, sizeof *rule);
    note->trip = rule;
    return parse_trip(arena, rest, rule, error);
}

const char *wording_text(const Wording *wording)
{
    const char *text = wording->in[language_is_german() ? LANGUAGE_GERMAN : LANGUAGE_ENGLISH];
    return text != NULL ? text : "";
}
