#include "steps.h"

#include <math.h>
#include <stdlib.h>

#include "base/random.h"
#include "scratch.h"

static double gaussian(uint64_t *seed)
{
    double sum = -6;
    for (int i = 0; i < 12; i++)
        sum += (double)random_below(seed, 10000) / 10000;
    return sum;
}

Series step_simulate(const StepSetup *setup)
{
    const ProcessModel *plant = &setup->plant;
    const double step = setup->interval / 10;
    const size_t count = (size_t)((setup->before + setup->after) / step);
    const size_t delay = (size_t)lround(plant->dead_time / step);
    double *outputs = calloc(count, sizeof *outputs);
    double value = 100;
    double integral = 30;
    uint64_t seed = 7;
    Series series = {0};
    cr_assert_not_null(outputs);
    for (size_t i = 0; i < count; i++) {
        const bool has_stepped = (double)i * step >= setup->before - step / 2;
        const double setpoint = has_stepped && setup->pid.band > 0 ? 120 : 100;
        const double measured = round((value + setup->noise * gaussian(&seed)) * 10) / 10;
        const double wanted = setup->pid.band > 0
                                  ? 100 / setup->pid.band * (setpoint - measured) + integral
                                  : 30 + (has_stepped ? 20 / plant->gain : 0);
        outputs[i] = fmin(fmax(wanted, 0), 100);
        if (setup->pid.integral > 0 && outputs[i] == wanted)
            integral += 100 / setup->pid.band * (setpoint - measured) * step / setup->pid.integral;
        if (i % 10 == 0)
            series_add(&series, (Moment){(double)i * step,
                                         {(float)measured, (float)setpoint,
                                          (float)(round(outputs[i] * 10) / 10)},
                                         0});
        value += (100 + plant->gain * ((i >= delay ? outputs[i - delay] : 30) - 30) - value) *
                 (1 - exp(-step / plant->time_constant));
    }
    free(outputs);
    return series;
}

const char *step_write_log(const char *name, const char *device, const StepSetup *setup)
{
    const Series series = step_simulate(setup);
    FILE *file = fopen(scratch_path(name), "we");
    cr_assert_not_null(file);
    fputs("time,device,channel,pv,sp,out,state,alarms\n", file);
    for (const Moment *each = series.items; each < series.items + series.count; each++) {
        char text[32];
        struct tm date;
        strftime(text, sizeof text, "%FT%T",
                 gmtime_r(&(time_t){1769989800 + lround(each->time)}, &date));
        fprintf(file, "%s.000+00:00,%s,1,%.1f,%.1f,%.1f,ok,\n", text, device, each->values[0],
                each->values[1], each->values[2]);
    }
    fclose(file);
    free(series.items);
    return scratch_path(name);
}

double step_error(const Series *series)
{
    double sum = 0;
    for (size_t i = 1; i < series->count; i++)
        sum += fabsf(series->items[i].values[CURVE_SP] - series->items[i].values[CURVE_PV]) *
               (series->items[i].time - series->items[i - 1].time);
    return sum;
}
