/* A heated mass with two lags and dead time, and the PID rule that drives it. Times are seconds. */
#ifndef THERMCON_SIM_PLANT_H
#define THERMCON_SIM_PLANT_H

#include <stdbool.h>
#include <stddef.h>

#define PLANT_STEP 0.25
#define PLANT_LONGEST_DEAD_TIME 120.0

enum { PLANT_DELAY_STEPS = 481 };

typedef struct {
    double gain;    /* rise for each percent of heating */
    double cooling; /* fall for each percent of cooling; 0 without a cooler */
    double lag;
    double sensor_lag;
    double dead_time;
    double ambient;
    double noise;
} PlantShape;

typedef struct {
    PlantShape shape;
    bool door_is_open;
    double mass;
    double sensor;
    float outputs[PLANT_DELAY_STEPS];
    size_t now;
} Plant;

/* At rest at that value. Returns the output that holds it there. */
double plant_settle(Plant *plant, double value);
void plant_step(Plant *plant, double output);

typedef struct {
    double band; /* 0: on and off */
    double integral_time;
    double derivative_time;
    double hysteresis;
    double lowest;
    double highest;
    double at_break; /* the output while the sensor is broken */
} PidTuning;

typedef struct {
    double integral;
    double slope;
    double last_value;
    double output;
    double proportional; /* its shares of the output, beside the integral */
    double derivative;
} Pid;

double pid_step(Pid *pid, const PidTuning *tuning, double setpoint, double value);

#endif
