#include "table/device_type.h"

#include <string.h>

#include "base/text.h"

const char *const ACTION_NAMES[ACTION_COUNT] = {
    "on", "off", "ack", "start", "autotune", "cancel", "manual", "auto", "hold", "resume", "reset"};
const char *const STEP_NAMES[STEP_COUNT] = {"unlock", "remote", "setup"};

enum { TYPE_CHARACTERS = 4, DIRECTORY_KEY_CHARACTERS = 8 };

DeviceType *device_type_new(Arena *arena, const IniSection *section, uint32_t line,
                            const char *name)
{
    DeviceType *type = arena_new(arena, 1, sizeof *type);
    *type = (DeviceType){.source = section,
                         .line = line,
                         .name = name,
                         .family = "",
                         .title = name,
                         .reports = name,
                         .addresses = 1,
                         .coils_area = AREA_COIL,
                         .write_function = 6,
                         .writes_two_words = true,
                         .words_per_read = 1,
                         .bits_per_read = 16};
    return type;
}

static Status parse_small(const char *name, const char *text, uint8_t highest, uint8_t *out,
                          Error *error)
{
    int64_t value = 0;
    if (!integer_parse(text, 1, highest, &value))
        return FAIL(error, STATUS_INVALID, "%s= takes a number from 1 to %u", name, highest);
    *out = (uint8_t)value;
    return STATUS_OK;
}

Status device_type_parse_gap(const char *name, const char *text, DeviceType *type, Error *error)
{
    return clock_parse_milliseconds(text, 0, GAP_LIMIT_MS, &type->gap)
               ? STATUS_OK
               : FAIL(error, STATUS_INVALID, "%s= takes milliseconds from 0 to %d", name,
                      GAP_LIMIT_MS);
}

static Status parse_directory_field(char *field, DeviceType *type, Error *error)
{
    const char *name = text_split(&field, '=');
    if (field != NULL && text_equal(name, "messages"))
        type->messages = text_trim(field);
    else if (field != NULL && text_equal(name, "unit"))
        type->unit = text_trim(field);
    else if (field != NULL && text_equal(name, "addresses"))
        return parse_small(name, text_trim(field), 4, &type->addresses, error);
    else if (field != NULL && text_equal(name, "gap"))
        return device_type_parse_gap(name, text_trim(field), type, error);
    else
        return FAIL(error, STATUS_INVALID,
                    "unknown field \"%s\"; use messages=, addresses=, unit= or gap=", name);
    return STATUS_OK;
}

static Status parse_directory_row(Arena *arena, const IniEntry *entry, DeviceType *type,
                                  Error *error)
{
    /* The fifth column is no table: it says whether a start segment can be given. */
    static const TableKind kinds[] = {TABLE_PROCESS, TABLE_ALARM,      TABLE_CONTROL,
                                      TABLE_PROGRAM, TABLE_KIND_COUNT, TABLE_ALARM_TEXTS};
    if (strlen(entry->key) != DIRECTORY_KEY_CHARACTERS ||
        strspn(entry->key + TYPE_CHARACTERS, "0123456789") != 4)
        return FAIL(error, STATUS_INVALID,
                    "\"%s\" is no type: give four characters and four digits, such as 230-0012",
                    entry->key);
    char *rest = arena_text(arena, entry->value);
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        const char *column = text_split(&rest, ',');
        int64_t number = 0;
        if (column == NULL || !integer_parse(column, i == 0, 9999, &number))
            return FAIL(error, STATUS_INVALID,
                        "expected six table numbers: PC, AP, RP, PP, PV, AT");
        if (kinds[i] == TABLE_KIND_COUNT)
            type->has_programs = number != 0;
        else if (number != 0)
            type->tables[type->table_count++] =
                arena_format(arena, "%s%d", TABLE_HEADINGS[kinds[i]], (int)number);
    }
    type->tables[type->table_count++] = "Meldungen-Serien";
    Status status = STATUS_OK;
    while (status == STATUS_OK && rest != NULL)
        status = parse_directory_field(text_split(&rest, ','), type, error);
    return status;
}

DeviceType *device_type_from_directory(const IniSection *section, const IniEntry *entry,
                                       Findings *findings)
{
    Arena *arena = findings->arena;
    DeviceType *type = device_type_new(arena, section, entry->line, entry->key);
    type->family = "tecon";
    Error error;
    if (parse_directory_row(arena, entry, type, &error) != STATUS_OK) {
        type->problem = findings_add_at(findings, section, entry->line, true, error.text);
        return type;
    }
    const int shown = TYPE_CHARACTERS - (entry->key[TYPE_CHARACTERS - 1] == '-');
    type->reports = arena_format(arena, "%.*s", shown, entry->key);
    type->title = arena_format(arena, "Tecon %s", type->reports);
    return type;
}

bool device_type_has_message(const DeviceType *type, const char *message)
{
    return text_has_word(type->messages, message);
}

RegisterArea device_type_area(const DeviceType *type, Place place)
{
    return !place.has_area           ? type->usual_area
           : place.area == AREA_COIL ? type->coils_area
                                     : place.area;
}

size_t device_type_action_count(const DeviceType *type, Action action)
{
    size_t count = 0;
    while (count < LOOP_LIMIT && type->actions[action][count] != NULL)
        count++;
    return count;
}

size_t device_type_procedures(const DeviceType *type, const Procedure **procedures)
{
    size_t count = 0;
    for (Action action = ACTION_ON; action < ACTION_COUNT; action++)
        for (size_t loop = 0; loop < device_type_action_count(type, action); loop++)
            procedures[count++] = type->actions[action][loop];
    for (WriteStep step = STEP_UNLOCK; step < STEP_COUNT; step++)
        if (type->steps[step] != NULL)
            procedures[count++] = type->steps[step];
    if (type->store != NULL)
        procedures[count++] = type->store;
    return count;
}

bool device_type_has_step(const DeviceType *type, const Procedure *procedure)
{
    return procedure == type->steps[STEP_UNLOCK] || procedure == type->steps[STEP_REMOTE] ||
           procedure == type->steps[STEP_SETUP];
}
