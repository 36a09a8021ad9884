/* Where a device's alarms trip and clear, as far as its table says. Channels count from 1. */
#ifndef THERMCON_TABLE_ALARM_LIMITS_H
#define THERMCON_TABLE_ALARM_LIMITS_H

#include "table/value.h"

enum { ALARM_LIMIT_COUNT = 12, ALARM_NEEDS_LIMIT = 48 };

typedef struct {
    size_t param;  /* the row that sets it */
    Decimal trips; /* in the actual value's unit, deviations added to the setpoint in force */
    Decimal clears;
    bool is_high;
    bool follows_setpoint;
    bool has_clears; /* not where it latches, or has no hysteresis that is known */
} AlarmLimit;

/* Those in force now, without alarms that are off, unused or not yet read. Returns the count. */
size_t alarm_limits_of(const Values *values, uint8_t channel, AlarmLimit *limits);

/* Whether the row is a limit on that channel's actual value, in force or not. */
bool alarm_limits_watches(const Param *param, uint8_t channel);

/* One limit, as it is at that setpoint. Without one, only an absolute limit is known. */
bool alarm_limits_at(const Values *values, size_t param, const Decimal *setpoint,
                     AlarmLimit *limit);

/* Whether two limits are the ends of one band. */
bool alarm_limits_are_band(const Param *a, const Param *b);

/* The rows that must be read for alarm_limits_of. Returns the count, at most ALARM_NEEDS_LIMIT. */
size_t alarm_limits_needs(const Model *model, uint8_t channel, size_t *params);

/* The same for the one alarm that a row belongs to. */
size_t alarm_limits_needs_around(const Model *model, size_t param, size_t *params);

/*
 * For any row of an alarm: "trips above 260.0 °C, clears below 259.0", as it would be if the row
 * held `wanted` (NULL: as it is). False where the row is of no alarm, or that is not known.
 */
bool alarm_limits_spell(const Values *values, size_t param, const Reading *wanted, char *out,
                        size_t size);

/* Whether the row is a limit that its alarm is known to use now. */
bool alarm_limits_in_force(const Values *values, size_t param);

#endif
