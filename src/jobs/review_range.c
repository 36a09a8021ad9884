#include "jobs/review_range.h"

#include <string.h>

static bool from_celsius(Decimal celsius, const char *unit, Decimal *out)
{
    const int64_t hundredths = decimal_count_up(celsius, (Decimal){1, 2});
    if (strcmp(unit, "°F") == 0)
        *out = (Decimal){hundredths * 18 + 32000, 3};
    else if (strcmp(unit, "K") == 0)
        *out = (Decimal){hundredths + 27315, 2};
    else
        *out = celsius;
    while (out->places > 0 && out->units % 10 == 0)
        *out = (Decimal){out->units / 10, (uint8_t)(out->places - 1)};
    return strcmp(unit, "°C") == 0 || strcmp(unit, "°F") == 0 || strcmp(unit, "K") == 0;
}

static bool top_of_sensor(const ReviewDraft *draft, const Rule *rule, size_t like,
                          MeasuringTop *top)
{
    int64_t code = 0;
    top->row = rule->rows[0];
    if (!values_count(draft->values, top->row, &code))
        return false;
    for (size_t i = 0; i < rule->range_count; i++)
        if (rule->ranges[i].code == code)
            return from_celsius(rule->ranges[i].ends[1], value_unit(draft->values, like).text,
                                &top->highest);
    return false;
}

/* A scale may run downwards. */
static bool top_of_scale(const ReviewDraft *draft, const Rule *rule, size_t like, MeasuringTop *top)
{
    Decimal ends[2];
    if (!review_number(draft, rule->rows[0], &ends[0]) ||
        !review_number(draft, rule->rows[1], &ends[1]) ||
        !review_same_unit(draft, rule->rows[0], like))
        return false;
    const int order = decimal_compare(ends[1], ends[0]);
    *top = (MeasuringTop){rule->rows[order > 0], ends[order > 0]};
    return order != 0;
}

static bool is_of_channel(const Rule *rule, uint8_t channel)
{
    return strstr(rule->entry->value, "{n}") != NULL ? rule->digits.n - '0' == channel
                                                     : channel == 1;
}

bool review_range_top(const ReviewDraft *draft, uint8_t channel, size_t like, MeasuringTop *top)
{
    bool is_known = false;
    for (size_t i = 0; i < draft->rules->count; i++) {
        const Rule *rule = &draft->rules->items[i];
        MeasuringTop own = {.row = NO_PARAM};
        if ((rule->kind != RULE_SENSOR && rule->kind != RULE_SCALE) ||
            !is_of_channel(rule, channel) || review_holds(draft, rule) != TRUTH_HOLDS ||
            !(rule->kind == RULE_SENSOR ? top_of_sensor : top_of_scale)(draft, rule, like, &own))
            continue;
        if (!is_known || decimal_compare(own.highest, top->highest) < 0)
            *top = own;
        is_known = true;
    }
    if (!is_known)
        review_leave(draft, "%s",
                     _("The measuring range is not known, so nothing was compared with it."));
    return is_known;
}
