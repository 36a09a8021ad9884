/* A Modbus controller that does what its table describes, and no more. */
#include <math.h>

#include "drivers/modbus/driver.h"
#include "sim/commands.h"
#include "sim/modbus.h"
#include "site/live.h"
#include "table/alarm_limits.h"
#include "table/segments.h"

/* For a segment that waits, jumps or does not say how long it is. */
static const double UNKNOWN_MINUTES = 1;

static void prepare(SimDevice *device)
{
    const Model *model = device->values.model;
    for (size_t i = 0; i < model->count; i++) {
        const Row *row = model->params[i].row;
        Reading *reading = &device->values.readings[i];
        if (row->none.count > 0)
            reading->count = row->none.spans[0].lowest;
        else if (row->choices.count > 0 && labels_by_code(&row->choices, reading->count) == NULL)
            reading->count = row->choices.items[0].code;
    }
    for (const Gate *gate = model->fits.items; gate < model->fits.items + model->fits.count; gate++)
        if (!codes_have(gate->codes, sim_count(device, gate->param)))
            sim_put_count(device, gate->param, gate->codes.spans[0].lowest);
}

static void raise_code(SimDevice *device, size_t param, bool raised)
{
    const Row *row = device->values.model->params[param].row;
    int64_t code = raised ? 1 : row->none.count > 0 ? row->none.spans[0].lowest : 0;
    for (size_t i = row->choices.count; raised && i-- > 0;)
        code = row_is_raised(row, row->choices.items[i].code) ? row->choices.items[i].code : code;
    sim_put_count(device, param, code);
}

/* The first of the bits with that meaning. */
static void raise_flag(SimDevice *device, size_t param, Flag flag, bool raised)
{
    const uint32_t bits = device->values.model->params[param].row->flags[flag];
    sim_put_bits(device, param, bits & (0U - bits), raised);
}

static void show_sensor(SimDevice *device, const Loop *loop)
{
    const Param *pv = &device->values.model->params[loop->pv];
    if (loop->sensor_broken && pv->row->faults.count > 0)
        sim_put_count(device, loop->pv, pv->row->faults.items[0].code);
    if (pv->fault_from != NO_PARAM &&
        device->values.model->params[pv->fault_from].role == ROLE_FAULT)
        raise_code(device, pv->fault_from, loop->sensor_broken);
    else if (pv->fault_from != NO_PARAM)
        raise_flag(device, pv->fault_from, FLAG_SENSOR, loop->sensor_broken);
}

/* Any limit raises the first alarm. */
static void show_alarm(SimDevice *device, const Loop *loop)
{
    const size_t status = model_find_flag(device->values.model, FLAG_ALARM);
    const size_t alarm = sim_role(device, ROLE_ALARM, 0);
    AlarmLimit limits[ALARM_LIMIT_COUNT];
    const size_t count = alarm_limits_of(&device->values, 1, limits);
    bool raised =
        count == 0 && loop->value > sim_get(device, sim_role(device, ROLE_ALARM_HIGH, 0), INFINITY);
    for (size_t i = 0; i < count; i++)
        raised = raised || (loop->value > decimal_to_double(limits[i].trips)) == limits[i].is_high;
    if (alarm != NO_PARAM)
        raise_code(device, alarm, raised);
    else if (status != NO_PARAM)
        raise_flag(device, status, FLAG_ALARM, raised);
}

static void end_program(SimDevice *device)
{
    device->program_runs = false;
    device->temporary_setpoint = NAN;
}

static void enter_segment(SimDevice *device, int64_t segment, double from)
{
    const Model *model = device->values.model;
    Chain chain = {.count = 0};
    if (segment >= 0)
        program_follow(&device->values, (uint32_t)segment, from, &chain);
    if (chain.count == 0 || chain.corner_count < 3) {
        commands_end(device, model->type->actions[ACTION_START][0]);
        end_program(device);
        return;
    }
    const SegmentPlace place = segments_place(model->program, (uint32_t)segment);
    sim_put_count(device, sim_role(device, ROLE_SEGMENT, 0), place.step);
    sim_put_count(device, sim_role(device, ROLE_PROGRAM, 0), place.program);
    device->leg = (SimLeg){.target = chain.corners[1].setpoint,
                           .ramp = 60 * chain.corners[1].minutes,
                           .length = 60 * (chain.corners[2].minutes == 0 && chain.time_is_open
                                               ? UNKNOWN_MINUTES
                                               : chain.corners[2].minutes),
                           .next = chain.count > 1            ? chain.segments[1]
                                   : chain.end == CHAIN_LOOPS ? chain.beyond
                                                              : -1};
    device->segment_from = from;
    device->segment_time = 0;
    device->program_runs = true;
}

static void run_program(SimDevice *device)
{
    const Table *program = device->values.model->program;
    const SimLeg *leg = &device->leg;
    Live live;
    live_of_values(&device->values, 0, &live);
    if (live.phase == PHASE_RESET && device->program_runs)
        end_program(device);
    if (live.phase != PHASE_RUN)
        return;
    if (!device->program_runs)
        enter_segment(device, GREATER(device->start_segment, (int64_t)program->first_record),
                      device->loops[0].setpoint);
    else if (device->segment_time >= leg->length)
        enter_segment(device, leg->next, leg->target);
    if (!device->program_runs)
        return;
    device->segment_time += PLANT_STEP;
    const double share = device->segment_time < leg->ramp ? device->segment_time / leg->ramp : 1;
    device->temporary_setpoint =
        device->segment_from + share * (leg->target - device->segment_from);
}

static void step(SimDevice *device)
{
    for (const Loop *loop = device->loops; loop < device->loops + device->loop_count; loop++)
        show_sensor(device, loop);
    if (device->loop_count > 0)
        show_alarm(device, device->loops);
    if (device->loop_count > 0 && device->values.model->program != NULL)
        run_program(device);
}

const SimFamily SIM_MODBUS = {
    &MODBUS_DRIVER, "Example", 20 * MILLISECOND, prepare, modbus_answer, step, NULL, NULL};
