#include "sim/device.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/random.h"
#include "base/text.h"
#include "site/live.h"

/* What a band in percent is taken to be a percentage of. */
static const double MEASURING_SPAN = 400;
static const PlantShape OVEN = {
    .gain = 4, .lag = 90, .sensor_lag = 5, .dead_time = 3, .ambient = 20};

/* The SSC manual's example of a range that the device checks and does not tell. */
static const double LOWEST_TEMPERATURE = -30;
static const double HIGHEST_TEMPERATURE = 400;

size_t sim_code(const SimDevice *device, uint8_t code)
{
    const Model *model = device->values.model;
    for (size_t i = 0; i < model->count; i++)
        if (model->params[i].table->kind == TABLE_CODES && model->params[i].position == code &&
            device->values.readings[i].state == READING_OK)
            return i;
    return NO_PARAM;
}

size_t sim_key(const SimDevice *device, const char *key)
{
    return model_find(device->values.model, key);
}

size_t sim_role(const SimDevice *device, Role role, size_t channel)
{
    return model_find_role(device->values.model, role, (uint8_t)channel);
}

double sim_get(const SimDevice *device, size_t param, double fallback)
{
    return param != NO_PARAM && device->values.readings[param].state == READING_OK
               ? decimal_to_double(reading_value(&device->values.readings[param]))
               : fallback;
}

int64_t sim_count(const SimDevice *device, size_t param)
{
    int64_t count = 0;
    values_count(&device->values, param, &count);
    return count;
}

/* Of a table of codes, the simulator takes the units 0 to 2 to be °C, °F and tenths of °C. */
static bool is_fahrenheit(const Values *values, size_t param)
{
    const Param *own = &values->model->params[param];
    int64_t code = 0;
    return own->table->kind == TABLE_CODES
               ? values_count(values, own->unit_from, &code) && code == 1
               : text_starts_with(value_unit(values, param).text, "°F");
}

static void follow_meaning(SimDevice *device, const Values *before, size_t param, size_t source)
{
    const Param *own = &device->values.model->params[param];
    const int64_t code = sim_count(device, source);
    const Gift gift = device->values.model->params[source].row->gives;
    Reading *reading = &device->values.readings[param];
    if (own->table->kind == TABLE_CODES && gift != GIVES_SENSOR)
        reading->step = (Decimal){1, (uint8_t)(gift == GIVES_DECIMALS ? code == 1 : code == 2)};
    if (!device->keeps_values || own->choices_from == source ||
        labels_by_code(&own->row->specials, reading->count) != NULL)
        return;
    const bool is_difference = own->role == ROLE_BAND || own->role == ROLE_RAMP ||
                               own->role == ROLE_RAMP_DOWN ||
                               (own->row->degrees == DEGREES_DIFFERENCE &&
                                values_meet(before, own->degrees_if, own->row->degrees_if));
    const double zero = is_difference ? 0 : 32;
    double value = decimal_to_double(reading_value(&before->readings[param]));
    if (is_fahrenheit(before, param) != is_fahrenheit(&device->values, param))
        value = is_fahrenheit(before, param) ? (value - zero) / 1.8 : value * 1.8 + zero;
    const double most = own->table->kind == TABLE_CODES ? INT16_MAX : 9999;
    reading->count =
        (int64_t)fmax(fmin(round(value / decimal_to_double(reading->step)), most), -1999);
}

void sim_put_count(SimDevice *device, size_t param, int64_t count)
{
    if (param != NO_PARAM)
        sim_put_reading(device, param, &(Reading){.count = count});
}

void sim_put_reading(SimDevice *device, size_t param, const Reading *value)
{
    const int64_t count = value->count;
    Reading reading = device->values.readings[param];
    if (reading.count == count && reading.off_step == value->off_step)
        return;
    reading.count = count;
    reading.off_step = value->off_step;
    const Model *model = device->values.model;
    const bool is_setting =
        model->params[param].gives_meaning && model->params[param].row->writable;
    Values before = is_setting ? values_copy(&device->values) : (Values){0};
    values_assume(&device->values, param, &reading);
    for (size_t i = 0; is_setting && i < model->count; i++)
        if (model_takes_meaning(model, i, param))
            follow_meaning(device, &before, i, param);
    values_free(&before);
    for (size_t i = 0; device->clamps && model->params[param].sets_limit && i < model->count; i++) {
        int64_t *own = &device->values.readings[i].count;
        if (model->params[i].lower.param == param && !model->params[i].sets_limit)
            *own = GREATER(*own, count);
        if (model->params[i].upper.param == param && !model->params[i].sets_limit)
            *own = LESSER(*own, count);
    }
}

void sim_put(SimDevice *device, size_t param, double value)
{
    if (param == NO_PARAM)
        return;
    const Param *own = &device->values.model->params[param];
    const Field field = value_field(&device->values, param);
    const Span span =
        own->row->writable ? (Span){field.lowest, field.highest} : table_span(own->table, own->row);
    const double count = round(value / decimal_to_double(device->values.readings[param].step));
    sim_put_count(device, param,
                  (int64_t)fmin(fmax(count, (double)span.lowest), (double)span.highest));
}

void sim_put_bits(SimDevice *device, size_t param, uint32_t bits, bool on)
{
    const uint64_t now = (uint64_t)sim_count(device, param);
    sim_put_count(device, param, (int64_t)(on ? now | bits : now & ~(uint64_t)bits));
}

bool sim_accepts(const SimDevice *device, size_t param, int64_t count)
{
    const Field field = value_field(&device->values, param);
    return value_allows(&device->values, param, &field, count);
}

bool sim_takes_code(const SimDevice *device, size_t param, int64_t count)
{
    const Param *own = &device->values.model->params[param];
    const double shown =
        decimal_to_double(decimal_times(device->values.readings[param].step, count));
    const double value =
        is_fahrenheit(&device->values, param) && shown > 32 ? (shown - 32) / 1.8 : shown;
    const bool is_temperature = own->unit_from != NO_PARAM || text_equal(own->unit, "°");
    return sim_accepts(device, param, count) &&
           (is_temperature ? value >= LOWEST_TEMPERATURE && value <= HIGHEST_TEMPERATURE
                           : value >= 0 && (own->role != ROLE_OUT_LIMIT || value <= 100));
}

static void set_defaults(SimDevice *device)
{
    const Values *values = &device->values;
    const Model *model = values->model;
    for (size_t i = 0; i < model->count; i++)
        values->readings[i] = (Reading){.state = READING_OK, .step = {1, 0}};
    for (size_t i = 0; i < model->count; i++)
        if (model->params[i].factor.param != NO_PARAM)
            values->readings[model->params[i].factor.param].count = 1;
    for (size_t i = 0; i < model->count; i++)
        values_set_step(values, i);
    for (size_t i = 0; i < model->count; i++) {
        const Param *param = &model->params[i];
        for (size_t m = 0; m < param->row->modes.count; m++)
            if (text_equal(param->row->modes.items[m].name, MODE_NAMES[MODE_ON]))
                values->readings[i].count = param->row->modes.items[m].code;
        if (param->row->writable && param->part_of == NO_PARAM)
            sim_put(device, i, sim_get(device, i, 0));
    }
}

/* What measures no temperature gets a plant that spans its own range. */
static PlantShape shape_for(const SimDevice *device, size_t pv)
{
    const Field field = value_field(&device->values, pv);
    const double step = decimal_to_double(field.step);
    const double highest = (double)field.highest * step;
    PlantShape shape = OVEN;
    if (field.has_upper && (strstr(field.unit.text, "°") == NULL || highest < MEASURING_SPAN)) {
        shape.ambient = fmax((double)field.lowest * step, 0);
        shape.gain = (highest - shape.ambient) / 100;
    }
    return shape;
}

static void set_role_defaults(SimDevice *device)
{
    const Model *model = device->values.model;
    for (int pass = 0; pass < 2; pass++) {
        for (size_t i = 0; i < model->count; i++) {
            const Param *param = &model->params[i];
            const size_t loop = param->channel >= 1 && param->channel <= device->loop_count
                                    ? param->channel - 1U
                                    : 0;
            const PlantShape *shape = &device->loops[loop].plant.shape;
            const double defaults[ROLE_COUNT] = {
                [ROLE_SP_HIGH] = MEASURING_SPAN,
                [ROLE_SP] = shape->ambient + 20 * shape->gain,
                [ROLE_SETPOINT] = shape->ambient + 20 * shape->gain,
                [ROLE_BAND] = 10 * shape->gain,
                [ROLE_INTEGRAL] = 60,
                [ROLE_DERIVATIVE] = 4,
                [ROLE_OUT_LIMIT] = 100,
                [ROLE_ALARM_HIGH] = shape->ambient + 95 * shape->gain,
            };
            /* The second pass sets the setpoints within the limits of the first. */
            if (defaults[param->role] > 0)
                sim_put(device, i, defaults[param->role]);
        }
    }
}

SimDevice *sim_device_new(const SimFamily *family, const Model *model, uint8_t address)
{
    SimDevice *device = memory_new(1, sizeof *device);
    *device =
        (SimDevice){.family = family,
                    .values = values_new(model),
                    .address = address,
                    .line = model->type->line_count > 0 ? model->type->lines[0]
                                                        : family->driver->protocol->factory_line,
                    .delay = family->usual_delay,
                    .random = address,
                    .start_value = NAN,
                    .temporary_setpoint = NAN,
                    .start_segment = -1};
    text_copy(device->reports, sizeof device->reports, model->type->reports);
    set_defaults(device);
    for (size_t i = 0; i < SIM_LOOP_LIMIT && sim_role(device, ROLE_PV, i + 1) != NO_PARAM; i++) {
        Loop *loop = &device->loops[device->loop_count++];
        loop->pv = sim_role(device, ROLE_PV, i + 1);
        loop->sp = sim_role(device, ROLE_SP, i + 1);
        loop->out = sim_role(device, ROLE_OUT, i + 1);
        loop->plant.shape = shape_for(device, loop->pv);
    }
    set_role_defaults(device);
    if (family->prepare != NULL)
        family->prepare(device);
    sim_device_settle(device, NAN);
    return device;
}

void sim_device_free(SimDevice *device)
{
    free(device->slow.lagging);
    values_free(&device->values);
    free(device);
}

static bool is_in_mode(const SimDevice *device, size_t loop, Mode mode)
{
    const Model *model = device->values.model;
    const uint8_t part = model->params[device->loops[loop].pv].part;
    for (size_t i = 0; i < model->count && model->params[i].table != model->program; i++) {
        const Param *param = &model->params[i];
        const bool is_its =
            param->table->kind != TABLE_REGISTERS || param->loop == 0 || param->loop == loop + 1;
        if (param->part == part && is_its && live_mode_of(&device->values, i) == mode)
            return true;
    }
    return false;
}

bool sim_is_running(const SimDevice *device, size_t loop)
{
    return !is_in_mode(device, loop, MODE_OFF);
}

/* A loop without a parameter of its own shares the first loop's. */
static size_t loop_role(const SimDevice *device, Role role, size_t loop)
{
    const size_t own = sim_role(device, role, loop + 1);
    return own != NO_PARAM ? own : sim_role(device, role, 0);
}

static double target_of(const SimDevice *device, const Loop *loop)
{
    if (!isnan(device->temporary_setpoint))
        return device->temporary_setpoint;
    const size_t chosen =
        sim_role(device, ROLE_SETPOINT, 0) != NO_PARAM
            ? values_setpoint(&device->values,
                              device->values.model->params[loop->pv].table->kind == TABLE_REGISTERS
                                  ? (uint8_t)(loop - device->loops + 1)
                                  : 1)
            : NO_PARAM;
    /* A channel that only measures watches something that is held at its starting value. */
    return sim_get(device, chosen != NO_PARAM ? chosen : loop->sp, loop->setpoint);
}

static void move_setpoint(const SimDevice *device, Loop *loop)
{
    const double target = target_of(device, loop);
    const double rate =
        program_rate(&device->values, program_ramp_row(&device->values, target < loop->setpoint));
    const double most = rate > 0 && !device->program_runs ? rate / 60 * PLANT_STEP : INFINITY;
    loop->setpoint += fmin(fmax(target - loop->setpoint, -most), most);
}

static PidTuning tuning_of(const SimDevice *device, size_t index)
{
    const size_t band = loop_role(device, ROLE_BAND, index);
    const PlantShape *shape = &device->loops[index].plant.shape;
    const bool in_percent =
        band != NO_PARAM && (device->values.model->params[band].table->kind == TABLE_CODES ||
                             (device->values.model->params[band].table->kind == TABLE_REGISTERS &&
                              strcmp(device->values.model->params[band].unit, "%") == 0));
    return (PidTuning){
        .band = sim_get(device, band, 10 * shape->gain) * (in_percent ? MEASURING_SPAN / 100 : 1),
        .integral_time = sim_get(device, loop_role(device, ROLE_INTEGRAL, index), 60),
        .derivative_time = sim_get(device, loop_role(device, ROLE_DERIVATIVE, index), 0),
        .hysteresis = shape->gain / 4,
        .lowest = shape->cooling > 0 ? -100 : 0,
        .highest = sim_get(device, loop_role(device, ROLE_OUT_LIMIT, index), 100),
    };
}

static void show_loop(SimDevice *device, const Loop *loop)
{
    sim_put(device, loop->pv, loop->value);
    sim_put(device, loop->out, round(loop->pid.output * 10) / 10);
    if (loop->sp != NO_PARAM && !device->values.model->params[loop->sp].row->writable)
        sim_put(device, loop->sp, loop->setpoint);
}

void sim_device_settle(SimDevice *device, double value)
{
    for (Loop *loop = device->loops; loop < device->loops + device->loop_count; loop++) {
        const PlantShape *shape = &loop->plant.shape;
        const double unheld = shape->ambient + (5 + (double)(loop - device->loops)) * shape->gain;
        loop->setpoint = isnan(value) ? unheld : value;
        loop->setpoint = target_of(device, loop);
        loop->value = isnan(value) ? loop->setpoint : value;
        const double output = plant_settle(&loop->plant, loop->value);
        loop->pid = (Pid){.integral = output, .last_value = loop->value, .output = output};
    }
    sim_device_step(device);
}

bool sim_tune_self(SimDevice *device, bool is_asked)
{
    const PlantShape *shape = &device->loops[0].plant.shape;
    const bool has_begun = device->tuning_left > 0;
    device->tuning_left = !is_asked ? 0 : has_begun ? device->tuning_left - PLANT_STEP : shape->lag;
    if (!is_asked || device->tuning_left > 0)
        return false;
    const double delay = shape->dead_time + shape->sensor_lag;
    const double band = 100 * shape->gain * 2 * delay / shape->lag;
    const size_t param = sim_role(device, ROLE_BAND, 0);
    sim_put(device, param, band * sim_get(device, param, 1) / fmax(tuning_of(device, 0).band, 1));
    sim_put(device, sim_role(device, ROLE_INTEGRAL, 0), fmin(shape->lag, 8 * delay));
    return true;
}

void sim_device_step(SimDevice *device)
{
    for (size_t i = 0; i < device->loop_count; i++) {
        Loop *loop = &device->loops[i];
        PidTuning tuning = tuning_of(device, i);
        if (device->family->adjust != NULL)
            device->family->adjust(device, &tuning);
        const double noise = (double)random_below(&device->random, 2001) / 1000 - 1;
        loop->value = loop->plant.sensor + noise * loop->plant.shape.noise;
        move_setpoint(device, loop);
        if (!sim_is_running(device, i))
            loop->pid = (Pid){.last_value = loop->value};
        else if (loop->sensor_broken)
            loop->pid = (Pid){.last_value = loop->value, .output = tuning.at_break};
        else if (!is_in_mode(device, i, MODE_MANUAL))
            pid_step(&loop->pid, &tuning, loop->setpoint, loop->value);
        plant_step(&loop->plant,
                   loop->heater_broken ? fmin(loop->pid.output, 0) : loop->pid.output);
        show_loop(device, loop);
    }
    device->family->step(device);
}
