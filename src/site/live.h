/* What a device is doing, put together from the roles of its parameters. */
#ifndef THERMCON_SITE_LIVE_H
#define THERMCON_SITE_LIVE_H

#include "site/device.h"

typedef struct {
    bool exists; /* the device has such a value, though it may be a fault now */
    bool has_value;
    Decimal value;
    char text[48];
    UnitText unit;
} Sample;

typedef struct {
    Sample pv;
    Sample sp;
    Sample out;
    char state[48]; /* "ok", or why there is no actual value */
    Mode mode;      /* the device's, unless its loops have one each */
    bool is_fault;
    bool fault_is_alarm; /* the device reports it among its alarms too */
} Channel;

typedef struct {
    char text[64];
    const char *name; /* as the table spells it */
    int64_t code;     /* the status code or the bit; -1 for neither */
} Alarm;

typedef struct {
    Channel channels[CHANNEL_LIMIT];
    size_t channel_count;
    Mode mode;
    bool has_loop_modes;
    Phase phase;              /* of its program, where its table tells */
    int64_t segment;          /* -1: none is running */
    DecimalText segment_name; /* as users count */
    Alarm alarms[ALARM_LIMIT];
    size_t alarm_count;
    bool knows_alarms; /* a row that would tell of one has been read */
    bool misfit;       /* the process data are not as long as their table says */
} Live;

/* From the values last read. Whether they are stale is site_is_stale's to say. */
void live_of(const Device *device, Live *live);

void live_of_values(const Values *values, uint32_t latched, Live *live);

/* Only the alarms that reading has cleared on the device. */
void live_of_latched(const Device *device, Live *live);

/* What to say where it has no alarm to list. */
const char *live_all_clear(const Live *live);

/* "234.5 °C", a fault's word, or "-" where the device has no such value. */
ValueText sample_text(const Sample *sample);

/* The mode that one parameter stands for, or MODE_UNKNOWN. */
Mode live_mode_of(const Values *values, size_t param);

#endif
