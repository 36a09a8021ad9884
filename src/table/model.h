/* A device type's tables laid out as one list of parameters, with references resolved. */
#ifndef THERMCON_TABLE_MODEL_H
#define THERMCON_TABLE_MODEL_H

#include "table/catalogue.h"
#include "table/meanings.h"

#define NO_PARAM SIZE_MAX

/* A factor or limit: a number, another parameter's value, or neither. */
typedef struct {
    bool is_number;
    Decimal number;
    size_t param;
} Operand;

/* A clause under which the device does not use a parameter, with the row that it names. */
typedef struct Disuse {
    const Clause *clause;
    size_t by;
    struct Disuse *next;
} Disuse;

/* The rule of an alarm's limit, with the rows that it names. */
typedef struct {
    const TripRule *rule;
    size_t case_by[NOTE_CLAUSE_LIMIT];
    size_t hysteresis;
    size_t clears;
    size_t latched_by;
    uint8_t first_channel;
    uint8_t last_channel;
} Trip;

/* A condition, with the row that it names. */
typedef struct {
    size_t param;
    Codes codes;
} Gate;

/* All of them must be open. */
typedef struct {
    Gate *items;
    size_t count;
} Gates;

typedef struct {
    const Table *table;
    const Row *row;
    const char *key;

    /* In the language in use, and again for files, which know no other than English. */
    const char *heading;
    const char *label;
    const char *full_name; /* with the heading, where others share the label */
    struct {
        const char *heading;
        const char *label;
        const char *full_name;
    } english;

    const char *unit; /* what follows the other parameter's unit, where there is a unit_from */
    Operand factor;
    Operand lower;
    Operand upper;
    size_t unit_from;
    size_t per_from; /* the row whose unit ends this one's, as in °C/min */
    size_t choices_from;
    size_t fault_from;
    size_t readback;
    size_t degrees_if;
    size_t write_limits_if;
    size_t part_of;
    const char *doubt; /* why its scale is not certain, or NULL */
    Meanings meanings;
    Disuse *disuses;
    const Trip *trip; /* NULL unless it is an alarm's limit */
    Gates gates;      /* where the device has it */
    uint32_t record;
    uint32_t position;
    RegisterArea area; /* that it is read from */
    bool is_low_word_first;
    uint8_t loop; /* the one that a state or an alarm is of; 0 for the whole device */
    uint8_t part; /* which of the device's addresses holds it, from 0 */
    uint8_t channel;
    Role role;
    BackupUse backup;
    bool gives_meaning; /* it sets another's decimals, unit or choices */
    bool sets_limit;    /* or decides whether the device has another */
    bool has_parts;
    bool is_stepped; /* a step around each write sets it, and puts it back */
} Param;

typedef struct {
    const Label *label;
    NamedRole role;
} AlarmText;

typedef struct Model {
    const DeviceType *type;
    Param *params;
    size_t count;
    const Param **readable; /* in the order of their areas and positions */
    size_t readable_count;
    AlarmText *alarm_texts;
    size_t alarm_text_count;
    const Table *program; /* NULL without segments */
    size_t first_segment_param;
    Gates guards;
    Gates fits;
    const IniSection **rule_sections; /* the [Review-...] that are for its tables */
    size_t rule_section_count;
} Model;

/* Builds the type's model on first use. It fails where one of the tables has a problem. */
Status model_of(Catalogue *catalogue, DeviceType *type, const Model **model, Error *error);

/* The group of band, integral and derivative, for every make. */
#define PID_GROUP "pid"

/*
 * A key in any letter case, with or without leading zeros, or a code or register as 0x40. Of the
 * keys that all makes have in common, it takes all but `setpoint`; they are the first loop's.
 */
size_t model_find(const Model *model, const char *key);

/* What such a common key stands for. ROLE_NONE too where the table has a key of that name. */
Role model_common_role(const Model *model, const char *key);

/* The parameter with the key that one of another model has. */
size_t model_find_like(const Model *model, const Model *other, size_t param);

bool model_in_group(const Param *param, const char *group);

/* Outside the segments. Channel 0 takes the first of any channel. */
size_t model_find_role(const Model *model, Role role, uint8_t channel);
size_t model_find_flag(const Model *model, Flag flag);

/* A segment's parameter by its role or, with the row's index, by its column. */
size_t model_segment_role(const Model *model, uint32_t segment, Role role);
size_t model_segment_param(const Model *model, uint32_t segment, size_t row);

/* The row at a register or coil, or NO_PARAM. */
size_t model_find_place(const Model *model, Place place);

/* The row that is written, or NO_PARAM for an address that has none. */
size_t model_find_target(const Model *model, const Put *put);

/* Between a value's bits and its words on the wire, the first of them high; either way. */
uint32_t param_word_order(const Param *param, uint32_t bits);

/* Whether that row sets one of its limits, or decides whether the device has it. */
bool param_is_limited_by(const Param *param, size_t other);

const AlarmText *model_alarm_text(const Model *model, int64_t code);

/* Whether the second gives the first its decimals, its unit or its choices. */
bool model_takes_meaning(const Model *model, size_t param, size_t from);

/* True where the device takes the two in one write. */
bool model_same_record(const Param *a, const Param *b);

#endif
