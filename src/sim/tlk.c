/* What a TLK does beyond its table. */
#include <math.h>

#include "base/text.h"
#include "drivers/modbus/driver.h"
#include "sim/modbus.h"

enum { TLK_OVER_RANGE = 10000, TLK_HIGHEST_COUNT = 9999, TLK_ALARMS = 3 };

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
    if (device->loops[0].sensor_broken)
        tuning->at_break = fmax(sim_get(device, sim_key(device, "OPE"), 0), tuning->lowest);
    if (sim_count(device, sim_key(device, "Cont")) == 0)
        return;
    tuning->band = 0;
    tuning->hysteresis = sim_get(device, sim_key(device, "HSEt"), tuning->hysteresis);
}

const SimFamily SIM_TLK = {&TLK_DRIVER, "TLK41", 20 * MILLISECOND, prepare_tlk, modbus_answer,
                           step_tlk,    NULL,    adjust_tlk};
