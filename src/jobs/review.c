#include "jobs/review.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "jobs/review_alarms.h"
#include "jobs/review_bounds.h"
#include "jobs/review_guard.h"
#include "jobs/review_loop.h"

enum { MISSING_NAMED = 12 };

const char *const SEVERITY_NAMES[SEVERITY_COUNT] = {"error", "warning"};

const char *severity_text(Severity severity)
{
    return severity == SEVERITY_ERROR ? _("error") : _("warning");
}

/* A text with a faulty mark is given as it stands: the finding counts for more than its words. */
static const char *spell_part(const ReviewDraft *draft, const Rule *rule, RulePart part)
{
    const char *source = rules_find_text(draft->model, rule, part)->value;
    char text[INI_LINE_LIMIT];
    Error error;
    const Status status = rules_spell(draft->values, rule, source, text, sizeof text, &error);
    return arena_text(&draft->review->arena, status == STATUS_OK ? text : source);
}

/* It names only rows that the device has, and needs one. */
static void object_by_rule(const ReviewDraft *draft, const Rule *rule)
{
    size_t *rows = memory_new(2 * rule->test_count, sizeof *rows);
    const size_t named = rules_rows(rule, rows);
    size_t count = 0;
    for (size_t i = 0; i < named; i++)
        if (value_text(draft->values, rows[i]).has_value)
            rows[count++] = rows[i];
    if (count > 0)
        review_object(
            draft,
            (Objection){.severity = rule->kind == RULE_ERROR ? SEVERITY_ERROR : SEVERITY_WARNING,
                        .rule = rules_name(&draft->review->arena, rule->entry),
                        .rows = rows,
                        .row_count = count,
                        .consequence = spell_part(draft, rule, PART_CONSEQUENCE),
                        .cure = spell_part(draft, rule, PART_CURE)},
            "%s", spell_part(draft, rule, PART_TEXT));
    free(rows);
}

static void check_own_rules(const ReviewDraft *draft)
{
    const Rules *rules = draft->rules;
    for (size_t i = 0; i < rules->count; i++) {
        const Rule *rule = &rules->items[i];
        if (rule->kind > RULE_UNCHECKED || review_holds(draft, rule) != TRUTH_HOLDS)
            continue;
        if (rule->kind == RULE_UNCHECKED)
            review_leave(draft, "%s", spell_part(draft, rule, PART_TEXT));
        else
            object_by_rule(draft, rule);
    }
    for (size_t i = 0; i < rules->problem_count; i++)
        review_leave(draft, _("A faulty rule was left out: %s"), rules->problems[i]);
}

static bool knows_alarms(const Model *model)
{
    for (size_t i = 0; i < model->count; i++)
        if (model->params[i].trip != NULL && !model->params[i].trip->rule->aside)
            return true;
    return false;
}

static void tell_missing(const ReviewDraft *draft)
{
    char keys[ERROR_TEXT_SIZE] = "";
    size_t count = 0;
    for (size_t i = 0; i < draft->model->count; i++)
        if (draft->is_missing[i] && count++ < MISSING_NAMED)
            text_join(keys, sizeof keys, ", ", draft->model->params[i].key);
    if (count > MISSING_NAMED)
        text_append(keys, sizeof keys, _(" and %zu more"), count - MISSING_NAMED);
    if (count > 0)
        review_leave(draft, _("These have no value, and were not checked: %s."), keys);
}

static bool has_settings(const Values *values)
{
    for (size_t i = 0; i < values->model->count; i++)
        if (values->model->params[i].backup != BACKUP_NO && value_text(values, i).has_value)
            return true;
    return false;
}

static void check_all(const ReviewDraft *draft)
{
    const uint8_t channels = review_channels(draft->model);
    check_own_rules(draft);
    for (size_t channel = 1; channel <= channels; channel++) {
        const Aims aims = review_aims(draft, (uint8_t)channel);
        review_check_bounds(draft, (uint8_t)channel, &aims);
        review_check_alarms(draft, (uint8_t)channel, &aims);
        review_check_loop(draft, (uint8_t)channel);
        free(aims.items);
    }
    review_check_guard(draft);
    if (!knows_alarms(draft->model))
        review_leave(
            draft, "%s",
            _("The alarm limits were not checked: its table does not say where they trip."));
    tell_missing(draft);
}

/* A backup has no line for what a device lacks, such as a dwell's target. That is not unread. */
static Values with_lacks_known(const Values *values)
{
    const Values known = values_copy(values);
    for (size_t i = 0; i < known.model->count; i++)
        if (known.readings[i].state == READING_UNREAD && values_lack(&known, i))
            known.readings[i].state = READING_UNAVAILABLE;
    return known;
}

Review review_values(const Values *values)
{
    Review review = {.is_checked = values->model != NULL && has_settings(values)};
    ReviewDraft draft = {.values = values, .model = values->model, .review = &review};
    if (!review.is_checked) {
        review_leave(&draft, "%s",
                     values->model == NULL
                         ? _("Nothing was checked: there is no table for this type.")
                         : _("Nothing was checked: it tells none of its settings."));
        return review;
    }
    Rules rules = rules_of(values->model);
    Values known = with_lacks_known(values);
    draft.values = &known;
    draft.rules = &rules;
    draft.is_missing = memory_new(values->model->count, sizeof(bool));
    check_all(&draft);
    free(draft.is_missing);
    rules_free(&rules);
    values_free(&known);
    return review;
}

void review_free(Review *review)
{
    free(review->findings);
    free(review->unchecked);
    arena_free(&review->arena);
    *review = (Review){0};
}

void review_spell_keys(const ReviewFinding *finding, char *out, size_t size)
{
    out[0] = '\0';
    for (size_t i = 0; i < finding->key_count; i++)
        text_join(out, size, ", ", finding->keys[i]);
}

void review_summarise(const Review *review, char *out, size_t size)
{
    size_t errors = 0;
    for (size_t i = 0; i < review->count; i++)
        errors += review->findings[i].severity == SEVERITY_ERROR;
    const size_t warnings = review->count - errors;
    text_copy(out, size,
              !review->is_checked  ? _("not checked")
              : review->count == 0 ? _("no findings")
                                   : "");
    if (errors > 0)
        text_append(out, size, language_plural("%zu error", "%zu errors", errors), errors);
    if (errors > 0 && warnings > 0)
        text_append(out, size, ", ");
    if (warnings > 0)
        text_append(out, size, language_plural("%zu warning", "%zu warnings", warnings), warnings);
}
