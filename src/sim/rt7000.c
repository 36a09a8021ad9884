/* The RT7000's zones, and what it makes of an output image. */
#include <math.h>
#include <string.h>

#include "drivers/elotech/driver.h"
#include "sim/station.h"

enum {
    ALARM_1 = 0x01,
    CLEARS_TUNING_FAULT = 0x10,
    CLEARS_SYSTEM_FAULT = 0x80,
    CODE_CLEAR = 0x9D,
    STATUS_ZONES = 16
};

static void prepare(SimDevice *device)
{
    sim_put(device, sim_role(device, ROLE_BAND, 0), 10);
    sim_put(device, sim_key(device, "out-limit-cool"), 100);
    sim_put_count(device, sim_code(device, 0x01), 7000);
    sim_put_count(device, sim_code(device, 0x02), 100);
    /* As in the manual's example, the band has a decimal. */
    Reading *band = &device->values.readings[sim_role(device, ROLE_BAND, 0)];
    *band = (Reading){READING_OK, band->count * 10, .step = {1, 1}};
}

static void step_states(SimDevice *device)
{
    const Loop *loop = &device->loops[0];
    sim_put_bits(device, sim_key(device, "alarms"), ALARM_1,
                 loop->value > sim_get(device, sim_role(device, ROLE_ALARM_HIGH, 0), INFINITY));
}

const SimFamily SIM_ELOTECH = {&ELOTECH_DRIVER, "RT7000", 0,   prepare, NULL,
                               step_states,     NULL,     NULL};

static uint8_t status_of(const SimStation *station, const SimDevice *zone)
{
    static const uint8_t codes[] = {CODE_RUNNING, CODE_TUNING, CODE_SP_SELECT};
    uint32_t status = (uint32_t)sim_count(zone, sim_key(zone, "status")) &
                      (CLEARS_TUNING_FAULT | CLEARS_SYSTEM_FAULT);
    for (size_t i = 0; i < COUNT_OF(codes); i++)
        if (channel_bit_is_set(codes[i], (uint16_t)sim_count(zone, sim_code(zone, codes[i]))))
            status |= channel_control_bit(codes[i]);
    return (uint8_t)(status | (station->is_remote ? 0U : ZONE_IS_LOCAL) |
                     (zone->loops[0].sensor_broken ? ZONE_SENSOR_FAULT : 0U));
}

static const PastStatus *past_status(const SimStation *station, size_t number)
{
    return &station->past[number % PAST_STATUS_LIMIT];
}

void rt7000_note_status(SimStation *station, Micros now)
{
    PastStatus present = {.time = now};
    for (size_t i = 0; i < station->zone_count; i++)
        present.zones[i] = status_of(station, station->zones[i]);
    if (station->past_count == 0 ||
        memcmp(present.zones, past_status(station, station->past_count - 1)->zones,
               sizeof present.zones) != 0)
        station->past[station->past_count++ % PAST_STATUS_LIMIT] = present;
    while (station->past_shown + 1 < station->past_count &&
           (station->past_count - station->past_shown >= PAST_STATUS_LIMIT ||
            past_status(station, station->past_shown + 1)->time + station->status_lag <= now))
        station->past_shown++;
}

void rt7000_give_inputs(const SimStation *station, uint8_t *inputs)
{
    inputs[0] = (uint8_t)(station->bad_setpoints >> 8U);
    inputs[1] = (uint8_t)station->bad_setpoints;
    for (uint8_t number = 1; number <= station->zone_count; number++) {
        const SimDevice *zone = station->zones[number - 1];
        const Loop *loop = &zone->loops[0];
        image_put_input(inputs, number,
                        (ZoneInput){(int16_t)lround(loop->value * 10),
                                    (int16_t)lround(loop->pid.output * 10),
                                    past_status(station, station->past_shown)->zones[number - 1],
                                    (uint8_t)sim_count(zone, sim_key(zone, "alarms"))});
    }
    channel_encode(station->reply, inputs + INPUT_SIZE - CHANNEL_SIZE);
}

/* Returns false for one that is out of range. */
static bool take_setpoint(SimDevice *zone, ZoneOutput output)
{
    const size_t param = sim_code(zone, CODE_SETPOINT);
    const int64_t count =
        decimal_count_down((Decimal){output.setpoint, 1}, zone->values.readings[param].step);
    if (!sim_takes_code(zone, param, count))
        return false;
    if (count != sim_count(zone, param)) {
        zone->writes++;
        zone->stores += (output.control & CONTROL_RAM_ONLY) == 0;
        sim_put_count(zone, param, count);
    }
    return true;
}

/* A zone without a second setpoint stands for one where that is OFF: it stays with the first. */
static bool put_code(SimStation *station, SimDevice *zone, uint8_t code, int64_t count)
{
    const size_t param = sim_code(zone, code);
    if (count == sim_count(zone, param) ||
        (code == CODE_SP_SELECT && sim_code(zone, CODE_SETPOINT_2) == NO_PARAM))
        return false;
    station->counts.switchings += channel_control_bit(code) != 0;
    sim_put_count(zone, param, count);
    return true;
}

/* The control byte rules in every cycle; only self-tuning starts on an edge. */
static void take_control(SimStation *station, SimDevice *zone, uint8_t control, uint8_t before)
{
    zone->writes += put_code(station, zone, CODE_RUNNING, (control & ZONE_OFF) == 0);
    if ((control & before & ZONE_TUNES) == 0)
        zone->writes += put_code(station, zone, CODE_TUNING, (control & ZONE_TUNES) != 0);
    sim_put_bits(zone, sim_key(zone, "status"),
                 control & (CLEARS_TUNING_FAULT | CLEARS_SYSTEM_FAULT), false);
}

/* The zone whose bit for setpoint 2 counts, or 0. */
static uint8_t deciding_zone(const SimStation *station, const uint8_t *outputs)
{
    const Sp2Bit rule = station->sp2_bit;
    for (uint8_t number = 1; number <= station->zone_count; number++) {
        const bool is_set = (image_output(outputs, number).control & ZONE_SP2) != 0;
        const bool was_set = (station->last_control[number - 1] & ZONE_SP2) != 0;
        if (rule == SP2_BIT_FIRST || (rule == SP2_BIT_ANY && is_set) ||
            (rule == SP2_BIT_EVERY && !is_set) || (rule == SP2_BIT_CHANGED && is_set != was_set))
            return number;
    }
    return rule == SP2_BIT_CHANGED ? 0 : station->zone_count;
}

static void take_selection(SimStation *station, const uint8_t *outputs)
{
    const uint8_t deciding = deciding_zone(station, outputs);
    for (size_t i = 0; deciding != 0 && i < station->zone_count; i++)
        station->zones[i]->writes +=
            put_code(station, station->zones[i], CODE_SP_SELECT,
                     (image_output(outputs, deciding).control & ZONE_SP2) != 0);
}

static bool is_for_all_zones(const SimStation *station, const Row *row, uint8_t code)
{
    return code == CODE_SP_SELECT ? station->sp2_code != SP2_CODE_OWN : row->device_wide;
}

static bool is_only_in_zone_1(const SimStation *station, const Row *row, uint8_t code)
{
    return code == CODE_SP_SELECT ? station->sp2_code == SP2_CODE_FIRST : row->device_wide;
}

static uint8_t take_value(SimStation *station, SimDevice *zone, size_t param,
                          ChannelMessage request)
{
    const Row *row = zone->values.model->params[param].row;
    int64_t count = 0;
    zone->writes++;
    if (!row->writable)
        return CHANNEL_READ_ONLY;
    if (!station->is_remote)
        return CHANNEL_NOT_REMOTE;
    if (zone->faults[FAULT_REFUSES_WRITES])
        return CHANNEL_STORE_FAILED;
    if (request.decimals > DECIMAL_MAX_PLACES ||
        !decimal_count((Decimal){(int16_t)request.value, request.decimals},
                       zone->values.readings[param].step, &count) ||
        !sim_takes_code(zone, param, count))
        return CHANNEL_OUT_OF_RANGE;
    zone->stores += request.command == CHANNEL_STORE;
    if (request.code == CODE_CLEAR)
        sim_put_bits(zone, sim_key(zone, "status"),
                     ((count & 1) != 0 ? CLEARS_SYSTEM_FAULT : 0U) |
                         ((count & 2) != 0 ? CLEARS_TUNING_FAULT : 0U),
                     false);
    for (size_t i = 0; i < station->zone_count && !zone->faults[FAULT_IGNORES_WRITES]; i++)
        if (station->zones[i] == zone || is_for_all_zones(station, row, request.code))
            put_code(station, station->zones[i], request.code, count);
    return CHANNEL_ACCEPTED;
}

static ChannelMessage answer(SimStation *station, ChannelMessage request)
{
    ChannelMessage reply = {request.sequence, request.zone, request.command,
                            .code = CHANNEL_NO_SUCH_ZONE};
    if (request.zone < 1 || request.zone > station->zone_count)
        return reply;
    SimDevice *zone = station->zones[request.zone - 1];
    const size_t param = sim_code(zone, request.code);
    const Row *row = param != NO_PARAM ? zone->values.model->params[param].row : NULL;
    if (row == NULL || (is_only_in_zone_1(station, row, request.code) && request.zone != 1) ||
        (request.command == CHANNEL_READ && !row->readable))
        reply.code = CHANNEL_UNKNOWN_CODE;
    else if (request.command == CHANNEL_WRITE || request.command == CHANNEL_STORE)
        reply.code = take_value(station, zone, param, request);
    else if (request.command != CHANNEL_READ)
        reply.code = CHANNEL_BAD_COMMAND;
    else
        reply = (ChannelMessage){request.sequence,
                                 request.zone,
                                 request.command,
                                 request.code,
                                 (uint16_t)sim_count(zone, param),
                                 zone->values.readings[param].step.places};
    return reply;
}

void rt7000_take_outputs(SimStation *station, const uint8_t *outputs)
{
    station->bad_setpoints = 0;
    if (station->is_remote)
        take_selection(station, outputs);
    for (uint8_t number = 1; station->is_remote && number <= station->zone_count; number++) {
        const ZoneOutput output = image_output(outputs, number);
        if (!take_setpoint(station->zones[number - 1], output) && number <= STATUS_ZONES)
            station->bad_setpoints |= (uint16_t)(1U << (number - 1U));
        take_control(station, station->zones[number - 1], output.control,
                     station->last_control[number - 1]);
        station->last_control[number - 1] = output.control;
    }
    const ChannelMessage request = channel_decode(outputs + OUTPUT_SIZE - CHANNEL_SIZE);
    if (request.command != 0 && request.sequence != station->reply.sequence)
        station->reply = answer(station, request);
}
