/* Tables as their files state them. thermcon-tables(5) describes every field. */
#ifndef THERMCON_TABLE_TABLE_H
#define THERMCON_TABLE_TABLE_H

#include "table/ini_file.h"
#include "table/labels.h"
#include "table/place.h"

/* A factor or a limit. */
typedef struct {
    enum { TERM_NONE, TERM_NUMBER, TERM_KEY } kind;
    Decimal number;
    const char *key;
} Term;

/* What a row means to the screens and to the simulator, whatever its vendor calls it. */
typedef enum {
    ROLE_NONE,
    ROLE_PV,
    ROLE_SP,
    ROLE_OUT,
    ROLE_ALARM,
    ROLE_ALARM_CODE,
    ROLE_FAULT,
    ROLE_STATUS,
    ROLE_PROGRAM,
    ROLE_SEGMENT,
    ROLE_LAST_LIVE = ROLE_SEGMENT,
    ROLE_READOUT, /* a second way to read the actual value; not polled */
    ROLE_SETPOINT,
    ROLE_SP_SELECT,
    ROLE_SP_LOW,
    ROLE_SP_HIGH,
    ROLE_BAND,
    ROLE_INTEGRAL,
    ROLE_DERIVATIVE,
    ROLE_FIRST_KEY = ROLE_SETPOINT, /* the names of these are keys for every make */
    ROLE_LAST_KEY = ROLE_DERIVATIVE,
    ROLE_CYCLE,
    ROLE_OUT_LIMIT,
    ROLE_ALARM_HIGH,
    ROLE_ALARM_LOW,
    ROLE_BAND_OVER,
    ROLE_BAND_UNDER,
    ROLE_SENSOR_BREAK,
    ROLE_PROGRAM_END,
    ROLE_TARGET,
    ROLE_RAMP,
    ROLE_RAMP_DOWN,
    ROLE_RAMP_HOURS,
    ROLE_RAMP_MINUTES,
    ROLE_HOLD_HOURS,
    ROLE_HOLD_MINUTES,
    ROLE_DWELL,
    ROLE_REPEATS,
    ROLE_NEXT,
    ROLE_TYPE,
    ROLE_TIME,
    ROLE_LAST_SEGMENT,
    ROLE_JUMP,   /* the segment that a jump goes to, or the program that a call runs */
    ROLE_PASSES, /* how often in all, where repeats says how often again */
    ROLE_COUNT,
} Role;

typedef enum { MODE_UNKNOWN, MODE_OFF, MODE_ON, MODE_TUNING, MODE_MANUAL, MODE_COUNT } Mode;

typedef enum {
    FLAG_ALARM,
    FLAG_SENSOR,
    FLAG_LATCHED,
    FLAG_TUNING,
    FLAG_REMOTE,
    FLAG_MANUAL,
    FLAG_STOPPED,
    FLAG_COUNT
} Flag;

/* Where a program stands. */
typedef enum { PHASE_RESET, PHASE_RUN, PHASE_HOLD, PHASE_COUNT } Phase;

/* What a segment does, by its type. */
typedef enum {
    KIND_OTHER, /* it waits, say, so its length is not known */
    KIND_END,
    KIND_RAMP,
    KIND_RATE,
    KIND_HOLD,
    KIND_STEP,
    KIND_JUMP,
    KIND_CALL,
    KIND_COUNT,
} SegmentKind;

typedef enum {
    NUMBER_UNSTATED,
    NUMBER_SIGNED,
    NUMBER_UNSIGNED,
    NUMBER_PADDED, /* one word, and a second that means nothing */
    NUMBER_FLOAT,
    NUMBER_MILLISECONDS,
    NUMBER_TYPE_COUNT
} NumberType;

typedef enum { ORDER_UNSTATED, ORDER_HIGH_FIRST, ORDER_LOW_FIRST, ORDER_COUNT } WordOrder;

/* Whether a parameter is in a backup, and whether a restore writes it. */
typedef enum {
    BACKUP_UNSTATED,
    BACKUP_NO,
    BACKUP_SAVE,
    BACKUP_HARDWARE, /* one unit's calibration or counter: written only when asked for by name */
    BACKUP_INSTALLATION, /* one sensor's correction: it goes back to the same device only */
    BACKUP_RESTORE,
    BACKUP_COUNT,
} BackupUse;

/* What a row gives to all temperatures of a table of codes, whose values name no other row. */
typedef enum { GIVES_NOTHING, GIVES_DECIMALS, GIVES_SENSOR, GIVES_COUNT } Gift;

/* How a value follows a change between °C and °F. */
typedef enum { DEGREES_UNSTATED, DEGREES_ABSOLUTE, DEGREES_DIFFERENCE, DEGREES_COUNT } Degrees;

typedef struct {
    int64_t selector;
    Labels choices;
} ChoiceList;

typedef struct {
    uint32_t line;
    const char *group;
    const char *name;
    const char *unit;
    Term factor;
    Term lower;
    Term upper;
    uint32_t position;
    uint32_t length;
    Place place; /* of a register */
    NumberType type;
    WordOrder order;

    const char *key;
    bool readable;
    bool writable;
    bool never_stored;
    bool hours_minutes;
    bool in_program;
    bool device_wide; /* the same for every zone, and reached through the first */
    bool needs_setup;
    Condition present_if;
    BackupUse backup;
    Role role;
    uint8_t channel;
    Labels choices;
    const char *choices_by;
    ChoiceList *choice_lists;
    size_t choice_list_count;
    Labels specials;
    Labels faults;
    Labels absences; /* no value, but nothing wrong either */
    Labels bits;
    Labels units;
    Condition units_if; /* where the device has this row at all */
    Labels factors;
    Labels modes;
    Labels phases;
    Labels kinds;
    Codes none;                 /* the counts that are no alarm; without any, 0 */
    uint32_t flags[FLAG_COUNT]; /* the bits that carry each meaning */
    uint32_t groups;            /* bit n: the device sends it with group n */
    uint32_t send_position;
    const char *message;
    const char *readback;
    Gift gives;
    Degrees degrees; /* while its condition holds; otherwise the other kind */
    Condition degrees_if;
    bool has_write_limits; /* narrower than what the device may hold */
    Decimal write_limits[2];
    Condition write_limits_if;
    const char *part_of; /* the row of which it is some bits */
    uint32_t part_mask;
    const char *doubt; /* why its scale is not certain */
} Row;

typedef enum {
    TABLE_ALARM,
    TABLE_CONTROL,
    TABLE_PROGRAM,
    TABLE_PROCESS,
    TABLE_MESSAGES,
    TABLE_REGISTERS,
    TABLE_CODES,
    TABLE_FRAME,
    TABLE_IMAGE,
    TABLE_ALARM_TEXTS,
    TABLE_KIND_COUNT,
} TableKind;

enum { FACTOR_LIMIT = 1000000, LOOP_LIMIT = 8, TABLE_RECORD_LIMIT = 250, TABLE_ROW_LIMIT = 2000 };

/* Rows that stand several times, so far apart. */
typedef struct {
    uint32_t first;
    uint32_t count; /* 0: they stand once */
    uint32_t stride;
    const char *up_to; /* the row that says how many the device has, or NULL */
} Repetition;

typedef struct {
    const IniSection *source;
    TableKind kind;
    const char *problem; /* a table with a problem is never used */
    Row *rows;
    size_t row_count;
    Labels texts;

    /* From Def=, or from Repeat=, Segments= and Mode=. */
    uint32_t head_line;
    char write_letter;
    char read_letter;
    uint32_t first_record;
    uint32_t record_count;
    uint32_t write_length;
    uint32_t read_length;
    uint32_t stated_rows;
    uint32_t mode;
    const char *prefix;
    Repetition repeat;
    Repetition segments; /* within each repeat; the records are all of them, in one sequence */
    Condition present_if;
} Table;

extern const char *const TABLE_HEADINGS[TABLE_KIND_COUNT];
extern const char *const ROLE_NAMES[ROLE_COUNT];
extern const char *const MODE_NAMES[MODE_COUNT];
extern const char *const FLAG_NAMES[FLAG_COUNT];
extern const char *const PHASE_NAMES[PHASE_COUNT];
extern const char *const KIND_NAMES[KIND_COUNT];
extern const char *const NUMBER_TYPE_NAMES[NUMBER_TYPE_COUNT];
extern const char *const ORDER_NAMES[ORDER_COUNT];
extern const char *const BACKUP_NAMES[BACKUP_COUNT];
extern const char *const GIFT_NAMES[GIVES_COUNT];
extern const char *const DEGREES_NAMES[DEGREES_COUNT];

/* False where the section's name is not a table's. */
bool table_kind_of(const char *section_name, TableKind *kind);

/* Alarm, control and program tables: records that are written whole. */
bool table_has_records(const Table *table);

bool table_is_program(const Table *table);

/* How far a copy of the rows, counted from 0, lies behind the first. */
uint32_t table_offset(const Table *table, uint32_t copy);

/* The counts that a row's cells can hold. */
Span table_span(const Table *table, const Row *row);

/* The signed or unsigned count that the bits of a whole number stand for. */
int64_t table_count_of(const Table *table, const Row *row, uint32_t bits);

/* Whether the count of an alarm's or a fault's row is one. */
bool row_is_raised(const Row *row, int64_t count);

#endif
