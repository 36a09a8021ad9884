#include "table/rules.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"

static const char *const PARTS[PART_COUNT] = {"text", "consequence", "cure"};

RulePart rules_part_of(const IniEntry *entry)
{
    const char *dot = strrchr(entry->key, '.');
    const int part = dot != NULL ? text_find(dot + 1, PARTS, PART_COUNT) : -1;
    return part >= 0 ? (RulePart)part : PART_COUNT;
}

bool rules_is_rule(const IniEntry *entry)
{
    return rules_part_of(entry) == PART_COUNT && !text_equal(entry->key, "For");
}

const char *rules_name(Arena *arena, const IniEntry *entry)
{
    return arena_format(arena, "%.*s", (int)strcspn(entry->key, "/."), entry->key);
}

static const IniEntry *text_in(const IniSection *section, const char *rule, RulePart part)
{
    char key[INI_LINE_LIMIT];
    text_format(key, sizeof key, "%s.%s", rule, PARTS[part]);
    const IniEntry *own = ini_find(section, key);
    text_format(key, sizeof key, "%.*s.%s", (int)strcspn(rule, "/"), rule, PARTS[part]);
    return own != NULL ? own : ini_find(section, key);
}

const IniEntry *rules_find_text(const Model *model, const Rule *rule, RulePart part)
{
    const IniEntry *text = text_in(rule->section, rule->entry->key, part);
    for (size_t i = model->rule_section_count; text == NULL && i-- > 0;)
        text = text_in(model->rule_sections[i], rule->entry->key, part);
    return text;
}

static Status check_texts(const Model *model, const Rule *rule, Error *error)
{
    const RulePart end = rule->kind == RULE_UNCHECKED ? PART_CONSEQUENCE
                         : rule->kind <= RULE_WARNING ? PART_COUNT
                                                      : PART_TEXT;
    for (RulePart part = PART_TEXT; part < end; part++)
        if (rules_find_text(model, rule, part) == NULL)
            return FAIL(error, STATUS_INVALID, "the rule has no %s.%s=", rule->entry->key,
                        PARTS[part]);
    return STATUS_OK;
}

Status rules_add(Rules *rules, const Model *model, const IniSection *section, const IniEntry *entry,
                 const char **lacking, Error *error)
{
    static const char DIGITS[] = "1234567890";
    const size_t ns = strstr(entry->value, "{n}") != NULL ? strlen(DIGITS) : 1;
    const size_t ms = strstr(entry->value, "{m}") != NULL ? strlen(DIGITS) : 1;
    const size_t before = rules->count;
    *lacking = NULL;
    if (strchr(entry->key, '.') != NULL)
        return FAIL(error, STATUS_INVALID, "a rule's texts are .text, .consequence and .cure");
    for (size_t i = 0; i < ns * ms; i++) {
        Rule rule = {
            .section = section, .entry = entry, .digits = {DIGITS[i / ms], DIGITS[i % ms]}};
        const char *key = NULL;
        Status status = rule_parse(&rules->arena, model, &rule, &key, error);
        if (status == STATUS_OK && i == 0 && model != NULL)
            status = check_texts(model, &rule, error);
        if (status != STATUS_OK) {
            rules->count = before;
            return status;
        }
        *lacking = i == 0 ? key : *lacking;
        if (key != NULL || model == NULL)
            continue;
        rules->items = memory_extend(rules->items, rules->count, sizeof(Rule));
        rules->items[rules->count++] = rule;
    }
    *lacking = rules->count > before ? NULL : *lacking;
    return STATUS_OK;
}

static void add_section(Rules *rules, const Model *model, const IniSection *section)
{
    for (const IniEntry *entry = section->entries; entry < section->entries + section->count;
         entry++) {
        const char *lacking = NULL;
        Error error;
        if (!rules_is_rule(entry) ||
            rules_add(rules, model, section, entry, &lacking, &error) == STATUS_OK)
            continue;
        rules->problems = memory_extend(rules->problems, rules->problem_count, sizeof(char *));
        rules->problems[rules->problem_count++] =
            arena_format(&rules->arena, "%s:%u: %s", section->path, entry->line, error.text);
    }
}

Rules rules_of(const Model *model)
{
    Rules rules = {0};
    for (size_t i = 0; i < model->rule_section_count; i++)
        add_section(&rules, model, model->rule_sections[i]);
    return rules;
}

void rules_free(Rules *rules)
{
    free(rules->items);
    free(rules->problems);
    arena_free(&rules->arena);
    *rules = (Rules){0};
}

static size_t add_row(size_t *rows, size_t count, size_t row)
{
    for (size_t i = 0; i < count; i++)
        if (rows[i] == row)
            return count;
    rows[count] = row;
    return count + (row != NO_PARAM);
}

size_t rules_rows(const Rule *rule, size_t *rows)
{
    size_t count = 0;
    for (size_t i = 0; i < rule->test_count && !rule->tests[i].is_aside; i++) {
        count = add_row(rows, count, rule->tests[i].param);
        count = add_row(rows, count, rule->tests[i].against.param);
    }
    return count;
}

/* The row of "key2" or "value2", or NO_PARAM. */
static size_t numbered_row(const Rule *rule, const char *mark, const char *word)
{
    size_t *rows = memory_new(2 * rule->test_count, sizeof *rows);
    const size_t count = rules_rows(rule, rows);
    int64_t number = 0;
    const size_t row = text_starts_with(mark, word) &&
                               integer_parse(mark + strlen(word), 1, (int64_t)count, &number)
                           ? rows[number - 1]
                           : NO_PARAM;
    free(rows);
    return row;
}

static bool append_mark(const Values *values, const Rule *rule, const char *mark, char *out,
                        size_t size)
{
    const size_t named = numbered_row(rule, mark, "key");
    size_t shown = numbered_row(rule, mark, "value");
    if (shown == NO_PARAM)
        shown = model_find(values->model, mark);
    if (named != NO_PARAM)
        text_append(out, size, "%s", values->model->params[named].key);
    else if (shown != NO_PARAM)
        text_append(out, size, "%s", value_with_unit(values, shown, &values->readings[shown]).text);
    return named != NO_PARAM || shown != NO_PARAM;
}

Status rules_spell(const Values *values, const Rule *rule, const char *text, char *out, size_t size,
                   Error *error)
{
    Arena arena = {0};
    Note note = {0};
    Status status = note_parse(&arena, NOTE_MEANING, text, &note, error);
    out[0] = '\0';
    for (char *rest = rule_fill(&arena, wording_text(&note.wording), rule->digits);
         status == STATUS_OK && rest[0] != '\0';) {
        const size_t plain = strcspn(rest, "{");
        text_append(out, size, "%.*s", (int)plain, rest);
        if (rest[plain] == '\0')
            break;
        rest += plain + 1;
        const char *mark = text_split(&rest, '}');
        if (rest == NULL || !append_mark(values, rule, mark, out, size)) {
            status = FAIL(error, STATUS_INVALID, "{%s} stands for no row", mark);
            break;
        }
    }
    arena_free(&arena);
    return status;
}
