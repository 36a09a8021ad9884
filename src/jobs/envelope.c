#include "jobs/envelope.h"

#include <math.h>

void extremes_join(Extremes *extremes, Extremes later)
{
    if (!extremes->exists || !later.exists) {
        *extremes = later.exists ? later : *extremes;
        return;
    }
    const bool is_lower = later.lowest < extremes->lowest;
    const bool is_higher = later.highest > extremes->highest;
    if (is_lower || is_higher)
        extremes->falls = is_lower && is_higher ? later.falls : is_lower;
    extremes->lowest = is_lower ? later.lowest : extremes->lowest;
    extremes->highest = is_higher ? later.highest : extremes->highest;
}

static void widen(Envelope *envelope)
{
    for (size_t i = 0; i < ENVELOPE_SLICES; i++) {
        const Slice slice = envelope->slices[i];
        Slice *wider = &envelope->slices[i / 2];
        envelope->slices[i] = (Slice){.is_broken = {false}};
        for (size_t curve = 0; curve < ENVELOPE_CURVES; curve++) {
            extremes_join(&wider->curves[curve], slice.curves[curve]);
            wider->is_broken[curve] = wider->is_broken[curve] || slice.is_broken[curve];
        }
    }
    envelope->width *= 2;
}

static Slice *slice_at(Envelope *envelope, Micros time)
{
    envelope->width = envelope->width > 0 ? envelope->width : MILLISECOND;
    while (time / envelope->width >= ENVELOPE_SLICES)
        widen(envelope);
    return &envelope->slices[time / envelope->width];
}

void envelope_add(Envelope *envelope, Micros time, const double *values)
{
    Slice *slice = slice_at(envelope, time);
    for (size_t curve = 0; curve < ENVELOPE_CURVES; curve++) {
        const float value =
            (float)(curve == ENVELOPE_DEVIATION ? values[CURVE_PV] - values[CURVE_SP]
                                                : values[curve]);
        extremes_join(&slice->curves[curve],
                      (Extremes){.exists = !isnan(value), .lowest = value, .highest = value});
        slice->is_broken[curve] = slice->is_broken[curve] || isnan(value);
    }
}

void envelope_add_gap(Envelope *envelope, Micros from, Micros until)
{
    const Slice *last = slice_at(envelope, until > from ? until - 1 : from);
    for (Slice *slice = slice_at(envelope, from); slice <= last; slice++)
        for (size_t curve = 0; curve < ENVELOPE_CURVES; curve++)
            slice->is_broken[curve] = true;
}

Extremes envelope_extremes(const Envelope *envelope, Curve curve)
{
    Extremes all = {.exists = false};
    for (size_t i = 0; i < ENVELOPE_SLICES; i++)
        extremes_join(&all, envelope->slices[i].curves[curve]);
    return all;
}
