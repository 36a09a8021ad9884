#include "table/rule.h"

#include <string.h>

#include "base/text.h"

static const char *const KINDS[RULE_KIND_COUNT] = {"error",   "warning", "unchecked",
                                                   "guarded", "sensor",  "scale"};
static const char *const SIGNS[TEST_COUNT] = {":", "<=", ">=", "<", ">"};

typedef struct {
    Arena *arena;
    const Model *model;
    Rule *rule;
    const char *lacking;
} Parser;

char *rule_fill(Arena *arena, const char *text, Digits digits)
{
    char *filled = arena_text(arena, text);
    char *to = filled;
    while (*text != '\0') {
        const bool is_n = strncmp(text, "{n}", 3) == 0;
        const bool is_m = strncmp(text, "{m}", 3) == 0;
        *to++ = (char)(is_n ? digits.n : is_m ? digits.m : *text);
        text += is_n || is_m ? 3 : 1;
    }
    *to = '\0';
    return filled;
}

static Status not_understood(const char *text, Error *error)
{
    return FAIL(error, STATUS_INVALID, "\"%s\" is not understood; see thermcon-tables(5)", text);
}

static bool is_key(const char *text)
{
    return text != NULL && text[0] != '\0' && strpbrk(text, " :<>=|{}") == NULL;
}

static size_t find_row(Parser *parser, const char *key)
{
    if (parser->model == NULL || parser->lacking != NULL)
        return NO_PARAM;
    const size_t param = model_find(parser->model, key);
    if (param == NO_PARAM)
        parser->lacking = key;
    return param;
}

static Status parse_test(Parser *parser, char *text, RuleTest *test, Error *error)
{
    const char *whole = arena_text(parser->arena, text);
    char *sign = text + strcspn(text, ":<>");
    while (test->kind < TEST_COUNT && !text_starts_with(sign, SIGNS[test->kind]))
        test->kind++;
    if (test->kind == TEST_COUNT)
        return not_understood(whole, error);
    char *right = text_trim(sign + strlen(SIGNS[test->kind]));
    *sign = '\0';
    const char *key = text_trim(text);
    if (!is_key(key))
        return not_understood(whole, error);
    test->param = find_row(parser, key);
    test->against.param = NO_PARAM;
    if (test->kind == TEST_CODES)
        return codes_parse(parser->arena, right, '|', &test->codes, error);
    test->against.is_number = decimal_parse(right, &test->against.number);
    if (!test->against.is_number && !is_key(right))
        return not_understood(whole, error);
    if (!test->against.is_number)
        test->against.param = find_row(parser, right);
    return STATUS_OK;
}

static Status parse_tests(Parser *parser, char *rest, bool are_aside, Error *error)
{
    Rule *rule = parser->rule;
    Status status = STATUS_OK;
    while (status == STATUS_OK && rest != NULL) {
        RuleTest *test = &rule->tests[rule->test_count++];
        test->is_aside = are_aside;
        status = parse_test(parser, text_split(&rest, ','), test, error);
    }
    return status;
}

/* CODE:LOW..HIGH|CODE:LOW..HIGH */
static Status parse_ranges(Parser *parser, char *text, Error *error)
{
    Rule *rule = parser->rule;
    Labels labels;
    const Status status = labels_parse(parser->arena, text, NULL, &labels, error);
    if (status != STATUS_OK)
        return status;
    rule->ranges = arena_new(parser->arena, labels.count, sizeof(SensorRange));
    for (const Label *label = labels.items; label < labels.items + labels.count; label++) {
        SensorRange *range = &rule->ranges[rule->range_count++];
        char *low = arena_text(parser->arena, label->name);
        char *dots = strstr(low, "..");
        range->code = label->code;
        if (dots != NULL)
            *dots = '\0';
        if (dots == NULL || label->further != 0 || !decimal_parse(low, &range->ends[0]) ||
            !decimal_parse(dots + 2, &range->ends[1]) ||
            decimal_compare(range->ends[0], range->ends[1]) >= 0)
            return FAIL(error, STATUS_INVALID, "a sensor's range is CODE:LOWEST..HIGHEST, in °C");
    }
    return STATUS_OK;
}

/* The kind, and what follows it up to the tests. */
static Status parse_head(Parser *parser, char *rest, Error *error)
{
    Rule *rule = parser->rule;
    const char *whole = arena_text(parser->arena, rest);
    const int kind = text_find(text_split(&rest, ' '), KINDS, RULE_KIND_COUNT);
    if (kind < 0)
        return FAIL(error, STATUS_INVALID,
                    "a rule begins with error, warning, unchecked, guarded, sensor or scale");
    rule->kind = (RuleKind)kind;
    if (rule->kind != RULE_SENSOR && rule->kind != RULE_SCALE)
        return rest == NULL ? STATUS_OK : not_understood(whole, error);
    const char *first = text_split(&rest, ' ');
    if (!is_key(first) || rest == NULL || (rule->kind == RULE_SCALE && !is_key(text_trim(rest))))
        return not_understood(whole, error);
    rule->rows[0] = find_row(parser, first);
    if (rule->kind == RULE_SENSOR)
        return parse_ranges(parser, rest, error);
    rule->rows[1] = find_row(parser, text_trim(rest));
    return STATUS_OK;
}

/* What follows the word, or NULL. */
static char *cut_at(char *text, const char *word)
{
    char *place = strstr(text, word);
    if (place == NULL)
        return NULL;
    *place = '\0';
    return place + strlen(word);
}

Status rule_parse(Arena *arena, const Model *model, Rule *rule, const char **lacking, Error *error)
{
    Parser parser = {.arena = arena, .model = model, .rule = rule};
    char *head = rule_fill(arena, rule->entry->value, rule->digits);
    size_t room = 2;
    for (const char *at = head; *at != '\0'; at++)
        room += *at == ',';
    char *aside = cut_at(head, " while ");
    char *tests = cut_at(head, " if ");
    rule->tests = arena_new(arena, room, sizeof(RuleTest));
    rule->rows[0] = rule->rows[1] = NO_PARAM;
    Status status = parse_head(&parser, text_trim(head), error);
    if (status == STATUS_OK && tests == NULL &&
        (rule->kind == RULE_ERROR || rule->kind == RULE_WARNING || rule->kind == RULE_GUARDED))
        status = FAIL(error, STATUS_INVALID, "the rule has no \"if\" to say when it holds");
    if (status == STATUS_OK)
        status = parse_tests(&parser, tests, false, error);
    if (status == STATUS_OK)
        status = parse_tests(&parser, aside, true, error);
    *lacking = parser.lacking;
    return status;
}
