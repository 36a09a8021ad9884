/* The simulated station's cyclic data, watchdog and alarms. */
#include "profinet/alarm.h"
#include "profinet/refusal.h"
#include "sim/station.h"

enum { CALL_TRIES = 3, DIAGNOSIS = 1, DIAGNOSIS_GONE = 12, HIGHEST_ADVANCE = 0xF000 };
static const Micros CALL_PAUSE = SECOND;
static const Micros ALARM_WINDOW = 2 * SECOND;

static void send_alarm(const SimStation *station, AlarmKind kind, Reader body)
{
    const Relation *relation = &station->relation;
    Packet packet;
    alarm_put(&packet, relation->controller, relation->device,
              &(AlarmFrame){ALARM_LOW, relation->controller_alarms, relation->device_alarms,
                            (uint8_t)kind, station->alarm_sent, station->alarm_taken, body});
    ether_send(station->fd, &packet);
}

void station_abort(SimStation *station, uint32_t cause)
{
    Packet status = {0};
    put32(&status, REFUSAL_ABORT(cause));
    if (!station->is_silent)
        send_alarm(station, ALARM_ABORT, packet_reader(&status));
    station->phase = STATION_FREE;
    station->counts.aborts++;
}

static void tell_diagnosis(SimStation *station)
{
    Packet block = {0};
    const size_t mark = put_block(&block, BLOCK_ALARM_LOW);
    put16(&block, station->has_diagnosis ? DIAGNOSIS : DIAGNOSIS_GONE);
    put32(&block, 0);
    put16(&block, 1);
    put16(&block, 1);
    put32(&block, SIM_MODULE);
    put32(&block, 1);
    put16(&block, station->counts.alarms_answered);
    put_length_end(&block, mark);
    station->told_diagnosis = station->has_diagnosis;
    station->alarm_sent = alarm_next_number(station->alarm_sent);
    station->alarm_was_delivered = false;
    station->alarm_deadline = clock_now() + ALARM_WINDOW;
    send_alarm(station, ALARM_DATA, packet_reader(&block));
}

static void take_alarm(SimStation *station, AlarmFrame *alarm)
{
    uint16_t type = 0;
    Reader body;
    if (alarm->to != station->relation.device_alarms)
        return;
    if (alarm->kind == ALARM_ABORT)
        station->phase = STATION_FREE;
    if (alarm->kind == ALARM_ACK && alarm->taken == station->alarm_sent)
        station->alarm_was_delivered = true;
    if (alarm->kind != ALARM_DATA || !station->alarm_was_delivered ||
        alarm->sent != alarm_next_number(station->alarm_taken) ||
        !get_block(&alarm->body, &type, &body) || type != BLOCK_ANSWER + BLOCK_ALARM_LOW)
        return;
    station->alarm_taken = alarm->sent;
    station->alarm_deadline = 0;
    station->counts.alarms_answered++;
    send_alarm(station, ALARM_ACK, (Reader){0});
}

void station_take_real_time(SimStation *station, const EtherFrame *frame)
{
    AlarmFrame alarm;
    Reader body = frame->body;
    uint8_t outputs[CYCLIC_LIMIT];
    CyclicState state = {0};
    if (station->phase == STATION_FREE || !mac_equal(frame->from, station->relation.controller))
        return;
    if (alarm_parse(body, &alarm)) {
        take_alarm(station, &alarm);
        return;
    }
    const bool is_sound = frame->tagged && get16(&body) == station->relation.frame_ids[FLOW_OUT] &&
                          cyclic_parse(body, &station->plan, FLOW_OUT, outputs, &state) &&
                          state.is_valid;
    const uint16_t advance = (uint16_t)(state.counter - station->their_counter);
    if (!is_sound || (station->has_outputs &&
                      (advance == 0 || advance > HIGHEST_ADVANCE ||
                       advance % (station->plan.send_clock * station->plan.ratio) != 0))) {
        station->counts.refused_frames++;
        return;
    }
    station->has_outputs = true;
    station->their_counter = state.counter;
    station->watchdog_end = clock_now() + plan_cycle(&station->plan) * station->plan.watchdog;
    if (state.is_good && station->phase == STATION_RUNNING && !station->has_wrong_modules) {
        station->counts.valid_outputs++;
        rt7000_take_outputs(station, outputs);
    }
}

static void send_inputs(SimStation *station)
{
    uint8_t inputs[INPUT_SIZE] = {0};
    Packet packet;
    const bool is_good = station->phase != STATION_SETTING_UP && !station->has_wrong_modules;
    if (is_good)
        rt7000_give_inputs(station, inputs);
    station->counter =
        (uint16_t)(station->counter + station->plan.send_clock * station->plan.ratio);
    ether_begin(&packet, station->relation.controller, station->relation.device, CYCLIC_PRIORITY,
                ETHER_PROFINET);
    put16(&packet, station->relation.frame_ids[FLOW_IN]);
    cyclic_put(&packet, &station->plan, FLOW_IN, inputs,
               (CyclicState){station->counter, true, is_good, station->has_diagnosis});
    ether_send(station->fd, &packet);
}

Micros station_tick(SimStation *station)
{
    const Micros now = clock_now();
    rt7000_note_status(station, now);
    if (station->phase != STATION_FREE && now > station->watchdog_end)
        station_abort(station, station->has_outputs ? ABORT_WATCHDOG : ABORT_NO_OUTPUTS);
    if (station->phase != STATION_FREE && station->alarm_deadline != 0 &&
        now > station->alarm_deadline)
        station_abort(station, ABORT_ALARM);
    if (station->phase == STATION_CALLING && now >= station->next_call) {
        station->next_call = now + CALL_PAUSE;
        if (station->call_tries++ < CALL_TRIES)
            station_call_ready(station);
        else
            station_abort(station, ABORT_NOT_READY);
    }
    if (station->phase == STATION_FREE || station->is_silent)
        return INT64_MAX;
    if (station->phase == STATION_RUNNING && station->alarm_deadline == 0 &&
        station->has_diagnosis != station->told_diagnosis)
        tell_diagnosis(station);
    if (now >= station->next_cycle) {
        const Micros period = plan_cycle(&station->plan);
        station->next_cycle += ((now - station->next_cycle) / period + 1) * period;
        send_inputs(station);
    }
    return station->next_cycle;
}
