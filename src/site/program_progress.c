/* How far a running program is, from its segment and its setpoint. */
#include <math.h>

#include "site/program.h"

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
    progress.is_bound =
        (progress.is_holding && !phase->saw_change) ||
        (end == NULL && progress.place == 1 && ramp > 0 &&
         isnan(program_rate(values, model_segment_role(values->model, segment, ROLE_RAMP))));
    progress.segment_left =
        has_length ? fmax(ramp + corners[2].minutes - corners[1].minutes - held, 0) : NAN;
    /* No device tells in which pass it is. */
    if (rest.end == CHAIN_ENDS && !rest.time_is_open && !rest.has_repeats && has_length) {
        progress.program_left = progress.segment_left + rest.minutes - corners[2].minutes;
        progress.share_done = 1 - progress.program_left / fmax(whole.minutes, rest.minutes);
    }
    return progress;
}
