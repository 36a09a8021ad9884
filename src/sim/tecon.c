#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/hex.h"
#include "base/text.h"
#include "drivers/tecon/codec.h"
#include "drivers/tecon/driver.h"
#include "sim/device.h"

enum { ACCEPTED = 0, LOOPS_PER_PART = 2 };

/* A request to one of the device's addresses. */
typedef struct {
    SimDevice *device;
    uint8_t part;
    const TeconMessage *request;
    char *data; /* of the reply */
} Call;

static size_t running_param(const SimDevice *device, uint8_t part)
{
    const Model *model = device->values.model;
    for (size_t i = 0; i < model->count; i++)
        if (model->params[i].row->modes.count > 0 && model->params[i].part == part)
            return i;
    return NO_PARAM;
}

static void prepare(SimDevice *device)
{
    const Model *model = device->values.model;
    const char *name = model->type->name;
    text_format(device->reports, sizeof device->reports, "%.4s%04lX", name,
                (unsigned long)strtol(name + 4, NULL, 10));
    /* A type whose alarms know one sensor has one loop. */
    if (model->type->addresses == 1 && sim_role(device, ROLE_ALARM_HIGH, 2) == NO_PARAM)
        device->loop_count = 1;
    for (size_t i = 0; i < model->count; i++) {
        const Param *param = &model->params[i];
        const bool of_a_loop =
            param->role == ROLE_PV || param->role == ROLE_SP || param->role == ROLE_OUT;
        if (of_a_loop && param->channel > device->loop_count)
            device->values.readings[i].state = READING_UNAVAILABLE;
        if (param->role == ROLE_ALARM_LOW)
            sim_put(device, i, -50);
    }
}

static void enter_segment(SimDevice *device, int64_t segment)
{
    device->program_runs =
        model_segment_param(device->values.model, (uint32_t)segment, 0) != NO_PARAM;
    device->segment_time = device->hold_time = 0;
    device->segment_from = sim_get(device, device->loops[0].sp, 0);
    sim_put_count(device, sim_role(device, ROLE_SEGMENT, 0), device->program_runs ? segment : 0);
}

static double in_segment(const SimDevice *device, Role role, double fallback)
{
    const int64_t segment = sim_count(device, sim_role(device, ROLE_SEGMENT, 0));
    return sim_get(device, model_segment_role(device->values.model, (uint32_t)segment, role),
                   fallback);
}

static double seconds_in_segment(const SimDevice *device, Role hours, Role minutes)
{
    const double whole = in_segment(device, hours, 0);
    const double part = in_segment(device, minutes, 0);
    return whole < 0 || part < 0 ? INFINITY : whole * 3600 + part * 60;
}

static void run_program(SimDevice *device)
{
    const double from = device->segment_from;
    const double target = in_segment(device, ROLE_TARGET, from);
    const double rate = in_segment(device, ROLE_RAMP, 0);
    const double ramp_time = rate > 0
                                 ? fabs(target - from) / rate * 3600
                                 : seconds_in_segment(device, ROLE_RAMP_HOURS, ROLE_RAMP_MINUTES);
    device->segment_time += PLANT_STEP;
    const bool ramping = device->segment_time < ramp_time;
    sim_put(device, device->loops[0].sp,
            ramping ? from + (target - from) * device->segment_time / ramp_time : target);
    device->hold_time += ramping ? 0 : PLANT_STEP;
    /* Even an empty segment lasts a moment, as it would on a device. */
    if (device->hold_time >
        fmax(seconds_in_segment(device, ROLE_HOLD_HOURS, ROLE_HOLD_MINUTES), 2)) {
        enter_segment(device, (int64_t)in_segment(device, ROLE_NEXT, -1));
        device->program_ended = !device->program_runs;
    }
}

static double alarm_setting(const SimDevice *device, Role role, size_t loop, double fallback)
{
    const size_t own = sim_role(device, role, loop + 1);
    return sim_get(device, own != NO_PARAM ? own : sim_role(device, role, 0), fallback);
}

static bool has_cause(const SimDevice *device, uint8_t part, NamedRole alarm)
{
    const size_t index = (size_t)part * LOOPS_PER_PART + GREATER(alarm.channel, 1U) - 1;
    if (alarm.role == ROLE_PROGRAM_END)
        return device->program_ended && part == 0;
    if (index >= device->loop_count)
        return false;
    const Loop *loop = &device->loops[index];
    if (loop->sensor_broken || alarm.role == ROLE_SENSOR_BREAK)
        return loop->sensor_broken && alarm.role == ROLE_SENSOR_BREAK;
    if (alarm.role == ROLE_ALARM_HIGH)
        return loop->value > alarm_setting(device, alarm.role, index, INFINITY);
    if (alarm.role == ROLE_ALARM_LOW)
        return loop->value < alarm_setting(device, alarm.role, index, -INFINITY);
    if (alarm.role != ROLE_BAND_OVER && alarm.role != ROLE_BAND_UNDER)
        return false;
    const double band = alarm_setting(device, alarm.role, index, 0);
    const double excess = (loop->value - loop->setpoint) * (alarm.role == ROLE_BAND_OVER ? 1 : -1);
    return band > 0 && excess > band && sim_is_running(device, index);
}

/* An alarm stays until it is acknowledged; only a sensor break takes its place. */
static void raise_alarms(SimDevice *device, uint8_t part)
{
    const Model *model = device->values.model;
    const size_t status = sim_role(device, ROLE_ALARM_CODE, part + 1U);
    for (size_t i = 0; i < model->alarm_text_count; i++) {
        const AlarmText *alarm = &model->alarm_texts[i];
        if ((sim_count(device, status) == 0 || alarm->role.role == ROLE_SENSOR_BREAK) &&
            has_cause(device, part, alarm->role))
            sim_put_count(device, status, alarm->label->code);
    }
}

static void step(SimDevice *device)
{
    if (device->start_segment >= 0 && sim_is_running(device, 0)) {
        enter_segment(device, device->start_segment);
        device->start_segment = -1;
    }
    if (device->program_runs && !sim_is_running(device, 0))
        enter_segment(device, -1);
    if (device->program_runs)
        run_program(device);
    for (uint8_t part = 0; part < device->values.model->type->addresses; part++)
        raise_alarms(device, part);
}

static void acknowledge(const Call *call)
{
    call->device->program_ended = false;
    sim_put_count(call->device, sim_role(call->device, ROLE_ALARM_CODE, call->part + 1U), 0);
}

static bool is_in(const Call *call, const Param *param, const Table *table, uint32_t record)
{
    return param->table == table && param->record == record &&
           (table->kind != TABLE_PROCESS || param->part == call->part);
}

static void put_field(const SimDevice *device, size_t param, char *field, size_t length)
{
    if (device->values.readings[param].state == READING_OK)
        hex_write(field, length, sim_count(device, param));
    else
        memset(field, '*', length);
}

static void put_record(const Call *call, const Table *table, uint32_t record)
{
    const Model *model = call->device->values.model;
    for (size_t i = 0; i < model->count; i++)
        if (is_in(call, &model->params[i], table, record))
            put_field(call->device, i, call->data + model->params[i].position - 1,
                      model->params[i].row->length);
}

/* Checks the fields on the first pass and takes them on the second: all of them, or none. */
static int take_record(const Call *call, const Table *table, uint32_t record)
{
    SimDevice *device = call->device;
    const Model *model = device->values.model;
    if (strlen(call->request->data) != table->write_length)
        return TECON_WRONG_LENGTH;
    for (int pass = 0; pass < 2; pass++) {
        for (size_t i = 0; i < model->count; i++) {
            const Param *param = &model->params[i];
            if (!is_in(call, param, table, record) || !param->row->writable)
                continue;
            const char *field =
                call->request->data +
                (table->kind == TABLE_PROCESS ? param->row->send_position : param->position) - 1;
            uint32_t bits = 0;
            if (strspn(field, "*") >= param->row->length)
                continue;
            const bool is_hex = hex_read(field, param->row->length, &bits);
            const int64_t count = table_count_of(table, param->row, bits);
            if (pass == 0 && (!is_hex || !sim_accepts(device, i, count)))
                return TECON_BAD_CHARACTER;
            if (pass == 1 && param->role == ROLE_SEGMENT)
                device->start_segment = count;
            if (pass == 1)
                sim_put_count(device, i, count);
        }
    }
    return ACCEPTED;
}

static int answer_process(const Call *call)
{
    SimDevice *device = call->device;
    const Table *table = device->values.model->params[0].table;
    const char *data = call->request->data;
    const int refusal =
        call->request->number != 0 ? TECON_UNKNOWN_NUMBER : take_record(call, table, 0);
    uint32_t value = 0;
    if (refusal != ACCEPTED)
        return refusal;
    if (hex_read(data + TECON_C_ACKNOWLEDGE - 1, 2, &value) && value == 1)
        acknowledge(call);
    if (hex_read(data + TECON_C_RUNNING - 1, 2, &value))
        sim_put_count(device, running_param(device, call->part), value != 0);
    put_record(call, table, 0);
    return ACCEPTED;
}

static int take_setpoint(const Call *call)
{
    const size_t param = sim_role(call->device, ROLE_SP,
                                  (size_t)call->part * LOOPS_PER_PART + call->request->number);
    uint32_t bits = 0;
    if (param == NO_PARAM || call->device->values.readings[param].state != READING_OK)
        return TECON_UNKNOWN_NUMBER;
    if (strlen(call->request->data) != 4)
        return TECON_WRONG_LENGTH;
    if (!hex_read(call->request->data, 4, &bits) ||
        !sim_accepts(call->device, param, (int16_t)bits))
        return TECON_BAD_CHARACTER;
    sim_put_count(call->device, param, (int16_t)bits);
    return ACCEPTED;
}

static int take_start_segment(const Call *call)
{
    uint32_t segment = 0;
    if (call->device->faults[FAULT_REFUSES_START])
        return TECON_UNKNOWN_LETTER;
    if (strlen(call->request->data) != 2)
        return TECON_WRONG_LENGTH;
    if (!hex_read(call->request->data, 2, &segment) ||
        model_segment_param(call->device->values.model, segment, 0) == NO_PARAM)
        return TECON_BAD_CHARACTER;
    call->device->start_segment = segment;
    return ACCEPTED;
}

static int put_single(const Call *call, Role role, size_t channel, size_t length)
{
    const size_t param = sim_role(call->device, role, channel);
    if (param == NO_PARAM || call->device->values.readings[param].state != READING_OK)
        return TECON_UNKNOWN_NUMBER;
    put_field(call->device, param, call->data, length);
    return ACCEPTED;
}

static int answer_series(const Call *call)
{
    SimDevice *device = call->device;
    const TeconMessage *request = call->request;
    const size_t channel = (size_t)call->part * LOOPS_PER_PART + request->number;
    char name[8];
    text_format(name, sizeof name, request->number != 0 ? "%c%u" : "%c", request->letter,
                request->number);
    if (!device_type_has_message(device->values.model->type, name)) {
        text_format(name, sizeof name, "%c1", request->letter);
        return device_type_has_message(device->values.model->type, name) ? TECON_UNKNOWN_NUMBER
                                                                         : TECON_UNKNOWN_LETTER;
    }
    if (request->letter == 'W')
        return take_setpoint(call);
    if (request->letter == 'N')
        return take_start_segment(call);
    if (request->data[0] != '\0')
        return TECON_WRONG_LENGTH;
    if (request->letter == 'x' || request->letter == 'y')
        return put_single(call, request->letter == 'x' ? ROLE_PV : ROLE_OUT, channel, 4);
    if (request->letter == 'f' || request->letter == 'n')
        return put_single(call, request->letter == 'f' ? ROLE_ALARM_CODE : ROLE_SEGMENT, 0, 2);
    if (request->letter == 'F')
        acknowledge(call);
    else
        sim_put_count(device, running_param(device, call->part), request->letter == 'e');
    return ACCEPTED;
}

static int dispatch(const Call *call)
{
    const Model *model = call->device->values.model;
    const TeconMessage *request = call->request;
    if (request->letter == 'v') {
        text_copy(call->data, TECON_DATA_LIMIT, call->device->reports);
        return ACCEPTED;
    }
    if (request->letter == 'C')
        return answer_process(call);
    for (size_t i = 0; i < model->count; i++) {
        const Table *table = model->params[i].table;
        if (!table_has_records(table) ||
            (request->letter != table->read_letter && request->letter != table->write_letter))
            continue;
        if (request->number < table->first_record ||
            request->number - table->first_record >= table->record_count)
            return TECON_UNKNOWN_NUMBER;
        if (request->letter == table->write_letter)
            return take_record(call, table, request->number);
        put_record(call, table, request->number);
        return ACCEPTED;
    }
    return answer_series(call);
}

static Asked answer(SimDevice *device, Bytes bytes, Frame *frame)
{
    TeconMessage request;
    size_t length = 0;
    if (tecon_decode(bytes, &request, &length) != MATCH_WHOLE || request.slave < device->address ||
        request.slave - device->address >= device->values.model->type->addresses)
        return ASKED_NOT;
    const bool writes = tecon_changes_device(&request);
    TeconMessage reply = {.slave = request.slave, .master = request.master, .letter = '='};
    const Call call = {device, (uint8_t)(request.slave - device->address), &request, reply.data};
    int refusal = ACCEPTED;
    if (writes && device->faults[FAULT_REFUSES_WRITES])
        refusal = TECON_BAD_CHARACTER;
    else if (!writes || !device->faults[FAULT_IGNORES_WRITES])
        refusal = dispatch(&call);
    else if (request.letter == 'C')
        put_record(&call, device->values.model->params[0].table, 0);
    if (refusal != ACCEPTED) {
        reply.letter = '?';
        text_format(reply.data, sizeof reply.data, "%02X", (unsigned)refusal);
    }
    /* A start takes effect at once, even while the plant's time stands still. */
    if (writes && device->start_segment >= 0)
        step(device);
    tecon_encode(&reply, frame);
    return writes ? ASKED_TO_WRITE : ASKED_TO_READ;
}

const SimFamily SIM_TECON = {&TECON_DRIVER, "230-0012", 20 * MILLISECOND, prepare, answer, step,
                             NULL,          NULL};
