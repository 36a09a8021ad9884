#include "jobs/review.h"

#include <stdlib.h>

#include "base/text.h"

const char *const SEVERITY_NAMES[SEVERITY_COUNT] = {"error", "warning"};

const char *severity_text(Severity severity)
{
    return severity == SEVERITY_ERROR ? _("error") : _("warning");
}

static void note_unchecked(Review *review, const char *text)
{
    review->unchecked = memory_extend(review->unchecked, review->unchecked_count, sizeof text);
    review->unchecked[review->unchecked_count++] = arena_text(&review->arena, text);
}

static bool is_time(const Values *values, size_t param)
{
    return param != NO_PARAM && value_text(values, param).is_number &&
           values->readings[param].count > 0;
}

static void check_times(const Values *values, Review *review)
{
    const size_t integral = model_find_role(values->model, ROLE_INTEGRAL, 1);
    const size_t derivative = model_find_role(values->model, ROLE_DERIVATIVE, 1);
    const Reading *readings = values->readings;
    if (!is_time(values, integral) || !is_time(values, derivative) ||
        decimal_compare(reading_value(&readings[derivative]), reading_value(&readings[integral])) <=
            0)
        return;
    const char **keys = arena_new(&review->arena, 2, sizeof *keys);
    keys[0] = arena_text(&review->arena, values->model->params[derivative].key);
    keys[1] = arena_text(&review->arena, values->model->params[integral].key);
    review->findings = memory_extend(review->findings, review->count, sizeof(ReviewFinding));
    review->findings[review->count++] = (ReviewFinding){
        .severity = SEVERITY_WARNING,
        .rule = "derivative-above-integral",
        .keys = keys,
        .key_count = 2,
        .text = arena_format(&review->arena,
                             _("The derivative time, %s, is above the integral time, %s."),
                             value_with_unit(values, derivative, &readings[derivative]).text,
                             value_with_unit(values, integral, &readings[integral]).text),
        .consequence = _("The output jumps at every small change, and the loop may swing."),
        .cure = _("Set the derivative time to a quarter of the integral time or less.")};
}

Review review_values(const Values *values)
{
    Review review = {.is_checked = values->model != NULL};
    if (review.is_checked)
        check_times(values, &review);
    else
        note_unchecked(&review, _("Nothing was checked: there is no table for this type."));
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
