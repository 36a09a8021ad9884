#include "sim/scenario.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/file.h"
#include "base/text.h"
#include "sim/settings.h"
#include "site/device.h"

enum { DEVICE_LIMIT = 512 };

static const SimFamily *const FAMILIES[] = {&SIM_TECON, &SIM_TLK,   &SIM_MODBUS,
                                            &SIM_SSC,   &SIM_ZIEHL, &SIM_ELOTECH};

static Status find_model(Catalogue *catalogue, const SimFamily *family, const IniEntry *entry,
                         const Model **model, Error *error)
{
    const char *name = entry != NULL ? entry->value : family->usual_type;
    DeviceType *type = catalogue_type(catalogue, name);
    if (type == NULL || !text_equal(type->family, family->driver->family))
        return FAIL(error, STATUS_INVALID,
                    "there is no %s type \"%s\"; \"thermcon tables list\" names them",
                    family->driver->family, name);
    return model_of(catalogue, type, model, error);
}

static Status set_all(SimDevice *device, const IniSection *section, uint32_t *line, Error *error)
{
    Status status = STATUS_OK;
    for (size_t i = 0; status == STATUS_OK && i < section->count; i++) {
        *line = section->entries[i].line;
        status = settings_set_device(device, &section->entries[i], error);
    }
    sim_device_settle(device, device->start_value);
    return status;
}

/* What its table's file says of it, where that has a [Simulator-...] section. */
static Status set_usual(SimDevice *device, const Catalogue *catalogue, Error *error)
{
    const IniSection *usual = index_get(&catalogue->simulations, device->values.model->type->name);
    uint32_t line = 0;
    if (usual == NULL || strcmp(usual->path, device->values.model->type->source->path) != 0 ||
        set_all(device, usual, &line, error) == STATUS_OK)
        return STATUS_OK;
    return FAIL(error, STATUS_INVALID, "%s:%u: %s", usual->path, line, error->text);
}

/* A name without a zone is that of every zone. */
static bool is_named(const SimDevice *device, DeviceName name)
{
    return device->family->driver == name.driver && device->address == name.address &&
           (name.zone == 0 || device->zone == name.zone) &&
           (device->station == NULL || text_equal(device->station, name.station));
}

static SimDevice *device_named(const Sim *sim, DeviceName name)
{
    for (size_t i = 0; i < sim->device_count; i++)
        if (is_named(sim->devices[i], name))
            return sim->devices[i];
    return NULL;
}

static SimStation *station_with(const Sim *sim, const SimDevice *zone)
{
    for (size_t i = 0; zone != NULL && i < sim->station_count; i++)
        if (sim->stations[i]->identity.name == zone->station)
            return sim->stations[i];
    return NULL;
}

static Status change_zone(const Sim *sim, DeviceName name, const IniSection *section,
                          uint32_t *line, Error *error)
{
    SimDevice *device = device_named(sim, name);
    if (device == NULL)
        return FAIL(
            error, STATUS_INVALID,
            "no section above has that zone; give a type that has zones, and zones= from 1 to 64");
    return set_all(device, section, line, error);
}

static Status add_station(Sim *sim, const char *name, const IniSection *section, uint32_t *line,
                          Error *error)
{
    SimStation *station = station_new(name, sim->station_count);
    sim->stations = memory_extend(sim->stations, sim->station_count, sizeof(SimStation *));
    sim->stations[sim->station_count++] = station;
    Status status = STATUS_OK;
    for (size_t i = 0; status == STATUS_OK && i < section->count; i++) {
        *line = section->entries[i].line;
        status = settings_set_station(station, &section->entries[i], error);
    }
    return status;
}

static Status add_devices(Sim *sim, Catalogue *catalogue, const IniSection *section, uint32_t *line,
                          Error *error)
{
    DeviceName name;
    Status status = device_name_parse(section->name, &name, error);
    if (status != STATUS_OK)
        return status;
    if (name.zone != 0)
        return change_zone(sim, name, section, line, error);
    const SimFamily *const *family = FAMILIES;
    while (family + 1 < FAMILIES + COUNT_OF(FAMILIES) && (*family)->driver != name.driver)
        family++;
    const IniEntry *type = ini_find(section, "type");
    const IniEntry *zones = ini_find(section, "zones");
    const Model *model = NULL;
    *line = type != NULL ? type->line : *line;
    status = find_model(catalogue, *family, type, &model, error);
    if (status != STATUS_OK)
        return status;
    int64_t zone_count = model->type->has_zones ? 4 : 0;
    *line = zones != NULL ? zones->line : *line;
    if (zones != NULL && (zone_count == 0 || !integer_parse(zones->value, 1, 64, &zone_count)))
        return FAIL(error, STATUS_INVALID, "give a type that has zones, and zones= from 1 to 64");
    if (sim->device_count > DEVICE_LIMIT)
        return FAIL(error, STATUS_INVALID, "more than %d devices", DEVICE_LIMIT);

    if (name.driver->is_on_network)
        status = add_station(sim, name.station, section, line, error);
    for (int64_t zone = zone_count > 0; status == STATUS_OK && zone <= zone_count; zone++) {
        SimDevice *device = sim_device_new(*family, model, name.address);
        device->zone = (uint8_t)zone;
        device->zones = (uint8_t)zone_count;
        sim_add(sim, device);
        if (name.driver->is_on_network) {
            SimStation *station = sim->stations[sim->station_count - 1];
            station->zones[station->zone_count++] = device;
            device->station = station->identity.name;
        }
        status = set_usual(device, catalogue, error);
        if (status == STATUS_OK)
            status = set_all(device, section, line, error);
    }
    return status;
}

static Status happen(Sim *sim, SimStation *station, SimDevice *device, const IniEntry *entry,
                     Error *error)
{
    if (text_equal(entry->key, "say")) {
        sim->saying = _(entry->value);
        return STATUS_OK;
    }
    if (device == NULL)
        return settings_set_bus(sim, entry, error);
    const Status status = station != NULL ? settings_set_station(station, entry, error) : STATUS_OK;
    return status == STATUS_OK ? settings_set_device(device, entry, error) : status;
}

void scenario_play(Sim *sim)
{
    for (SimEvent *event = sim->events; event < sim->events + sim->event_count; event++) {
        Error error;
        if (event->has_happened || event->time > sim->time)
            continue;
        event->has_happened = true;
        if (happen(sim, station_with(sim, event->device), event->device, event->entry, &error) !=
            STATUS_OK)
            sim->saying = arena_format(&sim->scenario, _("The event in line %u failed: %s"),
                                       event->entry->line, error.text);
    }
}

/* Each is tried on a copy, so that a mistake shows now and not in the middle of a lesson. */
static Status add_events_of(Sim *sim, SimDevice *device, double time, const IniSection *section,
                            uint32_t *line, Error *error)
{
    Sim *bus = memory_new(1, sizeof *bus);
    SimStation *station = station_with(sim, device) != NULL ? station_new("", 0) : NULL;
    SimDevice *copy = device != NULL ? memory_new(1, sizeof *copy) : NULL;
    if (copy != NULL) {
        *copy = *device;
        copy->values = values_copy(&device->values);
    }
    Status status = STATUS_OK;
    for (const IniEntry *entry = section->entries;
         status == STATUS_OK && entry < section->entries + section->count; entry++) {
        *line = entry->line;
        status = happen(bus, station, copy, entry, error);
        sim->events = memory_extend(sim->events, sim->event_count, sizeof(SimEvent));
        sim->events[sim->event_count++] = (SimEvent){time, device, entry, false};
    }
    if (copy != NULL)
        sim_device_free(copy);
    free(station);
    free(bus);
    return status;
}

static Status add_events(Sim *sim, const IniSection *section, uint32_t *line, Error *error)
{
    char *rest = arena_text(&sim->scenario, section->name + strlen("At "));
    Decimal time;
    DeviceName name = {0};
    if (!decimal_parse(text_split(&rest, ' '), &time) || time.units < 0)
        return FAIL(error, STATUS_INVALID, "give [At SECONDS] for the bus, or [At SECONDS DEVICE]");
    if (rest == NULL)
        return add_events_of(sim, NULL, decimal_to_double(time), section, line, error);
    Status status = device_name_parse(text_trim(rest), &name, error);
    if (status != STATUS_OK || device_named(sim, name) == NULL)
        return FAIL(error, STATUS_INVALID, "no section above has the device %s", rest);
    for (size_t i = 0; status == STATUS_OK && i < sim->device_count; i++)
        if (is_named(sim->devices[i], name))
            status =
                add_events_of(sim, sim->devices[i], decimal_to_double(time), section, line, error);
    return status;
}

static Status add_to_lesson(Lesson *lesson, const IniEntry *entry, Error *error)
{
    static const char *const keys[] = {"title", N_("Try"), N_("Watch")};
    const int key = text_find(entry->key, keys, COUNT_OF(keys));
    if (key < 0)
        return FAIL(error, STATUS_INVALID, "a lesson has title=, try= and watch=");
    if (key == 0)
        text_copy(lesson->title, sizeof lesson->title, _(entry->value));
    else
        text_append(lesson->text, sizeof lesson->text, "%s%s: %s",
                    lesson->text[0] != '\0' ? "\n\n" : "", _(keys[key]), _(entry->value));
    return STATUS_OK;
}

static Status add_section(Sim *sim, Catalogue *catalogue, const IniSection *section, Error *error)
{
    if (section->problem != NULL)
        return FAIL(error, STATUS_INVALID, "%s", section->problem);
    uint32_t line = section->line;
    const bool is_head = text_equal(section->name, "Scenario");
    const bool is_lesson = text_equal(section->name, "Lesson");
    Status status = STATUS_OK;
    if (!is_head && !is_lesson)
        status = text_starts_with(section->name, "At ")
                     ? add_events(sim, section, &line, error)
                     : add_devices(sim, catalogue, section, &line, error);
    for (size_t i = 0; (is_head || is_lesson) && status == STATUS_OK && i < section->count; i++) {
        line = section->entries[i].line;
        status = is_head ? settings_set_bus(sim, &section->entries[i], error)
                         : add_to_lesson(&sim->lesson, &section->entries[i], error);
    }
    return status == STATUS_OK ? status
                               : FAIL(error, status, "%s:%u: %s", section->path, line, error->text);
}

Status scenario_load(Sim *sim, Catalogue *catalogue, const char *name, Error *error)
{
    Path shipped = file_shipped("scenarios");
    text_append(shipped.text, sizeof shipped.text, "/%s.ini", name);
    const bool is_shipped = strchr(name, '/') == NULL && access(shipped.text, F_OK) == 0;
    IniFile file = {0};
    Status status = ini_file_read(&sim->scenario, is_shipped ? shipped.text : name, &file, error);
    for (size_t i = 0; status == STATUS_OK && i < file.count; i++)
        status = add_section(sim, catalogue, &file.sections[i], error);
    return status;
}

Status scenario_start(Catalogue *catalogue, const char *name, Sim **sim, Error *error)
{
    *sim = sim_new();
    const Status status = scenario_load(*sim, catalogue, name, error);
    if (status == STATUS_OK && (*sim)->station_count > 0)
        return FAIL(
            error, STATUS_INVALID,
            "%s has a PROFINET station, which needs: thermcon sim --port profinet:INTERFACE", name);
    return status == STATUS_OK ? sim_start_on_pty(*sim, error) : status;
}

static void swap(void *a, void *b, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        const uint8_t kept = ((uint8_t *)a)[i];
        ((uint8_t *)a)[i] = ((uint8_t *)b)[i];
        ((uint8_t *)b)[i] = kept;
    }
}

Status scenario_exchange(Sim *sim, Catalogue *catalogue, const char *name, Error *error)
{
    Sim *other = sim_new();
    const Status status = scenario_load(other, catalogue, name, error);
    pthread_mutex_lock(&sim->lock);
    for (size_t i = 0; i < other->event_count; i++)
        other->events[i].time += sim->time;
    if (status == STATUS_OK) {
        swap(&sim->devices, &other->devices, sizeof(SimDevice **));
        swap(&sim->device_count, &other->device_count, sizeof(size_t));
        swap(&sim->events, &other->events, sizeof(SimEvent *));
        swap(&sim->event_count, &other->event_count, sizeof(size_t));
        swap(&sim->scenario, &other->scenario, sizeof(Arena));
        sim->faults = other->faults;
        sim->speed = other->speed;
        sim->lesson = other->lesson;
        sim->is_paused = false;
        sim->saying = NULL;
    }
    pthread_mutex_unlock(&sim->lock);
    sim_free(other);
    return status;
}
