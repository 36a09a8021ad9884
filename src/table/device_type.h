/* A kind of device: a row of Tecon's directory, or a [Model-...] section. */
#ifndef THERMCON_TABLE_DEVICE_TYPE_H
#define THERMCON_TABLE_DEVICE_TYPE_H

#include "base/line.h"
#include "table/findings.h"
#include "table/table.h"

typedef enum {
    ACTION_ON,
    ACTION_OFF,
    ACTION_ACK,
    ACTION_START,
    ACTION_AUTOTUNE,
    ACTION_COUNT,
} Action;

extern const char *const ACTION_NAMES[ACTION_COUNT];

enum { TYPE_TABLE_LIMIT = 12 };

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

    /* An action that is the write of one parameter. */
    struct {
        const char *key;
        const char *value;
    } actions[ACTION_COUNT];

    /* Tecon */
    const char *messages; /* NULL: protocol C alone */
    const char *unit;
    bool has_programs;
    uint8_t addresses;

    /* SSC frames */
    bool has_zones;

    /* Modbus */
    Labels identify; /* register and value */
    LineSettings line_settings;
    uint8_t read_function;
    uint8_t write_function;
    uint8_t words_per_read;
    bool has_commit;
    uint16_t commit_register;

    struct Model *model; /* built when first needed */
} DeviceType;

DeviceType *device_type_from_directory(const IniSection *section, const IniEntry *entry,
                                       Findings *findings);
DeviceType *device_type_from_model(const IniSection *section, const char *name, Findings *findings);

bool device_type_has_message(const DeviceType *type, const char *message);

#endif
