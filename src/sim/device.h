/* A simulated device: its table's values, a loop for each channel, and its family's habits. */
#ifndef THERMCON_SIM_DEVICE_H
#define THERMCON_SIM_DEVICE_H

#include "drivers/driver.h"
#include "sim/habits.h"
#include "sim/plant.h"

enum { SIM_LOOP_LIMIT = 8, UNSAVED_LIMIT = 64 };

typedef struct {
    Plant plant;
    Pid pid;
    double setpoint; /* on its ramp */
    double value;    /* as measured, with noise */
    bool sensor_broken;
    bool heater_broken;
    /* Its parameters, or NO_PARAM. */
    size_t pv;
    size_t sp;
    size_t out;
} Loop;

typedef enum {
    FAULT_SILENT,
    FAULT_IGNORES_WRITES,
    FAULT_REFUSES_WRITES,
    FAULT_LOSES_WRITE_REPLIES,
    FAULT_TWIN,          /* a second device at its address answers at the same time */
    FAULT_SLOW_TWIN,     /* or just after it */
    FAULT_REFUSES_START, /* it takes a start segment only with the process data */
    FAULT_COUNT,
} DeviceFault;

/* What makes a device slow, beyond the delay of its replies. */
typedef struct {
    Micros write_lag; /* it acknowledges a write at once, and carries it out this much later */
    Micros busy_for;  /* after a write, a Modbus device answers exception 6 for this long */
    Micros deaf_for;  /* after each reply, it hears nothing for this long */

    Micros busy_until;
    Micros deaf_until;
    struct {
        Micros due;
        Frame request;
    } * lagging; /* oldest first */
    size_t lagging_count;
} Slowness;

/* The segment that runs. Times are seconds from its start. */
typedef struct {
    double target;
    double ramp;
    double length;
    int64_t next; /* -1: none */
} SimLeg;

typedef struct SimFamily SimFamily;

typedef struct {
    const SimFamily *family;
    Values values;
    uint8_t address;
    uint8_t zone;
    const char *station; /* on a network */
    uint8_t zones;       /* how many its controller has; 0: none */
    LineSettings line;
    Micros delay;
    Slowness slow;
    bool keeps_values; /* at a new decimal point or unit; otherwise it keeps their counts */
    bool clamps;       /* a new limit pulls the values that it limits along */
    char reports[24];
    bool faults[FAULT_COUNT];
    uint64_t random;
    Habits habits;
    bool hidden_steps[STEP_COUNT];     /* that are on, where no row shows it */
    Assignment unsaved[UNSAVED_LIMIT]; /* what a power cut brings back, oldest first */
    size_t unsaved_count;

    Loop loops[SIM_LOOP_LIMIT];
    size_t loop_count;
    double tuning_left;
    double alarm_time[4];
    double start_value;        /* NAN: the setpoint */
    double temporary_setpoint; /* NAN: none */
    Micros next_announcement;
    /* The program: the segment is in its parameter. */
    int64_t start_segment; /* -1: none is set */
    bool program_runs;
    bool program_ended;
    double segment_time;
    double hold_time;
    double segment_from;
    SimLeg leg;

    uint32_t writes; /* requests that would change it */
    uint32_t stores;
} SimDevice;

typedef enum { ASKED_NOT, ASKED_TO_READ, ASKED_TO_WRITE } Asked;

struct SimFamily {
    const Driver *driver;
    const char *usual_type;
    Micros usual_delay;
    void (*prepare)(SimDevice *device);
    /* The request is a sound frame of the family's protocol. An empty reply is silence. */
    Asked (*answer)(SimDevice *device, Bytes request, Frame *reply);
    /* After each step of the loops: alarms, states, programs. */
    void (*step)(SimDevice *device);
    /* What it sends unasked, if anything, and how often. */
    Micros (*announce)(const SimDevice *device, Frame *frame);
    /* For a family that has other kinds of control than PID, or NULL. */
    void (*adjust)(const SimDevice *device, PidTuning *tuning);
};

extern const SimFamily SIM_TECON;
extern const SimFamily SIM_TLK;
extern const SimFamily SIM_MODBUS;
extern const SimFamily SIM_SSC;
extern const SimFamily SIM_ZIEHL;

/* With every parameter at a sensible value, at rest and with control on. */
SimDevice *sim_device_new(const SimFamily *family, const Model *model, uint8_t address);
void sim_device_free(SimDevice *device);

/* Puts each loop at rest: at that value, or for NAN at its setpoint. */
void sim_device_settle(SimDevice *device, double value);
void sim_device_step(SimDevice *device);

/* These take NO_PARAM, and then give the fallback or do nothing. sim_put keeps within the limits.
 */
double sim_get(const SimDevice *device, size_t param, double fallback);
int64_t sim_count(const SimDevice *device, size_t param);
void sim_put(SimDevice *device, size_t param, double value);
void sim_put_count(SimDevice *device, size_t param, int64_t count);
void sim_put_reading(SimDevice *device, size_t param, const Reading *value);
void sim_put_bits(SimDevice *device, size_t param, uint32_t bits, bool on);

size_t sim_key(const SimDevice *device, const char *key);
size_t sim_code(const SimDevice *device, uint8_t code);
size_t sim_role(const SimDevice *device, Role role, size_t channel);

/* The device's own range check. */
bool sim_accepts(const SimDevice *device, size_t param, int64_t count);

/* The same for a table of codes, which leaves most ranges to the device. */
bool sim_takes_code(const SimDevice *device, size_t param, int64_t count);
/* Takes its time, then sets what the SIMC rule gives for the plant. Tells whether it has. */
bool sim_tune_self(SimDevice *device, bool is_asked);

bool sim_is_running(const SimDevice *device, size_t loop);

#endif
