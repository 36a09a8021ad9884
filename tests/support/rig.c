#include "rig.h"

#include <stdlib.h>

#include "base/text.h"
#include "sim/scenario.h"
#include "site/device_table.h"
#include "site/port_kinds.h"

static void free_rig(void *thing)
{
    Rig *rig = thing;
    port_free(rig->own_port);
    sim_free(rig->sim);
    free(rig);
}

Rig *rig_load(const char *scenario)
{
    Rig *rig = memory_new(1, sizeof *rig);
    const char *path =
        scratch_file("scenario.ini", scratch_format("[Scenario]\nspeed=0\n%s", scenario));
    scratch_defer(free_rig, rig);
    rig->sim = sim_new();
    rig->job.consents = CONSENT_ALL;
    assert_ok(rig, scenario_load(rig->sim, scratch_catalogue(), path, &rig->error));
    return rig;
}

static Rig *start_rig(const char *scenario, bool paced, const char *address)
{
    Rig *rig = rig_load(scenario);
    rig->sim->faults.paced = rig->sim->faults.paced || paced;
    for (size_t i = 0; !paced && i < rig->sim->device_count; i++)
        if (rig->sim->devices[i]->delay == rig->sim->devices[i]->family->usual_delay)
            rig->sim->devices[i]->delay = 0;
    assert_ok(rig, address != NULL ? sim_start_listening(rig->sim, address, &rig->error)
                                   : sim_start_on_pty(rig->sim, &rig->error));
    rig->port = rig->sim->port;
    return rig;
}

Rig *rig_new(const char *scenario)
{
    return start_rig(scenario, false, NULL);
}

Rig *rig_new_paced(const char *scenario)
{
    return start_rig(scenario, true, NULL);
}

Rig *rig_new_listening(const char *scenario, const char *address)
{
    return start_rig(scenario, false, address);
}

Bus *rig_bus(Rig *rig)
{
    if (rig->own_port == NULL) {
        rig->own_port = port_new(port_kind_named(rig->port), rig->port, rig->options);
        rig->bus = rig->own_port->bus;
        assert_ok(rig, bus_connect(rig->bus, &rig->error));
    }
    return rig->bus;
}

void rig_close_bus(Rig *rig)
{
    port_free(rig->own_port);
    rig->own_port = NULL;
    rig->bus = NULL;
    rig->requests_seen = 0;
}

static void free_device(void *device)
{
    device_free(device);
}

void rig_hurry(const char *type)
{
    Procedure *setup = (Procedure *)scratch_model(type)->type->steps[STEP_SETUP];
    if (setup != NULL)
        setup->pause = 0;
}

Status rig_try_device(Rig *rig, const char *name, Device **device)
{
    DeviceName parsed;
    assert_ok(rig, device_name_parse(name, &parsed, &rig->error));
    rig_bus(rig);
    *device = device_new(parsed, rig->own_port, (LineSettings){0}, scratch_catalogue());
    scratch_defer(free_device, *device);
    if (rig->table != NULL)
        device_expect_table(*device, rig->table);
    return device_open(*device, PURPOSE_USER, &rig->error);
}

Device *rig_device(Rig *rig, const char *name)
{
    Device *device = NULL;
    assert_ok(rig, rig_try_device(rig, name, &device));
    return device;
}

static size_t find_key(const Model *model, const char *key)
{
    cr_assert_not_null(model);
    const size_t param = model_find(model, key);
    cr_assert_neq(param, NO_PARAM, "no key %s", key);
    return param;
}

const char *rig_get(Device *device, const char *key)
{
    const Values *values = &device->node.values;
    const size_t param = find_key(values->model, key);
    Error error;
    cr_assert_eq(node_read(&device->node, PURPOSE_USER, &param, 1, READ_AFRESH, &error), STATUS_OK,
                 "%s", error.text);
    return scratch_format("%s", value_with_unit(values, param, &values->readings[param]).text);
}

const Live *rig_poll(Device *device)
{
    static Live live;
    Error error;
    cr_assert_eq(device_poll(device, PURPOSE_USER, true, &error), STATUS_OK, "%s", error.text);
    live_of(device, &live);
    return &live;
}

Status rig_set(Rig *rig, Device *device, const char *pairs)
{
    Changes changes = {0};
    for (char *rest = (char *)scratch_format("%s", pairs); rest != NULL;) {
        char *value = text_split(&rest, ' ');
        for (char *mark = strchr(value, '_'); mark != NULL; mark = strchr(mark, '_'))
            *mark = ' ';
        const char *key = text_split(&value, '=');
        changes_add(&changes, (Change){.key = key, .text = value});
    }
    const Status status = write_changes(device, &changes, &rig->job, &rig->error);
    changes_free(&changes);
    return status;
}

Status rig_do(Rig *rig, Device *device, Action action, const char *argument)
{
    Order order = {.action = action, .argument = argument};
    return action_perform(device, &order, &rig->job, &rig->error);
}

#define LOCKED(rig, statement)                                                                     \
    do {                                                                                           \
        pthread_mutex_lock(&(rig)->sim->lock);                                                     \
        statement;                                                                                 \
        pthread_mutex_unlock(&(rig)->sim->lock);                                                   \
    } while (0)

const char *panel_get(Rig *rig, size_t device, const char *key)
{
    const Values *values = &rig->sim->devices[device]->values;
    const size_t param = find_key(values->model, key);
    ValueText text;
    LOCKED(rig, text = value_text(values, param));
    return scratch_format("%s", text.text);
}

void panel_set(Rig *rig, size_t device, const char *key, int64_t count)
{
    SimDevice *simulated = rig->sim->devices[device];
    const size_t param = find_key(simulated->values.model, key);
    LOCKED(rig, sim_put_count(simulated, param, count));
}

void panel_fault(Rig *rig, size_t device, DeviceFault fault, bool on)
{
    LOCKED(rig, rig->sim->devices[device]->faults[fault] = on);
}

uint32_t panel_writes(Rig *rig, size_t device)
{
    uint32_t count = 0;
    LOCKED(rig, count = rig->sim->devices[device]->writes);
    return count;
}

uint32_t panel_stores(Rig *rig, size_t device)
{
    uint32_t count = 0;
    LOCKED(rig, count = rig->sim->devices[device]->stores);
    return count;
}

void rig_advance(Rig *rig, double seconds)
{
    LOCKED(rig, sim_advance(rig->sim, seconds));
}

void rig_faults(Rig *rig, LineFaults faults)
{
    LOCKED(rig, rig->sim->faults = faults);
}

SimCounts rig_counts(Rig *rig)
{
    SimCounts counts;
    LOCKED(rig, counts = rig->sim->counts);
    return counts;
}

const char *rig_requests(Rig *rig, bool as_bytes)
{
    const Trace *trace = rig->bus->trace;
    const char *all = "";
    for (uint64_t i = GREATER(rig->requests_seen, trace_oldest(trace)); i < trace->total; i++) {
        char text[3 * FRAME_LIMIT];
        (as_bytes ? trace_spell : trace_meaning)(trace_entry(trace, i), text, sizeof text);
        if (trace_entry(trace, i)->kind == TRACE_SENT)
            all = scratch_format("%s%s\n", all, text);
    }
    rig->requests_seen = trace->total;
    return all;
}
