/* The RT7000's zones, and what it makes of an output image. */
#include <math.h>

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
                                    status_of(station, zone),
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

/* The control byte rules in every cycle; only self-tuning starts on an edge. */
static void take_control(SimDevice *zone, uint8_t control, uint8_t before)
{
    static const uint8_t codes[] = {CODE_RUNNING, CODE_TUNING, CODE_SP_SELECT};
    for (size_t i = 0; i < COUNT_OF(codes); i++) {
        const size_t param = sim_code(zone, codes[i]);
        const uint8_t bit = channel_control_bit(codes[i]);
        const int64_t wanted = channel_bit_is_set(codes[i], 1) == ((control & bit) != 0);
        if (wanted != sim_count(zone, param) &&
            (bit != ZONE_TUNES || (control & before & bit) == 0)) {
            zone->writes++;
            sim_put_count(zone, param, wanted);
        }
    }
    sim_put_bits(zone, sim_key(zone, "status"),
                 control & (CLEARS_TUNING_FAULT | CLEARS_SYSTEM_FAULT), false);
}

static uint8_t take_value(const SimStation *station, SimDevice *zone, size_t param,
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
        if (station->zones[i] == zone || row->device_wide)
            sim_put_count(station->zones[i], param, count);
    return CHANNEL_ACCEPTED;
}

static ChannelMessage answer(const SimStation *station, ChannelMessage request)
{
    ChannelMessage reply = {request.sequence, request.zone, request.command,
                            .code = CHANNEL_NO_SUCH_ZONE};
    if (request.zone < 1 || request.zone > station->zone_count)
        return reply;
    SimDevice *zone = station->zones[request.zone - 1];
    const size_t param = sim_code(zone, request.code);
    const Row *row = param != NO_PARAM ? zone->values.model->params[param].row : NULL;
    if (row == NULL || (row->device_wide && request.zone != 1) ||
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
    for (uint8_t number = 1; station->is_remote && number <= station->zone_count; number++) {
        const ZoneOutput output = image_output(outputs, number);
        if (!take_setpoint(station->zones[number - 1], output) && number <= STATUS_ZONES)
            station->bad_setpoints |= (uint16_t)(1U << (number - 1U));
        take_control(station->zones[number - 1], output.control, station->last_control[number - 1]);
        station->last_control[number - 1] = output.control;
    }
    const ChannelMessage request = channel_decode(outputs + OUTPUT_SIZE - CHANNEL_SIZE);
    if (request.command != 0 && request.sequence != station->reply.sequence)
        station->reply = answer(station, request);
}
