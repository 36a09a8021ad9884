/* A kind of device: a row of Tecon's directory, or a [Model-...] section. */
#ifndef THERMCON_TABLE_DEVICE_TYPE_H
#define THERMCON_TABLE_DEVICE_TYPE_H

#include "base/line.h"
#include "table/findings.h"
#include "table/procedure.h"
#include "table/signs.h"
#include "table/table.h"

typedef enum {
    ACTION_ON,
    ACTION_OFF,
    ACTION_ACK,
    ACTION_START,
    ACTION_AUTOTUNE,
    ACTION_CANCEL,
    ACTION_MANUAL,
    ACTION_AUTO,
    ACTION_HOLD,
    ACTION_RESUME,
    ACTION_RESET,
    ACTION_COUNT,
} Action;

extern const char *const ACTION_NAMES[ACTION_COUNT];

/* What a device may need around a write, in the order in which it gets them. */
typedef enum {
    STEP_UNLOCK, /* for every write */
    STEP_REMOTE, /* for those that are to be stored */
    STEP_SETUP,  /* for the rows that say so */
    STEP_COUNT,
} WriteStep;

extern const char *const STEP_NAMES[STEP_COUNT];

enum { TYPE_TABLE_LIMIT = 12, TYPE_LINE_LIMIT = 4 };

typedef struct {
    const IniSection *source;
    uint32_t line;
    const char *problem; /* a type with a problem is never used */
    const char *name;
    const char *family;
    const char *title;
    const char *reports; /* the type that the device reports */
    const char *tables[TYPE_TABLE_LIMIT];
    size_t table_count;
    Micros gap; /* the pause that it needs before a request */

    bool is_shipped;
    bool is_untried; /* on real hardware, so the first write asks */

    /* For each loop, or in the first place for the whole device. NULL where it has none. */
    const Procedure *actions[ACTION_COUNT][LOOP_LIMIT];

    /* Tecon */
    const char *messages; /* NULL: protocol C alone */
    const char *unit;
    bool has_programs;
    uint8_t addresses;

    /* SSC frames */
    bool has_zones;

    /* Modbus */
    Signs identify;
    Signs hints;
    LineSettings lines[TYPE_LINE_LIMIT]; /* its usual ones, likeliest first */
    size_t line_count;
    RegisterArea usual_area; /* for the rows that name none */
    RegisterArea coils_area; /* where its coils are read */
    WordOrder order;
    uint8_t write_function; /* for one word */
    bool writes_two_words;
    uint8_t words_per_read;
    uint8_t bits_per_read;
    uint8_t longest_hole; /* that a read may span */
    Labels exceptions;
    Conditions guards; /* for a write */
    Conditions fits;   /* for the table to mean what it says */
    const Procedure *steps[STEP_COUNT];
    const Procedure *store; /* ends a batch */
    bool store_is_optional; /* until then the values are in RAM, and it is asked for */
    bool runs_copy;         /* of a program, so a write to its segments may not reach the run */

    struct Model *model; /* built when first needed */
} DeviceType;

DeviceType *device_type_from_directory(const IniSection *section, const IniEntry *entry,
                                       Findings *findings);

/* With the defaults of one that states nothing. */
DeviceType *device_type_new(Arena *arena, const IniSection *section, uint32_t line,
                            const char *name);

Status device_type_parse_gap(const char *name, const char *text, DeviceType *type, Error *error);

enum { PROCEDURE_LIMIT = ACTION_COUNT * LOOP_LIMIT + STEP_COUNT + 1 };

/* Lists its actions, its steps and its store command. */
size_t device_type_procedures(const DeviceType *type, const Procedure **procedures);

/* The area that a place is read from. */
RegisterArea device_type_area(const DeviceType *type, Place place);

/* Of the loops that have the action each for itself; 1 for the whole device's, 0 for none. */
size_t device_type_action_count(const DeviceType *type, Action action);

bool device_type_has_message(const DeviceType *type, const char *message);

bool device_type_has_step(const DeviceType *type, const Procedure *procedure);

#endif
