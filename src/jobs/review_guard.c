#include "jobs/review_guard.h"

#include <stdlib.h>
#include <string.h>

#include "table/alarm_limits.h"

/* A finding names the rows of so many alarms that could be the missing one. */
enum { ALARMS_NAMED = 4 };

static void object_unguarded(const ReviewDraft *draft, const size_t *rows, size_t count,
                             const char *text)
{
    review_object(draft,
                  (Objection){SEVERITY_WARNING, "no-high-alarm", rows, count,
                              .consequence = _("If a relay sticks or the sensor slips out, nothing "
                                               "here reports the overheating."),
                              .cure = _("Set up a high alarm, unless a separate limiter guards the "
                                        "plant.")},
                  "%s", text);
}

static void object_parked(const ReviewDraft *draft, size_t parked)
{
    object_unguarded(draft, &parked, 1,
                     arena_format(&draft->review->arena,
                                  _("In effect there is no over-temperature alarm: %s is %s, "
                                    "the most that it can be."),
                                  draft->model->params[parked].key, review_value(draft, parked)));
}

static bool is_high_limit(const Values *values, size_t param, AlarmLimit *limit)
{
    const Trip *trip = values->model->params[param].trip;
    return trip != NULL && !trip->rule->aside &&
           alarm_limits_at(values, param, &(Decimal){0, 0}, limit) && limit->is_high;
}

/* Put out of the way, at the end of its field. */
static bool is_parked(const Values *values, size_t param)
{
    const Field field = value_field(values, param);
    return field.has_upper && values->readings[param].count >= field.highest;
}

/* For a device whose alarms cannot be switched off. */
static void check_fixed_alarms(const ReviewDraft *draft)
{
    const Values *values = draft->values;
    size_t parked = NO_PARAM;
    bool has_alarms = false;
    for (size_t i = 0; i < draft->model->count; i++) {
        AlarmLimit limit;
        if (!alarm_limits_watches(&draft->model->params[i], 1))
            continue;
        has_alarms = true;
        if (!value_text(values, i).has_value)
            return;
        if (!is_high_limit(values, i, &limit))
            continue;
        if (strncmp(value_unit(values, i).text, "°", strlen("°")) != 0 || !is_parked(values, i))
            return;
        parked = parked != NO_PARAM || limit.follows_setpoint ? parked : i;
    }
    if (parked != NO_PARAM)
        object_parked(draft, parked);
    if (!has_alarms)
        review_leave(draft, "%s", _("Whether it has an over-temperature alarm was not checked."));
}

/* Whether the rule tests the row that gives a limit its type, or that switches it on. */
static bool is_about(const Rule *rule, const Param *limit)
{
    for (const RuleTest *test = rule->tests; test < rule->tests + rule->test_count; test++) {
        if (test->param == limit->trip->case_by[0])
            return true;
        for (const Disuse *disuse = limit->disuses; disuse != NULL; disuse = disuse->next)
            if (test->param == disuse->by)
                return true;
    }
    return false;
}

/* The high limit of the rule's alarm, if that is parked. */
static size_t parked_limit(const ReviewDraft *draft, const Rule *rule)
{
    for (size_t i = 0; i < draft->model->count; i++) {
        const Param *param = &draft->model->params[i];
        AlarmLimit limit;
        if (param->trip != NULL && is_about(rule, param) && is_high_limit(draft->values, i, &limit))
            return is_parked(draft->values, i) ? i : NO_PARAM;
    }
    return NO_PARAM;
}

/* A row that the device lacks is an alarm that it lacks, as long as it has any. */
static bool may_guard(const ReviewDraft *draft, const Rule *rule)
{
    return value_text(draft->values, rule->tests[0].param).has_value &&
           review_holds(draft, rule) != TRUTH_FAILS;
}

static size_t add_known_rows(const ReviewDraft *draft, const Rule *rule, size_t *rows)
{
    size_t *own = memory_new(2 * rule->test_count, sizeof *own);
    const size_t count = rules_rows(rule, own);
    size_t known = 0;
    for (size_t i = 0; i < count; i++)
        if (value_text(draft->values, own[i]).has_value)
            rows[known++] = own[i];
    free(own);
    return known;
}

/* It names the rows of the first line's alarms. */
static void object_none(const ReviewDraft *draft, const Rule *first)
{
    const Rules *rules = draft->rules;
    size_t *rows = memory_new(2 * first->test_count * ALARMS_NAMED, sizeof *rows);
    size_t count = 0;
    for (const Rule *rule = first; rule < rules->items + rules->count &&
                                   rule - first < ALARMS_NAMED && rule->entry == first->entry;
         rule++)
        count += add_known_rows(draft, rule, rows + count);
    if (count > 0)
        object_unguarded(draft, rows, count, _("There is no over-temperature alarm at all."));
    free(rows);
}

void review_check_guard(const ReviewDraft *draft)
{
    const Rules *rules = draft->rules;
    const Rule *first = NULL;
    size_t parked = NO_PARAM;
    for (const Rule *rule = rules->items; rule < rules->items + rules->count; rule++) {
        if (rule->kind != RULE_GUARDED)
            continue;
        first = first != NULL ? first : rule;
        if (!may_guard(draft, rule))
            continue;
        const size_t own = parked_limit(draft, rule);
        if (own == NO_PARAM)
            return;
        parked = parked != NO_PARAM ? parked : own;
    }
    for (const Rule *rule = rules->items; rule < rules->items + rules->count; rule++)
        if (rule->kind == RULE_GUARDED && review_is_used(draft->values, rule->tests[0].param))
            review_knows_code(draft, rule->tests[0].param);
    if (first == NULL)
        check_fixed_alarms(draft);
    else if (parked != NO_PARAM)
        object_parked(draft, parked);
    else
        object_none(draft, first);
}
