#include "sim/slowness.h"

#include <string.h>

/* A copy of the device answers, so that a write can be acknowledged without being done. */
static Asked answer_for_later(SimDevice *device, Bytes request, Frame *reply)
{
    Slowness *slow = &device->slow;
    SimDevice copy = *device;
    copy.values = values_copy(&device->values);
    const Asked asked = device->family->answer(&copy, request, reply);
    values_free(&copy.values);
    if (asked != ASKED_TO_WRITE)
        return device->family->answer(device, request, reply);
    slow->busy_until = copy.slow.busy_until;
    slow->lagging = memory_extend(slow->lagging, slow->lagging_count, sizeof *slow->lagging);
    slow->lagging[slow->lagging_count].due = clock_now() + slow->write_lag;
    Frame *kept = &slow->lagging[slow->lagging_count++].request;
    kept->length = LESSER(request.count, FRAME_LIMIT);
    memcpy(kept->bytes, request.bytes, kept->length);
    return asked;
}

Asked slowness_answer(SimDevice *device, Bytes request, Frame *reply)
{
    if (clock_now() < device->slow.deaf_until)
        return ASKED_NOT;
    slowness_catch_up(device, 0);
    return device->slow.write_lag > 0 ? answer_for_later(device, request, reply)
                                      : device->family->answer(device, request, reply);
}

Micros slowness_catch_up(SimDevice *device, Micros fallback)
{
    Slowness *slow = &device->slow;
    const Micros busy_until = slow->busy_until;
    while (slow->lagging_count > 0 && slow->lagging[0].due <= clock_now()) {
        Frame unsent = {.length = 0};
        slow->busy_until = 0;
        device->family->answer(device, frame_bytes(&slow->lagging[0].request), &unsent);
        memmove(slow->lagging, slow->lagging + 1, --slow->lagging_count * sizeof *slow->lagging);
    }
    slow->busy_until = busy_until;
    return slow->lagging_count > 0 ? LESSER(slow->lagging[0].due, fallback) : fallback;
}
