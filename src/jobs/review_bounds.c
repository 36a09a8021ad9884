#include "jobs/review_bounds.h"

#include <stdlib.h>

#include "base/text.h"
#include "jobs/review_range.h"
#include "table/alarm_limits.h"
#include "table/segments.h"

typedef enum { BOUND_ALARM, BOUND_LIMIT, BOUND_RANGE, BOUND_KIND_COUNT } BoundKind;

typedef struct {
    BoundKind kind;
    size_t param;
    Decimal value;
    bool is_high;
} Bound;

typedef struct {
    const char *rule;
    const char *consequence;
    const char *cure;
} Words;

/* For a setpoint, and for a program. */
static const Words WORDS[BOUND_KIND_COUNT][2] = {
    [BOUND_ALARM] = {{"alarm-at-setpoint",
                      N_("The alarm stands in normal running, so it warns of nothing, and "
                         "whatever it switches stays switched."),
                      N_("Move the alarm's limit clear of the setpoint, or correct the setpoint.")},
                     {"program-into-alarm",
                      N_("The alarm comes in the middle of the run, and may stop it."),
                      N_("Correct the segment's target, or move the alarm's limit clear of it.")}},
    [BOUND_LIMIT] = {{"setpoint-beyond-limit",
                      N_("Either the device stops at the limit, or the plant goes where the limit "
                         "is to keep it from."),
                      N_("Bring the setpoint within its limits, or correct the limit.")},
                     {"program-beyond-limit",
                      N_("Either the device stops at the limit, or the plant goes where the limit "
                         "is to keep it from."),
                      N_("Bring the segment's target within the limits, or correct the limit.")}},
    [BOUND_RANGE] = {{"setpoint-beyond-range",
                      N_("The actual value cannot get there, so the controller drives on until "
                         "the input fails."),
                      N_("Lower the setpoint, or check the input's settings.")},
                     {"program-beyond-range",
                      N_("The actual value cannot get there, so the controller drives on until "
                         "the input fails."),
                      N_("Lower the segment's target, or check the input's settings.")}},
};

/* An unused loop has 0 for its setpoint and its limits alike. What is spare is often low. */
static bool is_beyond(const ReviewDraft *draft, const Aim *aim, const Bound *bound)
{
    const int order = decimal_compare(aim->value, bound->value);
    if (bound->kind != BOUND_RANGE && !review_same_unit(draft, aim->param, bound->param)) {
        if (!aim->is_segment)
            review_can_compare(draft, aim->param, bound->param);
        else
            review_leave(draft,
                         _("The programs and %s are in different units, and were not compared."),
                         draft->model->params[bound->param].key);
        return false;
    }
    if (!bound->is_high)
        return order < 0 && !aim->is_spare;
    return order > 0 || (order == 0 && bound->kind == BOUND_ALARM && aim->value.units != 0);
}

static const char *spell_bound(const ReviewDraft *draft, const Aim *aim, const Bound *bound)
{
    const char *format = _("beyond the measuring range, which ends at %s (%s)");
    if (bound->kind == BOUND_ALARM)
        format = bound->is_high ? _("at or above the high alarm at %s (%s)")
                                : _("below the low alarm at %s (%s)");
    else if (bound->kind == BOUND_LIMIT)
        format = bound->is_high ? _("above the upper setpoint limit of %s (%s)")
                                : _("below the lower setpoint limit of %s (%s)");
    return arena_format(&draft->review->arena, format,
                        review_amount(draft, aim->param, bound->value),
                        draft->model->params[bound->param].key);
}

static Objection objection_of(const Aim *aim, const Bound *bound)
{
    const Words *words = &WORDS[bound->kind][aim->is_segment];
    return (Objection){.severity = aim->is_spare ? SEVERITY_WARNING : SEVERITY_ERROR,
                       .rule = words->rule,
                       .consequence = _(words->consequence),
                       .cure = _(words->cure)};
}

static void check_setpoint(const ReviewDraft *draft, const Aim *aim, const Bound *bound)
{
    if (!is_beyond(draft, aim, bound))
        return;
    const Param *params = draft->model->params;
    const bool blames_alarm = bound->kind == BOUND_ALARM && !aim->is_spare;
    const size_t rows[] = {blames_alarm ? bound->param : aim->param,
                           blames_alarm ? aim->param : bound->param};
    Objection objection = objection_of(aim, bound);
    objection.rows = rows;
    objection.row_count = COUNT_OF(rows);
    if (blames_alarm)
        review_object(draft, objection,
                      bound->is_high
                          ? _("The high alarm at %s (%s) is not above the setpoint of %s (%s).")
                          : _("The low alarm at %s (%s) is above the setpoint of %s (%s)."),
                      review_value(draft, bound->param), params[bound->param].key,
                      review_value(draft, aim->param), params[aim->param].key);
    else
        review_object(draft, objection,
                      aim->is_spare ? _("The setpoint of %s (%s), which can be selected, is %s.")
                                    : _("The setpoint of %s (%s) is %s."),
                      review_value(draft, aim->param), params[aim->param].key,
                      spell_bound(draft, aim, bound));
}

/* One finding for all of a program's segments. */
static void check_program(const ReviewDraft *draft, const Aim *aims, size_t count,
                          const Bound *bound)
{
    size_t *rows = memory_new(count + 1, sizeof *rows);
    const Aim *first = NULL;
    size_t found = 0;
    for (const Aim *aim = aims; aim < aims + count; aim++) {
        if (!is_beyond(draft, aim, bound))
            continue;
        first = first != NULL ? first : aim;
        rows[found++] = aim->param;
    }
    if (first != NULL) {
        const Model *model = draft->model;
        Objection objection = objection_of(first, bound);
        char more[ERROR_TEXT_SIZE] = "";
        rows[found] = bound->param;
        objection.rows = rows;
        objection.row_count = found + 1;
        if (found > 1)
            text_format(more, sizeof more,
                        language_plural(" So does %zu more of its program.",
                                        " So do %zu more of its program.", found - 1),
                        found - 1);
        review_object(draft, objection, _("Segment %s goes to %s, which is %s.%s"),
                      segments_name(model->program, model->params[first->param].record).text,
                      review_value(draft, first->param), spell_bound(draft, first, bound), more);
    }
    free(rows);
}

static void check_bound(const ReviewDraft *draft, const Aim *aims, size_t count, const Bound *bound)
{
    if (aims->is_segment)
        check_program(draft, aims, count, bound);
    else
        check_setpoint(draft, aims, bound);
}

/* The row's own, as each of a Eurotherm's setpoints has; or else its channel's. */
static size_t limit_of(const Model *model, const Aim *aim, uint8_t channel, bool is_high)
{
    const Param *param = &model->params[aim->param];
    const size_t own = is_high ? param->upper.param : param->lower.param;
    const Role role = is_high ? ROLE_SP_HIGH : ROLE_SP_LOW;
    return own != NO_PARAM && model->params[own].role == role
               ? own
               : model_find_role(model, role, channel);
}

/* Of one setpoint, or one program's segments. */
static void check_group(const ReviewDraft *draft, uint8_t channel, const Aim *aims, size_t count)
{
    const Model *model = draft->model;
    for (int side = 0; side < 2; side++) {
        Bound limit = {.kind = BOUND_LIMIT,
                       .param = limit_of(model, aims, channel, side == 0),
                       .is_high = side == 0};
        if (review_number(draft, limit.param, &limit.value))
            check_bound(draft, aims, count, &limit);
    }
    for (size_t i = 0; i < model->count; i++) {
        AlarmLimit alarm;
        if (alarm_limits_watches(&model->params[i], channel) &&
            alarm_limits_at(draft->values, i, NULL, &alarm))
            check_bound(draft, aims, count, &(Bound){BOUND_ALARM, i, alarm.trips, alarm.is_high});
    }
    MeasuringTop top;
    if (review_range_top(draft, channel, aims->param, &top))
        check_bound(draft, aims, count,
                    &(Bound){BOUND_RANGE, top.row, top.highest, .is_high = true});
}

void review_check_bounds(const ReviewDraft *draft, uint8_t channel, const Aims *aims)
{
    for (size_t first = 0, end = 0; first < aims->count; first = end) {
        const Aim *head = &aims->items[first];
        for (end = first + 1; head->is_segment && end < aims->count &&
                              aims->items[end].is_segment &&
                              aims->items[end].program == head->program;)
            end++;
        check_group(draft, channel, head, end - first);
    }
}
