#include "table/device_type.h"

#include <string.h>

#include "base/text.h"
#include "table/row_parse.h"

const char *const ACTION_NAMES[ACTION_COUNT] = {"on", "off", "ack", "start", "autotune"};

enum { TYPE_CHARACTERS = 4, DIRECTORY_KEY_CHARACTERS = 8 };

static DeviceType *new_type(Arena *arena, const IniSection *section, uint32_t line,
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
                         .read_function = 3,
                         .write_function = 6,
                         .words_per_read = 1};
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

static Status parse_gap(const char *name, const char *text, DeviceType *type, Error *error)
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
        return parse_gap(name, text_trim(field), type, error);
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
    DeviceType *type = new_type(arena, section, entry->line, entry->key);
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

static Status parse_tables(char *rest, DeviceType *type, Error *error)
{
    for (const char *name = text_split(&rest, ','); name != NULL; name = text_split(&rest, ',')) {
        if (type->table_count == TYPE_TABLE_LIMIT)
            return FAIL(error, STATUS_INVALID, "more than %d tables", TYPE_TABLE_LIMIT);
        type->tables[type->table_count++] = name;
    }
    return STATUS_OK;
}

static Status parse_identify(Arena *arena, char *text, DeviceType *type, Error *error)
{
    const Status status = labels_parse(arena, text, &type->identify, error);
    for (size_t i = 0; status == STATUS_OK && i < type->identify.count; i++) {
        const Label *pair = &type->identify.items[i];
        int64_t value = 0;
        if (pair->code < 0 || pair->code > UINT16_MAX ||
            !integer_parse(pair->name, 0, UINT16_MAX, &value))
            return FAIL(error, STATUS_INVALID, "Identify= takes REGISTER:VALUE, each 0 to 0xFFFF");
    }
    return status;
}

static Status parse_function(const char *name, const char *text, uint8_t one, uint8_t other,
                             uint8_t *function, Error *error)
{
    if (parse_small(name, text, other, function, error) != STATUS_OK ||
        (*function != one && *function != other))
        return FAIL(error, STATUS_INVALID, "%s= takes the function %u or %u", name, one, other);
    return STATUS_OK;
}

static Status parse_commit(const char *text, DeviceType *type, Error *error)
{
    int64_t value = 0;
    if (!integer_parse(text, 0, UINT16_MAX, &value))
        return FAIL(error, STATUS_INVALID, "Commit= takes a register");
    type->has_commit = true;
    type->commit_register = (uint16_t)value;
    return STATUS_OK;
}

static Status parse_action(Action action, char *text, DeviceType *type, Error *error)
{
    type->actions[action].key = text_split(&text, ':');
    if (text == NULL)
        return FAIL(error, STATUS_INVALID, "%s= takes KEY:VALUE", ACTION_NAMES[action]);
    type->actions[action].value = text_trim(text);
    return STATUS_OK;
}

static Status parse_model_entry(Arena *arena, const IniEntry *entry, DeviceType *type, Error *error)
{
    const char *key = entry->key;
    char *value = arena_text(arena, entry->value);
    const int action = text_find(key, ACTION_NAMES, ACTION_COUNT);
    if (action >= 0 && action != ACTION_START)
        return parse_action((Action)action, value, type, error);
    if (text_equal(key, "Tables"))
        return parse_tables(value, type, error);
    if (text_equal(key, "Identify"))
        return parse_identify(arena, value, type, error);
    if (text_equal(key, "Line"))
        return line_parse(value, &type->line_settings, error);
    if (text_equal(key, "Read"))
        return parse_function(key, value, 3, 4, &type->read_function, error);
    if (text_equal(key, "Write"))
        return parse_function(key, value, 6, 16, &type->write_function, error);
    if (text_equal(key, "Words"))
        return parse_small(key, value, 125, &type->words_per_read, error);
    if (text_equal(key, "Gap"))
        return parse_gap(key, value, type, error);
    if (text_equal(key, "Commit"))
        return parse_commit(value, type, error);
    if (text_equal(key, "Zones")) {
        type->has_zones = text_equal(value, "yes");
        return type->has_zones || text_equal(value, "no")
                   ? STATUS_OK
                   : FAIL(error, STATUS_INVALID, "Zones= takes yes or no");
    }
    if (text_equal(key, "Family"))
        type->family = value;
    else if (text_equal(key, "Title"))
        type->title = value[0] != '\0' ? value : type->name;
    else if (text_equal(key, "Reports"))
        type->reports = value;
    else
        return FAIL(error, STATUS_INVALID, "a model has no %s=; see thermcon-tables(5)", key);
    return STATUS_OK;
}

static Status check_model(const DeviceType *type, Error *error)
{
    static const struct {
        const char *family;
        TableKind kind;
    } families[] = {{"tlk", TABLE_REGISTERS},
                    {"modbus", TABLE_REGISTERS},
                    {"ssc", TABLE_CODES},
                    {"elotech", TABLE_CODES},
                    {"ziehl", TABLE_FRAME}};
    size_t family = 0;
    while (family < COUNT_OF(families) && !text_equal(type->family, families[family].family))
        family++;
    if (family == COUNT_OF(families))
        return FAIL(error, STATUS_INVALID,
                    "the model needs Family= tlk, modbus, ssc, elotech or ziehl");
    if (type->table_count == 0)
        return FAIL(error, STATUS_INVALID, "the model needs Tables=");
    const char *heading = TABLE_HEADINGS[families[family].kind];
    for (size_t i = 0; i < type->table_count; i++)
        if (!text_starts_with(type->tables[i], heading) &&
            !(text_equal(type->family, "elotech") &&
              text_starts_with(type->tables[i], TABLE_HEADINGS[TABLE_IMAGE])))
            return FAIL(error, STATUS_INVALID, "a %s model takes [%s...] tables, not \"%s\"",
                        type->family, heading, type->tables[i]);
    if (text_equal(type->family, "modbus") && type->identify.count == 0)
        return FAIL(error, STATUS_INVALID, "a modbus model needs Identify=REGISTER:VALUE");
    return STATUS_OK;
}

DeviceType *device_type_from_model(const IniSection *section, const char *name, Findings *findings)
{
    DeviceType *type = new_type(findings->arena, section, section->line, name);
    Error error;
    /* Even a broken model keeps what it reports, so that its device is told of the problem. */
    for (size_t i = 0; i < section->count; i++) {
        const IniEntry *entry = &section->entries[i];
        if (parse_model_entry(findings->arena, entry, type, &error) != STATUS_OK)
            type->problem = findings_add_at(findings, section, entry->line, true, error.text);
    }
    if (section->problem != NULL)
        type->problem = findings_add(findings, section->path, true, section->problem);
    if (type->problem == NULL && check_model(type, &error) != STATUS_OK)
        type->problem = findings_add_at(findings, section, section->line, true, error.text);
    return type;
}

bool device_type_has_message(const DeviceType *type, const char *message)
{
    return text_has_word(type->messages, message);
}
