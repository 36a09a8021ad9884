/* The SSC, and one zone of an Elotech. */
#include <math.h>

#include "base/text.h"
#include "drivers/ssc/codec.h"
#include "drivers/ssc/driver.h"
#include "sim/device.h"

enum { BIT_SENSOR = 0x02, BIT_COMMON = 0x10, BIT_LIMIT = 0x20, BIT_FILM = 0x40, BIT_RAMP = 0x80 };

static void prepare(SimDevice *device)
{
    if (device->values.model->type->has_zones)
        text_copy(device->reports, sizeof device->reports, "1300");
    else
        device->loops[0].plant.shape.cooling = 1;
    sim_put(device, sim_role(device, ROLE_BAND, 0), 10);
    sim_put(device, sim_key(device, "alarm-film"), 400);
    sim_put(device, sim_key(device, "out-limit-cool"), 100);
    sim_put_count(device, sim_code(device, SSC_VERSION_CODE), 112);
}

static void add_value(SimDevice *device, size_t param, SscMessage *reply)
{
    const Param *own = &device->values.model->params[param];
    int64_t count = sim_count(device, param);
    if (own->position == SSC_TYPE_CODE)
        integer_parse(device->reports, 0, UINT16_MAX, &count);
    reply->values[reply->value_count++] = (SscValue){
        (uint8_t)own->position, (uint16_t)count, ssc_exponent(device->values.readings[param].step)};
    sim_put_bits(device, param, own->row->flags[FLAG_LATCHED], false);
}

/* Backwards, so that nobody can rely on the order. */
static void add_group(SimDevice *device, uint32_t group, SscMessage *reply)
{
    const Model *model = device->values.model;
    for (size_t i = model->count; i-- > 0 && group < 32 && reply->value_count < SSC_VALUE_LIMIT;)
        if ((model->params[i].row->groups >> group & 1U) != 0 &&
            device->values.readings[i].state == READING_OK)
            add_value(device, i, reply);
}

static uint8_t take_value(SimDevice *device, const SscMessage *request)
{
    const Model *model = device->values.model;
    const SscValue value = request->values[0];
    const size_t param = sim_code(device, value.code);
    const size_t remote = model_find_flag(model, FLAG_REMOTE);
    Decimal step;
    int64_t count = 0;
    if (param == NO_PARAM || request->value_count != 1)
        return SSC_UNKNOWN_CODE;
    if (!model->params[param].row->writable)
        return SSC_READ_ONLY;
    if (device->faults[FAULT_REFUSES_WRITES] || !ssc_step(value, &step) ||
        !decimal_count(decimal_times(step, (int16_t)value.mantissa),
                       device->values.readings[param].step, &count) ||
        !sim_takes_code(device, param, count))
        return SSC_OUT_OF_RANGE;
    if (request->command == SSC_STORE && remote != NO_PARAM &&
        ((uint64_t)sim_count(device, remote) & model->params[remote].row->flags[FLAG_REMOTE]) == 0)
        return SSC_STORE_FAILED;
    device->stores += request->command == SSC_STORE;
    if (!device->faults[FAULT_IGNORES_WRITES])
        sim_put_count(device, param, count);
    return SSC_ACCEPTED;
}

static Asked answer(SimDevice *device, Bytes bytes, Frame *frame)
{
    SscMessage request;
    size_t length = 0;
    if (ssc_decode(bytes, &request, &length) != MATCH_WHOLE || request.address != device->address)
        return ASKED_NOT;
    const uint8_t zone = GREATER(request.zone, 1);
    const uint8_t own_zone = GREATER(device->zone, 1);
    const bool no_such_zone = zone > GREATER(device->zones, 1);
    if (own_zone != (no_such_zone ? 1 : zone))
        return ASKED_NOT;

    const bool writes = request.command == SSC_WRITE || request.command == SSC_STORE;
    SscMessage reply = {request.address, request.zone, request.command, .code = SSC_UNKNOWN_CODE};
    const size_t param = sim_code(device, request.code);
    if (no_such_zone)
        reply.code = SSC_NO_SUCH_ZONE;
    else if (writes)
        reply.code = take_value(device, &request);
    else if (request.command == SSC_READ_GROUP)
        add_group(device, request.code, &reply);
    else if (request.command == SSC_READ && param != NO_PARAM &&
             device->values.model->params[param].row->readable)
        add_value(device, param, &reply);
    ssc_encode(&reply, frame);
    return writes ? ASKED_TO_WRITE : ASKED_TO_READ;
}

static void step_states(SimDevice *device)
{
    const Model *model = device->values.model;
    const Loop *loop = &device->loops[0];
    const size_t status = model_find_flag(model, FLAG_SENSOR);
    const size_t film = sim_key(device, "film");
    const size_t tuning = model_find_flag(model, FLAG_TUNING);
    /* The film on the heater runs hotter than the medium. */
    sim_put(device, film, loop->value + fmax(loop->pid.output, 0) / 3);
    sim_put(device, sim_key(device, "return"), loop->value - 3);
    sim_put(device, sim_key(device, "flow"), sim_is_running(device, 0) ? 42 : 0);
    const bool over_limit =
        loop->value > sim_get(device, sim_role(device, ROLE_ALARM_HIGH, 0), INFINITY);
    const bool over_film =
        sim_get(device, film, 0) > sim_get(device, sim_key(device, "alarm-film"), INFINITY);
    sim_put_bits(device, status, BIT_SENSOR, loop->sensor_broken);
    sim_put_bits(device, status, BIT_LIMIT, over_limit);
    sim_put_bits(device, status, BIT_FILM, over_film);
    sim_put_bits(device, status, BIT_COMMON, film != NO_PARAM && (over_limit || over_film));
    sim_put_bits(device, status, BIT_RAMP,
                 fabs(loop->setpoint -
                      sim_get(device, values_setpoint(&device->values, 1), loop->setpoint)) > 0.01);
    if (tuning != NO_PARAM)
        sim_put_bits(device, tuning, model->params[tuning].row->flags[FLAG_TUNING],
                     device->tuning_left > 0);
}

const SimFamily SIM_SSC = {&SSC_DRIVER, "SSC-8401", 50 * MILLISECOND, prepare, answer, step_states,
                           NULL,        NULL};
