#include "sim/settings.h"

#include <string.h>

#include "base/text.h"
#include "sim/commands.h"

enum { SCENARIO_FORMAT = 1 };

static Status parse_number(const IniEntry *entry, double lowest, double highest, double *number,
                           Error *error)
{
    Decimal value;
    if (!decimal_parse(entry->value, &value) || decimal_to_double(value) < lowest ||
        decimal_to_double(value) > highest)
        return FAIL(error, STATUS_INVALID, "%s= takes a number from %g to %g", entry->key, lowest,
                    highest);
    *number = decimal_to_double(value);
    return STATUS_OK;
}

static Status parse_milliseconds(const IniEntry *entry, Micros *span, Error *error)
{
    double milliseconds = 0;
    const Status status = parse_number(entry, 0, 60000, &milliseconds, error);
    *span = (Micros)(milliseconds * MILLISECOND);
    return status;
}

static Status parse_yes(const IniEntry *entry, bool *yes, Error *error)
{
    *yes = text_equal(entry->value, "yes");
    return *yes || text_equal(entry->value, "no")
               ? STATUS_OK
               : FAIL(error, STATUS_INVALID, "%s= takes yes or no", entry->key);
}

Status settings_set_bus(Sim *sim, const IniEntry *entry, Error *error)
{
    LineFaults *faults = &sim->faults;
    const struct {
        const char *key;
        bool *yes;
        double *percent;
        Micros *span;
    } settings[] = {
        {"paced", .yes = &faults->paced},           {"echo", .yes = &faults->echoes},
        {"strays", .yes = &faults->strays},         {"gateway", .yes = &faults->gateway},
        {"eight-bits", .yes = &faults->eight_bits}, {"noise", .yes = &faults->noisy},
        {"pieces", .span = &faults->piece_pause},   {"damaged", .percent = &faults->damaged},
        {"lost", .percent = &faults->lost},         {"late", .percent = &faults->late},
        {"late-by", .span = &faults->late_by},      {"master", .span = &faults->master_period},
        {"stalled", .percent = &faults->stalled},   {"stalled-for", .span = &faults->stalled_for},
        {"foreign", .percent = &faults->foreign},   {"idle-limit", .span = &faults->idle_limit},
        {"speed", .percent = &sim->speed},
    };
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        if (!text_equal(entry->key, settings[i].key))
            continue;
        if (settings[i].yes != NULL)
            return parse_yes(entry, settings[i].yes, error);
        if (settings[i].span != NULL)
            return parse_milliseconds(entry, settings[i].span, error);
        if (settings[i].percent != NULL)
            return parse_number(entry, 0, 100, settings[i].percent, error);
    }
    if (text_equal(entry->key, "format"))
        return ini_check_format(entry->value, SCENARIO_FORMAT, error);
    return FAIL(error, STATUS_INVALID, "a scenario has no %s=; see thermcon(1)", entry->key);
}

static Status set_plant(SimDevice *device, const IniEntry *entry, Error *error)
{
    for (Loop *loop = device->loops; loop < device->loops + device->loop_count; loop++) {
        PlantShape *shape = &loop->plant.shape;
        const struct {
            const char *key;
            double *number;
            double lowest;
            double highest;
        } settings[] = {
            {"plant.gain", &shape->gain, 0.001, 1000},
            {"plant.cooling", &shape->cooling, 0, 1000},
            {"plant.lag", &shape->lag, 1, 100000},
            {"plant.sensor-lag", &shape->sensor_lag, 0, 100000},
            {"plant.dead-time", &shape->dead_time, 0, PLANT_LONGEST_DEAD_TIME},
            {"plant.ambient", &shape->ambient, -273, 2000},
            {"plant.noise", &shape->noise, 0, 100},
            {"plant.start", &device->start_value, -273, 3000},
        };
        size_t i = 0;
        while (i < COUNT_OF(settings) && !text_equal(entry->key, settings[i].key))
            i++;
        if (i == COUNT_OF(settings))
            return FAIL(error, STATUS_INVALID, "a plant has no %s=; see thermcon(1)", entry->key);
        const Status status =
            parse_number(entry, settings[i].lowest, settings[i].highest, settings[i].number, error);
        if (status != STATUS_OK)
            return status;
    }
    return STATUS_OK;
}

static Status set_fault(SimDevice *device, char *fault, Error *error)
{
    static const char *const names[FAULT_COUNT] = {
        "silent", "ignores-writes", "refuses-writes", "loses-write-replies",
        "twin",   "slow-twin",      "refuses-start"};
    const char *name = text_split(&fault, ' ');
    const int known = text_find(name, names, FAULT_COUNT);
    const bool is_sensor = text_equal(name, "sensor");
    int64_t channel = 1;
    if (text_equal(name, "none")) {
        memset(device->faults, 0, sizeof device->faults);
        for (size_t i = 0; i < device->loop_count; i++)
            device->loops[i].sensor_broken = device->loops[i].heater_broken =
                device->loops[i].plant.door_is_open = false;
        return STATUS_OK;
    }
    if (text_equal(name, "power-cut") && fault == NULL) {
        commands_cut_power(device);
        return STATUS_OK;
    }
    if (known >= 0 && fault == NULL) {
        device->faults[known] = true;
        return STATUS_OK;
    }
    if ((!is_sensor && !text_equal(name, "heater") && !text_equal(name, "door")) ||
        (fault != NULL &&
         !integer_parse(text_trim(fault), 1, (int64_t)device->loop_count, &channel)))
        return FAIL(error, STATUS_INVALID, "\"%s\" is no fault of this device; see thermcon(1)",
                    name);
    Loop *loop = &device->loops[channel - 1];
    *(is_sensor                  ? &loop->sensor_broken
      : text_equal(name, "door") ? &loop->plant.door_is_open
                                 : &loop->heater_broken) = true;
    return STATUS_OK;
}

static Status find_key(const SimDevice *device, const char *key, size_t *param, Error *error)
{
    *param = sim_key(device, key);
    return *param != NO_PARAM ? STATUS_OK
                              : FAIL(error, STATUS_INVALID, "a %s has no parameter \"%s\"",
                                     device->values.model->type->title, key);
}

static Status set_unavailable(SimDevice *device, char *key, Error *error)
{
    size_t param = NO_PARAM;
    const Status status = find_key(device, key, &param, error);
    if (status == STATUS_OK)
        device->values.readings[param].state = READING_UNAVAILABLE;
    return status;
}

static Status set_each(SimDevice *device, const IniEntry *entry,
                       Status (*set)(SimDevice *, char *, Error *), Error *error)
{
    char list[INI_LINE_LIMIT];
    text_copy(list, sizeof list, entry->value);
    Status status = STATUS_OK;
    for (char *rest = list; status == STATUS_OK && rest != NULL;)
        status = set(device, text_split(&rest, ','), error);
    return status;
}

static Status set_parameter(SimDevice *device, const IniEntry *entry, Error *error)
{
    size_t param = NO_PARAM;
    Reading value;
    Status status = find_key(device, entry->key, &param, error);
    if (status == STATUS_OK)
        status = value_parse(&device->values, param, entry->value, &value, error);
    if (status == STATUS_OK)
        sim_put_reading(device, param, &value);
    return status;
}

typedef enum {
    KEY_IP,
    KEY_NAME,
    KEY_STATUS_LAG,
    KEY_SP2_BIT,
    KEY_SP2_CODE,
    KEY_REMOTE,
    KEY_PLC,
    KEY_BIG_ENDIAN,
    KEY_FRAGMENTS,
    KEY_DIAGNOSIS,
    KEY_DROPS_VLAN,
    KEY_HIDES_PLC,
    STATION_KEY_COUNT
} StationKey;

static const char *const STATION_KEYS[STATION_KEY_COUNT] = {
    "ip",  "name",       "status-lag", "sp2-bit",   "sp2-code",   "remote",
    "plc", "big-endian", "fragments",  "diagnosis", "drops-vlan", "hides-plc"};

static Status parse_ip(const IniEntry *entry, IpSettings *ip, Error *error)
{
    if (text_equal(entry->value, "none"))
        *ip = (IpSettings){0};
    else if (!ip_parse_with_mask(entry->value, &ip->address, &ip->mask))
        return FAIL(error, STATUS_INVALID, "ip= takes an address such as 192.168.0.2/24, or none");
    return STATUS_OK;
}

static Status parse_choice(const IniEntry *entry, const char *const *names, size_t count,
                           int *choice, Error *error)
{
    const int found = text_find(entry->value, names, count);
    char list[INI_LINE_LIMIT] = "";
    *choice = GREATER(found, 0);
    for (size_t i = 0; i < count; i++)
        text_join(list, sizeof list, ", ", names[i]);
    return found >= 0 ? STATUS_OK
                      : FAIL(error, STATUS_INVALID, "%s= takes one of: %s", entry->key, list);
}

Status settings_set_station(SimStation *station, const IniEntry *entry, Error *error)
{
    static const char *const bits[SP2_BIT_COUNT] = {"any", "every", "first", "last", "changed"};
    static const char *const codes[SP2_CODE_COUNT] = {"shared", "first", "own"};
    bool *const switches[STATION_KEY_COUNT] = {
        [KEY_REMOTE] = &station->is_remote,         [KEY_PLC] = &station->is_owned,
        [KEY_BIG_ENDIAN] = &station->is_big_endian, [KEY_FRAGMENTS] = &station->sends_fragments,
        [KEY_DIAGNOSIS] = &station->has_diagnosis,  [KEY_DROPS_VLAN] = &station->drops_tagged,
        [KEY_HIDES_PLC] = &station->hides_owner};
    const int key = text_find(entry->key, STATION_KEYS, STATION_KEY_COUNT);
    Status status = STATUS_OK;
    int choice = 0;
    switch (key) {
    case KEY_IP:
        return parse_ip(entry, &station->identity.ip, error);
    case KEY_NAME:
        text_copy(station->identity.name, sizeof station->identity.name, entry->value);
        return STATUS_OK;
    case KEY_STATUS_LAG:
        return parse_milliseconds(entry, &station->status_lag, error);
    case KEY_SP2_BIT:
        status = parse_choice(entry, bits, SP2_BIT_COUNT, &choice, error);
        station->sp2_bit = (Sp2Bit)choice;
        return status;
    case KEY_SP2_CODE:
        status = parse_choice(entry, codes, SP2_CODE_COUNT, &choice, error);
        station->sp2_code = (Sp2Code)choice;
        return status;
    default:
        return key >= 0 ? parse_yes(entry, switches[key], error) : STATUS_OK;
    }
}

Status settings_set_device(SimDevice *device, const IniEntry *entry, Error *error)
{
    const char *key = entry->key;
    if (text_equal(key, "type") || text_equal(key, "zones") ||
        (device->station != NULL && text_find(key, STATION_KEYS, COUNT_OF(STATION_KEYS)) >= 0))
        return STATUS_OK;
    if (text_equal(key, "reports")) {
        text_copy(device->reports, sizeof device->reports, entry->value);
        return STATUS_OK;
    }
    if (text_equal(key, "start"))
        return integer_parse(entry->value, 0, UINT8_MAX, &device->start_segment) &&
                       model_segment_param(device->values.model, (uint32_t)device->start_segment,
                                           0) != NO_PARAM
                   ? STATUS_OK
                   : FAIL(error, STATUS_INVALID, "start= takes one of the device's segments");
    if (text_equal(key, "keeps-values"))
        return parse_yes(entry, &device->keeps_values, error);
    if (text_equal(key, "clamps"))
        return parse_yes(entry, &device->clamps, error);
    if (text_equal(key, "line"))
        return line_parse(entry->value, &device->line, error);
    static const char *const spans[] = {"delay", "write-lag", "busy-for", "deaf-for"};
    Micros *const places[] = {&device->delay, &device->slow.write_lag, &device->slow.busy_for,
                              &device->slow.deaf_for};
    const int span = text_find(key, spans, COUNT_OF(spans));
    if (span >= 0)
        return parse_milliseconds(entry, places[span], error);
    if (text_starts_with(key, "habit."))
        return habits_set(&device->habits, device->values.model, key + strlen("habit."),
                          entry->value, error);
    if (text_equal(key, "faults"))
        return set_each(device, entry, set_fault, error);
    if (text_equal(key, "unavailable"))
        return set_each(device, entry, set_unavailable, error);
    return text_starts_with(key, "plant.") ? set_plant(device, entry, error)
                                           : set_parameter(device, entry, error);
}
