#include "table/model_section.h"

#include <string.h>

#include "base/text.h"
#include "table/row_words.h"

enum { MOST_WORDS = 125 };

typedef struct {
    Arena *arena;
    const IniEntry *entry;
    DeviceType *type;
} Setting;

static Status parse_tables(char *rest, DeviceType *type, Error *error)
{
    for (const char *name = text_split(&rest, ','); name != NULL; name = text_split(&rest, ',')) {
        if (type->table_count == TYPE_TABLE_LIMIT)
            return FAIL(error, STATUS_INVALID, "more than %d tables", TYPE_TABLE_LIMIT);
        type->tables[type->table_count++] = name;
    }
    return STATUS_OK;
}

static Status parse_small(const char *name, const char *text, uint8_t lowest, uint8_t *out,
                          Error *error)
{
    int64_t value = 0;
    if (!integer_parse(text, lowest, MOST_WORDS, &value))
        return FAIL(error, STATUS_INVALID, "%s= takes a number from %u to %u", name, lowest,
                    MOST_WORDS);
    *out = (uint8_t)value;
    return STATUS_OK;
}

static Status parse_yes(const char *name, const char *text, bool *yes, Error *error)
{
    *yes = text_equal(text, "yes");
    return *yes || text_equal(text, "no")
               ? STATUS_OK
               : FAIL(error, STATUS_INVALID, "%s= takes yes or no", name);
}

/* Tells whether it is the second. */
static Status parse_function(const char *name, const char *text, uint8_t one, uint8_t other,
                             bool *is_other, Error *error)
{
    int64_t function = 0;
    if (!integer_parse(text, one, other, &function) || (function != one && function != other))
        return FAIL(error, STATUS_INVALID, "%s= takes the function %u or %u", name, one, other);
    *is_other = function == other;
    return STATUS_OK;
}

static Status parse_functions(const char *key, char *text, DeviceType *type, Error *error)
{
    bool is_other = false;
    Status status = STATUS_OK;
    if (text_equal(key, "Read")) {
        status = parse_function(key, text, 3, 4, &is_other, error);
        type->usual_area = is_other ? AREA_INPUT : AREA_HOLDING;
    } else if (text_equal(key, "ReadCoils")) {
        status = parse_function(key, text, 1, 2, &is_other, error);
        type->coils_area = is_other ? AREA_DISCRETE : AREA_COIL;
    } else {
        status = parse_function(key, text_split(&text, '|'), 6, 16, &is_other, error);
        type->write_function = is_other ? 16 : 6;
        type->writes_two_words = is_other;
        if (status == STATUS_OK && text != NULL)
            status = parse_function(key, text_trim(text), 6, 16, &is_other, error);
        type->writes_two_words = type->writes_two_words || is_other;
    }
    return status;
}

static Status parse_lines(char *rest, DeviceType *type, Error *error)
{
    Status status = STATUS_OK;
    while (status == STATUS_OK && rest != NULL) {
        if (type->line_count == TYPE_LINE_LIMIT)
            return FAIL(error, STATUS_INVALID, "more than %d lines", TYPE_LINE_LIMIT);
        status = line_parse(text_split(&rest, '|'), &type->lines[type->line_count], error);
        type->line_count += status == STATUS_OK;
    }
    return status;
}

static Status parse_procedure(const Setting *setting, char *text, bool stops,
                              const Procedure **place, Error *error)
{
    Procedure *procedure = arena_new(setting->arena, 1, sizeof *procedure);
    *procedure = (Procedure){setting->entry->key, setting->entry->line, .stops_control = stops};
    const Status status = procedure_parse(setting->arena, text, procedure, error);
    procedure->puts[0].is_bare = text_equal(procedure->name, "Commit");
    if (status == STATUS_OK && *place != NULL)
        return FAIL(error, STATUS_INVALID, "%s= says again what %s= says", procedure->name,
                    (*place)->name);
    if (status == STATUS_OK)
        *place = procedure;
    return status;
}

static Status parse_store(const Setting *setting, char *text, Error *error)
{
    DeviceType *type = setting->type;
    type->store_is_optional = text_equal(setting->entry->key, "Store");
    if (!type->store_is_optional && strchr(text, ':') == NULL)
        text = arena_format(setting->arena, "%s:1", text);
    return parse_procedure(setting, text, false, &type->store, error);
}

/* On= or On.2=. STATUS_UNSUPPORTED for another key. */
static Status parse_action(const Setting *setting, char *text, Error *error)
{
    char *number = arena_text(setting->arena, setting->entry->key);
    const int action = text_find(text_split(&number, '.'), ACTION_NAMES, ACTION_COUNT);
    uint32_t loop = 1;
    if (action < 0)
        return STATUS_UNSUPPORTED;
    if (number != NULL && (action == ACTION_START || action >= ACTION_HOLD))
        return FAIL(error, STATUS_INVALID,
                    "a program's actions are the whole device's, and name no loop");
    const Status status = number != NULL
                              ? word_parse_count(_("channel"), number, 1, LOOP_LIMIT, &loop, error)
                              : STATUS_OK;
    return status == STATUS_OK ? parse_procedure(setting, text, false,
                                                 &setting->type->actions[action][loop - 1], error)
                               : status;
}

/* STATUS_UNSUPPORTED for another key. */
static Status parse_modbus_entry(const Setting *setting, char *value, Error *error)
{
    const char *key = setting->entry->key;
    DeviceType *type = setting->type;
    const int step = text_find(key, STEP_NAMES, STEP_COUNT);
    if (step >= 0)
        return parse_procedure(setting, value, step == STEP_SETUP, &type->steps[step], error);
    if (text_equal(key, "Commit") || text_equal(key, "Store"))
        return parse_store(setting, value, error);
    if (text_equal(key, "Identify") || text_equal(key, "Hint"))
        return signs_parse(setting->arena, key, value,
                           text_equal(key, "Hint") ? &type->hints : &type->identify, error);
    if (text_equal(key, "Guard") || text_equal(key, "Fits"))
        return conditions_parse(setting->arena, value,
                                text_equal(key, "Fits") ? &type->fits : &type->guards, error);
    if (text_equal(key, "Line"))
        return parse_lines(value, type, error);
    if (text_equal(key, "Read") || text_equal(key, "ReadCoils") || text_equal(key, "Write"))
        return parse_functions(key, value, type, error);
    if (text_equal(key, "Words") || text_equal(key, "Bits"))
        return parse_small(key, value, 1,
                           text_equal(key, "Bits") ? &type->bits_per_read : &type->words_per_read,
                           error);
    if (text_equal(key, "Holes"))
        return parse_small(key, value, 0, &type->longest_hole, error);
    if (text_equal(key, "Exceptions"))
        return labels_parse(setting->arena, value, NULL, &type->exceptions, error);
    if (!text_equal(key, "Order"))
        return STATUS_UNSUPPORTED;
    int order = 0;
    const Status status = word_parse("order", value, ORDER_NAMES, ORDER_COUNT, &order, error);
    type->order = (WordOrder)order;
    return status;
}

static Status parse_entry(const Setting *setting, Error *error)
{
    const char *key = setting->entry->key;
    DeviceType *type = setting->type;
    char *value = arena_text(setting->arena, setting->entry->value);
    Status status = parse_action(setting, value, error);
    if (status == STATUS_UNSUPPORTED)
        status = parse_modbus_entry(setting, value, error);
    if (status != STATUS_UNSUPPORTED)
        return status;
    if (text_equal(key, "Tables"))
        return parse_tables(value, type, error);
    if (text_equal(key, "Gap"))
        return device_type_parse_gap(key, value, type, error);
    if (text_equal(key, "Zones") || text_equal(key, "Untried"))
        return parse_yes(key, value,
                         text_equal(key, "Zones") ? &type->has_zones : &type->is_untried, error);
    if (text_equal(key, "RunsCopy"))
        return parse_yes(key, value, &type->runs_copy, error);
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
    for (Action action = ACTION_ON; action < ACTION_COUNT; action++)
        for (size_t loop = device_type_action_count(type, action); loop < LOOP_LIMIT; loop++)
            if (type->actions[action][loop] != NULL)
                return FAIL(error, STATUS_INVALID, "%s= needs that action for each loop before it",
                            type->actions[action][loop]->name);
    return STATUS_OK;
}

DeviceType *model_section_parse(const IniSection *section, const char *name, Findings *findings)
{
    DeviceType *type = device_type_new(findings->arena, section, section->line, name);
    Error error;
    /* Even a broken model keeps what it reports, so that its device is told of the problem. */
    for (size_t i = 0; i < section->count; i++) {
        const IniEntry *entry = &section->entries[i];
        if (parse_entry(&(Setting){findings->arena, entry, type}, &error) != STATUS_OK)
            type->problem = findings_add_at(findings, section, entry->line, true, error.text);
    }
    if (section->problem != NULL)
        type->problem = findings_add(findings, section->path, true, section->problem);
    if (type->problem == NULL && check_model(type, &error) != STATUS_OK)
        type->problem = findings_add_at(findings, section, section->line, true, error.text);
    return type;
}
