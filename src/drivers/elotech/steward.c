#include "drivers/elotech/steward.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "drivers/elotech/controls.h"

static const Micros SWEEP_PATIENCE = SECOND;
static const Micros SWEEP_YIELD = 100 * MILLISECOND;

static const struct {
    uint8_t code;
    bool is_per_zone;
    Micros refresh;
    Micros lifetime;
} SWEPT[] = {
    {CODE_ALL_ZONES, false, SECOND, 15 * SECOND},
    {CODE_ACTIVE_SETPOINT, true, SECOND, 15 * SECOND},
    {CODE_MODE, true, 15 * SECOND, 60 * SECOND},
};

typedef struct {
    ChannelMessage reply;
    Micros time; /* 0: none */
} Remembered;

struct Steward {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    uint8_t inputs[INPUT_SIZE];
    bool has_inputs;
    bool is_wanted;
    bool in_remote;
    Controls controls;

    ChannelMessage request; /* a command of 0: the channel is idle */
    ChannelMessage reply;
    uint8_t sequence;
    Micros given_up;
    bool is_asked; /* by the user, who has the channel until the reply is fetched */
    Micros last_asked;

    uint8_t swept_zones;
    Remembered remembered[COUNT_OF(SWEPT)][ZONE_LIMIT];
};

Steward *steward_new(void)
{
    Steward *steward = memory_new(1, sizeof *steward);
    pthread_mutex_init(&steward->lock, NULL);
    pthread_condattr_t monotonic;
    pthread_condattr_init(&monotonic);
    pthread_condattr_setclock(&monotonic, CLOCK_MONOTONIC);
    pthread_cond_init(&steward->changed, &monotonic);
    pthread_condattr_destroy(&monotonic);
    return steward;
}

void steward_free(Steward *steward)
{
    pthread_cond_destroy(&steward->changed);
    pthread_mutex_destroy(&steward->lock);
    free(steward);
}

static bool is_engaged(const Steward *steward)
{
    return steward->has_inputs && steward->is_wanted &&
           (steward->in_remote || !image_is_remote(steward->inputs));
}

static void remember(Steward *steward, ChannelMessage reply)
{
    const ChannelMessage *request = &steward->request;
    if (request->command != CHANNEL_READ)
        return;
    for (size_t i = 0; i < COUNT_OF(SWEPT); i++)
        if (SWEPT[i].code == request->code)
            steward->remembered[i][request->zone - 1] = (Remembered){reply, clock_now()};
}

static void take_inputs(void *context, const uint8_t *image)
{
    Steward *steward = context;
    pthread_mutex_lock(&steward->lock);
    const bool was_engaged = is_engaged(steward);
    /* An image that is still empty would be mirrored as "every zone on". */
    steward->has_inputs = image != NULL && image_last_zone(image) > 0;
    if (steward->has_inputs) {
        memcpy(steward->inputs, image, INPUT_SIZE);
        controls_follow(&steward->controls, image, was_engaged, clock_now());
    }
    const ChannelMessage reply = channel_decode(steward->inputs + INPUT_SIZE - CHANNEL_SIZE);
    const ChannelMessage *request = &steward->request;
    if (request->command != 0 && reply.sequence == request->sequence &&
        reply.zone == request->zone && reply.command == request->command) {
        remember(steward, reply);
        steward->reply = reply;
        /* Left standing, a stored write might be carried out in every cycle. */
        steward->request = (ChannelMessage){0};
    }
    pthread_cond_broadcast(&steward->changed);
    pthread_mutex_unlock(&steward->lock);
}

/* The reply that still stands in the inputs must not pass for this one's. */
static void post(Steward *steward, ChannelMessage *request, Micros patience)
{
    do
        steward->sequence++;
    while (steward->sequence == 0 ||
           steward->sequence == steward->inputs[INPUT_SIZE - CHANNEL_SIZE]);
    request->sequence = steward->sequence;
    steward->request = *request;
    steward->reply = (ChannelMessage){0};
    steward->given_up = clock_now() + patience;
}

static void sweep(Steward *steward)
{
    Micros earliest = clock_now();
    ChannelMessage request = {0};
    for (size_t i = 0; i < COUNT_OF(SWEPT); i++) {
        for (uint8_t zone = 1; zone <= steward->swept_zones && (zone == 1 || SWEPT[i].is_per_zone);
             zone++) {
            const Micros time = steward->remembered[i][zone - 1].time;
            const Micros due = time != 0 ? time + SWEPT[i].refresh : 0;
            if (due < earliest) {
                earliest = due;
                request =
                    (ChannelMessage){.zone = zone, .command = CHANNEL_READ, .code = SWEPT[i].code};
            }
        }
    }
    if (request.command != 0)
        post(steward, &request, SWEEP_PATIENCE);
}

static bool give_outputs(void *context, uint8_t *image)
{
    Steward *steward = context;
    pthread_mutex_lock(&steward->lock);
    const bool engaged = is_engaged(steward);
    const Micros now = clock_now();
    if (now > steward->given_up)
        steward->request = (ChannelMessage){0};
    if (engaged && steward->request.command == 0 && !steward->is_asked &&
        now - steward->last_asked > SWEEP_YIELD)
        sweep(steward);
    /* A setpoint that we repeated could undo a write, or a change at the panel. */
    for (uint8_t zone = 1; zone <= (uint8_t)ZONE_LIMIT; zone++)
        image_put_output(image, zone,
                         (ZoneOutput){NO_SETPOINT, controls_byte(&steward->controls, zone)});
    channel_encode(engaged ? steward->request : (ChannelMessage){0},
                   image + OUTPUT_SIZE - CHANNEL_SIZE);
    pthread_mutex_unlock(&steward->lock);
    return engaged;
}

Application steward_application(Steward *steward)
{
    return (Application){take_inputs, give_outputs, steward};
}

void steward_engage(Steward *steward, bool in_remote)
{
    pthread_mutex_lock(&steward->lock);
    steward->is_wanted = true;
    steward->in_remote = in_remote;
    pthread_mutex_unlock(&steward->lock);
}

bool steward_inputs(Steward *steward, uint8_t *inputs)
{
    pthread_mutex_lock(&steward->lock);
    const bool has_inputs = steward->has_inputs;
    memcpy(inputs, steward->inputs, INPUT_SIZE);
    pthread_mutex_unlock(&steward->lock);
    return has_inputs;
}

bool steward_is_engaged(Steward *steward)
{
    pthread_mutex_lock(&steward->lock);
    const bool engaged = is_engaged(steward);
    pthread_mutex_unlock(&steward->lock);
    return engaged;
}

/* Afterwards, nothing of the last request is left in the outputs. */
static void await_idle(Steward *steward)
{
    const Micros end = steward->given_up;
    const struct timespec deadline = clock_monotonic_at(end);
    while (steward->request.command != 0 && is_engaged(steward) && clock_now() < end)
        pthread_cond_timedwait(&steward->changed, &steward->lock, &deadline);
    steward->request = (ChannelMessage){0};
}

/* The control byte goes out with the write, for otherwise it would undo that. */
static void prepare_write(Steward *steward, const ChannelMessage *request)
{
    for (size_t i = 0; i < COUNT_OF(SWEPT); i++)
        steward->remembered[i][SWEPT[i].is_per_zone ? request->zone - 1 : 0].time = 0;
    controls_command(&steward->controls, *request, clock_now());
}

bool steward_ask(Steward *steward, ChannelMessage *request, Micros patience, ChannelMessage *reply)
{
    pthread_mutex_lock(&steward->lock);
    steward->is_asked = true;
    await_idle(steward);
    if (request->command != CHANNEL_READ)
        prepare_write(steward, request);
    post(steward, request, patience);
    await_idle(steward);
    *reply = steward->reply;
    steward->is_asked = false;
    steward->last_asked = clock_now();
    pthread_mutex_unlock(&steward->lock);
    return reply->command != 0;
}

bool steward_await_status(Steward *steward, ChannelMessage setting)
{
    const Micros end = clock_now() + LONGEST_STATUS_LAG;
    const struct timespec deadline = clock_monotonic_at(end);
    pthread_mutex_lock(&steward->lock);
    controls_command(&steward->controls, setting, clock_now());
    while (image_switch(steward->inputs, setting.zone, setting.code) != setting.value &&
           steward->has_inputs && clock_now() < end)
        pthread_cond_timedwait(&steward->changed, &steward->lock, &deadline);
    const bool is_shown =
        image_switch(steward->inputs, setting.zone, setting.code) == setting.value;
    pthread_mutex_unlock(&steward->lock);
    return is_shown;
}

bool steward_sweeps(uint8_t code)
{
    for (size_t i = 0; i < COUNT_OF(SWEPT); i++)
        if (SWEPT[i].code == code)
            return true;
    return false;
}

bool steward_recall(Steward *steward, uint8_t zone, uint8_t code, uint8_t zones,
                    ChannelMessage *reply)
{
    bool is_known = false;
    pthread_mutex_lock(&steward->lock);
    steward->swept_zones = GREATER(steward->swept_zones, zones);
    for (size_t i = 0; i < COUNT_OF(SWEPT); i++) {
        const Remembered *kept = &steward->remembered[i][zone - 1];
        if (SWEPT[i].code == code && kept->time != 0 &&
            clock_now() - kept->time < (zones > 0 ? SWEPT[i].lifetime : SWEPT[i].refresh / 2)) {
            *reply = kept->reply;
            is_known = true;
        }
    }
    pthread_mutex_unlock(&steward->lock);
    return is_known;
}
