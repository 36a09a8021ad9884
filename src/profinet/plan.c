#include "profinet/plan.h"

#include <string.h>

#include "base/memory.h"

enum {
    GOOD = 0x80,
    PRIMARY = 0x01,
    DATA_VALID = 0x04,
    RUNNING = 0x10,
    NO_PROBLEM = 0x20,
    TRAILER = 4
};

bool submodule_provides(const Submodule *submodule, Flow flow)
{
    return submodule->lengths[flow] > 0 || (flow == FLOW_IN && submodule->lengths[FLOW_OUT] == 0);
}

static bool consumes(const Submodule *submodule, Flow flow)
{
    return submodule_provides(submodule, flow == FLOW_IN ? FLOW_OUT : FLOW_IN);
}

bool plan_lay_out(Plan *plan)
{
    for (Flow flow = FLOW_IN; flow < FLOW_COUNT; flow++) {
        size_t at = 0;
        for (Submodule *each = plan->submodules; each < plan->submodules + plan->count; each++) {
            each->data_at[flow] = (uint16_t)at;
            at += submodule_provides(each, flow) ? each->lengths[flow] + 1U : 0;
            each->consumer_at[flow] = (uint16_t)at;
            at += consumes(each, flow);
        }
        plan->frame_lengths[flow] = GREATER(at, SHORTEST_CYCLIC);
    }
    return GREATER(plan->frame_lengths[FLOW_IN], plan->frame_lengths[FLOW_OUT]) <= CYCLIC_LIMIT;
}

int64_t plan_cycle(const Plan *plan)
{
    return (int64_t)plan->send_clock * plan->ratio * 125 / 4;
}

void cyclic_put(Packet *packet, const Plan *plan, Flow flow, const uint8_t *image,
                CyclicState state)
{
    uint8_t data[CYCLIC_LIMIT] = {0};
    for (const Submodule *each = plan->submodules; each < plan->submodules + plan->count; each++) {
        if (consumes(each, flow))
            data[each->consumer_at[flow]] = GOOD;
        if (!submodule_provides(each, flow))
            continue;
        /* We have no outputs for any other submodule, so those are never valid. */
        if (each->is_image ? state.is_good : flow == FLOW_IN)
            data[each->data_at[flow] + each->lengths[flow]] = GOOD;
        if (each->is_image) {
            memcpy(data + each->data_at[flow], image, each->lengths[flow]);
            image += each->lengths[flow];
        }
    }
    put_bytes(packet, data, plan->frame_lengths[flow]);
    put16(packet, state.counter);
    put8(packet, PRIMARY | (state.is_valid ? DATA_VALID : 0U) | (state.is_good ? RUNNING : 0U) |
                     (state.has_diagnosis ? 0U : NO_PROBLEM));
    put8(packet, 0);
}

bool cyclic_parse(Reader body, const Plan *plan, Flow flow, uint8_t *image, CyclicState *state)
{
    if (body.left != plan->frame_lengths[flow] + TRAILER)
        return false;
    const uint8_t *data = get_part(&body, plan->frame_lengths[flow]).at;
    state->counter = get16(&body);
    const uint32_t bits = get8(&body);
    state->is_valid = (bits & DATA_VALID) != 0 && get8(&body) == 0;
    state->is_good = state->is_valid && (bits & RUNNING) != 0;
    state->has_diagnosis = (bits & NO_PROBLEM) == 0;
    for (const Submodule *each = plan->submodules; each < plan->submodules + plan->count; each++) {
        if (!each->is_image || each->lengths[flow] == 0)
            continue;
        memcpy(image, data + each->data_at[flow], each->lengths[flow]);
        image += each->lengths[flow];
        state->is_good =
            state->is_good && (data[each->data_at[flow] + each->lengths[flow]] & GOOD) != 0;
    }
    return true;
}
