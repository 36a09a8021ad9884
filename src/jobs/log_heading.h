/* What a column's heading says: which column it is, and its unit. */
#ifndef THERMCON_JOBS_LOG_HEADING_H
#define THERMCON_JOBS_LOG_HEADING_H

#include <stdbool.h>
#include <stdint.h>

#include "table/value.h"

/* The first three are the curves. */
typedef enum {
    COLUMN_PV,
    COLUMN_SP,
    COLUMN_OUT,
    COLUMN_TIME,
    COLUMN_DEVICE,
    COLUMN_CHANNEL,
    COLUMN_ALARMS,
    COLUMN_STATE,
    COLUMN_LABEL,
    COLUMN_COUNT
} Column;

/* As thermcon writes them. */
extern const char *const COLUMN_NAMES[COLUMN_COUNT];

typedef enum {
    LIKENESS_NONE,
    LIKENESS_HINT,
    LIKENESS_PART,
    LIKENESS_WHOLE,
    LIKENESS_OWN,
    LIKENESS_NAMED
} Likeness;

typedef struct {
    Column column;
    Likeness likeness;
    UnitText unit;
} Heading;

Heading heading_read(const char *text);

/* Of a cell in a row of units. */
UnitText heading_unit(const char *text);

/* The seconds in that unit, or 0. */
double heading_seconds(const char *unit);

/* "°C", "°F", or "" for any other unit. */
const char *heading_degrees(const char *unit);

#endif
