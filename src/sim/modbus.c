/* The TLK, and any other Modbus controller that a table describes. */
#include <math.h>
#include <string.h>

#include "base/text.h"
#include "drivers/modbus/codec.h"
#include "drivers/modbus/driver.h"
#include "sim/device.h"

enum { ACCEPTED = 0, TLK_OVER_RANGE = 10000, TLK_HIGHEST_COUNT = 9999, TLK_ALARMS = 3 };
static const char SALES_CODE[] = "SIMULATED-HRR-I";

static size_t param_at(const SimDevice *device, uint32_t address)
{
    const Model *model = device->values.model;
    for (size_t i = 0; i < model->count; i++)
        if (address >= model->params[i].position &&
            address < model->params[i].position + model->params[i].row->length)
            return i;
    return NO_PARAM;
}

static uint16_t text_word(const char *text, uint32_t word)
{
    const size_t length = strlen(text);
    const size_t at = 2 * (size_t)word;
    return (uint16_t)((at < length ? text[at] : ' ') * 256 +
                      (at + 1 < length ? text[at + 1] : ' '));
}

static bool read_identity(const SimDevice *device, uint32_t address, uint16_t *word)
{
    const Label *pair = labels_by_code(&device->values.model->type->identify, address);
    int64_t value = 0;
    if (pair != NULL && integer_parse(pair->name, 0, UINT16_MAX, &value)) {
        /* One that reports something else is of a make that no table knows. */
        *word =
            (uint16_t)(value + !text_equal(device->reports, device->values.model->type->reports));
        return true;
    }
    if (device->family != &SIM_TLK || address < TLK_NAME_REGISTER ||
        address >= TLK_SALES_CODE_REGISTER + TLK_SALES_CODE_WORDS)
        return false;
    *word = address < TLK_SALES_CODE_REGISTER
                ? text_word(device->reports, address - TLK_NAME_REGISTER)
                : text_word(SALES_CODE, address - TLK_SALES_CODE_REGISTER);
    return true;
}

static uint8_t read_words(const SimDevice *device, RtuMessage *message)
{
    if (message->count == 0 || message->count > device->values.model->type->words_per_read)
        return MODBUS_BAD_VALUE;
    for (uint32_t i = 0; i < message->count; i++) {
        const uint32_t address = message->start + i;
        const size_t index = param_at(device, address);
        if (read_identity(device, address, &message->words[i]))
            continue;
        if (index == NO_PARAM || !device->values.model->params[index].row->readable)
            return MODBUS_BAD_ADDRESS;
        if (device->values.readings[index].state != READING_OK)
            return MODBUS_NOT_READY;
        const Param *param = &device->values.model->params[index];
        const uint32_t shift = 16 * (param->position + param->row->length - 1 - address);
        message->words[i] = (uint16_t)((uint64_t)sim_count(device, index) >> shift);
    }
    return ACCEPTED;
}

static uint8_t write_words(SimDevice *device, const RtuMessage *message)
{
    const DeviceType *type = device->values.model->type;
    if (type->has_commit && message->start == type->commit_register) {
        device->stores++;
        return ACCEPTED;
    }
    const size_t index = param_at(device, message->start);
    const Param *param = index != NO_PARAM ? &device->values.model->params[index] : NULL;
    if (param == NULL || !param->row->writable || param->position != message->start ||
        param->row->length != message->count)
        return MODBUS_BAD_ADDRESS;
    if (device->values.readings[index].state != READING_OK)
        return MODBUS_NOT_READY;
    const uint32_t bits =
        message->count == 1 ? message->words[0] : message->words[0] * 65536U + message->words[1];
    const int64_t count = table_count_of(param->table, param->row, bits);
    if (device->faults[FAULT_REFUSES_WRITES] || !sim_accepts(device, index, count))
        return MODBUS_BAD_VALUE;
    if (device->faults[FAULT_IGNORES_WRITES])
        return ACCEPTED;
    sim_put_count(device, index, count);
    /* A temporary setpoint holds until a stored one is written. */
    if (param->readback != NO_PARAM || param->role == ROLE_SETPOINT) {
        device->temporary_setpoint =
            param->readback != NO_PARAM ? sim_get(device, index, NAN) : NAN;
        sim_put_count(device, param->readback, count);
    }
    return ACCEPTED;
}

static Asked answer(SimDevice *device, Bytes bytes, Frame *frame)
{
    const DeviceType *type = device->values.model->type;
    RtuMessage message;
    size_t length = 0;
    if (rtu_decode(bytes, true, &message, &length) != MATCH_WHOLE ||
        message.address != device->address)
        return ASKED_NOT;
    message.is_request = false;
    if (clock_now() < device->slow.busy_until) {
        message.exception = MODBUS_NOT_READY;
        rtu_encode(&message, frame);
        return ASKED_TO_READ;
    }
    if (message.function == type->write_function)
        device->slow.busy_until = clock_now() + device->slow.busy_for;
    if (message.function == type->read_function)
        message.exception = read_words(device, &message);
    else if (message.function == type->write_function)
        message.exception = write_words(device, &message);
    else
        message.exception = MODBUS_UNKNOWN_FUNCTION;
    rtu_encode(&message, frame);
    return message.function > MODBUS_READ_INPUT ? ASKED_TO_WRITE : ASKED_TO_READ;
}

static size_t numbered_key(const SimDevice *device, const char *start, size_t number,
                           const char *end)
{
    char key[16];
    text_format(key, sizeof key, "%s%zu%s", start, number, end);
    return sim_key(device, key);
}

static void prepare_tlk(SimDevice *device)
{
    static const struct {
        const char *key;
        double value;
    } settings[] = {{"FSC", 400}, {"rot", 1},  {"rEFL", 1},   {"O1F", 1},    {"O2F", 3},
                    {"OAL1", 2},  {"AL1t", 1}, {"AL1", 380},  {"HAL1", 1},   {"tcr1", 20},
                    {"tcr2", 10}, {"Prat", 1}, {"FuOc", 0.5}, {"ro2H", 100}, {"IFS", 100}};
    for (size_t i = 0; i < COUNT_OF(settings); i++)
        sim_put(device, sim_key(device, settings[i].key), settings[i].value);
    sim_put_count(device, sim_key(device, "SLor"), 10000);
    sim_put_count(device, sim_key(device, "SLoF"), 10000);
    sim_put_count(device, sim_key(device, "dur.t"), 10000);
}

/* The types are low, high and outside a band: first absolute, then from the setpoint. */
static bool tlk_alarm_has_cause(const SimDevice *device, size_t number, bool raised)
{
    const Loop *loop = &device->loops[0];
    const int64_t type = sim_count(device, numbered_key(device, "AL", number, "t"));
    const double value = loop->value - (type >= 3 ? loop->setpoint : 0);
    const double margin = raised ? sim_get(device, numbered_key(device, "HAL", number, ""), 0) : 0;
    const double low =
        sim_get(device, numbered_key(device, "AL", number, type % 3 == 2 ? "L" : ""), 0);
    const double high =
        sim_get(device, numbered_key(device, "AL", number, type % 3 == 2 ? "H" : ""), 0);
    if (sim_count(device, numbered_key(device, "OAL", number, "")) == 0)
        return false;
    if (loop->sensor_broken)
        return sim_count(device, numbered_key(device, "AL", number, "i")) != 0;
    return (type % 3 != 1 && value < low + margin) || (type % 3 != 0 && value > high - margin);
}

static void step_tlk(SimDevice *device)
{
    const Loop *loop = &device->loops[0];
    sim_put_count(device, sim_key(device, "pv-dp"), sim_count(device, sim_key(device, "dP")));
    if (loop->sensor_broken || sim_count(device, loop->pv) > TLK_HIGHEST_COUNT)
        sim_put_count(device, loop->pv, TLK_OVER_RANGE);
    sim_put(device, sim_key(device, "out-heat"), fmax(sim_get(device, loop->out, 0), 0));
    sim_put(device, sim_key(device, "out-cool"), fmax(-sim_get(device, loop->out, 0), 0));
    for (size_t number = 1; number <= TLK_ALARMS; number++) {
        const size_t state = numbered_key(device, "alarm", number, "");
        const bool raised = sim_count(device, state) != 0;
        const bool has_cause = tlk_alarm_has_cause(device, number, raised);
        const bool latches = sim_count(device, numbered_key(device, "Ab", number, "")) / 4 % 2 != 0;
        double *lasted = &device->alarm_time[number - 1];
        *lasted = has_cause ? *lasted + PLANT_STEP : 0;
        sim_put_count(device, state,
                      *lasted > sim_get(device, numbered_key(device, "AL", number, "d"), 0) ||
                          (raised && latches));
    }
    const bool watches_heater = sim_count(device, sim_key(device, "OHb")) != 0;
    const double break_time = sim_get(device, sim_key(device, "LbAt"), 0);
    double *saturated = &device->alarm_time[TLK_ALARMS];
    *saturated = loop->pid.output >= 100 ? *saturated + PLANT_STEP : 0;
    sim_put_count(device, sim_key(device, "alarm-hb"), watches_heater && loop->heater_broken);
    sim_put_count(device, sim_key(device, "alarm-lba"), break_time > 0 && *saturated > break_time);
}

static void adjust_tlk(const SimDevice *device, PidTuning *tuning)
{
    if (sim_count(device, sim_key(device, "Cont")) == 0)
        return;
    tuning->band = 0;
    tuning->hysteresis = sim_get(device, sim_key(device, "HSEt"), tuning->hysteresis);
}

static void step_other(SimDevice *device)
{
    const Model *model = device->values.model;
    const Loop *loop = &device->loops[0];
    const size_t status = model_find_flag(model, FLAG_ALARM);
    if (device->loop_count == 0)
        return;
    if (status != NO_PARAM)
        sim_put_bits(device, status, model->params[status].row->flags[FLAG_ALARM],
                     loop->value > sim_get(device, sim_role(device, ROLE_ALARM_HIGH, 0), INFINITY));
    if (loop->sensor_broken && model->params[loop->pv].row->faults.count > 0)
        sim_put_count(device, loop->pv, model->params[loop->pv].row->faults.items[0].code);
}

const SimFamily SIM_TLK = {&TLK_DRIVER, "TLK41", 20 * MILLISECOND, prepare_tlk, answer,
                           step_tlk,    NULL,    adjust_tlk};
const SimFamily SIM_MODBUS = {&MODBUS_DRIVER, "Example", 20 * MILLISECOND, NULL, answer, step_other,
                              NULL,           NULL};
