#include "base/text.h"
#include "drivers/ziehl/codec.h"
#include "drivers/ziehl/driver.h"
#include "sim/device.h"

enum { RELAYS = 4, PT100 = 1, SENSOR_OPEN = 2, ALARM_4 = 0x08, ALARM_7 = 0x40 };

static size_t repeated(const SimDevice *device, const char *prefix, size_t number, const char *key)
{
    char whole[48];
    text_format(whole, sizeof whole, "%s.%zu.%s", prefix, number, key);
    return sim_key(device, whole);
}

static size_t alarm_of_sensor(const SimDevice *device, size_t sensor, size_t alarm, const char *end)
{
    char key[24];
    text_format(key, sizeof key, "alarm%zu%s", alarm, end);
    return repeated(device, "sensor", sensor, key);
}

static bool is_tr800(const SimDevice *device)
{
    return sim_key(device, "relays") != NO_PARAM;
}

static void prepare(SimDevice *device)
{
    for (size_t sensor = 1; sensor <= device->loop_count; sensor++) {
        sim_put_count(device, repeated(device, "sensor", sensor, "decimals"), is_tr800(device));
        sim_put_count(device, repeated(device, "sensor", sensor, "type"), PT100);
        sim_put_count(device, repeated(device, "sensor", sensor, "compensation"), -1);
        sim_put_count(device, alarm_of_sensor(device, sensor, 1, ""), 1);
        sim_put(device, alarm_of_sensor(device, sensor, 1, "-on"), 150);
        sim_put(device, alarm_of_sensor(device, sensor, 1, "-off"), 145);
    }
}

static void watch_sensor(SimDevice *device, size_t sensor, const size_t *raised_by)
{
    const Loop *loop = &device->loops[sensor - 1];
    const uint32_t bit = 1U << (sensor - 1);
    const size_t type = repeated(device, "sensor", sensor, "type");
    const bool connected = type == NO_PARAM || sim_count(device, type) != 0;
    if (loop->sensor_broken || !connected)
        sim_put_count(device, loop->pv, connected ? ZIEHL_OPEN : ZIEHL_NOT_CONNECTED);
    sim_put_count(device, repeated(device, "sensor", sensor, "fault"),
                  loop->sensor_broken ? SENSOR_OPEN : 0);
    sim_put_count(device, repeated(device, "sensor", sensor, "scaled"),
                  sim_count(device, loop->pv));
    sim_put_count(device, repeated(device, "sensor", sensor, "unscaled"),
                  sim_count(device, loop->pv));
    for (size_t alarm = 1; alarm <= RELAYS; alarm++) {
        const bool raised = ((uint64_t)sim_count(device, raised_by[alarm - 1]) & bit) != 0;
        const bool armed =
            connected && sim_count(device, alarm_of_sensor(device, sensor, alarm, "")) != 0;
        const bool has_cause =
            armed &&
            (loop->sensor_broken
                 ? sim_count(device, repeated(device, "alarm", alarm, "on-fault")) != 0
                 : loop->value >
                       sim_get(device,
                               alarm_of_sensor(device, sensor, alarm, raised ? "-off" : "-on"), 0));
        sim_put_bits(device, raised_by[alarm - 1], bit, has_cause);
    }
}

static void step(SimDevice *device)
{
    size_t raised_by[RELAYS];
    for (size_t i = 0; i < RELAYS; i++)
        raised_by[i] = repeated(device, "alarm", i + 1, "raised");
    for (size_t sensor = 1; sensor <= device->loop_count; sensor++)
        watch_sensor(device, sensor, raised_by);
    if (!is_tr800(device))
        return;
    uint32_t alarms = 0;
    uint32_t sensors = 0;
    for (uint32_t i = 0; i < RELAYS; i++) {
        alarms |= sim_count(device, raised_by[i]) != 0 ? 1U << i : 0;
        sensors |= (uint32_t)sim_count(device, raised_by[i]);
    }
    const size_t counter = sim_key(device, "counter");
    sim_put_count(device, sim_key(device, "alarms"), alarms);
    sim_put_count(device, sim_key(device, "relays"), alarms);
    sim_put_count(device, sim_key(device, "alarm-sensors"), sensors);
    sim_put_count(device, counter, (sim_count(device, counter) + 1) % 65536);
}

static void put_frame(const SimDevice *device, char start, uint8_t mode, Frame *frame)
{
    const Model *model = device->values.model;
    ZiehlMessage message = {.start = start, .number = device->address, .mode = mode};
    for (size_t i = 0; i < model->count; i++) {
        const Param *param = &model->params[i];
        const bool is_values = param->table->mode == ZIEHL_VALUES_MODE;
        int64_t count = sim_count(device, i);
        if (mode == 0 && param->role == ROLE_PV && count < ZIEHL_NOT_CONNECTED)
            count = (int64_t)sim_get(device, i, 0);
        for (uint32_t byte = 0; byte < param->row->length; byte++)
            if (param->position + byte <=
                (is_values ? ZIEHL_VALUES_SIZE : ZIEHL_CONFIGURATION_SIZE))
                (is_values ? message.values : message.configuration)[param->position - 1 + byte] =
                    (uint8_t)((uint64_t)count >> 8 * byte);
    }
    /* In mode 0 its alarm 4 is alarm 7 too. */
    if (mode == 0 && is_tr800(device) && (message.values[ZIEHL_RELAYS_AT] & ALARM_4) != 0)
        message.values[ZIEHL_RELAYS_AT] |= ALARM_7;
    ziehl_encode(&message, frame);
}

static Asked answer(SimDevice *device, Bytes bytes, Frame *frame)
{
    ZiehlMessage request;
    size_t length = 0;
    if (ziehl_decode(bytes, &request, &length) != MATCH_WHOLE || request.number != device->address)
        return ASKED_NOT;
    if (request.mode == 0 || is_tr800(device))
        put_frame(device, request.start, request.mode, frame);
    return ASKED_TO_READ;
}

static Micros announce(const SimDevice *device, Frame *frame)
{
    const int mode = ziehl_unasked_mode(device->address);
    if (mode < 0)
        return 0;
    put_frame(device, '\x02', (uint8_t)mode, frame);
    return ZIEHL_PERIOD;
}

const SimFamily SIM_ZIEHL = {&ZIEHL_DRIVER, "TR800", 10 * MILLISECOND, prepare,
                             answer,        step,    announce,         NULL};
