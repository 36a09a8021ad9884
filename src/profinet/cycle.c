#include "profinet/cycle.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/text.h"
#include "base/thread.h"
#include "profinet/alarm.h"
#include "profinet/refusal.h"

enum { ALARM_TRIES = 4, SUBMODULE_NUMBERS = 8 };
static const Micros ALARM_WINDOW = 100 * MILLISECOND;
static const Micros FIRST_FRAME_WINDOW = 12 * SECOND;

/* A station that gets no outputs at all gives up within this time. */
static const Micros EARLY_END = 5 * SECOND;

/* One for each priority. */
typedef struct {
    uint16_t sent;
    uint16_t taken;
    Packet answer; /* repeated until the station has acknowledged it */
    int tries_left;
    Micros next_try;
} AlarmLane;

struct Cycle {
    int fd;
    Relation relation;
    const Plan *plan;
    Application application;
    pthread_t thread;
    atomic_bool stopping;
    atomic_bool withdrawn;

    pthread_mutex_t lock; /* of what is shown */
    CycleState shown;
    CycleState state;
    Micros start;
    Micros watchdog_end;
    uint16_t their_counter;
    AlarmLane lanes[2];
};

static void put_alarm(const Cycle *cycle, Packet *packet, bool is_high, AlarmKind kind, Reader body)
{
    const Relation *relation = &cycle->relation;
    const AlarmLane *lane = &cycle->lanes[is_high];
    alarm_put(packet, relation->device, relation->controller,
              &(AlarmFrame){is_high ? ALARM_HIGH : ALARM_LOW, relation->device_alarms,
                            relation->controller_alarms, (uint8_t)kind, lane->sent, lane->taken,
                            body});
}

static bool answer_alarm(Cycle *cycle, bool is_high, Reader blocks)
{
    uint16_t block = 0;
    Reader body;
    if (!get_block(&blocks, &block, &body))
        return false;
    Packet answer = {0};
    const size_t mark =
        put_block(&answer, BLOCK_ANSWER + (is_high ? BLOCK_ALARM_HIGH : BLOCK_ALARM_LOW));
    const uint16_t type = get16(&body);
    put16(&answer, type);
    put32(&answer, get32(&body));
    const uint16_t slot = get16(&body);
    put16(&answer, slot);
    put16(&answer, get16(&body));
    get_part(&body, SUBMODULE_NUMBERS);
    put16(&answer, get16(&body));
    put32(&answer, 0);
    put_length_end(&answer, mark);
    if (body.failed)
        return false;
    AlarmLane *lane = &cycle->lanes[is_high];
    lane->sent = alarm_next_number(lane->sent);
    lane->tries_left = ALARM_TRIES;
    lane->next_try = 0;
    put_alarm(cycle, &lane->answer, is_high, ALARM_DATA, packet_reader(&answer));
    cycle->state.alarms++;
    text_format(cycle->state.last_alarm, sizeof cycle->state.last_alarm, _("%s, slot %u"),
                refusal_alarm_name(type), slot);
    return true;
}

static bool is_early(const Cycle *cycle)
{
    return clock_now() - cycle->start < EARLY_END;
}

static bool take_alarm(Cycle *cycle, AlarmFrame *alarm)
{
    const bool is_high = alarm->frame_id == ALARM_HIGH;
    AlarmLane *lane = &cycle->lanes[is_high];
    if (alarm->to != cycle->relation.controller_alarms)
        return false;
    if (alarm->kind == ALARM_ABORT) {
        const uint32_t status = get32(&alarm->body);
        cycle->state.has_ended = true;
        error_format(&cycle->state.cause, "the station ended the connection: %s",
                     refusal_text(status).text);
        if (status == REFUSAL_ABORT(ABORT_NO_OUTPUTS) ||
            (status == REFUSAL_ABORT(ABORT_WATCHDOG) && is_early(cycle)))
            refusal_suspect_tag(&cycle->state.cause);
        return true;
    }
    if (alarm->taken == lane->sent)
        lane->tries_left = 0;
    const bool is_new = alarm->sent == alarm_next_number(lane->taken);
    if (alarm->kind != ALARM_DATA || (!is_new && alarm->sent != lane->taken))
        return alarm->kind == ALARM_ACK;
    /* First the transport's acknowledgement, which a repeated alarm gets again; then the alarm's
     * own. */
    Packet packet;
    lane->taken = alarm->sent;
    put_alarm(cycle, &packet, is_high, ALARM_ACK, (Reader){0});
    ether_send(cycle->fd, &packet);
    return !is_new || answer_alarm(cycle, is_high, alarm->body);
}

static bool take_frame(Cycle *cycle, const EtherFrame *frame)
{
    AlarmFrame alarm;
    Reader body = frame->body;
    uint8_t image[CYCLIC_LIMIT];
    CyclicState state;
    if (!mac_equal(frame->from, cycle->relation.device) ||
        !mac_equal(frame->to, cycle->relation.controller))
        return false;
    if (alarm_parse(body, &alarm))
        return take_alarm(cycle, &alarm);
    if (get16(&body) != cycle->relation.frame_ids[FLOW_IN] ||
        !cyclic_parse(body, cycle->plan, FLOW_IN, image, &state))
        return false;
    /* A counter that stands still or runs back marks old data. */
    const uint16_t advance = (uint16_t)(state.counter - cycle->their_counter);
    if (cycle->state.received > 0 && (advance == 0 || advance > 0xF000))
        return false;
    cycle->their_counter = state.counter;
    cycle->state.received++;
    cycle->state.has_diagnosis = state.has_diagnosis;
    cycle->watchdog_end = clock_now() + plan_cycle(cycle->plan) * cycle->plan->watchdog;
    cycle->application.take_inputs(cycle->application.context, state.is_good ? image : NULL);
    return true;
}

static void send_outputs(Cycle *cycle, uint16_t counter)
{
    uint8_t image[CYCLIC_LIMIT] = {0};
    Packet packet;
    const bool is_good =
        cycle->application.give_outputs(cycle->application.context, image) && !cycle->withdrawn;
    ether_begin(&packet, cycle->relation.device, cycle->relation.controller, CYCLIC_PRIORITY,
                ETHER_PROFINET);
    put16(&packet, cycle->relation.frame_ids[FLOW_OUT]);
    cyclic_put(&packet, cycle->plan, FLOW_OUT, image, (CyclicState){counter, true, is_good, false});
    ether_send(cycle->fd, &packet);
    cycle->state.sent++;
}

static void repeat_answers(Cycle *cycle)
{
    for (AlarmLane *lane = cycle->lanes; lane < cycle->lanes + COUNT_OF(cycle->lanes); lane++) {
        if (lane->tries_left > 0 && clock_now() >= lane->next_try) {
            lane->tries_left--;
            lane->next_try = clock_now() + ALARM_WINDOW;
            ether_send(cycle->fd, &lane->answer);
        }
    }
}

static void give_up(Cycle *cycle)
{
    Packet status = {0};
    Packet packet;
    put32(&status, REFUSAL_ABORT(ABORT_WATCHDOG));
    put_alarm(cycle, &packet, false, ALARM_ABORT, packet_reader(&status));
    ether_send(cycle->fd, &packet);
    cycle->state.has_ended = true;
    error_format(&cycle->state.cause,
                 "no reply: its cyclic data have stopped; check the cable and its power");
    if (is_early(cycle))
        refusal_suspect_tag(&cycle->state.cause);
}

static void *run(void *argument)
{
    Cycle *cycle = argument;
    const Micros period = plan_cycle(cycle->plan);
    Micros next = cycle->start;
    Micros last = next;
    uint16_t counter = 0;
    bool is_in_step = false;
    cycle->watchdog_end = cycle->start + FIRST_FRAME_WINDOW;
    while (!cycle->stopping && !cycle->state.has_ended) {
        Packet packet;
        EtherFrame frame;
        const Micros now = clock_now();
        if (now >= next) {
            const int64_t passed = (now - next) / period + 1;
            counter = (uint16_t)(counter + passed * cycle->plan->send_clock * cycle->plan->ratio);
            send_outputs(cycle, counter);
            cycle->state.longest_pause = GREATER(cycle->state.longest_pause, now - last);
            last = now;
            next += passed * period;
        }
        const bool has_frame = ether_receive(cycle->fd, next, &packet, &frame);
        if (has_frame && !take_frame(cycle, &frame))
            cycle->state.ignored++;
        /* Halfway between the station's frames, a request and its reply fit into one cycle. */
        if (!is_in_step && cycle->state.received > 0) {
            is_in_step = true;
            next = LESSER(next, clock_now() + period / 2);
        }
        repeat_answers(cycle);
        if (clock_now() > cycle->watchdog_end && !cycle->state.has_ended)
            give_up(cycle);
        pthread_mutex_lock(&cycle->lock);
        cycle->shown = cycle->state;
        pthread_mutex_unlock(&cycle->lock);
    }
    cycle->application.take_inputs(cycle->application.context, NULL);
    return NULL;
}

Cycle *cycle_start(int fd, const Relation *relation, const Plan *plan, Application application)
{
    Cycle *cycle = memory_new(1, sizeof *cycle);
    cycle->fd = fd;
    cycle->start = clock_now();
    cycle->relation = *relation;
    cycle->plan = plan;
    cycle->application = application;
    for (size_t i = 0; i < COUNT_OF(cycle->lanes); i++)
        cycle->lanes[i].sent = cycle->lanes[i].taken = ALARM_NONE_YET;
    pthread_mutex_init(&cycle->lock, NULL);
    if (!thread_start(&cycle->thread, run, cycle))
        abort();
    return cycle;
}

CycleState cycle_state(Cycle *cycle)
{
    pthread_mutex_lock(&cycle->lock);
    const CycleState state = cycle->shown;
    pthread_mutex_unlock(&cycle->lock);
    return state;
}

void cycle_withdraw(Cycle *cycle)
{
    cycle->withdrawn = true;
    const uint64_t enough = cycle_state(cycle).sent + 2;
    for (CycleState state = cycle_state(cycle); !state.has_ended && state.sent < enough;
         state = cycle_state(cycle))
        clock_sleep(2 * MILLISECOND);
}

void cycle_free(Cycle *cycle)
{
    cycle->stopping = true;
    pthread_join(cycle->thread, NULL);
    close(cycle->fd);
    pthread_mutex_destroy(&cycle->lock);
    free(cycle);
}
