#include "site/program.h"

#include <math.h>
#include <string.h>

#include "base/text.h"
#include "table/segments.h"

enum { DEPTH_LIMIT = 3 };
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

SegmentKind program_kind(const Values *values, uint32_t segment)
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
    switch (program_kind(values, segment)) {
    case KIND_RAMP:
        return (Leg){target, NAN, time, NAN};
    case KIND_RATE:
        return (Leg){target, rate, NAN, isnan(rate) ? NAN : 0};
    case KIND_HOLD:
        return (Leg){from, NAN, NAN, time};
    case KIND_STEP:
        return (Leg){target, NAN, NAN, 0};
    case KIND_JUMP:
    case KIND_CALL:
        return (Leg){from, NAN, NAN, 0};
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
    /* Nothing says what a Tecon repeats. */
    chain->time_is_open = chain->time_is_open || (isnan(leg.hold) && isnan(leg.ramp)) ||
                          (program_kind(values, segment) == KIND_COUNT &&
                           in_segment(values, segment, ROLE_REPEATS) > 0);
    chain->has_detours = chain->has_detours || program_kind(values, segment) == KIND_OTHER;
    return leg.target;
}

size_t program_needs(const Model *model, uint32_t segment, size_t *params)
{
    static const Role of_program[] = {ROLE_LAST_SEGMENT, ROLE_NEXT, ROLE_REPEATS, ROLE_PASSES};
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
        /* One without a role has no part in the profile, and an older backup may lack it. */
        if (table_has_records(values->model->program)
                ? state != READING_OK
                : state == READING_UNREAD && values->model->params[params[i]].role != ROLE_NONE)
            return false;
    }
    return true;
}

bool program_is_end(const Values *values, uint32_t segment)
{
    return program_kind(values, segment) == KIND_END ||
           values_lack(values, model_segment_param(values->model, segment, 0));
}

static double in_program(const Values *values, uint32_t segment, Role role)
{
    return number_of(values, segments_program_role(values->model, segment, role));
}

/* Segments that run in their order, up to the last or to an end. */
typedef struct {
    uint32_t first;
    uint32_t last;
    unsigned depth; /* how many jumps and calls lead to it */
} Stretch;

static Stretch whole_program(const Values *values, uint32_t segment, unsigned depth)
{
    const Repetition *steps = &values->model->program->segments;
    const uint32_t first = segments_first_of(values->model->program, segment);
    const double last =
        fmin(in_program(values, segment, ROLE_LAST_SEGMENT) - steps->first, steps->count - 1);
    return (Stretch){first, first + (uint32_t)fmax(last, 0), depth};
}

static double run_stretch(const Values *values, Stretch stretch, double from, Chain *chain);

/* From the second on, each pass starts where it ends, so they are all alike. */
static double run_again(const Values *values, Stretch stretch, double times, double from,
                        Chain *chain)
{
    if (!(times >= 1))
        return from;
    const size_t first = chain->corner_count;
    const double start = chain->minutes;
    from = run_stretch(values, stretch, from, chain);
    const size_t count = chain->corner_count - first;
    const double length = chain->minutes - start;
    for (unsigned pass = 1; count > 0 && pass < times && !chain->is_abridged; pass++) {
        chain->is_abridged = chain->corner_count + count > REPEATED_CORNER_LIMIT;
        for (size_t i = first; i < first + count && !chain->is_abridged; i++) {
            chain->corners[chain->corner_count] = chain->corners[i];
            chain->corners[chain->corner_count++].minutes += pass * length;
        }
    }
    chain->minutes = start + times * length;
    chain->has_repeats = true;
    if (chain->is_abridged && stretch.depth == 1)
        add_corner(chain, from, stretch.last);
    return from;
}

/* A jump must go back, and stay within the stretch around it. Nothing says what a count of 0 does.
 */
static double take_detour(const Values *values, uint32_t segment, Stretch around, double from,
                          Chain *chain)
{
    const Table *layout = values->model->program;
    const SegmentKind kind = program_kind(values, segment);
    if (kind != KIND_JUMP && kind != KIND_CALL)
        return from;
    int64_t to = -1;
    values_count(values, model_segment_role(values->model, segment, ROLE_JUMP), &to);
    const double times =
        in_segment(values, segment, kind == KIND_JUMP ? ROLE_REPEATS : ROLE_PASSES);
    const int64_t first =
        kind == KIND_JUMP ? segments_at(layout, segments_place(layout, segment).program, to)
        : segments_have_programs(layout) ? segments_at(layout, to, layout->segments.first)
                                         : -1;
    if (!(times >= 1) || first < 0 || around.depth == DEPTH_LIMIT ||
        (kind == KIND_JUMP && (first >= segment || first < around.first))) {
        chain->time_is_open = chain->has_detours = true;
        return from;
    }
    if (kind == KIND_JUMP)
        return run_again(values, (Stretch){(uint32_t)first, segment - 1, around.depth + 1}, times,
                         from, chain);
    const Stretch called = whole_program(values, (uint32_t)first, around.depth + 1);
    /* Nor whether a program's own passes count in a call. */
    if (in_program(values, called.first, ROLE_PASSES) > 1)
        chain->time_is_open = chain->has_detours = true;
    return run_again(values, called, times - 1, run_again(values, called, 1, from, chain), chain);
}

static double run_stretch(const Values *values, Stretch stretch, double from, Chain *chain)
{
    for (uint32_t segment = stretch.first; segment <= stretch.last && chain->end != CHAIN_UNREAD;
         segment++) {
        if (!is_read(values, segment)) {
            chain->end = CHAIN_UNREAD;
            chain->beyond = segment;
            break;
        }
        if (program_is_end(values, segment)) {
            /* So that even an empty program is known to be called. */
            if (chain->corner_count < REPEATED_CORNER_LIMIT)
                add_corner(chain, from, segment);
            break;
        }
        const size_t drawn = chain->corner_count;
        from = add_segment(values, segment, from, chain);
        chain->is_abridged = chain->is_abridged || chain->corner_count > REPEATED_CORNER_LIMIT;
        if (chain->is_abridged)
            chain->corner_count = drawn;
        from = take_detour(values, segment, stretch, from, chain);
    }
    return from;
}

static double repeat_program(const Values *values, uint32_t segment, double from, Chain *chain)
{
    const double again = fmax(in_program(values, segment, ROLE_REPEATS),
                              in_program(values, segment, ROLE_PASSES) - 1);
    return run_again(values, whole_program(values, segment, 1), again, from, chain);
}

/* Where segments without follow-on numbers go on after their program's last. -1 at the end. */
static int64_t next_program(const Values *values, uint32_t segment)
{
    const Table *layout = values->model->program;
    int64_t next = -1;
    return segments_have_programs(layout) &&
                   values_count(values, segments_program_role(values->model, segment, ROLE_NEXT),
                                &next)
               ? segments_at(layout, next, layout->segments.first)
               : -1;
}

static bool has_visited(const Chain *chain, int64_t segment)
{
    for (size_t i = 0; i < chain->count; i++)
        if (chain->segments[i] == segment)
            return true;
    return false;
}

bool program_runs_through(const Chain *chain, uint32_t segment)
{
    for (size_t i = 0; i < chain->corner_count; i++)
        if (chain->corners[i].segment == segment)
            return true;
    return has_visited(chain, segment);
}

/* Whether there is a further segment to follow. Otherwise it notes why not. */
static bool goes_on(const Values *values, int64_t next, Chain *chain)
{
    const Model *model = values->model;
    const uint32_t segment = (uint32_t)next;
    if (chain->end != CHAIN_ENDS)
        return false;
    chain->beyond = next;
    if (model_segment_param(model, segment, 0) == NO_PARAM)
        chain->end = next <= 0 && (segment == 0 || !table_has_records(model->program))
                         ? CHAIN_ENDS
                         : CHAIN_DEAD_END;
    else if (has_visited(chain, segment))
        chain->end = CHAIN_LOOPS;
    else if (!is_read(values, segment) || chain->count == SEGMENT_LIMIT)
        chain->end = CHAIN_UNREAD;
    else
        return true;
    return false;
}

void program_follow(const Values *values, uint32_t first, double from, Chain *chain)
{
    const Model *model = values->model;
    *chain = (Chain){.layout = model->program};
    for (int64_t next = first; goes_on(values, next, chain);) {
        const uint32_t segment = (uint32_t)next;
        if (program_is_end(values, segment)) {
            if (chain->count > 0)
                repeat_program(values, segment, from, chain);
            return;
        }
        from = add_segment(values, segment, from, chain);
        chain->segments[chain->count++] = segment;
        const size_t link = model_segment_role(model, segment, ROLE_NEXT);
        if (link != NO_PARAM || table_has_records(model->program)) {
            if (!values_count(values, link, &next))
                chain->end = CHAIN_UNLINKED;
            continue;
        }
        const Stretch own = whole_program(values, segment, 0);
        from = take_detour(values, segment, own, from, chain);
        if (segment >= own.last)
            from = repeat_program(values, segment, from, chain);
        next = segment < own.last ? segment + 1 : next_program(values, segment);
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
