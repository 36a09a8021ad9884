#include "site/program.h"

#include <math.h>
#include <string.h>

#include "base/text.h"
#include "table/segments.h"

enum { SEGMENTS_NAMED = 8 };
static const double MINUTES_PER_HOUR = 60;

/* NAN where there is no such parameter, or it holds no number. */
static double number_of(const Values *values, size_t param)
{
    return param != NO_PARAM && value_text(values, param).is_number
               ? decimal_to_double(reading_value(&values->readings[param]))
               : NAN;
}

static double in_segment(const Values *values, uint32_t segment, Role role)
{
    return number_of(values, model_segment_role(values->model, segment, role));
}

static void add_corner(Chain *chain, double setpoint, uint32_t segment)
{
    if (!isnan(setpoint))
        chain->corners[chain->corner_count++] = (Corner){chain->minutes, setpoint, segment};
}

/* Some layouts allow -1, and the manual does not say how long that is. */
static double minutes_of(double hours, double minutes, Chain *chain)
{
    chain->time_is_open = chain->time_is_open || hours < 0 || minutes < 0;
    return (hours > 0 ? hours * MINUTES_PER_HOUR : 0) + (minutes > 0 ? minutes : 0);
}

static double minutes_in(const char *unit, double fallback)
{
    return text_equal(unit, "s")     ? 1 / MINUTES_PER_HOUR
           : text_equal(unit, "min") ? 1
           : text_equal(unit, "h")   ? MINUTES_PER_HOUR
                                     : fallback;
}

double program_rate(const Values *values, size_t param)
{
    if (param == NO_PARAM)
        return NAN;
    const Param *own = &values->model->params[param];
    const UnitText unit = value_unit(values, param);
    const char *per = strrchr(unit.text, '/');
    /* Tecon's segments count by the hour, and other ramps by the minute. */
    const double unstated = own->table->kind == TABLE_PROGRAM ? MINUTES_PER_HOUR : 1;
    return number_of(values, param) / (per == NULL || own->table->kind == TABLE_PROGRAM
                                           ? unstated
                                           : minutes_in(per + 1, unstated));
}

/* NAN where its unit is no time. */
static double duration_of(const Values *values, size_t param)
{
    const double number = number_of(values, param);
    if (isnan(number))
        return NAN;
    if (values->model->params[param].row->hours_minutes)
        return trunc(number) * MINUTES_PER_HOUR + round(100 * (number - trunc(number)));
    return number * minutes_in(value_unit(values, param).text, NAN);
}

/* The sum of its times, or NAN. */
static double time_of(const Values *values, uint32_t segment)
{
    const size_t first = model_segment_param(values->model, segment, 0);
    double minutes = NAN;
    for (size_t i = first; i < first + values->model->program->row_count; i++)
        if (values->model->params[i].role == ROLE_TIME && !isnan(duration_of(values, i)))
            minutes = (isnan(minutes) ? 0 : minutes) + duration_of(values, i);
    return minutes;
}

/* KIND_COUNT for a segment that has no type. */
static SegmentKind kind_of(const Values *values, uint32_t segment)
{
    const size_t type = model_segment_role(values->model, segment, ROLE_TYPE);
    int64_t code = 0;
    if (!values_count(values, type, &code))
        return type == NO_PARAM ? KIND_COUNT : KIND_END;
    return (SegmentKind)labels_word(&values->model->params[type].row->kinds, code, KIND_NAMES,
                                    KIND_COUNT);
}

/* In minutes. NAN for what a segment does not state. */
typedef struct {
    double target;
    double rate;
    double ramp;
    double hold;
} Leg;

static double hours_and_minutes(const Values *values, uint32_t segment, Role hours, Role minutes,
                                Chain *chain)
{
    const double whole = in_segment(values, segment, hours);
    const double rest = in_segment(values, segment, minutes);
    return isnan(whole) && isnan(rest) ? NAN : minutes_of(whole, rest, chain);
}

static Leg leg_of(const Values *values, uint32_t segment, double from, Chain *chain)
{
    const double target = in_segment(values, segment, ROLE_TARGET);
    const double rate = program_rate(values, model_segment_role(values->model, segment, ROLE_RAMP));
    const double time = time_of(values, segment);
    switch (kind_of(values, segment)) {
    case KIND_RAMP:
        return (Leg){target, NAN, time, NAN};
    case KIND_RATE:
        return (Leg){target, rate, NAN, isnan(rate) ? NAN : 0};
    case KIND_HOLD:
        return (Leg){from, NAN, NAN, time};
    case KIND_STEP:
        return (Leg){target, NAN, NAN, 0};
    case KIND_OTHER:
    case KIND_END:
        return (Leg){from, NAN, NAN, NAN};
    case KIND_COUNT:
        break;
    }
    /* Its one time is that of its ramp, unless it has a rate for that. */
    const bool has_rate = model_segment_role(values->model, segment, ROLE_RAMP) != NO_PARAM;
    const double ramp =
        hours_and_minutes(values, segment, ROLE_RAMP_HOURS, ROLE_RAMP_MINUTES, chain);
    const double hold =
        hours_and_minutes(values, segment, ROLE_HOLD_HOURS, ROLE_HOLD_MINUTES, chain);
    return (Leg){target, rate, isnan(ramp) && !has_rate ? time : ramp,
                 isnan(hold) && has_rate ? time : hold};
}

static double add_segment(const Values *values, uint32_t segment, double from, Chain *chain)
{
    const Leg leg = leg_of(values, segment, from, chain);
    if (chain->corner_count == 0)
        add_corner(chain, isnan(from) || isnan(leg.target) ? leg.target : from, segment);
    /* A rate of 0 is taken to be a step. */
    if (leg.rate > 0 && !isnan(from) && !isnan(leg.target))
        chain->minutes += fabs(leg.target - from) / leg.rate;
    chain->first_ramp_is_open = chain->first_ramp_is_open || (leg.rate > 0 && chain->count == 0);
    chain->minutes += leg.ramp > 0 ? leg.ramp : 0;
    add_corner(chain, leg.target, segment);
    chain->minutes += leg.hold > 0 ? leg.hold : 0;
    add_corner(chain, leg.target, segment);
    chain->time_is_open = chain->time_is_open || (isnan(leg.hold) && isnan(leg.ramp)) ||
                          in_segment(values, segment, ROLE_REPEATS) > 0;
    chain->has_detours = chain->has_detours || kind_of(values, segment) == KIND_OTHER;
    chain->segments[chain->count++] = segment;
    return leg.target;
}

size_t program_needs(const Model *model, uint32_t segment, size_t *params)
{
    static const Role of_program[] = {ROLE_LAST_SEGMENT, ROLE_NEXT, ROLE_REPEATS};
    const size_t first = model_segment_param(model, segment, 0);
    /* The rest of a record comes with its first field. */
    const bool is_record = table_has_records(model->program);
    size_t count = 0;
    for (; first != NO_PARAM && count < (is_record ? 1 : model->program->row_count); count++)
        params[count] = first + count;
    for (size_t i = 0; first != NO_PARAM && !is_record && i < COUNT_OF(of_program); i++) {
        params[count] = segments_program_role(model, segment, of_program[i]);
        count += params[count] != NO_PARAM;
    }
    return count;
}

static bool is_read(const Values *values, uint32_t segment)
{
    size_t params[PROGRAM_NEEDS_LIMIT];
    const size_t count = program_needs(values->model, segment, params);
    for (size_t i = 0; i < count; i++) {
        const ReadingState state = values->readings[params[i]].state;
        if (table_has_records(values->model->program) ? state != READING_OK
                                                      : state == READING_UNREAD)
            return false;
    }
    return true;
}

/* Without follow-on numbers, they run in their order up to the program's last. -1 at the end. */
static int64_t next_in_order(const Values *values, uint32_t segment, Chain *chain)
{
    const Model *model = values->model;
    const Repetition *steps = &model->program->segments;
    int64_t last = steps->first + steps->count - 1;
    int64_t next = -1;
    const uint32_t step = segments_place(model->program, segment).step;
    values_count(values, segments_program_role(model, segment, ROLE_LAST_SEGMENT), &last);
    if (step < last && step + 1 < steps->first + steps->count)
        return segment + 1;
    if (number_of(values, segments_program_role(model, segment, ROLE_REPEATS)) > 0)
        chain->time_is_open = chain->has_detours = true;
    return segments_have_programs(model->program) &&
                   values_count(values, segments_program_role(model, segment, ROLE_NEXT), &next)
               ? segments_at(model->program, next, steps->first)
               : -1;
}

bool program_is_end(const Values *values, uint32_t segment)
{
    return kind_of(values, segment) == KIND_END ||
           values_lack(values, model_segment_param(values->model, segment, 0));
}

static bool has_visited(const Chain *chain, int64_t segment)
{
    for (size_t i = 0; i < chain->count; i++)
        if (chain->segments[i] == segment)
            return true;
    return false;
}

void program_follow(const Values *values, uint32_t first, double from, Chain *chain)
{
    const Model *model = values->model;
    *chain = (Chain){.layout = model->program, .beyond = first};
    for (;;) {
        const uint32_t segment = (uint32_t)chain->beyond;
        const size_t param = model_segment_param(model, segment, 0);
        if (param == NO_PARAM || has_visited(chain, segment)) {
            chain->end =
                param != NO_PARAM ? CHAIN_LOOPS
                : chain->beyond <= 0 && (segment == 0 || !table_has_records(model->program))
                    ? CHAIN_ENDS
                    : CHAIN_DEAD_END;
            return;
        }
        if (!is_read(values, segment) || chain->count == SEGMENT_LIMIT) {
            chain->end = CHAIN_UNREAD;
            return;
        }
        if (program_is_end(values, segment)) {
            chain->time_is_open =
                chain->time_is_open ||
                number_of(values, segments_program_role(model, segment, ROLE_REPEATS)) > 0;
            chain->end = CHAIN_ENDS;
            return;
        }
        from = add_segment(values, segment, from, chain);
        const size_t next = model_segment_role(model, segment, ROLE_NEXT);
        if (next == NO_PARAM && !table_has_records(model->program)) {
            chain->beyond = next_in_order(values, segment, chain);
        } else if (!values_count(values, next, &chain->beyond)) {
            chain->end = CHAIN_UNLINKED;
            return;
        }
    }
}

size_t program_ramp_row(const Values *values, bool falls)
{
    const size_t down = model_find_role(values->model, ROLE_RAMP_DOWN, 0);
    /* Without a row of its own, or with a rate below 0 in it, it falls as it rises. */
    return falls && down != NO_PARAM && values->readings[down].count >= 0
               ? down
               : model_find_role(values->model, ROLE_RAMP, 0);
}

void program_follow_ramp(const Values *values, double from, Chain *chain)
{
    const Model *model = values->model;
    const double target = number_of(values, values_setpoint(values, 1));
    *chain = (Chain){.end = isnan(target) ? CHAIN_UNREAD : CHAIN_ENDS, .time_is_open = true};
    if (isnan(target))
        return;
    const double rate = program_rate(values, program_ramp_row(values, target < from));
    add_corner(chain, isnan(from) ? target : from, 0);
    if (rate > 0 && !isnan(from))
        chain->minutes = fabs(target - from) / rate;
    add_corner(chain, target, 0);

    const double dwell = duration_of(values, model_find_role(model, ROLE_DWELL, 0));
    if (dwell > 0) {
        chain->minutes += dwell;
        chain->time_is_open = false;
        add_corner(chain, target, 0);
    }
}

uint32_t program_head(const Values *values, uint32_t segment)
{
    const Table *program = values->model->program;
    if (!table_has_records(program) &&
        model_segment_role(values->model, segment, ROLE_NEXT) == NO_PARAM) {
        while (segments_place(program, segment).step > program->segments.first &&
               (segments_have_programs(program) ||
                values->readings[model_segment_param(values->model, segment - 1, 0)].state ==
                    READING_UNREAD ||
                !program_is_end(values, segment - 1)))
            segment--;
        return segment;
    }
    for (uint32_t earlier = segment; earlier-- > values->model->program->first_record;) {
        int64_t next = 0;
        if (values_count(values, model_segment_role(values->model, earlier, ROLE_NEXT), &next) &&
            next == segment)
            segment = earlier;
    }
    return segment;
}

void program_note(ProgramPhase *phase, int64_t segment, double setpoint, double time,
                  double patience)
{
    const bool is_followed = phase->is_known && time - phase->seen <= patience;
    if (!phase->is_known || segment != phase->segment || setpoint != phase->setpoint)
        *phase = (ProgramPhase){true, segment, setpoint, .steady_since = time,
                                .saw_change = is_followed};
    phase->seen = time;
}

/* The corner at which the segment's ramp ends, where it is known to come from another setpoint. */
static const Corner *ramp_end(const Chain *chain, uint32_t segment)
{
    for (const Corner *to = chain->corners + 1; to < chain->corners + chain->corner_count; to++)
        if (to->segment == segment && to->setpoint != to[-1].setpoint)
            return to;
    return NULL;
}

ProgramProgress program_progress(const Values *values, const ProgramPhase *phase, double time)
{
    const uint32_t segment = (uint32_t)phase->segment;
    Chain whole;
    Chain rest;
    ProgramProgress progress = {
        .target = NAN, .segment_left = NAN, .program_left = NAN, .share_done = NAN};
    if (model_segment_param(values->model, segment, 0) == NO_PARAM)
        return progress;
    program_follow(values, program_head(values, segment), NAN, &whole);
    program_follow(values, segment, phase->setpoint, &rest);
    if (whole.end == CHAIN_UNREAD)
        return progress;
    for (size_t i = 0; i < whole.count; i++)
        progress.place = whole.segments[i] == segment ? i + 1 : progress.place;
    progress.count = whole.count;
    if (rest.corner_count < 3 || isnan(phase->setpoint))
        return progress;
    const Corner *corners = rest.corners;
    const bool has_length = corners[2].minutes > 0;
    const double step = fabs(corners[1].setpoint - phase->setpoint);
    progress.target = corners[1].setpoint;
    progress.is_holding = step < 0.05;
    const Corner *end = ramp_end(&whole, segment);
    /* A ramp is as far on as its setpoint. One of a fixed time that goes nowhere looks like a hold.
     */
    const double ramp = end == NULL ? corners[1].minutes
                                    : (end->minutes - end[-1].minutes) * step /
                                          fabs(end->setpoint - end[-1].setpoint);
    const double held = progress.is_holding ? (time - phase->steady_since) / 60 : 0;
    progress.is_bound = (progress.is_holding && !phase->saw_change) ||
                        (end == NULL && progress.place == 1 && ramp > 0 &&
                         isnan(in_segment(values, segment, ROLE_RAMP)));
    progress.segment_left =
        has_length ? fmax(ramp + corners[2].minutes - corners[1].minutes - held, 0) : NAN;
    if (rest.end == CHAIN_ENDS && !rest.time_is_open && has_length) {
        progress.program_left = progress.segment_left + rest.minutes - corners[2].minutes;
        progress.share_done = 1 - progress.program_left / fmax(whole.minutes, rest.minutes);
    }
    return progress;
}

bool program_extent(const Chain *chain, double *lowest, double *highest)
{
    *lowest = INFINITY;
    *highest = -INFINITY;
    for (size_t i = 0; i < chain->corner_count; i++) {
        *lowest = fmin(*lowest, chain->corners[i].setpoint);
        *highest = fmax(*highest, chain->corners[i].setpoint);
    }
    return chain->corner_count >= 2 && chain->minutes > 0;
}

TimeText program_spell_minutes(double minutes)
{
    const long whole = lround(minutes);
    TimeText out = {""};
    if (whole < 60)
        text_format(out.text, sizeof out.text, "%ld min", whole);
    else
        text_format(out.text, sizeof out.text, "%ld h %02ld min", whole / 60, whole % 60);
    return out;
}

void program_spell_chain(const Chain *chain, char *out, size_t size)
{
    text_copy(out, size, _("Chain:"));
    /* The end says most, so a long chain loses its middle. */
    for (size_t i = 0; i < chain->count; i++) {
        if (i < SEGMENTS_NAMED / 2 || i + SEGMENTS_NAMED / 2 >= chain->count)
            text_append(out, size, i > 0 ? " → %s" : " %s",
                        segments_name(chain->layout, chain->segments[i]).text);
        else if (i == SEGMENTS_NAMED / 2)
            text_append(out, size, " → …");
    }
}

void program_spell_end(const Chain *chain, char *out, size_t size)
{
    if (chain->end == CHAIN_LOOPS)
        text_format(out, size, _(" → LOOP back to %s"),
                    segments_name(chain->layout, chain->beyond).text);
    else if (chain->end == CHAIN_DEAD_END)
        text_format(out, size, _(" → DEAD END: no segment %d"), (int)chain->beyond);
    else if (chain->end == CHAIN_UNLINKED)
        text_copy(out, size, _(" alone; this layout has no follow-on numbers"));
    else
        text_copy(out, size, chain->end == CHAIN_ENDS ? _(" → end") : _(" → not read"));
}

void program_spell_time(const Chain *chain, char *out, size_t size)
{
    text_format(
        out, size, "%s: %s%s%s", chain->end == CHAIN_LOOPS ? _("One pass") : _("Total time"),
        chain->time_is_open ? _("at least ") : "", program_spell_minutes(chain->minutes).text,
        chain->first_ramp_is_open ? _(", plus the first ramp") : "");
    if (chain->has_detours)
        text_append(out, size, _("; loops, calls NOT counted"));
}
