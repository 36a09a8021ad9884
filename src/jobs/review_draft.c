#include "jobs/review_draft.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/text.h"

enum { SENTENCE_SIZE = 1024 };

static bool is_repeat(const ReviewFinding *a, const ReviewFinding *b)
{
    bool is_same = strcmp(a->rule, b->rule) == 0 && a->key_count == b->key_count;
    for (size_t i = 0; is_same && i < a->key_count; i++)
        is_same = strcmp(a->keys[i], b->keys[i]) == 0;
    return is_same;
}

void review_object(const ReviewDraft *draft, Objection objection, const char *format, ...)
{
    Review *review = draft->review;
    Arena *arena = &review->arena;
    char text[SENTENCE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    ReviewFinding finding = {.severity = objection.severity,
                             .rule = arena_text(arena, objection.rule),
                             .keys = arena_new(arena, objection.row_count, sizeof(char *)),
                             .text = arena_text(arena, text),
                             .consequence = arena_text(arena, objection.consequence),
                             .cure = arena_text(arena, objection.cure)};
    for (size_t i = 0; i < objection.row_count; i++)
        if (objection.rows[i] != NO_PARAM)
            finding.keys[finding.key_count++] =
                arena_text(arena, draft->model->params[objection.rows[i]].key);
    for (size_t i = 0; i < review->count; i++)
        if (is_repeat(&review->findings[i], &finding))
            return;
    review->findings = memory_extend(review->findings, review->count, sizeof finding);
    size_t place = review->count++;
    for (; place > 0 && review->findings[place - 1].severity > finding.severity; place--)
        review->findings[place] = review->findings[place - 1];
    review->findings[place] = finding;
}

void review_leave(const ReviewDraft *draft, const char *format, ...)
{
    Review *review = draft->review;
    char text[SENTENCE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    for (size_t i = 0; i < review->unchecked_count; i++)
        if (strcmp(review->unchecked[i], text) == 0)
            return;
    review->unchecked = memory_extend(review->unchecked, review->unchecked_count, sizeof(char *));
    review->unchecked[review->unchecked_count++] = arena_text(&review->arena, text);
}

bool review_is_used(const Values *values, size_t param)
{
    for (const Disuse *disuse = values->model->params[param].disuses; disuse != NULL;
         disuse = disuse->next)
        if (explain_clause(values, disuse->by, disuse->clause) == TRUTH_HOLDS)
            return false;
    return !values_lack(values, param);
}

bool review_knows_code(const ReviewDraft *draft, size_t param)
{
    const Values *values = draft->values;
    if (param == NO_PARAM)
        return true;
    const ValueText text = value_text(values, param);
    draft->is_missing[param] = draft->is_missing[param] || !text.has_value;
    if (!text.has_value || !text.is_number)
        return text.has_value;
    const Field field = value_field(values, param);
    if (field.choices == NULL && value_allows(values, param, &field, values->readings[param].count))
        return true;
    review_leave(draft,
                 _("%s is %s, a code that its table lacks; what depends on it was not checked."),
                 draft->model->params[param].key, text.text);
    return false;
}

/* UNKNOWN where it is missing, or its scale is in doubt. */
static Truth is_number(const ReviewDraft *draft, size_t param, Decimal *number)
{
    if (param == NO_PARAM || !review_is_used(draft->values, param))
        return TRUTH_FAILS;
    const ValueText text = value_text(draft->values, param);
    draft->is_missing[param] = draft->is_missing[param] || !text.has_value;
    if (!text.has_value)
        return TRUTH_UNKNOWN;
    if (!text.is_number)
        return TRUTH_FAILS;
    *number = reading_value(&draft->values->readings[param]);
    if (draft->model->params[param].doubt == NULL)
        return TRUTH_HOLDS;
    review_leave(draft, "%s",
                 _("Values whose scale the manual leaves in doubt were not compared."));
    return TRUTH_UNKNOWN;
}

bool review_number(const ReviewDraft *draft, size_t param, Decimal *number)
{
    return is_number(draft, param, number) == TRUTH_HOLDS;
}

bool review_same_unit(const ReviewDraft *draft, size_t a, size_t b)
{
    return strcmp(value_unit(draft->values, a).text, value_unit(draft->values, b).text) == 0;
}

bool review_can_compare(const ReviewDraft *draft, size_t a, size_t b)
{
    if (review_same_unit(draft, a, b))
        return true;
    review_leave(draft, _("%s and %s are in different units, and were not compared."),
                 draft->model->params[a].key, draft->model->params[b].key);
    return false;
}

const char *review_value(const ReviewDraft *draft, size_t param)
{
    return arena_text(&draft->review->arena,
                      value_with_unit(draft->values, param, &draft->values->readings[param]).text);
}

const char *review_amount(const ReviewDraft *draft, size_t param, Decimal number)
{
    const UnitText unit = value_unit(draft->values, param);
    return arena_format(&draft->review->arena, "%s%s%s", decimal_text(number).text,
                        unit.text[0] != '\0' ? " " : "", unit.text);
}

static Truth truth_of(bool holds)
{
    return holds ? TRUTH_HOLDS : TRUTH_FAILS;
}

/* A backup does not tell what the device lacked from what was left out, so "?" takes both. */
static Truth has_code(const ReviewDraft *draft, const RuleTest *test)
{
    const Values *values = draft->values;
    if (!review_is_used(values, test->param))
        return TRUTH_FAILS;
    if (value_text(values, test->param).has_value
            ? codes_have(test->codes, values->readings[test->param].count)
            : test->codes.takes_absence)
        return TRUTH_HOLDS;
    return review_knows_code(draft, test->param) ? TRUTH_FAILS : TRUTH_UNKNOWN;
}

static Truth compares(const ReviewDraft *draft, const RuleTest *test)
{
    Decimal own = {0, 0};
    Decimal other = test->against.number;
    Truth truth = is_number(draft, test->param, &own);
    if (truth == TRUTH_HOLDS && !test->against.is_number)
        truth = is_number(draft, test->against.param, &other);
    if (truth != TRUTH_HOLDS)
        return truth;
    if (!test->against.is_number && !review_can_compare(draft, test->param, test->against.param))
        return TRUTH_UNKNOWN;
    const int order = decimal_compare(own, other);
    return truth_of(test->kind == TEST_AT_MOST    ? order <= 0
                    : test->kind == TEST_AT_LEAST ? order >= 0
                    : test->kind == TEST_BELOW    ? order < 0
                                                  : order > 0);
}

Truth review_holds(const ReviewDraft *draft, const Rule *rule)
{
    Truth all = TRUTH_HOLDS;
    for (const RuleTest *test = rule->tests; test < rule->tests + rule->test_count; test++) {
        const Truth truth =
            test->kind == TEST_CODES ? has_code(draft, test) : compares(draft, test);
        if (truth == TRUTH_FAILS)
            return truth;
        all = truth == TRUTH_UNKNOWN ? truth : all;
    }
    return all;
}

uint8_t review_channels(const Model *model)
{
    uint8_t count = 1;
    for (size_t i = 0; i < model->count; i++)
        if (model->params[i].role == ROLE_PV)
            count = GREATER(count, model->params[i].channel);
    return count;
}
